//! The state in the cache, as many small records, so that saving costs in proportion to the change.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{Applied, Outputs, Point, State};
use crate::account::Keyring;
use crate::account::store::{Batch, Unreadable};
use crate::chain::{Sighting, StakeAccount};
use crate::keys::KeyId;
use crate::ledger::{Address, OutputRef, TxId, Utxo};

/// Raise it with any change to what the cache holds. A cache of another version is dropped.
const VERSION: u32 = 1;
pub const STATE_PREFIX: &str = "state/";
pub const PAST_PREFIX: &str = "past/";
pub const LATEST_PREFIX: &str = "latest/";

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Stored {
    /// With the number of the other records, so that a lost one is noticed.
    Point {
        version: u32,
        records: usize,
        point: Box<Point>,
    },
    Output(Utxo),
    Key(KeyId),
    StakeKey(u32),
    Address(Address),
    Stake(u32, StakeAccount),
    Recent(Box<Applied>),
}

/// A transaction too deep for a rollback, and the listing under which it was last seen on chain.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Past {
    pub sighting: Sighting,
    pub listing: String,
}

impl Past {
    pub fn key(&self) -> String {
        format!("{PAST_PREFIX}{}", self.sighting.id)
    }

    /// In the copy of the history's newest part.
    pub fn latest_key(&self) -> String {
        format!("{LATEST_PREFIX}{}", self.sighting.id)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Output(OutputRef),
    Key(KeyId),
    StakeKey(u32),
    Address(Address),
    Stake(u32),
    Recent(TxId),
}

#[derive(Debug, Default)]
pub struct Unsaved {
    is_everything: bool,
    parts: BTreeSet<Part>,
    pub(super) past: Vec<Sighting>,
}

impl Unsaved {
    pub(super) fn everything() -> Self {
        Self { is_everything: true, ..Self::default() }
    }

    pub(super) fn note(&mut self, part: Part) {
        if !self.is_everything {
            self.parts.insert(part);
        }
    }

    pub(super) fn note_paid(&mut self, address: &Address, keyring: &Keyring) {
        let stake = address.stake().and_then(|stake| keyring.stake_index(stake));
        let parts = [
            keyring.holder_of(address).map(Part::Key),
            stake.map(Part::StakeKey),
            Some(Part::Address(address.clone())),
        ];
        parts.into_iter().flatten().for_each(|part| self.note(part));
    }
}

impl Part {
    fn key(&self) -> String {
        match self {
            Self::Output(reference) => format!("{STATE_PREFIX}output/{reference}"),
            Self::Key(KeyId { role, index }) => format!("{STATE_PREFIX}key/{}/{index}", *role as u8),
            Self::StakeKey(index) => format!("{STATE_PREFIX}stakeKey/{index}"),
            Self::Address(address) => format!("{STATE_PREFIX}address/{}", address.to_hex()),
            Self::Stake(index) => format!("{STATE_PREFIX}stake/{index}"),
            Self::Recent(id) => format!("{STATE_PREFIX}recent/{id}"),
        }
    }
}

impl State {
    /// `None` where nothing is stored.
    pub(in crate::account) fn from_records(records: Vec<Stored>) -> Result<Option<Self>, Unreadable> {
        let (mut state, mut utxos, count, mut is_whole) = (Self::default(), Vec::new(), records.len(), false);
        for record in records {
            match record {
                Stored::Point { version, records, point } => {
                    (state.point, is_whole) = (*point, version == VERSION && records == count - 1);
                }
                Stored::Output(utxo) => utxos.push(utxo),
                Stored::Key(id) => _ = state.settled_usage.keys.insert(id),
                Stored::StakeKey(index) => _ = state.settled_usage.stakes.insert(index),
                Stored::Address(address) => _ = state.settled_usage.addresses.insert(address),
                Stored::Stake(index, account) => _ = state.stake.insert(index, account),
                Stored::Recent(applied) => {
                    state.spenders.extend(applied.spent.iter().map(|input| (*input, applied.sighting.id)));
                    state.recent.insert(applied.sighting.id, *applied);
                }
            }
        }
        (state.outputs, state.usage) = (Outputs::new(utxos), state.settled_usage.clone());
        if count == 0 {
            Ok(None)
        } else if is_whole {
            Ok(Some(state))
        } else {
            Err(Unreadable)
        }
    }

    /// Derives the keys that the stored records name only by their addresses.
    pub(in crate::account) fn resume(&mut self, keyring: &mut Keyring) {
        for (role, count) in crate::keys::Role::PAYMENT.into_iter().zip(self.point.checked_keys) {
            keyring.grow(role, count.min(super::MAX_KEYS));
        }
        self.usage.note_all_paid(self.recent.values().flat_map(|applied| &applied.paid), keyring);
        self.usage.derive_window(keyring);
    }

    pub(in crate::account) fn take_unsaved(&mut self) -> Unsaved {
        std::mem::take(&mut self.unsaved)
    }

    /// For changes that could not be written.
    pub(in crate::account) fn keep_unsaved(&mut self, earlier: Unsaved) {
        self.unsaved.is_everything |= earlier.is_everything;
        self.unsaved.parts.extend(earlier.parts);
        self.unsaved.past.extend(earlier.past);
    }

    pub(in crate::account) fn batch_of(&self, unsaved: &Unsaved) -> Batch {
        let mut batch = if unsaved.is_everything { Batch::clearing(STATE_PREFIX) } else { Batch::default() };
        let parts: Vec<Part> =
            if unsaved.is_everything { self.parts().collect() } else { unsaved.parts.iter().cloned().collect() };
        for part in parts {
            batch.put(part.key(), self.record_of(part).as_ref());
        }
        for past in unsaved.past.iter().filter_map(|sighting| self.past(sighting.clone())) {
            batch.put(past.key(), Some(&past));
            batch.put(past.latest_key(), Some(&past));
        }
        let usage = &self.settled_usage;
        let used = usage.keys.len() + usage.stakes.len() + usage.addresses.len();
        let records = self.outputs.all().len() + used + self.stake.len() + self.recent.len();
        batch.with(
            format!("{STATE_PREFIX}point"),
            &Stored::Point { version: VERSION, records, point: self.point.clone().into() },
        )
    }

    pub fn past(&self, sighting: Sighting) -> Option<Past> {
        Some(Past { sighting, listing: self.point.listed_at.as_ref()?.hash.clone() })
    }

    fn parts(&self) -> impl Iterator<Item = Part> {
        let usage = &self.settled_usage;
        (self.outputs.all().iter().map(|utxo| Part::Output(utxo.reference)))
            .chain(usage.keys.iter().copied().map(Part::Key))
            .chain(usage.stakes.iter().copied().map(Part::StakeKey))
            .chain(usage.addresses.iter().cloned().map(Part::Address))
            .chain(self.stake.keys().copied().map(Part::Stake))
            .chain(self.recent.keys().copied().map(Part::Recent))
    }

    fn record_of(&self, part: Part) -> Option<Stored> {
        let usage = &self.settled_usage;
        match part {
            Part::Output(reference) => self.outputs.get(&reference).cloned().map(Stored::Output),
            Part::Key(id) => usage.keys.contains(&id).then_some(Stored::Key(id)),
            Part::StakeKey(index) => usage.stakes.contains(&index).then_some(Stored::StakeKey(index)),
            Part::Address(address) => usage.addresses.contains(&address).then_some(Stored::Address(address)),
            Part::Stake(index) => self.stake.get(&index).map(|account| Stored::Stake(index, account.clone())),
            Part::Recent(id) => self.recent.get(&id).map(|applied| Stored::Recent(applied.clone().into())),
        }
    }
}
