//! A warning as screens and programs get it.

use serde::Serialize;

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
