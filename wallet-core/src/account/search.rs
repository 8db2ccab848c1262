//! Finds which of a phrase's accounts have been used, a few at a time, so that the search can stop and go on.

use serde::{Deserialize, Serialize};

use super::Keyring;
use crate::chain::{AddressParts, ChainError, ChainIndex};
use crate::keys::{AccountPublicKey, KeyId, Role};

/// Unused accounts in a row after which the search ends. BIP-44 stops at the first, and so misses those made past a gap.
const ACCOUNT_GAP: u32 = 10;
/// Ends the search on a backend that calls every account used.
const MAX_ACCOUNTS: u32 = 200;

/// How far a search has come. The accounts from `next` to `end` are still to be asked about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct AccountSearch {
    pub next: u32,
    pub end: u32,
}

impl Default for AccountSearch {
    fn default() -> Self {
        Self { next: 0, end: ACCOUNT_GAP }
    }
}

/// Gives the used accounts among the next few, and what is left of the search. An account counts as used if its stake
/// key or its first payment key has been seen on chain.
pub async fn search_further(
    AccountSearch { next, end }: AccountSearch,
    index: &dyn ChainIndex,
    account_key: &dyn Fn(u32) -> AccountPublicKey,
    network_id: u8,
) -> Result<(Vec<u32>, Option<AccountSearch>), ChainError> {
    let stop = end.min(next.saturating_add(ACCOUNT_GAP)).min(MAX_ACCOUNTS);
    let first_keys = |account| {
        let keyring = Keyring::derived(network_id, account_key(account)).ok()?;
        Some((account, keyring.hash(KeyId { role: Role::External, index: 0 })?, keyring.reward_address(0)?))
    };
    let candidates: Vec<_> = (next..stop).filter_map(first_keys).collect();
    let (keys, stakes): (Vec<_>, Vec<_>) = candidates.iter().map(|(_, key, stake)| (*key, stake.clone())).unzip();
    let paid = index.ever_paid(&keys, &AddressParts { network_id, stake: None }).await?;
    let (accounts, addresses) = (index.stake_accounts(&stakes).await?, index.addresses_under(&stakes).await?);

    let is_used = |(_, key, stake): &&(u32, _, crate::ledger::Address)| {
        paid.contains(key)
            || accounts.iter().any(|account| account.address == *stake && account.is_used())
            || addresses.iter().any(|address| address.stake() == stake.stake())
    };
    let used: Vec<u32> = candidates.iter().filter(is_used).map(|(account, ..)| *account).collect();
    let end = used.last().map_or(end, |last| end.max(last + 1 + ACCOUNT_GAP)).min(MAX_ACCOUNTS);
    Ok((used, (stop < end).then_some(AccountSearch { next: stop, end })))
}
