//! Puts the history, the journal and the rewards into one list.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::effects::{Naming, fill_in, head_rows};
use super::row::{Activity, Page, Row};
use crate::account::{Account, Entry, Fate, HistorySlice, PaidReward};
use crate::chain::{ChainError, Provider, Sighting};

/// As many transactions as one request to Koios brings.
const STRETCH: usize = 76;

/// Those at these positions. With no provider, they come from the cache alone.
pub async fn activity(
    account: &Account,
    provider: Option<&dyn Provider>,
    positions: Range<usize>,
    naming: &Naming,
) -> Result<Page, ChainError> {
    // The transactions are worth listing even if the rewards cannot be read.
    let fresh = match provider {
        Some(provider) => account.rewards(provider).await.ok(),
        None => None,
    };
    let rewards = match fresh {
        Some(rewards) => rewards,
        None => account.last_rewards().await,
    };
    page(account, provider, positions, rewards.unwrap_or_default(), naming).await
}

pub(super) async fn page(
    account: &Account,
    provider: Option<&dyn Provider>,
    positions: Range<usize>,
    rewards: Vec<PaidReward>,
    naming: &Naming,
) -> Result<Page, ChainError> {
    let (mut journal, _) = account.journal().await?;
    let provider = provider.filter(|_| account.parent().is_none());
    let count = positions.end.saturating_add(1);
    let on_chain = match (account.parent(), provider) {
        (Some(parent), _) => head_rows(account, parent).await,
        (None, provider) => {
            let sightings = match provider {
                Some(provider) => account.history(provider, count).await?,
                None => account.last_history(count).await,
            };
            if let Some(last) = sightings.last().filter(|_| sightings.len() == count) {
                journal.retain(|entry| height_of(entry).is_none_or(|height| height > last.height));
            }
            sightings.iter().map(unread).collect()
        }
    };
    let all = merged(on_chain, &journal, rewards);
    let has_more = all.len() > positions.end;
    let history =
        all.iter().filter_map(Row::transaction).filter(|row| row.flight.is_none()).map(|row| row.id).collect();
    let mut rows: Vec<Row> = all.into_iter().take(positions.end).skip(positions.start).collect();
    fill_in(&mut rows, account, provider, naming).await?;
    Ok(Page { rows, has_more, history })
}

/// How far a walk through the whole history has come. New transactions do not shift it, as they do a position.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Place {
    /// What is left lies in the blocks below this one, or else before this time.
    pub(super) height: u64,
    time_ms: u64,
}

impl Place {
    pub const START: Self = Self { height: u64::MAX, time_ms: u64::MAX };

    pub(super) fn below(height: u64) -> Self {
        Self { height, ..Self::START }
    }

    pub fn time_ms(&self) -> u64 {
        self.time_ms
    }
}

#[derive(Debug)]
pub struct Stretch {
    pub page: Page,
    /// How many transactions on chain the walk has passed, from the latest to the end of this stretch.
    pub passed: usize,
    /// `None` at the end of the history.
    pub next: Option<Place>,
}

/// The next rows of a walk. Each row is in exactly one of its stretches.
pub async fn stretch(
    account: &Account,
    provider: &dyn Provider,
    from: Place,
    mut rewards: Vec<PaidReward>,
    naming: &Naming,
) -> Result<Stretch, ChainError> {
    let (mut journal, _) = account.journal().await?;
    let (on_chain, later, next, provider) = match account.parent() {
        Some(parent) => (head_rows(account, parent).await, Vec::new(), None, None),
        None => {
            let HistorySlice { sightings, later, has_earlier } =
                account.history_below(provider, from.height, STRETCH).await?;
            let place_of = |last: &Sighting| Place { height: last.height, time_ms: last.time_ms.min(from.time_ms) };
            let next = sightings.last().filter(|_| has_earlier).map(place_of);
            let to = next.unwrap_or(Place { height: 0, time_ms: 0 });
            let (heights, times) = (to.height..from.height, to.time_ms..from.time_ms);
            rewards.retain(|reward| times.contains(&reward.time_ms));
            journal.retain(|entry| match height_of(entry) {
                Some(height) => heights.contains(&height),
                None if entry.is_open() => from.time_ms == Place::START.time_ms,
                None => times.contains(&entry.sent_at_ms),
            });
            (sightings.iter().map(unread).collect(), later, next, Some(provider))
        }
    };
    let history: Vec<_> = later.into_iter().chain(on_chain.iter().map(|row| row.id)).collect();
    let mut rows = merged(on_chain, &journal, rewards);
    fill_in(&mut rows, account, provider, naming).await?;
    Ok(Stretch { passed: history.len(), page: Page { rows, has_more: next.is_some(), history }, next })
}

fn unread(seen: &Sighting) -> Activity {
    Activity { id: seen.id, time_ms: seen.time_ms, flight: None, effect: None }
}

fn height_of(entry: &Entry) -> Option<u64> {
    match entry.fate {
        Fate::Confirmed { height, .. } => Some(height),
        _ => None,
    }
}

/// What is still open comes first. The journal's other records and the rewards go among those on chain by their times.
pub(super) fn merged(on_chain: Vec<Activity>, journal: &[Entry], rewards: Vec<PaidReward>) -> Vec<Row> {
    let known: BTreeSet<_> = on_chain.iter().filter(|row| row.effect.is_none()).map(|row| row.id).collect();
    let row_of = |entry: &Entry| match entry.fate {
        Fate::Confirmed { at_ms, .. } => Activity { id: entry.id(), time_ms: at_ms, flight: None, effect: None },
        _ => Activity { id: entry.id(), time_ms: entry.sent_at_ms, flight: Some(entry.clone()), effect: None },
    };
    let own = journal.iter().rev().filter(|entry| !known.contains(&entry.id())).map(row_of);
    let (open, ended): (Vec<_>, Vec<_>) = own.partition(|row| row.flight.as_ref().is_some_and(Entry::is_open));
    let mut dated: Vec<Row> =
        ended.into_iter().map(Row::from).chain(rewards.into_iter().rev().map(Row::Reward)).collect();
    dated.sort_by_key(|row| Reverse(row.time_ms()));

    let (mut all, mut dated) = (Vec::from_iter(open.into_iter().map(Row::from)), dated.into_iter().peekable());
    for row in on_chain {
        // A reward is paid as its epoch begins, before any block of it.
        let is_later = |other: &Row| match other {
            Row::Transaction(own) => own.time_ms >= row.time_ms,
            Row::Reward(reward) => reward.time_ms > row.time_ms,
        };
        all.extend(std::iter::from_fn(|| dated.next_if(is_later)));
        all.push(row.into());
    }
    all.extend(dated);
    all
}
