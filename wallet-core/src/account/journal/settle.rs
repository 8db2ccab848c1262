//! Works out each transaction's fate from what the account's own reading shows. It asks nothing.

use std::collections::BTreeSet;

use super::entries::{Journal, is_seen};
use super::entry::{Cause, Entry, Fate, Kind};
use crate::account::state::State;
use crate::chain::{LAG_BLOCKS, LAG_SLOTS};
use crate::ledger::{OutputRef, TxId, Utxo};

/// For how long a failure stays in Activity.
const FAILURE_KEPT_MS: u64 = 30 * 24 * 60 * 60 * 1000;
/// Where the backend cannot say what was confirmed or what the slot is, none is waited for longer.
const LONGEST_BLIND_WAIT_MS: u64 = 10 * 60 * 1000;
/// One with no time limit could lie in a mempool for this long, but hardly longer.
const LONGEST_CONTEST_MS: u64 = 24 * 60 * 60 * 1000;
/// A head keeps no history, so the journal keeps its latest transactions.
const CONFIRMED_KEPT_IN_HEAD: usize = 500;

/// What a head's node shows.
pub struct HeadView<'a> {
    /// Everyone's outputs.
    pub outputs: &'a BTreeSet<OutputRef>,
    pub has_confirmed: &'a dyn Fn(TxId) -> bool,
    pub is_open: bool,
}

impl Entry {
    fn has_waited_out_contest(&self, now_ms: u64) -> bool {
        self.is_contested && now_ms.saturating_sub(self.sent_at_ms) > LONGEST_CONTEST_MS
    }
}

impl Journal {
    /// Gives those that seem to have failed, with the fate that they get unless the backend has them after all.
    pub fn settle(&mut self, state: &State, now_ms: u64) -> Vec<(TxId, Fate)> {
        let Some(position) = &state.point.position else { return Vec::new() };
        let (tip, mut doubtful) = (&position.tip, Vec::new());
        let listed_height = state.point.listed_at.as_ref().map_or(0, |tip| tip.height);
        for id in self.learn_inputs(state) {
            let Some(entry) = self.get(id) else { continue };
            let fate = match entry.fate.clone() {
                Fate::Confirmed { height, .. } if height < position.settled_below() => None,
                Fate::Failed { at_ms, .. } if now_ms.saturating_sub(at_ms) > FAILURE_KEPT_MS => None,
                fate if is_seen(entry, state) => Some(match (state.recent().get(&id), fate) {
                    (Some(seen), _) => Fate::Confirmed {
                        height: seen.sighting.height,
                        at_ms: seen.sighting.time_ms,
                        is_followed: true,
                    },
                    (None, fate @ Fate::Confirmed { is_followed: false, .. }) => fate,
                    (None, _) => Fate::Confirmed { height: tip.height, at_ms: now_ms, is_followed: false },
                }),
                fate @ Fate::Failed { .. } => Some(fate),
                // Only what the state's own reading reaches back to can be missed from it.
                fate @ Fate::Confirmed { is_followed, height, .. }
                    if (!is_followed || height + LAG_BLOCKS <= listed_height)
                        && !entry.watched.iter().any(|input| state.outputs().holds(input)) =>
                {
                    Some(fate)
                }
                fate => {
                    let open = if entry.is_open() { fate } else { Fate::Waiting };
                    let (fate, unless_on_chain) = self.fate_of_unseen(entry, open, state, tip.slot, now_ms);
                    doubtful.extend(unless_on_chain.map(|fate| (id, fate)));
                    Some(fate)
                }
            };
            match fate {
                Some(fate) => self.set_fate(id, fate),
                None => self.remove(id),
            }
        }
        doubtful
    }

    fn fate_of_unseen(&self, entry: &Entry, fate: Fate, state: &State, slot: u64, now_ms: u64) -> (Fate, Option<Fate>) {
        let failed = |cause| Fate::Failed { cause, at_ms: now_ms };
        let inputs = entry.transaction.spent();
        if let Some(rival) = inputs.iter().find_map(|input| state.spender_of(input)) {
            return (failed(Cause::Displaced(rival)), None);
        }
        let parent_of = |input: &OutputRef| self.get(input.transaction);
        let is_gone = |input: &OutputRef| {
            !state.outputs().holds(input)
                && parent_of(input).is_none_or(|parent| !matches!(parent.fate, Fate::InDoubt | Fate::Waiting))
        };
        let end = entry.transaction.body().validity.end.filter(|end| slot.saturating_add(1) >= *end);
        let lapse = match (&fate, end) {
            _ if inputs.iter().filter_map(parent_of).any(|parent| matches!(parent.fate, Fate::Failed { .. })) => {
                return (failed(Cause::ParentFailed), None);
            }
            (Fate::Lapsed { cause: Cause::InputGone, .. }, None) if !entry.watched.iter().any(is_gone) => {
                return (Fate::InDoubt, None);
            }
            (Fate::Lapsed { cause, slot }, _) => Some((cause.clone(), *slot)),
            (_, Some(end)) => Some((Cause::Expired, end)),
            _ if entry.has_waited_out_contest(now_ms) => Some((Cause::Contested, 0)),
            _ => entry.watched.iter().any(is_gone).then_some((Cause::InputGone, slot)),
        };
        let unless_on_chain = lapse.map(|(cause, since)| match slot >= since.saturating_add(LAG_SLOTS) {
            true => failed(cause),
            false => Fate::Lapsed { cause, slot: since },
        });
        let unless_on_chain = unless_on_chain.filter(|next| *next != fate);
        (fate, unless_on_chain)
    }

