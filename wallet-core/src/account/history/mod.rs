//! An account's transactions on chain. Following adds the new ones, and older ones are read as they are asked for.

mod latest;
mod rows;

use std::collections::BTreeSet;

use futures_util::future::{Either, select};
use futures_util::lock::MutexGuard;

pub(super) use self::rows::History;
use super::state::{PAST_PREFIX, Past};
use super::store::Batch;
use super::{Account, Task};
use crate::chain::{ChainError, Provider, Sighting, in_parallel};
use crate::ledger::{KeyHash, TxId, Value};

const DEPTHS_KEY: &str = "depths";
/// What is found is stored after so many requests.
const REQUESTS_AT_ONCE: usize = 24;
/// How long other work waits for a reading that is under way, such as an export.
const PATIENCE_MS: u64 = 3000;
/// With no store, so many settled transactions are kept for the next reading of the history.
const MAX_UNSTORED: usize = 2000;

/// What has been read so far, perhaps with gaps.
pub(super) struct KnownHistory {
    /// The latest first.
    pub sightings: Vec<Sighting>,
    /// How many of the latest have none missing between them.
    pub unbroken: usize,
    pub is_whole: bool,
    /// A long reading is under way, so this is only what it has stored.
    pub is_busy: bool,
}

/// Some whole blocks' worth of the history. Both lists have the latest first.
#[derive(Debug, Default)]
pub struct HistorySlice {
    pub sightings: Vec<Sighting>,
    /// All that came after them.
    pub later: Vec<TxId>,
    pub has_earlier: bool,
}

/// What the account has on chain, with nothing that is in flight.
#[derive(Debug, Default)]
pub struct ConfirmedFunds {
    pub outputs: Value,
    pub rewards: i128,
    /// They come of the transactions in the blocks below this one.
    pub next_height: u64,
}

impl Account {
    /// The latest `count` where there are so many, the latest first, with none missing between them.
    pub async fn history(&self, provider: &dyn Provider, count: usize) -> Result<Vec<Sighting>, ChainError> {
        if let Some(latest) = self.latest_history(count).await {
            return Ok(latest);
        }
        let mut history = self.history.lock().await;
        let history = self.loaded(&mut history).await;
        let read = |history: &History| {
            let latest = self.read_state(|state| Vec::from_iter(history.unbroken(state).take(count).cloned()));
            let latest = latest.unwrap_or_default();
            (latest.len() == count || history.is_whole()).then_some(latest)
        };
        let latest = self.read_back(history, provider, read).await?;
        self.keep_latest(history).await;
        Ok(latest)
    }

    /// At least `count` from the blocks below `height`, where there are so many.
    pub async fn history_below(
        &self,
        provider: &dyn Provider,
        height: u64,
        count: usize,
    ) -> Result<HistorySlice, ChainError> {
        let mut history = self.history.lock().await;
        let read = |history: &History| {
            let slice = self.read_state(|state| slice_of(history.unbroken(state), height, count)).unwrap_or_default();
            (slice.has_earlier || history.is_whole()).then_some(slice)
        };
        self.read_back(self.loaded(&mut history).await, provider, read).await
    }

    /// One round of listing the whole history. Gives how many are listed so far, and whether that is all.
    pub async fn list_history_further(&self, provider: &dyn Provider) -> Result<(usize, bool), ChainError> {
        let mut history = self.history.lock().await;
        let history = self.loaded(&mut history).await;
        self.deepen(history, provider).await?;
        Ok((self.count_unbroken(history), history.is_whole()))
    }

    /// The latest `count` that are in the cache, with no call to the backend.
    pub async fn last_history(&self, count: usize) -> Vec<Sighting> {
        if let Some(latest) = self.latest_history(count).await {
            return latest;
        }
        // A long reading holds the lock, and this must not wait for it.
        let history = self.stored_history().await;
        let whole_from = history.whole_from();
        let is_wanted = |past: &Past| past.listing != history.depths.listing || past.sighting.height >= whole_from;
        self.read_state(|state| history.list(state, is_wanted).take(count).cloned().collect()).unwrap_or_default()
    }

    /// Those of `ids` that the cache has in this account's history.
    pub async fn in_history(&self, ids: impl IntoIterator<Item = TxId>) -> BTreeSet<TxId> {
        let is_recent = |id: &TxId| self.read_state(|state| state.recent().contains_key(id)) == Some(true);
        let (mut found, others): (BTreeSet<_>, BTreeSet<_>) = ids.into_iter().partition(is_recent);
        let keys: Vec<String> = others.iter().map(|id| format!("{PAST_PREFIX}{id}")).collect();
        found.extend(self.read_cache_leniently::<Past>(&keys).await.iter().map(|past| past.sighting.id));
        found
    }

    pub fn confirmed_funds(&self) -> ConfirmedFunds {
        let funds = self.read_state(|state| {
            let heights = state.recent().values().map(|applied| applied.sighting.height);
            ConfirmedFunds {
                outputs: state.outputs().sum().clone(),
                rewards: state.stake().values().map(|stake| i128::from(stake.rewards)).sum(),
                next_height: heights.chain(state.tip().map(|tip| tip.height)).max().unwrap_or(0).saturating_add(1),
            }
        });
        funds.unwrap_or_default()
    }

    /// The cache gets them with the state.
    pub(super) fn add_to_history(&self, settled: Vec<Sighting>) {
        let pasts = self.read_state(|state| Vec::from_iter(settled.into_iter().filter_map(|each| state.past(each))));
        let mut waiting = self.newly_past.borrow_mut();
        waiting.extend(pasts.unwrap_or_default());
        if self.store.is_none() {
            let excess = waiting.len().saturating_sub(MAX_UNSTORED);
            waiting.drain(..excess);
        }
    }

