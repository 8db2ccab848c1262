//! What pools and DReps call themselves. Nobody checks it, so a name that two of them take is used for neither.

use std::collections::BTreeMap;

use super::text::reveal;
use crate::chain::{ListedDRep, Pool};
use crate::ledger::{Credential, Hash, KeyHash, bech32};

/// A longer one could hold a sentence that passes for Loupe's.
const MAX_LETTERS: usize = 40;

#[derive(Debug, Clone, Default)]
pub struct ListedNames {
    pub(super) pools: BTreeMap<KeyHash, String>,
    pub(super) dreps: BTreeMap<Credential, String>,
}

impl ListedNames {
    pub fn learn_pools(&mut self, pools: &[Pool]) {
        let hash = |id: &str| Some(Hash::new(bech32::decode(id).ok()?.1.try_into().ok()?));
        self.pools = unshared(pools.iter().filter_map(|pool| Some((hash(&pool.id)?, pool.ticker.as_deref()?))));
    }

    pub fn learn_dreps(&mut self, dreps: &[ListedDRep]) {
        let credential = |id| Credential::parse_drep_id(id).ok();
        self.dreps = unshared(dreps.iter().filter_map(|drep| Some((credential(&drep.id)?, drep.name.as_deref()?))));
    }
}

fn unshared<'a, Id: Ord>(names: impl Iterator<Item = (Id, &'a str)>) -> BTreeMap<Id, String> {
    let mut by_name: BTreeMap<String, BTreeMap<Id, String>> = BTreeMap::new();
    for (id, name) in names {
        let shown = reveal(&name.split_whitespace().collect::<Vec<_>>().join(" "));
        if (1..=MAX_LETTERS).contains(&shown.chars().count()) {
            by_name.entry(shown.to_lowercase()).or_default().insert(id, shown);
        }
    }
    by_name.into_values().filter(|holders| holders.len() == 1).flatten().collect()
}
