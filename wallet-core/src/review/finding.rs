//! What a rule found, with its figures. `wording` says it.

use super::order_flaws::OrderFinding;
use super::warning::{Severity, WarningCode};
use crate::ledger::json::BodyPart;
use crate::ledger::{Address, AssetId, DRep, KeyHash, OutputRef, Value};

/// Funds, and where they go. Where several outputs are summed, the address is that of the first.
#[derive(Debug)]
pub struct Payment {
    pub value: Value,
    pub address: Address,
}

/// Single figures are in lovelace. A `collateral` is what the user loses if a script fails.
#[derive(Debug)]
pub enum Finding {
    Order(OrderFinding),
    ForeignStakeKey(Payment),
    ForeignPaymentKey(Payment),
    ForeignCollateralReturn {
        collateral: Value,
        returned_to: Address,
    },
    WrongNetwork {
        part: ForeignPart,
        is_on_mainnet: bool,
    },
    NoDatum(Payment),
    LookalikeAddress {
        payment: Payment,
        original: Address,
    },
    /// With no `original`, it imitates ADA.
    LookalikeToken {
        token: AssetId,
        quantity: i128,
        original: Option<AssetId>,
    },

    SendsEverything(Drain),
    ForeignRefund {
        freed: Freed,
        lovelace: i128,
        takers: Vec<Address>,
    },
    ForeignDeposit {
        lovelace: i128,
        accounts: Vec<Address>,
    },
    ForeignPoolRewards {
        accounts: Vec<Address>,
    },
    HighCollateral {
        collateral: Value,
        called_for: i128,
    },
    HighFee {
        fee: u64,
        least: u64,
    },
    TreasuryDonation {
        lovelace: u64,
    },
    DelegationChange {
        is_deregistered: bool,
        pool: Option<KeyHash>,
        drep: Option<DRep>,
    },
    RepeatsPayment {
        value: Value,
        was_confirmed: bool,
    },
    ReplacesPayment,

    UnknownField(BodyPart),
    Offline {
        age_ms: u64,
    },
    UnresolvedInput,
    UnverifiedInput {
        value: Value,
        could_verify: bool,
    },
    Expired,
    MetadataDiffers,
    MetadataWithheld,
    ScriptDataDiffers,
    ScriptDataWithheld,
    ScriptDataUnchecked,

    MarkedInvalid {
        collateral: Value,
    },
    MissingScript(ScriptPart),
    ScriptFails {
        collateral: Value,
    },
    ScriptNotRun,
    OpenMintingPolicy {
        minted: Value,
    },
}

/// The part of a transaction that is of another network.
#[derive(Debug)]
pub enum ForeignPart {
    Outputs(Payment),
    RewardAccount(Address),
    NetworkId,
}

/// Funds of the user's that lay outside any output.
#[derive(Debug)]
pub enum Freed {
    Deposit,
    Rewards,
}

/// How much of the account leaves.
#[derive(Debug)]
pub struct Drain {
    pub taken: Taken,
    /// The figures count what the transactions before it in its batch take.
    pub counts_earlier: bool,
    pub gets_tokens: bool,
    pub lovelace_gone: i128,
    pub lovelace_held: i128,
    /// These two count only NFTs, where those are what is taken.
    pub kinds_gone: usize,
    pub kinds_held: usize,
}

/// What nearly all leaves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Taken {
    Ada,
    Tokens,
    Nfts,
}

/// What running a script takes.
#[derive(Debug)]
pub enum ScriptPart {
    Script,
    Redeemer,
    Datum,
}

#[derive(Debug, Clone)]
pub enum WhyNotRun {
    InputNotFound(OutputRef),
    AnotherFailedFirst,
    NoRedeemer,
    /// In the evaluator's own words.
    Evaluator(String),
}

impl Finding {
    pub fn code_and_severity(&self) -> (WarningCode, Severity) {
        use Severity::{Caution, Danger, Info};
        use WarningCode as Code;
        match self {
            Self::Order(order) => order.code_and_severity(),
            Self::ForeignStakeKey(_) => (Code::ForeignStakeKey, Danger),
            Self::ForeignPaymentKey(_) => (Code::ForeignPaymentKey, Danger),
            Self::ForeignCollateralReturn { .. } => (Code::ForeignCollateralReturn, Danger),
            Self::WrongNetwork { .. } => (Code::WrongNetwork, Danger),
            Self::NoDatum(_) => (Code::NoDatum, Danger),
            Self::LookalikeAddress { .. } => (Code::LookalikeAddress, Danger),
            Self::LookalikeToken { .. } => (Code::LookalikeToken, Caution),
            // It may well be traded for another.
            Self::SendsEverything(Drain { taken: Taken::Nfts, kinds_held: 1, .. }) => (Code::SendsEverything, Caution),
            Self::SendsEverything(_) => (Code::SendsEverything, Danger),
            Self::ForeignRefund { .. } => (Code::ForeignRefund, Danger),
            Self::ForeignDeposit { .. } => (Code::ForeignDeposit, Caution),
            Self::ForeignPoolRewards { .. } => (Code::ForeignPoolRewards, Danger),
            Self::HighCollateral { .. } => (Code::HighCollateral, Danger),
            Self::HighFee { .. } => (Code::HighFee, Caution),
            Self::TreasuryDonation { .. } => (Code::TreasuryDonation, Caution),
            Self::DelegationChange { .. } => (Code::DelegationChange, Caution),
            Self::RepeatsPayment { .. } => (Code::RepeatsPayment, Danger),
            Self::ReplacesPayment => (Code::ReplacesPayment, Caution),
            Self::UnknownField(_) => (Code::UnknownField, Danger),
            Self::Offline { .. } => (Code::Offline, Caution),
            Self::UnresolvedInput => (Code::UnresolvedInput, Danger),
            Self::UnverifiedInput { could_verify: true, .. } => (Code::UnverifiedInput, Caution),
            Self::UnverifiedInput { could_verify: false, .. } => (Code::UnverifiedInput, Info),
            Self::Expired => (Code::Expired, Caution),
            Self::MetadataDiffers | Self::MetadataWithheld => (Code::MetadataMismatch, Caution),
            Self::ScriptDataDiffers | Self::ScriptDataWithheld => (Code::ScriptDataMismatch, Caution),
            Self::ScriptDataUnchecked | Self::ScriptNotRun => (Code::ScriptUnchecked, Info),
            Self::MarkedInvalid { .. } | Self::ScriptFails { .. } => (Code::ScriptFails, Danger),
            Self::MissingScript(_) => (Code::MissingScript, Caution),
            Self::OpenMintingPolicy { .. } => (Code::OpenMintingPolicy, Caution),
        }
    }
}
