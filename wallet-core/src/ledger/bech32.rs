//! Bech32 as Cardano uses it (CIP-5): Bitcoin's checksum, with no limit on length.

use ::bech32::primitives::decode::CheckedHrpstring;
use ::bech32::{Bech32, ByteIterExt, Checksum, Fe32IterExt, Hrp};

use super::LedgerError;

enum Unbounded {}

impl Checksum for Unbounded {
    type MidstateRepr = u32;
    const CODE_LENGTH: usize = usize::MAX;
    const CHECKSUM_LENGTH: usize = Bech32::CHECKSUM_LENGTH;
    const GENERATOR_SH: [u32; 5] = Bech32::GENERATOR_SH;
    const TARGET_RESIDUE: u32 = Bech32::TARGET_RESIDUE;
}

pub fn encode(prefix: &'static str, bytes: &[u8]) -> String {
    let mut text = Vec::with_capacity(prefix.len() + 2 * bytes.len() + Unbounded::CHECKSUM_LENGTH);
    for letter in bytes.iter().copied().bytes_to_fes().with_checksum::<Unbounded>(&Hrp::parse_unchecked(prefix)).bytes()
    {
        text.push(letter);
    }
    String::from_utf8(text).unwrap_or_default()
}

/// The prefix, in lower case, and the bytes. The error quotes nothing, because the text may be a key.
pub fn decode(text: &str) -> Result<(String, Vec<u8>), LedgerError> {
    let checked =
        CheckedHrpstring::new::<Unbounded>(text).map_err(|_| LedgerError::Expected("bech32 with a valid checksum"))?;
    Ok((checked.hrp().as_str().to_ascii_lowercase(), checked.byte_iter().collect()))
}