    /// With a backend that shows only outputs, one is dropped once it is confirmed, displaced or no longer to be told.
    pub fn settle_blind(&mut self, state: &State, now_ms: u64) {
        let mut staying = BTreeSet::new();
        for id in self.learn_inputs(state) {
            let Some(entry) = self.get(id) else { continue };
            let is_there = |input: &OutputRef| state.outputs().holds(input) || staying.contains(&input.transaction);
            let stays = entry.is_open()
                && !is_seen(entry, state)
                && now_ms < entry.sent_at_ms.saturating_add(LONGEST_BLIND_WAIT_MS)
                && entry.watched.iter().all(is_there)
                && entry.transaction.spent().iter().any(is_there);
            if stays { _ = staying.insert(id) } else { self.remove(id) }
        }
    }

    /// A snapshot is final, so nothing here is taken back.
    pub fn settle_in_head(&mut self, state: &State, head: &HeadView, now_ms: u64) {
        let confirmed = Fate::Confirmed { height: 0, at_ms: now_ms, is_followed: false };
        let open = self.learn_inputs(state);
        for id in open.iter().rev() {
            if self.get(*id).is_none_or(|entry| matches!(entry.fate, Fate::Confirmed { .. })) {
                continue;
            }
            let outputs = OutputRef { transaction: *id, index: 0 }..=OutputRef { transaction: *id, index: u64::MAX };
            let has_confirmed_child = self
                .confirmed_entries()
                .any(|child| child.transaction.spent().iter().any(|input| outputs.contains(input)));
            let is_held = head.outputs.range(outputs).next().is_some();
            if is_held || has_confirmed_child || (head.has_confirmed)(*id) {
                self.set_fate(*id, confirmed.clone());
            }
        }
        for id in open {
            let Some(entry) = self.get(id) else { continue };
            let failed = |cause| Fate::Failed { cause, at_ms: now_ms };
            let parents = || entry.transaction.spent().iter().filter_map(|input| self.get(input.transaction));
            let is_there = |input: &OutputRef| {
                head.outputs.contains(input) || self.get(input.transaction).is_some_and(Entry::is_open)
            };
            if !entry.is_open() {
                if matches!(entry.fate, Fate::Failed { at_ms, .. } if now_ms.saturating_sub(at_ms) > FAILURE_KEPT_MS) {
                    self.remove(id);
                }
                continue;
            }
            let fate = match self.confirmed_entries().find(|other| other.conflicts_with(&entry.transaction)) {
                Some(rival) => failed(Cause::Displaced(rival.id())),
                None if parents().any(|parent| matches!(parent.fate, Fate::Failed { .. })) => {
                    failed(Cause::ParentFailed)
                }
                None if entry.has_waited_out_contest(now_ms) => failed(Cause::Contested),
                None if entry.transaction.spent().iter().all(is_there) && head.is_open => continue,
                None if entry.transaction.spent().iter().all(is_there) => failed(Cause::HeadClosed),
                // What is decommitted leaves no trace in later snapshots.
                None if entry.kind == Kind::Decommit && head.is_open && entry.fate == Fate::InDoubt => {
                    confirmed.clone()
                }
                // Had it gone through, all its inputs would be gone.
                None if entry.transaction.spent().iter().any(|input| head.outputs.contains(input)) => {
                    failed(Cause::InputGone)
                }
                // Its outputs may have been spent since, or the head paid out, so neither outcome can be ruled out.
                None => Fate::Lapsed { cause: Cause::InputGone, slot: 0 },
            };
            self.set_fate(id, fate);
        }
        let old: Vec<TxId> = self.confirmed_entries().rev().skip(CONFIRMED_KEPT_IN_HEAD).map(Entry::id).collect();
        old.into_iter().for_each(|id| self.remove(id));
    }

    fn confirmed_entries(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.entries().filter(|entry| matches!(entry.fate, Fate::Confirmed { .. }))
    }

    /// Notes the inputs that have turned out to be ours. Gives the ids of all that are not being sent, in their order.
    fn learn_inputs(&mut self, state: &State) -> Vec<TxId> {
        let held = |input: &OutputRef| -> Option<Utxo> { state.outputs().get(input).cloned() };
        for entry in self
            .entries
            .values_mut()
            .filter(|entry| entry.is_open() && entry.inputs.len() < entry.transaction.spent().len())
        {
            if entry.watch(held) {
                self.unsaved.insert(entry.id());
            }
        }
        self.entries().map(Entry::id).filter(|id| !self.sending.contains(id)).collect()
    }
}
