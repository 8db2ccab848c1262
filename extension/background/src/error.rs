use serde::Serialize;
use wallet_core::builder::BuildError;
use wallet_core::chain::ChainError;
use wallet_core::cip30::{Cip30Error, Fault};
use wallet_core::entry::{AmountError, PayeeError};
use wallet_core::host::NoRandomness;
use wallet_core::keys::{KeyError, PhraseError};
use wallet_core::vault::VaultError;

pub type Result<T> = std::result::Result<T, Error>;

/// A failure in words that a screen can show. Screens tell none apart, so there are no variants.
#[derive(Debug, Clone, Serialize, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
}

macro_rules! from_displayable {
    ($($source:ty),*) => {$(
        impl From<$source> for Error {
            fn from(source: $source) -> Self {
                Self { message: source.to_string() }
            }
        }
    )*};
}

from_displayable!(
    &str,
    String,
    AmountError,
    BuildError,
    ChainError,
    KeyError,
    PayeeError,
    NoRandomness,
    PhraseError,
    VaultError
);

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
