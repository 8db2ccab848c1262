//! Whom the user knows, and so who stands behind an address.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::listed_names::ListedNames;
use crate::account::Keyring;
use crate::ledger::Address;

/// The names that a review may use. With none, it still tells the addresses that were paid from the others.
#[derive(Debug, Clone, Default)]
pub struct People {
    pub contacts: Vec<NamedAddress>,
    pub accounts: Vec<OtherAccount>,
    /// Without their `$`, each with the address that the user was shown for it.
    pub handles: Vec<NamedAddress>,
    pub listed: Rc<ListedNames>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct NamedAddress {
    pub name: String,
    pub address: Address,
}

/// Another of the user's accounts on the same network.
#[derive(Debug, Clone)]
pub struct OtherAccount {
    pub name: String,
    pub is_watch_only: bool,
    pub keyring: Keyring,
    /// Those that it has used, or would give out.
    pub addresses: Vec<Address>,
}

impl OtherAccount {
    /// Whether the address stakes with a key that is not this account's.
    pub(super) fn loses_stake_at(&self, address: &Address) -> bool {
        address.is_pointer() || address.stake().is_some_and(|stake| !self.keyring.owns_stake(stake))
    }
}

impl People {
    /// The account whose payment key spends from the address: a stake part proves nothing. One that can sign comes
    /// before a watch-only copy of it.
    pub(super) fn account_at(&self, address: &Address) -> Option<&OtherAccount> {
        let spends = |account: &&OtherAccount| {
            account.keyring.spender_of(address).is_some() && address.network_id() == Some(account.keyring.network_id())
        };
        self.accounts.iter().filter(spends).min_by_key(|account| account.is_watch_only)
    }

    pub(super) fn contact_at(&self, address: &Address) -> Option<&str> {
        name_at(&self.contacts, address)
    }

    pub(super) fn handle_at(&self, address: &Address) -> Option<&str> {
        name_at(&self.handles, address)
    }
}

fn name_at<'a>(all: &'a [NamedAddress], address: &Address) -> Option<&'a str> {
    all.iter().find(|named| named.address == *address).map(|named| named.name.as_str())
}
