//! What is dangerous or doubtful in a transaction. docs/review.md gives each rule and its thresholds.

mod destinations;
mod doubts;
mod lookalikes;
mod losses;
mod minting;

use serde::Serialize;

pub(super) use self::doubts::from_runs;
pub(super) use self::losses::lost_for_good;
pub(super) use self::minting::open_policy;
use super::subject::Subject;
use crate::ledger::Value;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Severity {
    Info,
    Caution,
    Danger,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum WarningCode {
    ForeignStakeKey,
    ForeignPaymentKey,
    ForeignCollateralReturn,
    HighCollateral,
    SendsEverything,
    WrongNetwork,
    UnresolvedInput,
    ScriptFails,
    LookalikeAddress,
    NoDatum,
    HighFee,
    DelegationChange,
    TreasuryDonation,
    Expired,
    UnverifiedInput,
    MetadataMismatch,
    ScriptDataMismatch,
    MissingScript,
    LookalikeToken,
    OpenMintingPolicy,
    ScriptUnchecked,
    RepeatsPayment,
    ReplacesPayment,
    Offline,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Warning {
    pub code: WarningCode,
    pub severity: Severity,
    pub message: String,
}

impl WarningCode {
    pub(super) fn saying(self, message: impl Into<String>) -> Warning {
        use WarningCode::*;
        let severity = match self {
            ForeignStakeKey
            | ForeignPaymentKey
            | ForeignCollateralReturn
            | HighCollateral
            | SendsEverything
            | WrongNetwork
            | UnresolvedInput
            | ScriptFails
            | LookalikeAddress
            | RepeatsPayment
            | NoDatum => Severity::Danger,
            ScriptUnchecked => Severity::Info,
            _ => Severity::Caution,
        };
        Warning { code: self, severity, message: message.into() }
    }
}

type Rule = fn(&Subject) -> Option<Warning>;

/// Each gives one warning at the most, so that a flood of them cannot push another out of sight.
const RULES: [Rule; 21] = [
    destinations::foreign_stake_key,
    destinations::foreign_payment_key,
    destinations::foreign_collateral_return,
    destinations::wrong_network,
    destinations::no_datum,
    lookalikes::address,
    lookalikes::token,
    losses::high_collateral,
    losses::high_fee,
    losses::treasury_donation,
    losses::delegation_change,
    losses::repeats_payment,
    losses::replaces_payment,
    doubts::offline,
    doubts::unresolved_input,
    doubts::unverified_input,
    doubts::marked_invalid,
    doubts::expired,
    doubts::metadata_mismatch,
    doubts::script_data_mismatch,
    doubts::missing_script,
];

/// `lost_before` is what the transactions before it in its batch take.
pub(super) fn from_figures(subject: &Subject, lost_before: &Value) -> Vec<Warning> {
    losses::sends_everything(subject, lost_before)
        .into_iter()
        .chain(RULES.iter().filter_map(|rule| rule(subject)))
        .collect()
}
