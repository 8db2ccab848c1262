use serde::Serialize;
use wallet_core::approval::{Lapse, Refusal, Rejection, SignError, Unsent};
use wallet_core::builder::BuildError;
use wallet_core::chain::{ChainError, SubmitError};
use wallet_core::cip30::{Cip30Error, Fault};
use wallet_core::entry::{AmountError, PayeeError};
use wallet_core::everyday::{RecipientError, explain_build_error};
use wallet_core::host::NoRandomness;
use wallet_core::keys::{KeyError, PhraseError};
use wallet_core::profile::ProfileError;
use wallet_core::review::Tokens;
use wallet_core::vault::VaultError;

pub type Result<T> = std::result::Result<T, Error>;

/// A failure as a screen shows it. It displays as what a page is told, which is the detail where there is one.
#[derive(Debug, Clone, Serialize, thiserror::Error)]
#[error("{}", .detail.as_ref().unwrap_or(.message))]
pub struct Error {
    /// What happened and what to do, in the user's words.
    message: String,
    /// The cause in a developer's words, which a screen folds away. It holds no token or secret.
    #[serde(skip_serializing_if = "Option::is_none")]
    detail: Option<String>,
    /// The name of the form's field that is at fault.
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<String>,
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

impl Error {
    /// With advice, the cause is only the detail.
    pub fn advising(advice: Option<String>, cause: impl ToString) -> Self {
        let (message, detail) = match advice {
            Some(advice) => (advice, Some(cause.to_string())),
            None => (cause.to_string(), None),
        };
        Self { message, detail, field: None, trouble: None }
    }

    pub fn saying(self, advice: impl Into<String>) -> Self {
        Self { detail: Some(self.to_string()), message: advice.into(), ..self }
    }

    pub fn at(self, field: impl Into<String>) -> Self {
        Self { field: Some(field.into()), ..self }
    }
}

impl From<Unsent> for Error {
    fn from(unsent: Unsent) -> Self {
        let trouble = match unsent.cause() {
            Some(SubmitError::Uncertain(_) | SubmitError::Contested(_)) => Some(Trouble::InDoubt),
            Some(SubmitError::Refused(cause)) => Self::from(cause.clone()).trouble,
            Some(SubmitError::Rejected(_) | SubmitError::Duplicate) | None => None,
        };
        Self { trouble, ..Self::advising(unsent.advice(), unsent) }
    }
}

impl From<ChainError> for Error {
    fn from(error: ChainError) -> Self {
        let trouble = match error {
            ChainError::Unreachable { .. } | ChainError::Status { status: 500.., .. } => Some(Trouble::Offline),
            ChainError::QuotaUsed(_) => Some(Trouble::Quota),
            _ => None,
        };
        Self { trouble, ..Self::advising(error.advice(), error) }
    }
}

impl From<SignError> for Error {
    fn from(error: SignError) -> Self {
        Self::advising(error.advice(), error)
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        if let Refusal::Failed(cause) = refusal { cause.into() } else { refusal.to_string().into() }
    }
}

impl From<ProfileError> for Error {
    fn from(error: ProfileError) -> Self {
        let field = match error {
            ProfileError::NameLength(_) | ProfileError::NetworkNameTaken => Some("name"),
            ProfileError::Gateway | ProfileError::SameBackend => Some("url"),
            ProfileError::Key(_) | ProfileError::Watch(_) => Some("key"),
            _ => None,
        };
        Self { field: field.map(str::to_owned), ..error.to_string().into() }
    }
}

impl From<BuildError> for Error {
    fn from(error: BuildError) -> Self {
        match error {
            BuildError::Chain(cause) => cause.into(),
            _ => Self::advising(explain_build_error(&error, &Tokens::new([], None)), error),
        }
    }
}

macro_rules! from_displayable {
    ($($source:ty),*) => {$(
        impl From<$source> for Error {
            fn from(source: $source) -> Self {
                Self::advising(None, source)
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
    RecipientError,
    VaultError
);

from_displayable!(Lapse, Rejection);

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error.detail {
            Some(cause) => SignError::FailedWithAdvice { cause, advice: error.message }.into(),
            None => SignError::Failed(error.message).into(),
        }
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
