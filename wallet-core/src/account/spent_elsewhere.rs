//! Whether outputs that are not the account's own have been spent, by transactions that are not in its history.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::store::Batch;
use super::{Account, Urgency};
use crate::chain::ChainIndex;
use crate::ledger::OutputRef;

const ROUTINE_INTERVAL_MS: u64 = 10 * 60 * 1000;
/// A spending that is still there after this long is past any rollback that happens in practice.
const SETTLED_AFTER_MS: u64 = 60 * 60 * 1000;

#[derive(Serialize, Deserialize)]
struct Check {
    at_ms: u64,
    spent_since_ms: Option<u64>,
}

impl Check {
    fn is_due(&self, now_ms: u64, urgency: Urgency) -> bool {
        let is_settled = self.spent_since_ms.is_some_and(|since| self.at_ms.saturating_sub(since) >= SETTLED_AFTER_MS);
        !is_settled && (urgency == Urgency::Urgent || now_ms.abs_diff(self.at_ms) >= ROUTINE_INTERVAL_MS)
    }
}

/// The end mark keeps output 1 from being a prefix of output 10.
fn key_of(reference: &OutputRef) -> String {
    format!("spent/{}/{}.", reference.transaction, reference.index)
}

impl Account {
    /// On the backend's word, or its last. One that it has never answered for is left out.
    pub async fn are_spent(
        &self,
        index: Option<&dyn ChainIndex>,
        references: &[OutputRef],
        urgency: Urgency,
    ) -> BTreeMap<OutputRef, bool> {
        let mut checks = BTreeMap::<OutputRef, Check>::new();
        for reference in references {
            checks.extend(self.read_cache_leniently(&[key_of(reference)]).await.pop().map(|check| (*reference, check)));
        }
        let now_ms = self.clock().now_ms();
        let is_due = |reference: &&OutputRef| checks.get(reference).is_none_or(|check| check.is_due(now_ms, urgency));
        let due: Vec<OutputRef> = references.iter().filter(is_due).copied().collect();
        if let Some(index) = index.filter(|_| !due.is_empty())
            && let Ok(spent) = index.spent(&due).await
        {
            let mut batch = Batch::default();
            for reference in due {
                let since = checks.get(&reference).and_then(|check| check.spent_since_ms).unwrap_or(now_ms);
                let check = Check { at_ms: now_ms, spent_since_ms: spent.contains(&reference).then_some(since) };
                batch.put(key_of(&reference), Some(&check));
                checks.insert(reference, check);
            }
            self.write_cache(|| batch).await;
        }
        checks.into_iter().map(|(reference, check)| (reference, check.spent_since_ms.is_some())).collect()
    }
}
