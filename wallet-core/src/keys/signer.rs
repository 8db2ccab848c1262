//! One Ed25519 signing key.

use std::fmt;

use curve25519_dalek::Scalar;
use ed25519_dalek::VerifyingKey;
use ed25519_dalek::hazmat::{ExpandedSecretKey, raw_sign};
use sha2::Sha512;
use zeroize::Zeroizing;

use super::{KeyError, PublicKey};
use crate::ledger::KeyWitness;

pub struct Signer {
    secret: Box<ExpandedSecretKey>,
    /// Always worked out here, never taken from a caller: signing with a mismatched one gives the secret away.
    public: VerifyingKey,
}

impl Signer {
    /// A normal key of 32 bytes, or an extended one of 64.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, KeyError> {
        if let Ok(seed) = <&[u8; 32]>::try_from(bytes) {
            return Ok(Self::new(ExpandedSecretKey::from(seed)));
        }
        match <&[u8; 64]>::try_from(bytes) {
            // Libraries disagree on what a set top bit means, so they would disagree on the address.
            Ok(extended) if extended[31] & 0x80 != 0 => Err(KeyError::NotAKey("extended private key")),
            Ok(extended) => Ok(Self::from_extended(extended)),
            Err(_) => Err(KeyError::WrongSize { found: bytes.len(), expected: "32 or 64" }),
        }
    }

    /// Takes the scalar as it is. Dalek's own constructor would clamp it again.
    pub(super) fn from_extended(bytes: &[u8; 64]) -> Self {
        let mut secret = ExpandedSecretKey::from_bytes(bytes);
        let mut scalar = Zeroizing::new([0; 32]);
        scalar.copy_from_slice(&bytes[..32]);
        secret.scalar = Scalar::from_bytes_mod_order(*scalar);
        Self::new(secret)
    }

    fn new(secret: ExpandedSecretKey) -> Self {
        Self { public: VerifyingKey::from(&secret), secret: Box::new(secret) }
    }

    pub fn public_key(&self) -> PublicKey {
        PublicKey(self.public.to_bytes())
    }

    pub fn sign(&self, message: &[u8]) -> KeyWitness {
        let signature = raw_sign::<Sha512>(&self.secret, message, &self.public).to_bytes();
        KeyWitness { public_key: self.public.to_bytes(), signature }
    }
}

impl fmt::Debug for Signer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Signer(redacted)")
    }
}
