//! The settled transactions that have been listed, in the chain's order, and how far back the list is whole.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::account::Keyring;
use crate::account::state::{Past, State};
use crate::chain::Sighting;
use crate::ledger::{KeyHash, TxId};

#[derive(Default)]
pub struct History {
    rows: BTreeMap<TxId, Past>,
    /// So that the latest are found without sorting them all.
    order: BTreeSet<(u64, u64, TxId)>,
    pub(super) depths: Depths,
    /// The oldest of those that were last stored apart as the latest.
    pub(super) kept_from: Option<Sighting>,
}

/// How far back each key has been read.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Depths {
    /// A new listing leaves a gap after the last one, so the reading begins anew.
    pub listing: String,
    /// Nothing of the key is missing from this height on.
    pub whole_from: Vec<(KeyHash, u64)>,
}

fn place_of(sighting: &Sighting) -> (u64, u64, TxId) {
    (sighting.height, sighting.position, sighting.id)
}

impl History {
    pub(super) fn new(rows: impl IntoIterator<Item = Past>, depths: Depths) -> Self {
        let mut history = Self { depths, ..Self::default() };
        rows.into_iter().for_each(|past| _ = history.add(past));
        history
    }

    pub(super) fn add(&mut self, mut past: Past) -> &Past {
        if let Some(Past { sighting: known, .. }) = self.rows.remove(&past.sighting.id) {
            self.order.remove(&place_of(&known));
            if known.height == past.sighting.height {
                past.sighting.position = past.sighting.position.max(known.position);
            }
        }
        self.order.insert(place_of(&past.sighting));
        self.rows.entry(past.sighting.id).or_insert(past)
    }

    pub(super) fn get(&self, id: &TxId) -> Option<&Past> {
        self.rows.get(id)
    }

    pub(super) fn whole_from(&self) -> u64 {
        self.depths.whole_from.iter().map(|(_, height)| *height).max().unwrap_or(0)
    }

    /// A chain's first block holds no transaction.
    pub(super) fn is_whole(&self) -> bool {
        self.whole_from() <= 1
    }

    /// Begins anew after a new listing.
    pub(super) fn follow_listing(&mut self, state: &State, keyring: &Keyring) {
        let Some(listed_at) = state.point.listed_at.as_ref().filter(|tip| tip.hash != self.depths.listing) else {
            return;
        };
        let keys = state.usage().keys.iter().filter_map(|id| keyring.hash(*id));
        let whole_from = keys.map(|key| (key, listed_at.height + 1)).collect();
        self.depths = Depths { listing: listed_at.hash.clone(), whole_from };
    }

    /// The latest first, with none missing between them.
    pub(super) fn unbroken<'a>(&'a self, state: &'a State) -> impl Iterator<Item = &'a Sighting> {
        state.point.listed_at.iter().flat_map(move |listed_at| {
            let whole_from = self.whole_from().min(listed_at.height + 1);
            self.list(state, |past| past.listing == listed_at.hash).take_while(move |seen| seen.height >= whole_from)
        })
    }

    /// With the recent ones, the latest first.
    pub(super) fn list<'a>(
        &'a self,
        state: &'a State,
        is_wanted: impl Fn(&Past) -> bool + 'a,
    ) -> impl Iterator<Item = &'a Sighting> {
        let mut recent: Vec<&Sighting> = state.recent().values().map(|applied| &applied.sighting).collect();
        recent.sort_unstable_by_key(|sighting| Reverse(*sighting));
        let mut recent = recent.into_iter().peekable();
        let mut settled = (self.order.iter().rev().filter_map(|(.., id)| self.rows.get(id)))
            .filter(move |past| is_wanted(past) && !state.recent().contains_key(&past.sighting.id))
            .map(|past| &past.sighting)
            .peekable();
        std::iter::from_fn(move || if recent.peek() > settled.peek() { recent.next() } else { settled.next() })
    }
}
