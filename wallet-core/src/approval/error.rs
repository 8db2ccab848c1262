//! Why a request came to nothing. `cip30` gives each its code.

use serde::{Deserialize, Serialize};

use crate::chain::ChainError;

/// Why something cannot be signed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum SignError {
    /// The ledger would not take it.
    #[error("{0}")]
    Invalid(String),
    /// This account cannot give the signatures that it needs, or must not.
    #[error("{0}")]
    NoProof(String),
    #[error("{0} belongs to a script, which has no key.")]
    ScriptAddress(String),
    /// Through no fault of the request: the backend or the browser failed.
    #[error("{0}")]
    Failed(String),
    /// The same, where the cause is in a developer's words. A page gets the cause, and a screen the advice.
    #[error("{cause}")]
    FailedWithAdvice { cause: String, advice: String },
    #[error("Transaction at index {0}: {1}")]
    InBatch(usize, Box<SignError>),
}

impl SignError {
    /// `None` where the error's own text says it as well.
    pub fn advice(&self) -> Option<String> {
        match self {
            Self::FailedWithAdvice { advice, .. } => Some(advice.clone()),
            Self::InBatch(_, cause) => cause.advice(),
            Self::Invalid(_) | Self::NoProof(_) | Self::ScriptAddress(_) | Self::Failed(_) => None,
        }
    }
}

impl From<ChainError> for SignError {
    fn from(error: ChainError) -> Self {
        match error.advice() {
            Some(advice) => Self::FailedWithAdvice { cause: error.to_string(), advice },
            None => Self::Failed(error.to_string()),
        }
    }
}

/// Why a request was declined.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reason {
    /// They said no, closed the window, or refused on their device.
    User,
    /// A later request took its place.
    Superseded,
    PageGone,
    Lapsed(Lapse),
    Impossible(SignError),
}

/// What a request rested on is no longer so.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum Lapse {
    #[error("The user moved this site to another account or network. Call enable again.")]
    SiteMoved,
    #[error("This site is not connected to Loupe. Call enable.")]
    SiteDisconnected,
    #[error("The account that was offered is no longer there.")]
    AccountGone,
}

/// Why an event was not taken. The request is as it was.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Rejection {
    #[error("This request is no longer open.")]
    Ended,
    #[error("The request has not been shown in full yet.")]
    NotShown,
    #[error("You have approved this already, and it is being carried out.")]
    Busy,
    #[error("The request is no longer as it was shown, so nothing was signed. Decline it, and start again.")]
    OtherBytes,
}
