//! Which of an account's keys and addresses have been used, and so how many must be watched.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::account::Keyring;
use crate::keys::{KeyId, Role};
use crate::ledger::Address;

/// Unused payment keys in a row after which a chain is taken to end (BIP-44).
const PAYMENT_GAP: u32 = 20;
/// The same for stake keys, which multi-delegation takes in order.
const STAKE_GAP: u32 = 5;
/// Ends the search on a backend that calls every key used.
pub const MAX_KEYS: u32 = 100_000;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Usage {
    pub keys: BTreeSet<KeyId>,
    /// The stake keys, by their indices.
    pub stakes: BTreeSet<u32>,
    /// Those that were paid under one of our stake keys. No backend lists the others once they are empty.
    pub addresses: BTreeSet<Address>,
}

impl Usage {
    pub fn note_paid(&mut self, address: &Address, keyring: &Keyring) {
        let Some(key) = keyring.holder_of(address) else { return };
        self.keys.insert(key);
        if let Some(index) = address.stake().and_then(|stake| keyring.stake_index(stake)) {
            self.stakes.insert(index);
            self.addresses.insert(address.clone());
        }
    }

    /// Notes those that are ours, each of which may bring further ones into the window.
    pub fn note_all_paid<'a>(&mut self, addresses: impl Iterator<Item = &'a Address> + Clone, keyring: &mut Keyring) {
        loop {
            let before = self.windows();
            self.derive_window(keyring);
            addresses.clone().for_each(|address| self.note_paid(address, keyring));
            if self.windows() == before {
                return;
            }
        }
    }

    /// How many keys of a role must be watched. The first stake key always counts as used.
    pub fn window(&self, role: Role) -> u32 {
        let of_role = KeyId { role, index: 0 }..=KeyId { role, index: u32::MAX };
        match role {
            Role::Stake => self.stakes.last().unwrap_or(&0).saturating_add(1 + STAKE_GAP),
            _ => {
                self.keys.range(of_role).next_back().map_or(PAYMENT_GAP, |id| id.index.saturating_add(1 + PAYMENT_GAP))
            }
        }
    }

    /// For the receiving and the change keys.
    pub fn windows(&self) -> [u32; 2] {
        Role::PAYMENT.map(|role| self.window(role).min(MAX_KEYS))
    }

    pub fn derive_window(&self, keyring: &mut Keyring) {
        for role in [Role::External, Role::Change, Role::Stake] {
            keyring.grow(role, self.window(role).min(MAX_KEYS));
        }
    }
}