    /// With no call to the backend.
    pub(super) async fn known_history(&self) -> KnownHistory {
        let all_of = |history: &History| {
            self.read_state(|state| Vec::from_iter(history.list(state, |_| true).cloned())).unwrap_or_default()
        };
        let Some(mut history) = self.history_unless_busy().await else {
            let sightings = all_of(&self.stored_history().await);
            return KnownHistory { sightings, unbroken: 0, is_whole: false, is_busy: true };
        };
        let history = self.loaded(&mut history).await;
        self.catch_up_history(history);
        let unbroken = self.count_unbroken(history);
        KnownHistory { sightings: all_of(history), unbroken, is_whole: history.is_whole(), is_busy: false }
    }

    /// One round of reading further back. Gives the number of lists that it asked for.
    pub(super) async fn deepen_history(&self, provider: &dyn Provider) -> Result<usize, ChainError> {
        let Some(mut history) = self.history_unless_busy().await else { return Ok(0) };
        self.deepen(self.loaded(&mut history).await, provider).await
    }

    /// Takes in what has settled, and begins anew after a new listing.
    fn catch_up_history(&self, history: &mut History) {
        self.newly_past.take().into_iter().for_each(|past| _ = history.add(past));
        self.read_state(|state| history.follow_listing(state, &self.keyring()));
    }

    fn count_unbroken(&self, history: &History) -> usize {
        self.read_state(|state| history.unbroken(state).count()).unwrap_or(0)
    }

    async fn deepen(&self, history: &mut History, provider: &dyn Provider) -> Result<usize, ChainError> {
        self.catch_up_history(history);
        let outcome = if history.is_whole() { Ok(0) } else { self.read_deeper(history, provider).await };
        self.progress.take();
        outcome
    }

    async fn history_unless_busy(&self) -> Option<MutexGuard<'_, Option<History>>> {
        if let Some(history) = self.history.try_lock() {
            return Some(history);
        }
        match select(self.history.lock(), std::pin::pin!(self.clock.sleep(PATIENCE_MS))).await {
            Either::Left((history, _)) => Some(history),
            Either::Right(_) => None,
        }
    }

    async fn stored_history(&self) -> History {
        let (rows, depths) =
            (self.read_cache::<Past>(&[PAST_PREFIX.into()]).await, self.read_cache(&[DEPTHS_KEY.into()]).await);
        match (rows, depths) {
            (Ok(rows), Ok(mut depths)) => History::new(rows, depths.pop().unwrap_or_default()),
            _ => {
                self.write_cache(|| Batch { clear: vec![PAST_PREFIX.into(), DEPTHS_KEY.into()], ..Batch::default() })
                    .await;
                History::default()
            }
        }
    }

    async fn loaded<'a>(&self, history: &'a mut Option<History>) -> &'a mut History {
        let listing = self.read_state(|state| Some(state.point.listed_at.as_ref()?.hash.clone())).flatten();
        // The cache may have been thrown away since.
        if self.is_history_outdated.take()
            || history.as_ref().is_none_or(|history| Some(&history.depths.listing) != listing.as_ref())
        {
            *history = Some(self.stored_history().await);
        }
        history.get_or_insert_default()
    }

    /// Reads further back until `read` finds what it wants, as it must in a whole history.
    async fn read_back<T>(
        &self,
        history: &mut History,
        provider: &dyn Provider,
        read: impl Fn(&History) -> Option<T>,
    ) -> Result<T, ChainError> {
        loop {
            self.catch_up_history(history);
            if let Some(found) = read(history) {
                return Ok(found);
            }
            self.deepen(history, provider).await?;
        }
    }

    /// Reads further back for some of the keys that hold the history up, and gives the number of requests.
    async fn read_deeper(&self, history: &mut History, provider: &dyn Provider) -> Result<usize, ChainError> {
        let (depths, whole_from) = (&history.depths.whole_from, history.whole_from());
        let shallow: Vec<KeyHash> =
            depths.iter().filter(|(_, height)| *height == whole_from).map(|(key, _)| *key).collect();
        self.report(Task::History, depths.len() - shallow.len(), depths.len());
        let (groups, parts): (Vec<_>, _) = (
            shallow.chunks(provider.keys_per_request()).take(REQUESTS_AT_ONCE).collect(),
            self.keyring().address_parts(),
        );
        let pages = in_parallel(groups.iter().map(|keys| provider.history(keys, &parts, whole_from - 1))).await?;

        let (mut batch, listing, requests) = (Batch::default(), history.depths.listing.clone(), pages.len());
        for (keys, page) in groups.into_iter().zip(pages) {
            for sighting in page.rows {
                let past = history.add(Past { sighting, listing: listing.clone() });
                batch.put(past.key(), Some(past));
            }
            for (_, height) in history.depths.whole_from.iter_mut().filter(|(key, _)| keys.contains(key)) {
                *height = page.whole_from.min(whole_from - 1);
            }
        }
        self.write_cache(|| batch.with(DEPTHS_KEY, &history.depths)).await;
        Ok(requests)
    }
}

/// It ends with a block, since the order within one is not always known.
fn slice_of<'a>(all: impl Iterator<Item = &'a Sighting>, height: u64, count: usize) -> HistorySlice {
    let mut slice = HistorySlice::default();
    for seen in all {
        if seen.height >= height {
            slice.later.push(seen.id);
        } else if slice.sightings.len() < count || slice.sightings.last().is_some_and(|last| last.height == seen.height)
        {
            slice.sightings.push(seen.clone());
        } else {
            return HistorySlice { has_earlier: true, ..slice };
        }
    }
    slice
}
