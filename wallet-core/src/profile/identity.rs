//! What an account's addresses follow from.

use serde::{Deserialize, Serialize};

use crate::account::{Keyring, WatchedAddress};
use crate::keys::{AccountPublicKey, KeyError};
use crate::ledger::{Address, hash_224};

/// It is stored as one field of its account: `publicKey` or `address`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Identity {
    PublicKey(AccountPublicKey),
    Address(WatchedAddress),
}

impl Identity {
    pub fn keyring(self, network_id: u8) -> Result<Keyring, KeyError> {
        match self {
            Self::PublicKey(key) => Keyring::derived(network_id, key),
            Self::Address(address) => Ok(Keyring::watching(network_id, address)),
        }
    }

    /// `None` for a watched address.
    pub fn public_key(self) -> Option<AccountPublicKey> {
        match self {
            Self::PublicKey(key) => Some(key),
            Self::Address(_) => None,
        }
    }

    /// Short, and the same wherever the account is restored.
    pub fn fingerprint(self) -> String {
        hash_224(&self.to_bytes()).to_string().chars().take(16).collect()
    }

    pub(super) fn to_bytes(self) -> Vec<u8> {
        match self {
            Self::PublicKey(key) => key.to_bytes(),
            Self::Address(address) => Address::from(address).as_bytes().to_vec(),
        }
    }
}
