//! Finds which of a phrase's accounts have been used.

use std::collections::BTreeSet;

use super::Keyring;
use crate::chain::{ChainError, ChainIndex};
use crate::keys::{Bip32Key, KeyId, Role, account_path};
use crate::ledger::Address;

/// Unused accounts in a row after which the search ends. BIP-44 stops at the first, and so misses those made past a gap.
const ACCOUNT_GAP: u32 = 10;
/// Ends the search on a backend that calls every account used.
const MAX_ACCOUNTS: u32 = 200;

/// An account counts as used if its stake key or its first payment key has been seen on chain.
pub async fn used_accounts(index: &dyn ChainIndex, root: &Bip32Key, network_id: u8) -> Result<Vec<u32>, ChainError> {
    let (mut used, mut asked): (Vec<u32>, u32) = (Vec::new(), 0);
    loop {
        let end = MAX_ACCOUNTS.min(used.last().map_or(0, |last| last + 1) + ACCOUNT_GAP);
        let first_keys = |account| {
            let keyring = Keyring::derived(network_id, root.derive(&account_path(account)).public()).ok()?;
            Some((
                account,
                keyring.hash(KeyId { role: Role::External, index: 0 })?,
                Address::reward(network_id, keyring.main_stake()?),
            ))
        };
        let candidates: Vec<_> = (asked..end).filter_map(first_keys).collect();
        if candidates.is_empty() {
            return Ok(used);
        }
        let (keys, addresses): (Vec<_>, Vec<_>) =
            candidates.iter().map(|(_, key, address)| (*key, address.clone())).unzip();
        let (paid, stakes) = (index.scan(&keys, &BTreeSet::new()).await?.used, index.stake_accounts(&addresses).await?);
        let is_used = |(_, key, address): &&(u32, _, Address)| {
            paid.contains(key) || stakes.iter().any(|stake| stake.address == *address && stake.is_used())
        };
        used.extend(candidates.iter().filter(is_used).map(|(account, ..)| *account));
        asked = end;
    }
}
