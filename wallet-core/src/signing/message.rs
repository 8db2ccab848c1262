//! The arguments of `signData`.

use serde::{Deserialize, Serialize};

use crate::ledger::{Address, Credential, LedgerError, decode_hex};

pub const MAX_PAYLOAD_BYTES: usize = 1024 * 1024;

pub fn read_payload(text: &str) -> Result<Vec<u8>, LedgerError> {
    match text.len().div_ceil(2) {
        size if size > MAX_PAYLOAD_BYTES => Err(LedgerError::TooLarge { size, limit: MAX_PAYLOAD_BYTES }),
        _ => decode_hex(text),
    }
}

/// In whose name a message is signed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum MessageSigner {
    Address(Address),
    DRep(Credential),
}

impl MessageSigner {
    /// Reads an address, or a DRep id of CIP-105 or CIP-129, each as hex or bech32.
    pub fn parse(text: &str) -> Result<Self, LedgerError> {
        // No address is 28 bytes long, and none of 29 bytes has a DRep's header.
        match Credential::parse_drep_id(text) {
            Ok(credential) => Ok(Self::DRep(credential)),
            Err(_) => Address::parse(text).map(Self::Address),
        }
    }

    /// The `address` header: exactly the address that was asked for, or a DRep's bare hash.
    pub fn header(&self) -> Vec<u8> {
        match self {
            Self::Address(address) => address.as_bytes().to_vec(),
            Self::DRep(credential) => credential.hash().to_vec(),
        }
    }
}

impl std::fmt::Display for MessageSigner {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Address(address) => address.fmt(f),
            Self::DRep(credential) => f.write_str(&credential.drep_id()),
        }
    }
}
