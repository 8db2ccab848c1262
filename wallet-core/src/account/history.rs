//! An account's transactions on chain. Following adds the new ones, and older ones are read as they are asked for.

use std::collections::BTreeMap;

use futures_util::future::{Either, select};
use futures_util::lock::MutexGuard;
use serde::{Deserialize, Serialize};

use super::state::{PAST_PREFIX, Past, State};
use super::store::Batch;
use super::{Account, Task};
use crate::chain::{ChainError, Provider, Sighting, in_parallel};
use crate::ledger::{KeyHash, TxId};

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

#[derive(Default)]
pub(super) struct History {
    rows: BTreeMap<TxId, Past>,
    depths: Depths,
}

/// How far back each key has been read.
#[derive(Default, Serialize, Deserialize)]
struct Depths {
    /// A new listing leaves a gap after the last one, so the reading begins anew.
    listing: String,
    /// Nothing of the key is missing from this height on.
    whole_from: Vec<(KeyHash, u64)>,
}

impl History {
    fn add(&mut self, mut past: Past) -> &Past {
        if let Some(known) =
            self.rows.remove(&past.sighting.id).filter(|known| known.sighting.height == past.sighting.height)
        {
            past.sighting.position = past.sighting.position.max(known.sighting.position);
        }
        self.rows.entry(past.sighting.id).or_insert(past)
    }

    fn whole_from(&self) -> u64 {
        self.depths.whole_from.iter().map(|(_, height)| *height).max().unwrap_or(0)
    }

    /// Takes in what has settled, and begins anew after a new listing. Gives the latest, with none missing between them.
    fn catch_up(&mut self, account: &Account) -> Vec<Sighting> {
        account.newly_past.take().into_iter().for_each(|past| _ = self.add(past));
        let listed = account.read_state(|state| {
            let listed_at = state.point.listed_at.as_ref()?;
            if self.depths.listing != listed_at.hash {
                let keys = state.usage().keys.iter().filter_map(|id| account.keyring().hash(*id));
                let whole_from = keys.map(|key| (key, listed_at.height + 1)).collect();
                self.depths = Depths { listing: listed_at.hash.clone(), whole_from };
            }
            let whole_from = self.whole_from().min(listed_at.height + 1);
            let mut all = self.list(state, |past| past.listing == listed_at.hash);
            all.retain(|sighting| sighting.height >= whole_from);
            Some(all)
        });
        listed.flatten().unwrap_or_default()
    }

    /// A chain's first block holds no transaction.
    fn is_whole(&self) -> bool {
        self.whole_from() <= 1
    }

    /// With the recent ones, the latest first.
    fn list(&self, state: &State, is_wanted: impl Fn(&Past) -> bool) -> Vec<Sighting> {
        let past = self.rows.values().filter(|past| is_wanted(past) && !state.recent().contains_key(&past.sighting.id));
        let mut all: Vec<Sighting> = past.map(|past| past.sighting.clone()).chain(state.sightings()).collect();
        all.sort_by_key(|sighting| std::cmp::Reverse(sighting.clone()));
        all
    }
}

impl Account {
    /// At least the latest `count` where there are so many, the latest first, with none missing between them.
    pub async fn history(&self, provider: &dyn Provider, count: usize) -> Result<Vec<Sighting>, ChainError> {
        let mut history = self.history.lock().await;
        let outcome = self.read_back(self.loaded(&mut history).await, provider, count).await;
        self.progress.take();
        outcome
    }

    /// All that is in the cache, with no call to the backend.
    pub async fn last_history(&self) -> Vec<Sighting> {
        // A long reading holds the lock, and this must not wait for it.
        let history = self.stored_history().await;
        let whole_from = history.whole_from();
        let is_wanted = |past: &Past| past.listing != history.depths.listing || past.sighting.height >= whole_from;
        self.read_state(|state| history.list(state, is_wanted)).unwrap_or_default()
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
        let all_of = |history: &History| self.read_state(|state| history.list(state, |_| true)).unwrap_or_default();
        let Some(mut history) = self.history_unless_busy().await else {
            let sightings = all_of(&self.stored_history().await);
            return KnownHistory { sightings, unbroken: 0, is_whole: false, is_busy: true };
        };
        let history = self.loaded(&mut history).await;
        let unbroken = history.catch_up(self).len();
        KnownHistory { sightings: all_of(history), unbroken, is_whole: history.is_whole(), is_busy: false }
    }

    /// One round of reading further back. Gives the number of lists that it asked for.
    pub(super) async fn deepen_history(&self, provider: &dyn Provider) -> Result<usize, ChainError> {
        let Some(mut history) = self.history_unless_busy().await else { return Ok(0) };
        let history = self.loaded(&mut history).await;
        history.catch_up(self);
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
            (Ok(rows), Ok(mut depths)) => History {
                rows: rows.into_iter().map(|past| (past.sighting.id, past)).collect(),
                depths: depths.pop().unwrap_or_default(),
            },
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

    async fn read_back(
        &self,
        history: &mut History,
        provider: &dyn Provider,
        count: usize,
    ) -> Result<Vec<Sighting>, ChainError> {
        loop {
            let all = history.catch_up(self);
            if all.len() >= count || history.is_whole() {
                return Ok(all);
            }
            self.read_deeper(history, provider).await?;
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
