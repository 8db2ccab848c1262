//! The witness set: signatures, scripts, datums and redeemers.

use cryptoxide::hashing::sha3_256;
use pallas_crypto::key::ed25519::{PublicKey, Signature};

use super::cbor::{Item, Major, SET_TAG, Writer};
use super::{Budget, Hash, KeyHash, LedgerError, Script, ScriptKind, hash_224};

type Result<T> = std::result::Result<T, LedgerError>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct KeyWitness {
    #[serde(with = "const_hex")]
    pub public_key: [u8; 32],
    #[serde(with = "const_hex")]
    pub signature: [u8; 64],
}

impl KeyWitness {
    pub(super) fn read(item: Item) -> Result<Self> {
        let [public_key, signature] = item.tuple()?;
        Ok(Self { public_key: public_key.byte_array()?, signature: signature.byte_array()? })
    }

    pub fn write(&self, writer: &mut Writer) {
        writer.array(2).bytes(&self.public_key).bytes(&self.signature);
    }

    /// A witness set that holds only these.
    pub fn write_set(witnesses: &[Self], tagged: bool) -> Vec<u8> {
        let mut writer = Writer::default();
        // The ledger's lists may not be empty, so no signature makes an empty map.
        writer.map(usize::from(!witnesses.is_empty()));
        if !witnesses.is_empty() {
            Self::write_entry(witnesses, tagged, &mut writer);
        }
        writer.finish()
    }

    pub(super) fn write_entry(witnesses: &[Self], tagged: bool, writer: &mut Writer) {
        writer.uint(0);
        if tagged {
            writer.tag(SET_TAG);
        }
        writer.array(witnesses.len());
        witnesses.iter().for_each(|witness| witness.write(writer));
    }

    pub fn key_hash(&self) -> KeyHash {
        hash_224(&self.public_key)
    }

    /// Verifies by the node's rules.
    pub fn signs(&self, message: &[u8]) -> bool {
        PublicKey::from(self.public_key).verify_strict(message, &Signature::from(self.signature))
    }
}

/// A signature for a Byron address.
#[derive(Debug, Clone)]
pub struct BootstrapWitness {
    pub key: KeyWitness,
    pub chain_code: Vec<u8>,
    pub attributes: Vec<u8>,
}

impl BootstrapWitness {
    fn read(item: Item) -> Result<Self> {
        let [public_key, signature, chain_code, attributes] = item.tuple()?;
        Ok(Self {
            key: KeyWitness { public_key: public_key.byte_array()?, signature: signature.byte_array()? },
            chain_code: chain_code.bytes()?.into_owned(),
            attributes: attributes.bytes()?.into_owned(),
        })
    }

    /// The root of the address that it signs for.
    pub fn address_root(&self) -> Hash<28> {
        let extended_key = [&self.key.public_key, self.chain_code.as_slice()].concat();
        let preimage =
            Writer::default().array(3).uint(0).array(2).uint(0).bytes(&extended_key).raw(&self.attributes).finish();
        hash_224(&sha3_256(&preimage))
    }
}

/// What a script is run for, numbered as a redeemer's tag.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    Spend = 0,
    Mint = 1,
    Certificate = 2,
    Withdrawal = 3,
    Vote = 4,
    Proposal = 5,
}

impl Purpose {
    pub const ALL: [Self; 6] =
        [Self::Spend, Self::Mint, Self::Certificate, Self::Withdrawal, Self::Vote, Self::Proposal];

    /// As in CIP-116.
    pub fn name(self) -> &'static str {
        match self {
            Self::Spend => "spend",
            Self::Mint => "mint",
            Self::Certificate => "cert",
            Self::Withdrawal => "reward",
            Self::Vote => "vote",
            Self::Proposal => "propose",
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Redeemer {
    pub purpose: Purpose,
    pub index: u64,
    /// Plutus data as it was encoded.
    pub data: Vec<u8>,
    pub budget: Budget,
}

impl Redeemer {
    fn read_all(item: Item) -> Result<Vec<Self>> {
        if !item.is(Major::Map) {
            return item.set_of(|redeemer| Self::read(redeemer.tuple()?));
        }
        let read_entry = |(key, value): (Item, Item)| {
            let ([tag, index], [data, budget]) = (key.tuple()?, value.tuple()?);
            Self::read([tag, index, data, budget])
        };
        item.map()?.into_iter().map(read_entry).collect()
    }

    fn read([tag, index, data, budget]: [Item; 4]) -> Result<Self> {
        let [memory, steps] = budget.tuple()?;
        let tag = tag.uint()?;
        Ok(Self {
            purpose: Purpose::ALL
                .into_iter()
                .find(|purpose| *purpose as u64 == tag)
                .ok_or(LedgerError::Expected("a redeemer tag below 6"))?,
            index: index.uint()?,
            data: data.raw().to_vec(),
            budget: Budget { memory: memory.uint()?, steps: steps.uint()? },
        })
    }
}

#[derive(Debug, Clone, Default)]
pub struct Witnesses {
    pub keys: Vec<KeyWitness>,
    pub bootstraps: Vec<BootstrapWitness>,
    pub scripts: Vec<Script>,
    /// Plutus data as it was encoded.
    pub datums: Vec<Vec<u8>>,
    pub redeemers: Vec<Redeemer>,
}

impl Witnesses {
    pub fn read(item: Item) -> Result<Self> {
        let mut witnesses = Self::default();
        for (key, field) in item.map()? {
            let mut add_scripts =
                |kind| field.set_of(|script| Script::read(kind, script)).map(|more| witnesses.scripts.extend(more));
            match key.uint()? {
                1 => add_scripts(ScriptKind::Native)?,
                3 => add_scripts(ScriptKind::PlutusV1)?,
                6 => add_scripts(ScriptKind::PlutusV2)?,
                7 => add_scripts(ScriptKind::PlutusV3)?,
                0 => witnesses.keys = field.set_of(KeyWitness::read)?,
                2 => witnesses.bootstraps = field.set_of(BootstrapWitness::read)?,
                4 => witnesses.datums = field.set_of(|datum| Ok(datum.raw().to_vec()))?,
                5 => witnesses.redeemers = Redeemer::read_all(field)?,
                other => return Err(LedgerError::UnknownField(other)),
            }
        }
        for script in &witnesses.scripts {
            script.native().map_err(LedgerError::within("a native script"))?;
        }
        Ok(witnesses)
    }
}
