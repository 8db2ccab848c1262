//! Hashes, and the hex that they and all other bytes travel in.

use cryptoxide::hashing::{blake2b_224, blake2b_256};
pub use pallas_crypto::hash::Hash;

use super::LedgerError;

pub type KeyHash = Hash<28>;
pub type ScriptHash = Hash<28>;
pub type TxId = Hash<32>;

pub fn hash_224(bytes: &[u8]) -> Hash<28> {
    Hash::new(blake2b_224(bytes))
}

pub fn hash_256(bytes: &[u8]) -> Hash<32> {
    Hash::new(blake2b_256(bytes))
}

pub fn encode_hex(bytes: impl AsRef<[u8]>) -> String {
    const_hex::encode(bytes)
}

/// The error gives a position and never a character, because the text may be a key.
pub fn decode_hex(text: &str) -> Result<Vec<u8>, LedgerError> {
    // The library would skip a leading "0x", which other wallets refuse.
    if !text.starts_with("0x")
        && !text.starts_with("0X")
        && let Ok(bytes) = const_hex::decode(text)
    {
        return Ok(bytes);
    }
    Err(match text.chars().position(|digit| !digit.is_ascii_hexdigit()) {
        Some(index) => LedgerError::NotHex { position: index + 1 },
        None => LedgerError::OddHex,
    })
}

pub fn hex_array<const N: usize>(text: &str) -> Result<[u8; N], LedgerError> {
    let mut array = [0; N];
    if text.len() == 2 * N && const_hex::decode_to_slice(text, &mut array).is_ok() {
        return Ok(array);
    }
    let bytes = zeroize::Zeroizing::new(decode_hex(text)?);
    bytes.as_slice().try_into().map_err(|_| LedgerError::Invalid(format!("expected {N} bytes, found {}", bytes.len())))
}
