//! The journal's entries, and which of them count.

use std::collections::{BTreeMap, BTreeSet};

use super::entry::{Entry, Fate, Try};
use crate::account::state::State;
use crate::ledger::{OutputRef, Transaction, TxId, Utxo};

/// About three blocks.
const FIRST_BLOCKS_MS: u64 = 60_000;

#[derive(Debug, Default)]
pub struct Journal {
    /// By their numbers.
    pub(super) entries: BTreeMap<u64, Entry>,
    pub(super) numbers: BTreeMap<TxId, u64>,
    /// Those that changed or went since they were stored.
    pub(super) unsaved: BTreeSet<TxId>,
    /// Those whose first submission has not been answered yet.
    pub(in crate::account) sending: BTreeSet<TxId>,
    /// Stored records that this version cannot read. They are left as they are.
    pub(super) unreadable: usize,
    pub(super) backoff: Backoff,
}

/// Keeps the cost of waiting the same for two hundred transactions as for one.
#[derive(Debug, Default)]
pub(super) struct Backoff {
    /// When a node last turned out to have one.
    pub last_refusal: Option<Try>,
    /// For other parties' inputs: the height of the last look, the blocks until the next, and whose turn it is.
    pub looked_at: u64,
    pub blocks_between_looks: u64,
    pub turn: usize,
}

impl Journal {
    /// In the order in which they were sent.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.entries.values()
    }

    pub fn get(&self, id: TxId) -> Option<&Entry> {
        self.entries.get(self.numbers.get(&id)?)
    }

    pub fn edit(&mut self, id: TxId, change: impl FnOnce(&mut Entry)) {
        if let Some(entry) = self.numbers.get(&id).and_then(|number| self.entries.get_mut(number)) {
            change(entry);
            self.unsaved.insert(id);
        }
    }

    pub fn set_fate(&mut self, id: TxId, fate: Fate) {
        if self.get(id).is_some_and(|entry| entry.fate != fate) {
            self.edit(id, |entry| {
                entry.was_in_doubt |= matches!(fate, Fate::Lapsed { .. });
                entry.is_contested &= !matches!(fate, Fate::Confirmed { .. });
                entry.fate = fate;
            });
        }
    }

    /// Puts it last, in place of any earlier record of the same transaction.
    pub fn add(&mut self, mut entry: Entry) {
        entry.number = self.entries.last_key_value().map_or(0, |(last, _)| last + 1);
        self.remove(entry.id());
        self.numbers.insert(entry.id(), entry.number);
        self.entries.insert(entry.number, entry);
        self.backoff.blocks_between_looks = 0;
    }

    pub fn remove(&mut self, id: TxId) {
        self.numbers.remove(&id).and_then(|number| self.entries.remove(&number));
        self.unsaved.insert(id);
    }

    /// A node took it. So it has the parents too, and none that spends the same input.
    pub fn accept(&mut self, id: TxId) {
        let mut waiting = vec![id];
        while let Some(id) = waiting.pop() {
            let Some(tx) = self
                .get(id)
                .filter(|entry| !matches!(entry.fate, Fate::Confirmed { .. }))
                .map(|entry| entry.transaction.clone())
            else {
                continue;
            };
            self.edit(id, |entry| (entry.fate, entry.is_replaced, entry.is_contested) = (Fate::Waiting, false, false));
            self.replace_rivals_of(&tx);
            let parents = tx.spent().iter().map(|input| input.transaction);
            waiting.extend(parents.filter(|parent| self.get(*parent).is_some_and(|entry| entry.fate != Fate::Waiting)));
        }
    }

    /// Only one of them can get on chain, and the user meant this one to. Their descendants go with them.
    fn replace_rivals_of(&mut self, tx: &Transaction) {
        let rivals = self.entries().filter(|other| other.is_open() && other.conflicts_with(tx));
        let mut replaced: Vec<TxId> = rivals.map(Entry::id).collect();
        while let Some(id) = replaced.pop() {
            self.edit(id, |entry| {
                entry.is_replaced = true;
                if entry.fate == Fate::Waiting {
                    entry.fate = Fate::InDoubt;
                }
            });
            let is_child = |entry: &&Entry| entry.transaction.spent().iter().any(|input| input.transaction == id);
            replaced.extend(
                self.entries().filter(|entry| entry.is_open() && !entry.is_replaced).filter(is_child).map(Entry::id),
            );
        }
    }

    /// Those that count as if they were on chain, parents first. None spends what is spent, or not there.
    pub fn counting(&self, state: &State) -> Vec<&Entry> {
        let mut waiting: Vec<&Entry> =
            self.entries().filter(|entry| entry.fate == Fate::Waiting && !is_seen(entry, state)).collect();
        let (mut counting, mut counted, mut taken) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
        // A parent that a dApp submitted can be recorded after its child, so one pass may not do.
        loop {
            let before = counting.len();
            waiting.retain(|entry| {
                let is_there = |input: &OutputRef| {
                    let is_made = match self.get(input.transaction).filter(|parent| !parent.is_on_chain(state)) {
                        Some(parent) => counted.contains(&parent.id()),
                        None => !entry.watched.contains(input) || state.outputs().holds(input),
                    };
                    is_made && !taken.contains(input) && state.spender_of(input).is_none()
                };
                let counts = entry.transaction.spent().iter().all(is_there);
                if counts {
                    taken.extend(entry.transaction.spent().iter().copied());
                    counted.insert(entry.id());
                    counting.push(*entry);
                }
                !counts
            });
            if counting.len() == before || waiting.is_empty() {
                return counting;
            }
        }
    }

    pub fn awaits_first_blocks(&self, now_ms: u64) -> bool {
        self.entries().any(|entry| entry.is_open() && now_ms.abs_diff(entry.sent_at_ms) < FIRST_BLOCKS_MS)
    }
}

impl Entry {
    fn is_on_chain(&self, state: &State) -> bool {
        matches!(self.fate, Fate::Confirmed { .. }) || is_seen(self, state)
    }

    /// Notes the inputs that `find` knows as ours. Says whether any was new.
    pub(in crate::account) fn watch(&mut self, find: impl Fn(&OutputRef) -> Option<Utxo>) -> bool {
        let is_new = |input: &&OutputRef| self.inputs.iter().all(|known| known.reference != **input);
        let found: Vec<Utxo> = self.transaction.spent().iter().filter(is_new).filter_map(find).collect();
        let has_found = !found.is_empty();
        self.watched.extend(found.iter().map(|utxo| utxo.reference));
        self.inputs.extend(found);
        has_found
    }
}

/// Whether the state shows the transaction, or one of its outputs.
pub(super) fn is_seen(entry: &Entry, state: &State) -> bool {
    let output = |index| OutputRef { transaction: entry.id(), index };
    state.recent().contains_key(&entry.id())
        || (0..=entry.transaction.body().outputs.len() as u64).any(|index| state.outputs().holds(&output(index)))
}
