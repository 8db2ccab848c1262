//! Public keys, and deriving them without any secret.

use std::ops::Range;

use cryptoxide::hashing::sha2::Sha512;
use cryptoxide::hmac;
use curve25519_dalek::edwards::CompressedEdwardsY;
use curve25519_dalek::{EdwardsPoint, Scalar};
use serde::{Deserialize, Serialize};

use super::{KeyError, Role};
use crate::ledger::{KeyHash, LedgerError, encode_hex, hash_224, hex_array};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PublicKey(pub [u8; 32]);

impl PublicKey {
    pub fn hash(&self) -> KeyHash {
        hash_224(&self.0)
    }

    pub fn to_hex(&self) -> String {
        encode_hex(self.0)
    }
}

/// A public key with its chain code. An account's reveals all its addresses, and can spend nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct AccountPublicKey {
    key: PublicKey,
    chain_code: [u8; 32],
}

impl AccountPublicKey {
    pub(super) fn new(key: PublicKey, chain_code: [u8; 32]) -> Self {
        Self { key, chain_code }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        [self.key.0, self.chain_code].concat()
    }

    /// The keys at `role/0`, `role/1` and so on.
    pub fn chain(&self, role: Role) -> Result<PublicChain, KeyError> {
        let point = CompressedEdwardsY(self.key.0).decompress().ok_or(KeyError::NotAKey("public key"))?;
        let account = PublicChain { point, parent: *self };
        let point = account.child_point(role as u32);
        let mut chain_code = [0; 32];
        chain_code.copy_from_slice(account.mac(CHAIN_CODE_TAG, role as u32).split_at(32).1);
        Ok(PublicChain { point, parent: Self { key: PublicKey(point.compress().0), chain_code } })
    }
}

impl From<AccountPublicKey> for String {
    fn from(key: AccountPublicKey) -> Self {
        encode_hex(key.to_bytes())
    }
}

impl TryFrom<String> for AccountPublicKey {
    type Error = LedgerError;

    fn try_from(text: String) -> Result<Self, LedgerError> {
        let (bytes, mut key, mut chain_code) = (hex_array::<64>(&text)?, [0; 32], [0; 32]);
        key.copy_from_slice(&bytes[..32]);
        chain_code.copy_from_slice(&bytes[32..]);
        Ok(Self { key: PublicKey(key), chain_code })
    }
}

const KEY_TAG: u8 = 2;
const CHAIN_CODE_TAG: u8 = 3;

/// BIP32-Ed25519's soft derivation on dalek's curve arithmetic, which is several times faster in wasm than
/// `ed25519-bip32`'s. A property test holds it to that crate's bytes.
#[derive(Debug, Clone)]
pub struct PublicChain {
    point: EdwardsPoint,
    parent: AccountPublicKey,
}

impl PublicChain {
    /// `index` must be below 2^31.
    pub fn key(&self, index: u32) -> PublicKey {
        PublicKey(self.child_point(index).compress().0)
    }

    pub fn keys(&self, indices: Range<u32>) -> Vec<PublicKey> {
        indices.map(|index| self.key(index)).collect()
    }

    /// The parent plus 8 · (the first 28 bytes of the MAC) times the base point.
    fn child_point(&self, index: u32) -> EdwardsPoint {
        let mut offset = [0; 32];
        offset.iter_mut().zip(self.mac(KEY_TAG, index)).take(28).for_each(|(digit, byte)| *digit = byte);
        // Doubling three times is quicker than multiplying scalars.
        let offset = (0..3).fold(Scalar::from_bytes_mod_order(offset), |scalar, _| scalar + scalar);
        self.point + EdwardsPoint::mul_base(&offset)
    }

    fn mac(&self, tag: u8, index: u32) -> [u8; 64] {
        let mut mac = hmac::Context::<Sha512>::new(&self.parent.chain_code);
        mac.update(&[tag]);
        mac.update(&self.parent.key.0);
        mac.update(&index.to_le_bytes());
        let mut output = [0; 64];
        mac.finalize_at(&mut output);
        output
    }
}
