//! The part of a transaction that a signature covers.

use std::collections::BTreeSet;

use pallas_primitives::conway::VotingProcedures;

use super::cbor::{Item, SET_TAG};
use super::{
    Address, Certificate, Credential, Hash, KeyHash, LedgerError, Output, OutputRef, ProposalProcedure, Validity, Value,
};

type Result<T> = std::result::Result<T, LedgerError>;

#[derive(Debug, Clone, Default)]
pub struct Body {
    pub inputs: Vec<OutputRef>,
    pub outputs: Vec<Output>,
    pub fee: u64,
    pub validity: Validity,
    pub certificates: Vec<Certificate>,
    pub withdrawals: Vec<Withdrawal>,
    pub auxiliary_data_hash: Option<Hash<32>>,
    pub mint: Value,
    pub script_data_hash: Option<Hash<32>>,
    pub collateral: Vec<OutputRef>,
    pub required_signers: Vec<KeyHash>,
    pub network_id: Option<u64>,
    pub collateral_return: Option<Output>,
    pub total_collateral: Option<u64>,
    pub reference_inputs: Vec<OutputRef>,
    pub votes: VotingProcedures,
    pub proposals: Vec<ProposalProcedure>,
    pub treasury_value: Option<u64>,
    pub donation: Option<u64>,
    /// Whether any set carries tag 258. Witnesses are written the same way.
    pub tags_sets: bool,
}

#[derive(Debug, Clone)]
pub struct Withdrawal {
    pub address: Address,
    pub credential: Credential,
    pub lovelace: u64,
}

impl Body {
    /// Every output that must exist for it to go through: those that it spends, pledges and refers to.
    pub fn used(&self) -> impl Iterator<Item = &OutputRef> {
        self.inputs.iter().chain(&self.collateral).chain(&self.reference_inputs)
    }

    /// Refuses a field that we cannot show, since the user would be signing it blind.
    pub(super) fn read(item: Item) -> Result<Self> {
        let mut body = Self::default();
        let mut keys = Vec::new();
        for (key, field) in item.map()? {
            let key = key.uint()?;
            let name = field_name(key).ok_or(LedgerError::UnknownField(key))?;
            body.read_field(key, field).map_err(LedgerError::within(name))?;
            body.tags_sets |= field.untag(SET_TAG).is_some();
            keys.push(key);
        }
        match (0..3).find(|key| !keys.contains(key)).and_then(field_name) {
            Some(name) => Err(LedgerError::Missing(name)),
            None => Ok(body),
        }
    }

    fn read_field(&mut self, key: u64, field: Item) -> Result<()> {
        match key {
            0 => self.inputs = read_inputs(field)?,
            1 => self.outputs = field.array()?.into_iter().map(Output::read).collect::<Result<_>>()?,
            2 => self.fee = field.uint()?,
            3 => self.validity.end = Some(field.uint()?),
            4 => self.certificates = field.set_of(read_certificate)?,
            5 => self.withdrawals = field.map()?.into_iter().map(read_withdrawal).collect::<Result<_>>()?,
            7 => self.auxiliary_data_hash = Some(field.hash()?),
            8 => self.validity.start = Some(field.uint()?),
            9 => self.mint = Value::read_assets(field, |quantity| quantity.int())?,
            11 => self.script_data_hash = Some(field.hash()?),
            13 => self.collateral = read_inputs(field)?,
            14 => self.required_signers = field.set_of(Item::hash)?,
            15 => self.network_id = Some(field.uint()?),
            16 => self.collateral_return = Some(Output::read(field)?),
            17 => self.total_collateral = Some(field.uint()?),
            18 => self.reference_inputs = read_inputs(field)?,
            19 => self.votes = field.require_unique_keys().and_then(|()| field.decode())?,
            20 => self.proposals = field.set_of(read_proposal)?,
            21 => self.treasury_value = Some(field.uint()?),
            22 => self.donation = Some(field.uint()?),
            _ => return Err(LedgerError::UnknownField(key)),
        }
        Ok(())
    }
}

fn field_name(key: u64) -> Option<&'static str> {
    Some(match key {
        0 => "field 0 (inputs)",
        1 => "field 1 (outputs)",
        2 => "field 2 (fee)",
        3 => "field 3 (time to live)",
        4 => "field 4 (certificates)",
        5 => "field 5 (withdrawals)",
        7 => "field 7 (auxiliary data hash)",
        8 => "field 8 (validity start)",
        9 => "field 9 (mint)",
        11 => "field 11 (script data hash)",
        13 => "field 13 (collateral)",
        14 => "field 14 (required signers)",
        15 => "field 15 (network id)",
        16 => "field 16 (collateral return)",
        17 => "field 17 (total collateral)",
        18 => "field 18 (reference inputs)",
        19 => "field 19 (votes)",
        20 => "field 20 (proposals)",
        21 => "field 21 (treasury value)",
        22 => "field 22 (donation)",
        _ => return None,
    })
}

fn read_inputs(item: Item) -> Result<Vec<OutputRef>> {
    let inputs = item.set_of(OutputRef::read)?;
    let mut seen = BTreeSet::new();
    match inputs.iter().find(|input| !seen.insert(**input)) {
        Some(repeated) => Err(LedgerError::RepeatedInput(repeated.to_string())),
        None => Ok(inputs),
    }
}

fn read_certificate(item: Item) -> Result<Certificate> {
    match item.array()?.first().map(|kind| kind.uint()) {
        Some(Ok(kind @ (5 | 6))) => Err(LedgerError::DeprecatedCertificate(kind)),
        _ => item.decode(),
    }
}

fn read_withdrawal((address, lovelace): (Item, Item)) -> Result<Withdrawal> {
    let address = Address::from_bytes(&address.byte_array::<29>()?);
    let credential = address.stake().ok_or(LedgerError::Expected("a reward address"))?;
    Ok(Withdrawal { address, credential, lovelace: lovelace.uint()? })
}

fn read_proposal(item: Item) -> Result<ProposalProcedure> {
    item.require_unique_keys()?;
    item.decode()
}
