//! Phrases, BIP32-Ed25519 keys and signers. Every secret type wipes itself and prints as redacted.

mod bip32;
mod path;
mod phrase;
mod public;
mod signer;

pub use bip32::Bip32Key;
pub use path::{HARDENED, KeyId, Role, account_path, parse_path};
pub use phrase::{Phrase, PhraseError};
pub use public::{AccountPublicKey, PublicChain, PublicKey};
pub use signer::Signer;

/// Why some text or bytes are not a usable key. None of these quotes its input.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum KeyError {
    #[error("A key of {found} bytes was given, where {expected} bytes are needed.")]
    WrongSize { found: usize, expected: &'static str },
    #[error("These bytes are not an Ed25519 {0}.")]
    NotAKey(&'static str),
    #[error("Step {0} of the derivation path is not a number below 2^31, with an optional apostrophe.")]
    BadPath(usize),
}
