//! For each unit, the most that can be lost by events that can happen together.
//!
//! With rivals among them the problem is NP-hard, so the work is bounded. Beyond the bound the loss is overstated.

use std::collections::{BTreeMap, BTreeSet};

use super::closure::{Allowance, Closure, Needs};
use crate::ledger::{AssetId, Value};

/// For the whole batch. No one unit may take more than half of what is left.
const MAX_STEPS: usize = 8_000_000;

/// Events are numbered by their places in `changes`.
#[derive(Debug, Default)]
pub struct Events {
    pub changes: Vec<Value>,
    /// An event, and one without which it cannot happen.
    pub needs: BTreeSet<(usize, usize)>,
    /// Of each list, one at the most can happen.
    pub rivals: BTreeSet<Vec<usize>>,
}

impl Events {
    pub fn worst(&self) -> Value {
        self.worst_within(MAX_STEPS)
    }

    pub fn worst_within(&self, mut steps: usize) -> Value {
        let clusters = self.clusters();
        let mut worst = Value::default();
        for cluster in &clusters {
            let changes: Vec<i128> = cluster.changes.iter().map(|change| change.lovelace).collect();
            worst.lovelace -= cluster.most_lost(&changes, &mut steps);
        }
        for cluster in &clusters {
            for (asset, changes) in cluster.changes_by_asset() {
                worst.add_asset(asset, -cluster.most_lost(&changes, &mut steps));
            }
        }
        worst
    }

    /// Events that have no bearing on each other are searched apart, so their choices add up and do not multiply.
    fn clusters(&self) -> Vec<Cluster<'_>> {
        let mut labels: Vec<usize> = (0..self.changes.len()).collect();
        let rivalries =
            self.rivals.iter().flat_map(|rivals| rivals.iter().copied().zip(rivals.iter().copied().skip(1)));
        for (one, other) in self.needs.iter().copied().chain(rivalries) {
            if let (Some(&kept), Some(&dropped)) = (labels.get(one), labels.get(other))
                && kept != dropped
            {
                labels.iter_mut().filter(|label| **label == dropped).for_each(|label| *label = kept);
            }
        }
        let mut members: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (event, label) in labels.into_iter().enumerate() {
            members.entry(label).or_default().push(event);
        }
        members.values().map(|members| self.cluster_of(members)).collect()
    }

    fn cluster_of(&self, members: &[usize]) -> Cluster<'_> {
        let place = |event: &usize| members.binary_search(event).ok();
        let needs = self.needs.iter().filter_map(|(event, needed)| Some((place(event)?, place(needed)?)));
        Cluster {
            changes: members.iter().filter_map(|event| self.changes.get(*event)).collect(),
            needs: Needs::new(members.len(), needs.collect()),
            rivals: self.rivals.iter().filter_map(|rivals| rivals.iter().map(place).collect()).collect(),
        }
    }
}

/// Its events are numbered afresh.
struct Cluster<'a> {
    changes: Vec<&'a Value>,
    needs: Needs,
    rivals: Vec<Vec<usize>>,
}

impl Cluster<'_> {
    /// One asset at a time, since a batch can name hundreds of thousands.
    fn changes_by_asset(&self) -> impl Iterator<Item = (AssetId, Vec<i128>)> {
        let mut by_asset: BTreeMap<AssetId, Vec<(usize, i128)>> = BTreeMap::new();
        for (event, change) in self.changes.iter().enumerate() {
            change.assets().for_each(|(asset, quantity)| by_asset.entry(*asset).or_default().push((event, quantity)));
        }
        by_asset.into_iter().map(|(asset, quantities)| {
            let mut changes = Vec::with_capacity(self.changes.len());
            for (event, quantity) in quantities {
                changes.resize(event, 0);
                changes.push(quantity);
            }
            changes.resize(self.changes.len(), 0);
            (asset, changes)
        })
    }

    fn most_lost(&self, changes: &[i128], steps: &mut usize) -> i128 {
        let every_loss = -changes.iter().filter(|change| **change < 0).sum::<i128>();
        let is_plain_sum = self.rivals.is_empty() && changes.iter().all(|change| *change <= 0);
        let granted = *steps / 2;
        if every_loss == 0 || is_plain_sum || granted == 0 {
            return every_loss;
        }
        let mut allowance = Allowance(granted);
        let loss = self.search(changes, &[], 0, &mut allowance);
        *steps -= granted - allowance.0;
        loss
    }

    /// Branch and bound: rivals are let be, until the worst closure holds two of them. Never less than `found`.
    fn search(&self, changes: &[i128], barred: &[usize], mut found: i128, allowance: &mut Allowance) -> i128 {
        let Closure { loss: bound, members } = self.needs.worst_closure(changes, barred, allowance);
        let Some(members) = members.filter(|_| bound > found) else { return bound.max(found) };
        let is_member = |event: &&usize| members.get(**event) == Some(&true);
        let clash = self.rivals.iter().find(|rivals| {
            allowance.spend(rivals.len());
            rivals.iter().filter(is_member).count() > 1
        });
        let Some(rivals) = clash else { return bound };
        for winner in rivals {
            let losers = rivals.iter().filter(|rival| *rival != winner);
            found = self.search(changes, &barred.iter().chain(losers).copied().collect::<Vec<_>>(), found, allowance);
            if found >= bound || allowance.0 == 0 {
                return bound;
            }
        }
        found
    }
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests;
