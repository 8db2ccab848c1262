//! Signature checks that draw a node's line between a wrong signature, `Some(false)`, and arguments that fail the script.
//! In wasm `uplc` draws it elsewhere, and takes no Schnorr message but one of 32 bytes.

use k256::ecdsa::signature::hazmat::PrehashVerifier;
use k256::elliptic_curve::PrimeField;
use k256::{Scalar, ecdsa, schnorr};

/// As in libsodium, a key that is no point, or that is of small order, has signed nothing.
pub fn ed25519(key: &[u8], message: &[u8], signature: &[u8]) -> Option<bool> {
    let signature = ed25519_dalek::Signature::from_slice(signature).ok()?;
    let key = ed25519_dalek::VerifyingKey::from_bytes(key.try_into().ok()?);
    Some(key.is_ok_and(|key| key.verify_strict(message, &signature).is_ok()))
}

/// The key must be compressed. Either half of the signature may be zero, but not over the group's order.
pub fn ecdsa(key: &[u8], hash: &[u8], signature: &[u8]) -> Option<bool> {
    let ([r, s], []) = signature.as_chunks::<32>() else { return None };
    let is_scalar = |half: &[u8; 32]| bool::from(Scalar::from_repr((*half).into()).is_some());
    if !(matches!(key.first(), Some(2 | 3)) && hash.len() == 32 && is_scalar(r) && is_scalar(s)) {
        return None;
    }
    let key = ecdsa::VerifyingKey::from_sec1_bytes(key).ok()?;
    Some(ecdsa::Signature::from_slice(signature).is_ok_and(|signature| key.verify_prehash(hash, &signature).is_ok()))
}

/// Any 64 bytes are a signature.
pub fn schnorr(key: &[u8], message: &[u8], signature: &[u8]) -> Option<bool> {
    if key.len() != 32 || signature.len() != 64 {
        return None;
    }
    let key = schnorr::VerifyingKey::from_bytes(key).ok()?;
    Some(schnorr::Signature::try_from(signature).is_ok_and(|signature| key.verify_raw(message, &signature).is_ok()))
}
