//! The transactions in flight. Each is stored before it is submitted, and stays until it is deep in the chain or can
//! no longer get there.

mod entry;
mod resend;
mod settle;
mod stored;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

pub use self::entry::{Cause, Entry, Fate, Kind, Try};
use self::resend::Pace;
pub use self::settle::HeadView;
use super::Account;
use super::state::State;
use crate::chain::ChainError;
use crate::ledger::{OutputRef, Transaction, TxId, Utxo};

/// About three blocks.
const FIRST_BLOCKS_MS: u64 = 60_000;

#[derive(Debug, Default)]
pub struct Journal {
    /// By their numbers.
    entries: BTreeMap<u64, Entry>,
    numbers: BTreeMap<TxId, u64>,
    /// Those that changed or went since they were stored.
    unsaved: BTreeSet<TxId>,
    /// Those whose first submission has not been answered yet.
    pub(super) sending: BTreeSet<TxId>,
    /// Stored records that this version cannot read. They are left as they are.
    unreadable: usize,
    pace: Pace,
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
        self.pace.hasten();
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
    pub(super) fn watch(&mut self, find: impl Fn(&OutputRef) -> Option<Utxo>) -> bool {
        let is_new = |input: &&OutputRef| self.inputs.iter().all(|known| known.reference != **input);
        let found: Vec<Utxo> = self.transaction.spent().iter().filter(is_new).filter_map(find).collect();
        let has_found = !found.is_empty();
        self.watched.extend(found.iter().map(|utxo| utxo.reference));
        self.inputs.extend(found);
        has_found
    }
}

/// Whether the state shows the transaction, or one of its outputs.
fn is_seen(entry: &Entry, state: &State) -> bool {
    let output = |index| OutputRef { transaction: entry.id(), index };
    state.recent().contains_key(&entry.id())
        || (0..=entry.transaction.body().outputs.len() as u64).any(|index| state.outputs().holds(&output(index)))
}

impl Account {
    /// The journal, the oldest first, and how many of its records cannot be read.
    pub async fn journal(&self) -> Result<(Vec<Entry>, usize), ChainError> {
        self.restore().await?;
        let journal = self.journal.borrow();
        Ok((journal.entries().cloned().collect(), journal.unreadable))
    }

    /// Those that are being sent at this moment are left out.
    pub fn count_entries(&self, is_counted: impl Fn(&Entry) -> bool) -> usize {
        let journal = self.journal.borrow();
        journal.entries().filter(|entry| is_counted(entry) && !journal.sending.contains(&entry.id())).count()
    }

    pub fn journal_entry(&self, id: TxId) -> Option<Entry> {
        self.journal.borrow().get(id).cloned()
    }

    /// Those whose senders were not told that they went, and that have not failed.
    pub fn doubted_entries(&self) -> Vec<Entry> {
        let journal = self.journal.borrow();
        let is_doubted = |entry: &&Entry| {
            entry.was_in_doubt && !matches!(entry.fate, Fate::Failed { .. }) && !journal.sending.contains(&entry.id())
        };
        journal.entries().filter(is_doubted).cloned().collect()
    }

    /// What counts as if it were on chain, parents first.
    pub fn pending_transactions(&self) -> Vec<Transaction> {
        let journal = self.journal.borrow();
        let pending = self
            .read_state(|state| journal.counting(state).into_iter().map(|entry| entry.transaction.clone()).collect());
        pending.unwrap_or_default()
    }

    pub fn is_pending(&self, id: TxId) -> bool {
        self.journal.borrow().get(id).is_some_and(|entry| entry.fate == Fate::Waiting)
    }

    /// Takes a transaction out of the journal.
    pub async fn dismiss(&self, id: TxId) -> Result<(), ChainError> {
        self.restore().await?;
        if self.journal_entry(id).is_some_and(|entry| !entry.can_be_dismissed(self.parent.is_some())) {
            return Err(ChainError::Other("Only a transaction that has failed can be removed from the list.".into()));
        }
        self.journal.borrow_mut().remove(id);
        self.save_journal().await;
        Ok(())
    }

    /// Now, by our clock and by the last tip.
    pub(super) fn this_try(&self) -> Try {
        let tip = self.tip();
        Try {
            at_ms: self.clock.now_ms(),
            slot: tip.as_ref().map(|tip| tip.slot),
            height: tip.map(|tip| tip.height),
            count: 0,
        }
    }
}
