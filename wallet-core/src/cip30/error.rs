//! The one mapping from what went wrong to CIP-30's codes.

use serde::Serialize;
use serde::ser::{SerializeStruct, Serializer};

use crate::approval::{Lapse, MAX_WAITING, Reason, SignError, Subject};
use crate::builder::BuildError;
use crate::chain::{ChainError, SubmitError};
use crate::deposit::DepositError;
use crate::keys::{KeyError, PhraseError};
use crate::ledger::LedgerError;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    InvalidRequest,
    Internal,
    Refused,
    AccountChange,
    ProofGeneration,
    TransactionDeclined,
    DeprecatedCertificate,
    AddressNotPk,
    MessageDeclined,
    SendRefused,
    SendFailure,
}

impl Fault {
    /// The positive codes are numbered apart for each method, so they repeat.
    pub fn code(self) -> i32 {
        match self {
            Self::InvalidRequest => -1,
            Self::Internal => -2,
            Self::Refused => -3,
            Self::AccountChange => -4,
            Self::ProofGeneration | Self::SendRefused => 1,
            Self::TransactionDeclined | Self::AddressNotPk | Self::SendFailure => 2,
            Self::DeprecatedCertificate | Self::MessageDeclined => 3,
        }
    }

    pub fn declining(subject: Subject) -> Self {
        match subject {
            Subject::Connect | Subject::AccountKey => Self::Refused,
            Subject::Transactions(_) => Self::TransactionDeclined,
            Subject::Message(_) => Self::MessageDeclined,
        }
    }

    pub fn because(self, info: impl ToString) -> Cip30Error {
        Cip30Error::Coded { fault: self, info: info.to_string() }
    }
}

/// Serialises as the value that the dApp catches.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Cip30Error {
    Coded {
        fault: Fault,
        info: String,
    },
    /// PaginateError. `max_size` is the number of pages.
    PastLastPage {
        max_size: usize,
    },
    /// What `submitTxs` throws: an id or an error for each transaction.
    Outcomes(Vec<Result<String, Cip30Error>>),
}

impl Cip30Error {
    /// A value that the caller gave, which the ledger would not take.
    pub fn invalid(what: &str, cause: LedgerError) -> Self {
        Fault::InvalidRequest.because(format!("Invalid {what}: {cause}."))
    }

    pub fn declined(subject: Subject, reason: Reason) -> Self {
        match reason {
            Reason::User | Reason::Superseded | Reason::PageGone => Fault::declining(subject).because(match subject {
                Subject::Connect => "The user declined to connect.",
                Subject::AccountKey => "The user declined to share the account's public key.",
                Subject::Transactions(_) => "The user declined to sign the transaction.",
                Subject::Message(_) => "The user declined to sign the message.",
            }),
            Reason::Lapsed(lapse) => lapse.into(),
            Reason::Impossible(error) => error.into(),
        }
    }

    pub fn too_many_prompts() -> Self {
        Fault::InvalidRequest.because(format!("This site has reached the limit of {MAX_WAITING} waiting prompts."))
    }

    /// Names the member of a batch that it is about.
    pub(super) fn at_index(self, index: usize) -> Self {
        match self {
            Self::Coded { fault, info } => fault.because(format!("Transaction at index {index}: {info}")),
            other => other,
        }
    }

    pub fn info(&self) -> &str {
        match self {
            Self::Coded { info, .. } => info,
            Self::PastLastPage { .. } => "The page is past the end.",
            Self::Outcomes(_) => "Not every transaction was accepted.",
        }
    }
}

impl From<Lapse> for Cip30Error {
    fn from(lapse: Lapse) -> Self {
        if lapse == Lapse::SiteMoved { Fault::AccountChange } else { Fault::Refused }.because(lapse)
    }
}

impl From<SignError> for Cip30Error {
    fn from(error: SignError) -> Self {
        match error {
            SignError::Invalid(_) => Fault::InvalidRequest.because(error),
            SignError::NoProof(_) => Fault::ProofGeneration.because(error),
            SignError::ScriptAddress(_) => Fault::AddressNotPk.because(error),
            SignError::Failed(_) | SignError::FailedWithAdvice { .. } => Fault::Internal.because(error),
            SignError::InBatch(index, error) => Self::from(*error).at_index(index),
        }
    }
}

impl From<ChainError> for Cip30Error {
    fn from(error: ChainError) -> Self {
        Fault::Internal.because(error)
    }
}

impl From<SubmitError> for Cip30Error {
    fn from(error: SubmitError) -> Self {
        if matches!(error, SubmitError::Refused(_)) { Fault::SendRefused } else { Fault::SendFailure }.because(error)
    }
}

impl From<BuildError> for Cip30Error {
    fn from(error: BuildError) -> Self {
        if matches!(error, BuildError::Chain(_) | BuildError::NotRun(_)) {
            Fault::Internal
        } else {
            Fault::InvalidRequest
        }
        .because(error)
    }
}

impl From<DepositError> for Cip30Error {
    fn from(error: DepositError) -> Self {
        if matches!(error, DepositError::Impossible(_)) { Fault::InvalidRequest } else { Fault::Internal }
            .because(error)
    }
}

impl From<KeyError> for Cip30Error {
    fn from(error: KeyError) -> Self {
        Fault::InvalidRequest.because(error)
    }
}

impl From<PhraseError> for Cip30Error {
    fn from(error: PhraseError) -> Self {
        Fault::InvalidRequest.because(error)
    }
}

impl Serialize for Cip30Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        #[serde(untagged)]
        enum Outcome<'a> {
            Id(&'a str),
            Error(&'a Cip30Error),
        }
        match self {
            Self::Coded { fault, info } => {
                let mut object = serializer.serialize_struct("Error", 2)?;
                object.serialize_field("code", &fault.code())?;
                object.serialize_field("info", info)?;
                object.end()
            }
            Self::PastLastPage { max_size } => {
                let mut object = serializer.serialize_struct("PaginateError", 1)?;
                object.serialize_field("maxSize", &u32::try_from(*max_size).unwrap_or(u32::MAX))?;
                object.end()
            }
            Self::Outcomes(outcomes) => serializer.collect_seq(
                outcomes.iter().map(|outcome| outcome.as_deref().map_or_else(Outcome::Error, Outcome::Id)),
            ),
        }
    }
}
