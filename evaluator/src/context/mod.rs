//! Finds a redeemer's script, and what the ledger hands it. `Cardano.Ledger.Conway.TxInfo` is the source.

mod deposits;
mod native_scripts;
mod parts;
mod proposals;
mod refusals;

use pallas_addresses::Address;
use pallas_primitives::PlutusData;
use pallas_primitives::conway::{Language, MintedTx, Redeemer};
use uplc::tx::error::Error;
use uplc::tx::script_context::{PlutusScript, TxInfo, TxInfoV1, TxInfoV2, TxInfoV3, find_script};
use uplc::tx::to_plutus_data::ToPlutusData;
use uplc::tx::{DataLookupTable, ResolvedInput, SlotConfig};

pub use self::native_scripts::Utxos;
use crate::rules::Rules;
use crate::stop::Gap;

pub struct Context<'a> {
    pub tx: &'a MintedTx<'a>,
    /// All that it spends and refers to.
    pub utxos: &'a [ResolvedInput],
    /// The same, with their bytes.
    pub as_written: Utxos<'a>,
    pub table: DataLookupTable,
    pub slots: SlotConfig,
    pub protocol: u16,
}

/// One use of a script.
pub struct Call {
    pub rules: Rules,
    pub code: Vec<u8>,
    pub arguments: Vec<PlutusData>,
}

impl Context<'_> {
    pub fn call_for(&self, redeemer: &Redeemer) -> Result<Call, Gap> {
        let (script, datum) = find_script(redeemer, self.tx, self.utxos, &self.table).map_err(in_our_words)?;
        let language = match script {
            PlutusScript::V1(_) => Language::PlutusV1,
            PlutusScript::V2(_) => Language::PlutusV2,
            PlutusScript::V3(_) => Language::PlutusV3,
        };
        let rules = Rules { language, protocol: self.protocol };
        refusals::check(self.tx, self.utxos, &rules)?;

        let context = self.info(&rules)?.into_script_context(redeemer, datum.as_ref());
        let mut context = context.ok_or(Gap::StrayRedeemer)?.to_plutus_data();
        if rules.shows_deposits() {
            deposits::add_deposits(&mut context, self.tx);
        }
        if rules.language != Language::PlutusV1 {
            native_scripts::mend_hashes(&mut context, self.tx, &self.as_written);
        }
        let arguments = match rules.is_v3() {
            true => vec![context],
            false => datum.into_iter().chain([redeemer.data.clone(), context]).collect(),
        };
        Ok(Call { rules, code: script.to_vec(), arguments })
    }

    fn info(&self, rules: &Rules) -> Result<TxInfo, Gap> {
        // The library's V1 refuses reference inputs and scripts in outputs, where the ledger only leaves them out.
        let build = if rules.is_v3() { TxInfoV3::from_transaction } else { TxInfoV2::from_transaction };
        Ok(match build(self.tx, self.utxos, &self.slots).map_err(in_our_words)? {
            TxInfo::V3(mut info) => {
                proposals::sort_contents(&mut info);
                TxInfo::V3(TxInfoV3 { data: once_each(&info.data).into(), ..info })
            }
            TxInfo::V2(mut info) => {
                // Before V3 the withdrawals of keys are listed first, though redeemers count those of scripts first.
                let mut withdrawals = info.withdrawals.to_vec();
                withdrawals.sort_by_key(|(account, _)| matches!(account, Address::Stake(stake) if stake.is_script()));
                (info.withdrawals, info.data) = (withdrawals.into(), once_each(&info.data).into());
                if rules.language == Language::PlutusV1 { TxInfo::V1(as_v1(info)) } else { TxInfo::V2(info) }
            }
            info @ TxInfo::V1(_) => info,
        })
    }
}

/// A witness set may hold a datum twice. They come sorted by their hashes.
fn once_each<Hash: Clone + PartialEq>(datums: &[(Hash, PlutusData)]) -> Vec<(Hash, PlutusData)> {
    let mut datums = datums.to_vec();
    datums.dedup_by(|(one, _), (other, _)| one == other);
    datums
}

fn as_v1(info: TxInfoV2) -> TxInfoV1 {
    TxInfoV1 {
        inputs: info.inputs,
        outputs: info.outputs,
        fee: info.fee,
        mint: info.mint,
        certificates: info.certificates,
        withdrawals: info.withdrawals.into(),
        valid_range: info.valid_range,
        signatories: info.signatories,
        data: info.data.into(),
        redeemers: info.redeemers,
        id: info.id,
    }
}

fn in_our_words(error: Error) -> Gap {
    match error {
        Error::MissingRequiredScript { .. } => Gap::NoScript,
        Error::MissingRequiredDatum { .. } | Error::MissingRequiredInlineDatumOrHash => Gap::NoDatum,
        Error::ResolvedInputNotFound(_) => Gap::NoInput,
        Error::SlotTooFarInThePast { .. } => Gap::TooEarly,
        Error::ByronAddressNotAllowed => refusals::BYRON,
        Error::ExtraneousRedeemer
        | Error::MissingScriptForRedeemer
        | Error::NonScriptWithdrawal
        | Error::NonScriptStakeCredential
        | Error::NoGuardrailScriptForProcedure
        | Error::UnsupportedCertificateType => Gap::StrayRedeemer,
        _ => Gap::UnreadableTransaction,
    }
}
