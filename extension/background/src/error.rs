use serde::Serialize;
use wallet_core::approval::{Lapse, Refusal, Rejection, SignError, Unsent};
use wallet_core::builder::BuildError;
use wallet_core::chain::{ChainError, SubmitError};
use wallet_core::cip30::{Cip30Error, Fault};
use wallet_core::entry::{AmountError, PayeeError};
use wallet_core::everyday::RecipientError;
use wallet_core::host::NoRandomness;
use wallet_core::keys::{KeyError, PhraseError};
use wallet_core::profile::ProfileError;
use wallet_core::vault::VaultError;

pub type Result<T> = std::result::Result<T, Error>;

/// A failure in words that a screen can show.
#[derive(Debug, Clone, Serialize, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    trouble: Option<Trouble>,
}

/// The failures for which a screen offers a way out of its own.
#[derive(Debug, Clone, Copy, Serialize, tsify::Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Trouble {
    /// The backend cannot be reached, or is failing.
    Offline,
    Quota,
    /// A transaction was sent, and no clear answer came.
    InDoubt,
}

impl From<Unsent> for Error {
    fn from(unsent: Unsent) -> Self {
        let trouble = match unsent.cause() {
            Some(SubmitError::Uncertain(_) | SubmitError::Contested(_)) => Some(Trouble::InDoubt),
            Some(SubmitError::Refused(cause)) => Self::from(cause.clone()).trouble,
            Some(SubmitError::Rejected(_) | SubmitError::Duplicate) | None => None,
        };
        Self { message: unsent.to_string(), trouble }
    }
}

impl From<ChainError> for Error {
    fn from(error: ChainError) -> Self {
        let trouble = match error {
            ChainError::Unreachable { .. } | ChainError::Status { status: 500.., .. } => Some(Trouble::Offline),
            ChainError::QuotaUsed(_) => Some(Trouble::Quota),
            _ => None,
        };
        Self { message: error.to_string(), trouble }
    }
}

impl From<BuildError> for Error {
    fn from(error: BuildError) -> Self {
        if let BuildError::Chain(cause) = error { cause.into() } else { error.to_string().into() }
    }
}

macro_rules! from_displayable {
    ($($source:ty),*) => {$(
        impl From<$source> for Error {
            fn from(source: $source) -> Self {
                Self { message: source.to_string(), trouble: None }
            }
        }
    )*};
}

from_displayable!(
    &str,
    String,
    AmountError,
    KeyError,
    PayeeError,
    NoRandomness,
    PhraseError,
    ProfileError,
    RecipientError,
    VaultError
);

from_displayable!(Lapse, Refusal, Rejection, SignError);

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        SignError::Failed(error.message).into()
    }
}

impl From<Cip30Error> for Error {
    fn from(error: Cip30Error) -> Self {
        error.info().into()
    }
}

impl From<Error> for Cip30Error {
    fn from(error: Error) -> Self {
        Fault::Internal.because(error)
    }
}
