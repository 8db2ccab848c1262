//! Why a script stops short, in the words that a user reads. No library's error gets past here.

use crate::rules::Builtin;

pub enum Stop {
    OutOfBudget,
    Failed(Failure),
    NotRun(Gap),
}

/// A node would fail the script too.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("it refused the transaction")]
    Refused,
    #[error("it did not return unit")]
    NotUnit,
    #[error("it gave the operation {0} a value that it does not take")]
    BadArgument(Builtin),
    #[error("it met a case that it has no branch for")]
    NoBranch,
    #[error("it used a value as something that it is not")]
    Misuse,
    #[error("it uses a variable that it never defines")]
    FreeVariable,
}

/// Says nothing about the script. Either Loupe cannot run it, or a node would turn the transaction away before it did.
#[derive(Debug, thiserror::Error)]
pub enum Gap {
    #[error("the evaluator cannot read its request")]
    UnreadableRequest,
    #[error("the evaluator cannot read the transaction, or an output that it uses")]
    UnreadableTransaction,
    #[error("the script's code cannot be read")]
    UnreadableScript,
    #[error("the script's code cannot be written again with its parameters")]
    CannotRewrite,
    #[error("some of the script's data is written in a form that the evaluator cannot read")]
    UnreadableData,
    #[error("the script uses {0}, which this network does not allow it")]
    Unavailable(Builtin),
    #[error("the script is in a version of Plutus that this network does not allow it")]
    UnavailableVersion,
    #[error("the script keeps an array inside another value, which the evaluator does not support")]
    NestedArray,
    #[error("the script makes data with a tag that the evaluator does not support")]
    WideDataTag,
    #[error("the cost models are not known")]
    NoCostModel,
    #[error("the network's cost model has no price for something that the script does")]
    NoPrice,
    #[error("the script is not in the transaction")]
    NoScript,
    #[error("the data that the script guards is not in the transaction")]
    NoDatum,
    #[error("an output that the transaction uses cannot be found")]
    NoInput,
    #[error("the transaction has a redeemer that belongs to no script")]
    StrayRedeemer,
    #[error("the transaction has two redeemers for one use of a script")]
    RepeatedRedeemer,
    #[error("the transaction's time limits are too far in the past")]
    TooEarly,
    #[error("the evaluator cannot show a script a proposal that changes cost models")]
    CostModelProposal,
    #[error("a network refuses {0}")]
    Forbidden(&'static str),
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Self {
        Self::Failed(failure)
    }
}

impl From<Gap> for Stop {
    fn from(gap: Gap) -> Self {
        Self::NotRun(gap)
    }
}

impl From<pallas_codec::flat::de::Error> for Gap {
    fn from(_: pallas_codec::flat::de::Error) -> Self {
        Self::UnreadableScript
    }
}
