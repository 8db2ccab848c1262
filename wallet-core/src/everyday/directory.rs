//! Finding a pool or a DRep in a backend's list.

use std::cmp::Reverse;

use serde::Deserialize;

use crate::chain::{DRepStatus, ListedDRep, Pool, PoolStatus};
use crate::entry::{PoolReference, is_delegation_link, read_drep, read_pools, trim_pasted};
use crate::ledger::{Credential, drep_id, hex_array, pool_id};

#[derive(Debug, Clone, Copy, Default, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum PoolOrder {
    #[default]
    MostPledge,
    LeastMargin,
    LeastCost,
    MostStake,
    LeastStake,
}

/// A few letters would turn up in many ids by chance, so an id must start with them.
fn answers_search(search: &str, id: &str, names: &[&Option<String>]) -> bool {
    id.starts_with(search) || names.iter().copied().flatten().any(|name| name.to_lowercase().contains(search))
}

fn has_ticker(pool: &Pool, ticker: &str) -> bool {
    pool.ticker.as_ref().is_some_and(|own| own.to_lowercase() == ticker)
}

/// The search is words, an id in any form, or a link. Those with just that ticker come first, and those that are
/// retiring last. Among equals the largest pledge leads: a ticker costs nothing to copy.
pub fn find_pools<'a>(pools: &'a [Pool], search: &str, order: PoolOrder) -> Vec<&'a Pool> {
    let search = trim_pasted(search).to_lowercase();
    let mut found: Vec<_> = match read_pools(&search) {
        Ok(references) => {
            let is_named = |pool: &&Pool| {
                references.iter().any(|reference| match reference {
                    PoolReference::Id(hash) => pool.id == pool_id(hash),
                    PoolReference::Ticker(ticker) => has_ticker(pool, ticker),
                })
            };
            pools.iter().filter(is_named).collect()
        }
        // A pool could take a link for its name.
        Err(_) if is_delegation_link(&search) => Vec::new(),
        Err(_) => pools.iter().filter(|pool| answers_search(&search, &pool.id, &[&pool.ticker, &pool.name])).collect(),
    };
    let rank = |pool: &Pool| match order {
        PoolOrder::MostPledge => 0,
        PoolOrder::LeastMargin => (pool.margin * 1e9) as u64,
        PoolOrder::LeastCost => pool.cost,
        PoolOrder::MostStake => u64::MAX - pool.stake,
        PoolOrder::LeastStake => pool.stake,
    };
    found.sort_by_cached_key(|pool| {
        (!has_ticker(pool, &search), pool.status != PoolStatus::Running, rank(pool), Reverse(pool.pledge))
    });
    found
}

/// The search is words, an id in any form, or a link. The active come first, and among them those with a name.
pub fn find_dreps<'a>(dreps: &'a [ListedDRep], search: &str) -> Vec<&'a ListedDRep> {
    let search = trim_pasted(search).to_lowercase();
    let named = read_drep(&search).ok().and_then(|drep| Credential::parse_drep_id(&drep_id(&drep)).ok());
    // A bare hash does not say whether it is a key's or a script's.
    let as_script = hex_array(&search).ok().map(|hash| Credential::Script(hash.into()));
    let is_wanted = |drep: &&ListedDRep| match Credential::parse_drep_id(&drep.id) {
        Ok(own) if named.is_some() => [named, as_script].contains(&Some(own)),
        Ok(_) => !is_delegation_link(&search) && answers_search(&search, &drep.id, &[&drep.name]),
        Err(_) => false,
    };
    let mut found: Vec<_> = dreps.iter().filter(is_wanted).collect();
    found.sort_by_key(|drep| (drep.status != DRepStatus::Active, drep.name.is_none(), Reverse(drep.stake)));
    found
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;
    use crate::ledger::Hash;

    fn pool(byte: u8, ticker: &str, pledge: u64) -> Pool {
        Pool { id: pool_id(&Hash::new([byte; 28])), ticker: Some(ticker.into()), pledge, ..Pool::default() }
    }

    fn pledges(pools: &[Pool], search: &str, order: PoolOrder) -> Vec<u64> {
        find_pools(pools, search, order).iter().map(|pool| pool.pledge).collect()
    }

    #[test]
    fn pools_rank_by_ticker_and_then_by_pledge() {
        let by_chance = Pool { id: "pool1abc".into(), ..pool(4, "X", 7) };
        let pools = [pool(1, "ABCD", 9), pool(2, "ABC", 1), pool(3, "abc", 5), by_chance];
        assert_eq!(pledges(&pools, " Abc ", PoolOrder::default()), [5, 1, 9]);
        assert_eq!(pledges(&pools, "web+cardano://stake?ABC", PoolOrder::default()), [5, 1]);
    }

    #[test]
    fn an_id_finds_its_pool_and_not_one_that_is_named_after_it() {
        let hex = "5a".repeat(28);
        let pools = [pool(0x5a, "PLUM", 1), Pool { name: Some(hex.clone()), ..pool(1, "PLUM", 2) }];
        for search in [format!("web+cardano://stake?{hex}"), hex.to_uppercase(), hex] {
            assert_eq!(pledges(&pools, &search, PoolOrder::default()), [1]);
        }
    }

    #[test]
    fn each_order_leads_with_its_best_and_ends_with_the_retiring() {
        use PoolOrder::*;
        let terms = |pledge, margin, cost, stake| Pool { margin, cost, stake, ..pool(0, "A", pledge) };
        let retiring = Pool { status: PoolStatus::Retiring(9), ..terms(9, 0.0, 0, 0) };
        let pools = [retiring, terms(1, 0.01, 3, 20), terms(2, 0.03, 1, 10), terms(3, 0.02, 2, 30)];
        assert_eq!(
            [MostPledge, LeastMargin, LeastCost, MostStake, LeastStake].map(|order| pledges(&pools, "", order)),
            [[3, 2, 1, 9], [1, 3, 2, 9], [2, 3, 1, 9], [3, 1, 2, 9], [2, 1, 3, 9]]
        );
    }

    #[test]
    fn a_bare_hash_finds_a_key_and_a_script_and_an_id_only_its_own() {
        let hash = Hash::new([0x7c; 28]);
        let dreps = [Credential::Key(hash), Credential::Script(hash)]
            .map(|credential| ListedDRep { id: credential.drep_id(), ..ListedDRep::default() });
        assert_eq!(find_dreps(&dreps, &"7c".repeat(28)).len(), 2);
        let found = find_dreps(&dreps, "drep_script10378clru0378clru0378clru0378clru0378clru0378cnx0tsx");
        assert_eq!(Vec::from_iter(found.iter().map(|drep| drep.id.clone())), [Credential::Script(hash).drep_id()]);
    }
}
