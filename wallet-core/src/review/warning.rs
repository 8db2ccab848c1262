//! A warning as screens and programs get it.

use serde::Serialize;

use crate::ledger::{Address, Value};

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
    ForeignRefund,
    ForeignDeposit,
    ForeignPoolRewards,
    UnknownField,
    OrderPaysStranger,
    OrderNoMinimum,
    OrderDonation,
    OrderHighFee,
    HashLikeMessage,
    ForeignSignIn,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Warning {
    pub code: WarningCode,
    pub severity: Severity,
    /// A headline of a few words.
    pub title: String,
    /// It never holds an address.
    pub message: String,
    /// Those that the message speaks of, whole.
    pub addresses: Vec<LabelledAddress>,
    /// The amount that the message names, where those of a batch add up.
    #[serde(skip)]
    pub(super) at_stake: Value,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct LabelledAddress {
    /// Such as "Goes to".
    pub label: String,
    pub address: String,
}

impl Warning {
    pub fn new(code: WarningCode, severity: Severity, title: impl Into<String>, message: impl Into<String>) -> Self {
        let (title, message) = (title.into(), message.into());
        Self { code, severity, title, message, addresses: Vec::new(), at_stake: Value::default() }
    }

    pub fn with_address(self, label: &str, address: &Address) -> Self {
        self.with_id(label, address.to_string())
    }

    /// For a pool or a DRep, which has no address.
    pub fn with_id(mut self, label: &str, id: String) -> Self {
        self.addresses.push(LabelledAddress { label: label.into(), address: id });
        self
    }

    pub fn with_amount(self, at_stake: Value) -> Self {
        Self { at_stake, ..self }
    }
}
