//! Addresses (CIP-19).

use std::fmt;
use std::sync::Arc;

use pallas_addresses::byron::{AddrAttrProperty, ByronAddress};
use serde::{Deserialize, Serialize};

use super::{Credential, Hash, LedgerError, bech32, decode_hex, encode_hex};

/// An address as raw bytes. The chain holds some that strict parsers refuse, so any bytes are kept.
#[derive(Debug, Clone, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Address(Arc<[u8]>);

impl PartialEq for Address {
    /// A wallet's outputs mostly share one address, which then need not be read.
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

const HASH_SIZE: usize = 28;
const BYRON: u8 = 8;
static BYRON_CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
/// Base58 takes quadratic time, and no Byron address that can be paid today comes near this.
const MAX_BYRON_SIZE: usize = 1024;
/// Byron's own rules had no limit, and mainnet holds an address of 29,438 letters.
const MAX_LISTED_BYRON_LETTERS: usize = 32_768;

impl Address {
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self(bytes.into())
    }

    /// A base address, or an enterprise one if there is no stake part.
    pub fn new(network_id: u8, payment: Credential, stake: Option<Credential>) -> Self {
        let kind = payment.script_bit() | stake.map_or(0b110, |stake| stake.script_bit() << 1);
        let mut bytes = vec![kind << 4 | network_id];
        for part in [Some(payment), stake].into_iter().flatten() {
            bytes.extend_from_slice(part.hash().as_ref());
        }
        Self::from_bytes(&bytes)
    }

    pub fn reward(network_id: u8, stake: Credential) -> Self {
        Self::from_bytes(&[&[(0b1110 | stake.script_bit()) << 4 | network_id], stake.hash().as_ref()].concat())
    }

