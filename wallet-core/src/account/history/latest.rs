//! A copy of the history's newest part, so that opening a list costs the same however long the history is.
//!
//! Each transaction that settles is stored here too, in the same batch. One more record says from where the copy is
//! whole.

use serde::{Deserialize, Serialize};

use super::rows::{Depths, History};
use crate::account::Account;
use crate::account::state::{LATEST_PREFIX, Past};
use crate::account::store::Batch;
use crate::chain::Sighting;

/// Enough for the first pages of Activity, and for the chart. The copy is cut back once it is twice as long.
const KEPT: usize = 64;

#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Record {
    Row(Past),
    Bound { whole_from: Past },
}

fn bounded_at(whole_from: Past) -> Batch {
    Batch::default().with(format!("{LATEST_PREFIX}bound"), &Record::Bound { whole_from })
}

impl Account {
    /// The latest `count`, with none missing between them. `None` if the copy has fewer.
    pub(super) async fn latest_history(&self, count: usize) -> Option<Vec<Sighting>> {
        if count > KEPT {
            return None;
        }
        let Ok(records) = self.read_cache::<Record>(&[LATEST_PREFIX.into()]).await else {
            self.write_cache(|| Batch::clearing(LATEST_PREFIX)).await;
            return None;
        };
        let (mut stored, mut bound) = (Vec::new(), None);
        for record in records {
            match record {
                Record::Row(past) => stored.push(past),
                Record::Bound { whole_from } => bound = Some(whole_from),
            }
        }
        let Past { sighting: oldest, listing } = bound?;
        let copy = History::new(stored.iter().chain(&*self.newly_past.borrow()).cloned(), Depths::default());
        let mut latest: Vec<Sighting> = self.read_state(|state| {
            state.point.listed_at.as_ref().filter(|listed_at| listed_at.hash == listing)?;
            let all = copy.list(state, |past| past.listing == listing);
            Some(all.take_while(|seen| **seen >= oldest).take(KEPT).cloned().collect())
        })??;

        if let Some(last) = latest.last().filter(|_| stored.len() > 2 * KEPT) {
            let mut batch = bounded_at(Past { sighting: last.clone(), listing });
            batch.set.extend(stored.iter().filter(|past| past.sighting < *last).map(|past| (past.latest_key(), None)));
            self.write_cache(|| batch).await;
        }
        latest.truncate(count);
        (latest.len() == count).then_some(latest)
    }

    /// Makes the copy, from a history that has caught up.
    pub(super) async fn keep_latest(&self, history: &mut History) {
        let latest: Vec<Sighting> =
            self.read_state(|state| history.unbroken(state).take(KEPT).cloned().collect()).unwrap_or_default();
        let is_short = history.is_whole() && latest.len() < KEPT;
        let Some(oldest) = latest.last().filter(|oldest| !is_short && history.kept_from.as_ref() != Some(oldest))
        else {
            return;
        };
        let mut batch = bounded_at(Past { sighting: oldest.clone(), listing: history.depths.listing.clone() });
        for past in latest.iter().filter_map(|seen| history.get(&seen.id)) {
            batch.put(past.latest_key(), Some(past));
        }
        if self.write_cache(|| batch).await {
            history.kept_from = Some(oldest.clone());
        }
    }
}
