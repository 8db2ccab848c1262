//! Private BIP32-Ed25519 keys.

use std::fmt;

use cryptoxide::hashing::sha2::Sha512;
use cryptoxide::pbkdf2::pbkdf2;
use ed25519_bip32::{DerivationScheme, XPRV_SIZE, XPrv};
use zeroize::Zeroizing;

use super::{AccountPublicKey, KeyError, KeyId, Phrase, Signer};

/// A private key with its chain code.
pub struct Bip32Key(Box<XPrv>);

impl Bip32Key {
    /// Rounds of PBKDF2-HMAC-SHA512 in CIP-3's Icarus scheme.
    pub const ICARUS_ROUNDS: u32 = 4096;

    /// The root key, by CIP-3's Icarus scheme.
    pub fn from_phrase(phrase: &Phrase, passphrase: &str) -> Self {
        let mut stretched = Zeroizing::new([0; XPRV_SIZE]);
        pbkdf2::<Sha512>(passphrase.as_bytes(), &phrase.expose_entropy(), Self::ICARUS_ROUNDS, stretched.as_mut());
        Self::from_stretched(&stretched)
    }

    /// The same root key, where the host has run the PBKDF2.
    pub fn from_stretched(stretched: &[u8; XPRV_SIZE]) -> Self {
        Self(Box::new(XPrv::normalize_bytes_force3rd(*stretched)))
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Self, KeyError> {
        if bytes.len() != XPRV_SIZE {
            return Err(KeyError::WrongSize { found: bytes.len(), expected: "96" });
        }
        XPrv::from_slice_verified(bytes)
            .map(|key| Self(Box::new(key)))
            .map_err(|_| KeyError::NotAKey("BIP32 private key"))
    }

    pub fn derive(&self, path: &[u32]) -> Self {
        Self(Box::new(path.iter().fold((*self.0).clone(), |key, index| key.derive(DerivationScheme::V2, *index))))
    }

    /// The signer for one key of this account.
    pub fn account_signer(&self, key: KeyId) -> Signer {
        self.derive(&[key.role as u32, key.index]).signer()
    }

    pub fn signer(&self) -> Signer {
        Signer::from_extended(self.0.extended_secret_key_bytes())
    }

    pub fn public(&self) -> AccountPublicKey {
        AccountPublicKey::new(self.signer().public_key(), *self.0.chain_code())
    }

    pub fn expose_bytes(&self) -> &[u8] {
        (*self.0).as_ref()
    }
}

impl fmt::Debug for Bip32Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Bip32Key(redacted)")
    }
}