    /// Reads bech32, Byron's base58 or hex.
    pub fn parse(text: &str) -> Result<Self, LedgerError> {
        let starts_with =
            |prefix: &str| text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix));
        let address = if starts_with("addr") || starts_with("stake") {
            let (prefix, bytes) = bech32::decode(text)?;
            let address = Self::from_bytes(&bytes);
            if prefix != address.prefix() {
                return Err(LedgerError::Expected("an address whose prefix fits its kind and network"));
            }
            address
        } else {
            let address = decode_hex(text).ok().map(|bytes| Self::from_bytes(&bytes));
            address
                .or_else(|| Self::from_base58(text))
                .ok_or(LedgerError::Expected("an address in bech32, base58 or hex"))?
        };
        if !address.is_well_formed() {
            return Err(LedgerError::Expected("an address, but its header, length or checksum is wrong"));
        }
        Ok(address)
    }

    /// For an output that a backend lists. It may be at an oversized Byron address.
    pub fn parse_listed(text: &str) -> Result<Self, LedgerError> {
        Self::parse(text).or_else(|error| {
            let is_oversized = (MAX_BYRON_SIZE..=MAX_LISTED_BYRON_LETTERS).contains(&text.len());
            let bytes = is_oversized.then(|| bs58::decode(text).into_vec().ok()).flatten();
            bytes
                .filter(|bytes| ByronAddress::from_bytes(bytes).is_ok())
                .map(|bytes| Self::from_bytes(&bytes))
                .ok_or(error)
        })
    }

    /// As a backend would list it. It can take a second, so it is not for an address from a dApp.
    pub fn to_listed(&self) -> String {
        if self.is_byron() && self.0.len() <= MAX_LISTED_BYRON_LETTERS {
            bs58::encode(&self.0).into_string()
        } else {
            self.to_string()
        }
    }

    /// Only a Byron address has a checksum of its own, so stray base58 must not pass for any other kind.
    fn from_base58(text: &str) -> Option<Self> {
        let bytes = (text.len() <= 2 * MAX_BYRON_SIZE).then(|| bs58::decode(text).into_vec().ok())??;
        Some(Self::from_bytes(&bytes)).filter(Self::is_byron)
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn to_hex(&self) -> String {
        encode_hex(&self.0)
    }

    /// The key or script that spends from it.
    pub fn payment(&self) -> Option<Credential> {
        let kind = self.kind().filter(|kind| *kind < BYRON)?;
        self.credential_at(1, kind & 1 == 1)
    }

    /// The stake credential of a base or reward address.
    pub fn stake(&self) -> Option<Credential> {
        match self.kind()? {
            kind @ 0..4 => self.credential_at(1 + HASH_SIZE, kind & 2 == 2),
            kind @ (14 | 15) => self.credential_at(1, kind == 15),
            _ => None,
        }
    }

    pub fn is_reward(&self) -> bool {
        matches!(self.kind(), Some(14 | 15))
    }

    pub fn is_pointer(&self) -> bool {
        matches!(self.kind(), Some(4 | 5))
    }

    pub fn is_enterprise(&self) -> bool {
        matches!(self.kind(), Some(6 | 7))
    }

    pub fn is_byron(&self) -> bool {
        self.kind() == Some(BYRON)
    }

    /// The hash that a bootstrap witness must match to spend from a Byron address.
    pub fn byron_root(&self) -> Option<Hash<28>> {
        Some(self.byron()?.decode().ok()?.root)
    }

    pub fn network_id(&self) -> Option<u8> {
        if !self.is_byron() {
            return self.0.first().map(|header| header & 0x0f);
        }
        let attributes = self.byron()?.decode().ok()?.attributes;
        Some((!attributes.iter().any(|attribute| matches!(attribute, AddrAttrProperty::NetworkTag(_)))).into())
    }

    /// Whether it is of a kind that can be paid, with no bytes after its last part.
    pub fn is_of_known_form(&self) -> bool {
        match (self.kind(), self.0.get(1 + HASH_SIZE..)) {
            (Some(BYRON), _) => true,
            (Some(0..4), Some(stake)) => stake.len() == HASH_SIZE,
            // Three numbers, each of which ends at a byte with its top bit clear.
            (Some(4 | 5), Some(pointer @ [.., 0..0x80])) => pointer.iter().filter(|byte| **byte < 0x80).count() == 3,
            (Some(6 | 7), Some(rest)) => rest.is_empty(),
            _ => false,
        }
    }

    fn is_well_formed(&self) -> bool {
        match self.kind() {
            Some(0..4) => self.stake().is_some(),
            Some(4 | 5) => self.0.len() >= 1 + HASH_SIZE + 3,
            Some(BYRON) => self.byron().is_some(),
            _ => self.payment().or(self.stake()).is_some(),
        }
    }

    /// A Byron address, if its checksum holds.
    fn byron(&self) -> Option<ByronAddress> {
        let address = ByronAddress::from_bytes(&self.0).ok().filter(|_| self.0.len() <= MAX_BYRON_SIZE)?;
        let checksum = BYRON_CRC.checksum(&address.payload.0);
        (checksum == address.crc).then_some(address)
    }

    fn kind(&self) -> Option<u8> {
        self.0.first().map(|header| header >> 4)
    }

    fn credential_at(&self, start: usize, is_script: bool) -> Option<Credential> {
        let hash = Hash::new(*self.0.get(start..)?.first_chunk()?);
        Some(if is_script { Credential::Script(hash) } else { Credential::Key(hash) })
    }

    fn prefix(&self) -> &'static str {
        match (self.is_reward(), self.network_id() == Some(1)) {
            (false, true) => "addr",
            (false, false) => "addr_test",
            (true, true) => "stake",
            (true, false) => "stake_test",
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_byron() && self.0.len() <= MAX_BYRON_SIZE {
            f.write_str(&bs58::encode(&self.0).into_string())
        } else {
            f.write_str(&bech32::encode(self.prefix(), &self.0))
        }
    }
}

impl From<Address> for String {
    fn from(address: Address) -> Self {
        address.to_hex()
    }
}

impl TryFrom<String> for Address {
    type Error = LedgerError;

    /// Any bytes can be written, so any hex is read back, well formed or not.
    fn try_from(text: String) -> Result<Self, LedgerError> {
        decode_hex(&text).map(|bytes| Self::from_bytes(&bytes)).or_else(|_| Self::parse(&text))
    }
}
