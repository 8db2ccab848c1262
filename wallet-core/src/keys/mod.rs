//! Phrases, BIP32-Ed25519 keys and signers. Every secret type wipes itself and prints as redacted.

mod bip32;
mod files;
mod hardware;
mod path;
mod phrase;
mod public;
mod signer;

pub use bip32::Bip32Key;
pub use files::secret_hex;
pub use hardware::Derivation;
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
    #[error("The key cannot be read: {0}.")]
    Unreadable(crate::ledger::LedgerError),
    #[error("This is neither a signing key file of cardano-cli nor its cborHex, which starts with 5820 or 5880.")]
    NotAKeyFile,
    #[error("This is not an account's public key: that is 128 hex digits, or starts with acct_xvk or xpub.")]
    NotAnAccountKey,
    #[error("The key file is empty.")]
    EmptyKeyFile,
    #[error("The key file is not valid JSON: look at line {0}.")]
    BrokenKeyFile(usize),
    #[error("This file holds no signing key. It may be the verification key (.vkey): use the .skey file.")]
    NotASigningKey,
}
