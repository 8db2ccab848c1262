//! Asks about the transactions that the account's own reading cannot explain, and sends dropped ones again.
//!
//! No service shows its mempool, and a node rejects what it has already. So sending again is also the only way to ask.

use std::collections::BTreeSet;

use super::{Cause, Entry, Fate, Journal, Kind, Try};
use crate::account::Account;
use crate::chain::{ChainIndex, LAG_BLOCKS, SubmitError};
use crate::ledger::{OutputRef, TxId};

const USUAL_BLOCK_MS: u64 = 20_000;
/// Six blocks. It doubles, three times at the most, while the node turns out to have the transaction.
const PATIENCE_MS: u64 = 120_000;
const MOST_DOUBLINGS: u32 = 3;
const LOOKED_AT_ONCE: usize = 4;
const MOST_BLOCKS_BETWEEN_LOOKS: u64 = 32;

/// Keeps the cost of waiting the same for two hundred transactions as for one.
#[derive(Debug, Default)]
pub(super) struct Pace {
    /// When a node last turned out to have one.
    last_refusal: Option<Try>,
    /// For other parties' inputs: the height of the last look, the blocks until the next, and whose turn it is.
    looked_at: u64,
    blocks_between_looks: u64,
    turn: usize,
}

impl Pace {
    pub(super) fn hasten(&mut self) {
        self.blocks_between_looks = 0;
    }
}

impl Try {
    /// By whichever has run furthest: our clock, the chain's, or its blocks.
    fn time_until(&self, now: &Try) -> u64 {
        let between =
            |then: Option<u64>, now: Option<u64>| now.zip(then).map_or(0, |(now, then)| now.saturating_sub(then));
        let by_chain = between(self.slot, now.slot)
            .saturating_mul(1000)
            .max(between(self.height, now.height).saturating_mul(USUAL_BLOCK_MS));
        now.at_ms.saturating_sub(self.at_ms).max(by_chain)
    }
}

impl Journal {
    fn may_resend(&self, entry: &Entry) -> bool {
        matches!(entry.fate, Fate::InDoubt | Fate::Waiting)
            && entry.kind != Kind::Foreign
            && !entry.is_replaced
            && !entry.is_contested
            && !self.sending.contains(&entry.id())
    }

    /// The user has since tried to cancel it, or has made the payment again.
    fn is_overtaken(&self, entry: &Entry) -> bool {
        let outputs = &entry.transaction.body().outputs;
        let mut later = self.entries.range(entry.number + 1..).map(|(_, later)| later);
        later.any(|later| {
            let pays_the_same = || later.transaction.body().outputs.iter().any(|output| outputs.contains(output));
            !matches!(later.fate, Fate::Failed { .. })
                && (later.conflicts_with(&entry.transaction) || entry.fate == Fate::InDoubt && pays_the_same())
        })
    }

    /// Of those overdue whose parents are on chain, or among `just_sent`, the one that was tried least.
    pub(in crate::account) fn next_to_resend(&self, now: &Try, just_sent: &BTreeSet<TxId>) -> Option<Entry> {
        let is_paused = self.pace.last_refusal.is_some_and(|refusal| refusal.time_until(now) < PATIENCE_MS);
        let is_due = |entry: &&Entry| {
            let parents = || {
                entry
                    .transaction
                    .spent()
                    .iter()
                    .filter_map(|input| self.get(input.transaction))
                    .filter(|parent| parent.is_open())
            };
            // A node that lacked the parent lacks the child.
            let follows_one = parents().next().is_some() && parents().all(|parent| just_sent.contains(&parent.id()));
            let is_overdue = entry.last_try.time_until(now) >= PATIENCE_MS << entry.last_try.count.min(MOST_DOUBLINGS);
            self.may_resend(entry)
                && !just_sent.contains(&entry.id())
                && !is_paused
                && (follows_one || is_overdue && parents().next().is_none())
        };
        let mut due: Vec<&Entry> = self.entries().filter(is_due).collect();
        due.sort_by_key(|entry| entry.last_try.count);
        due.into_iter().find(|entry| !self.is_overtaken(entry)).cloned()
    }

    pub(in crate::account) fn note_resent(&mut self, id: TxId, now: Try, was_taken: bool) {
        self.edit(id, |entry| {
            entry.resends += u32::from(was_taken);
            entry.last_try = Try { count: if was_taken { 0 } else { entry.last_try.count.saturating_add(1) }, ..now };
        });
        if !was_taken {
            self.pace.last_refusal = Some(now);
        }
    }

    /// A few of those that a block has passed over, each with the inputs whose fate our own outputs do not show.
    fn next_to_look_at(&mut self, height: u64, is_held: impl Fn(&OutputRef) -> bool) -> Vec<(TxId, Vec<OutputRef>)> {
        let unwatched = |entry: &Entry| -> Vec<OutputRef> {
            let is_unwatched = |input: &&OutputRef| {
                !entry.watched.contains(input)
                    && !is_held(input)
                    && self.get(input.transaction).is_none_or(|parent| !parent.is_open())
            };
            let body = entry.transaction.body();
            body.inputs
                .iter()
                .chain(&body.collateral)
                .chain(&body.reference_inputs)
                .filter(is_unwatched)
                .copied()
                .collect()
        };
        let is_passed_over = |entry: &&Entry| {
            matches!(entry.fate, Fate::InDoubt | Fate::Waiting)
                && entry.last_try.height < Some(height)
                && !self.sending.contains(&entry.id())
        };
        let mut due: Vec<_> = self
            .entries()
            .filter(is_passed_over)
            .map(|entry| (entry.id(), unwatched(entry)))
            .filter(|(_, inputs)| !inputs.is_empty())
            .collect();
        let pace = &mut self.pace;
        if due.is_empty() || height.abs_diff(pace.looked_at) < pace.blocks_between_looks.max(1) {
            return Vec::new();
        }
        let first = pace.turn % due.len();
        due.rotate_left(first);
        due.truncate(LOOKED_AT_ONCE);
        (pace.looked_at, pace.turn) = (height, first + due.len());
        pace.blocks_between_looks = (pace.blocks_between_looks * 2).clamp(2, MOST_BLOCKS_BETWEEN_LOOKS);
        due
    }
}

impl Account {
    /// A failure here fails no read: a transaction whose inputs are gone has stopped counting already.
    pub(in crate::account) async fn tend_journal(&self, index: &dyn ChainIndex) {
        let (Some(tip), now) = (self.tip(), self.this_try()) else { return };
        let settle = || self.read_state(|state| self.journal.borrow_mut().settle(state, now.at_ms)).unwrap_or_default();
        let mut doubtful = settle();

        let is_held = |input: &OutputRef| self.read_state(|state| state.outputs().holds(input)) == Some(true);
        let looks = self.journal.borrow_mut().next_to_look_at(tip.height, is_held);
        let inputs: Vec<OutputRef> = looks.iter().flat_map(|(_, inputs)| inputs.clone()).collect();
        let spent = index.spent(&inputs).await.unwrap_or_default();
        let deserted = looks.into_iter().filter(|(_, inputs)| inputs.iter().any(|input| spent.contains(input)));
        doubtful.extend(deserted.map(|(id, _)| (id, Fate::Lapsed { cause: Cause::OtherPartyLeft, slot: tip.slot })));

        if !doubtful.is_empty() {
            let ids: Vec<TxId> = doubtful.iter().map(|(id, _)| *id).collect::<BTreeSet<_>>().into_iter().collect();
            let Ok(confirmed) = index.confirmed(&ids).await else { return };
            for (id, fate) in doubtful {
                let on_chain = Fate::Confirmed { height: tip.height, at_ms: now.at_ms, is_followed: false };
                let is_unread = confirmed.contains(&id) && self.still_holds_input_of(id);
                match is_unread {
                    // The reading will show it. If it does not, the backend left it out.
                    true => self.list_again_from(tip.height + LAG_BLOCKS),
                    false => {
                        self.journal.borrow_mut().set_fate(id, if confirmed.contains(&id) { on_chain } else { fate })
                    }
                }
            }
            // Their children share their fates.
            settle();
        }
        self.resend_dropped(index, now).await;
    }

    fn still_holds_input_of(&self, id: TxId) -> bool {
        let journal = self.journal.borrow();
        let holds = |input| self.read_state(|state| state.outputs().holds(input)) == Some(true);
        journal.get(id).is_some_and(|entry| entry.watched.iter().any(holds))
    }

    async fn resend_dropped(&self, index: &dyn ChainIndex, now: Try) {
        let mut just_sent = BTreeSet::new();
        loop {
            let Some(entry) = self.journal.borrow().next_to_resend(&now, &just_sent) else { return };
            let (id, outcome) = (entry.id(), self.backend.submit(&entry.transaction).await);
            self.journal.borrow_mut().note_resent(id, now, outcome.is_ok());
            match outcome {
                Ok(()) => {
                    self.journal.borrow_mut().accept(id);
                    just_sent.insert(id);
                }
                Err(SubmitError::Duplicate) => self.journal.borrow_mut().accept(id),
                Err(error) if entry.last_try.count > 0 => self.explain_refusal(index, id, error, now).await,
                Err(_) => {}
            }
        }
    }

    /// For one that has been refused more than once.
    async fn explain_refusal(&self, index: &dyn ChainIndex, id: TxId, error: SubmitError, now: Try) {
        let Ok(confirmed) = index.confirmed(&[id]).await else { return };
        if confirmed.contains(&id) {
            let on_chain = Fate::Confirmed { height: now.height.unwrap_or(0), at_ms: now.at_ms, is_followed: false };
            self.journal.borrow_mut().set_fate(id, on_chain);
            // The polls have had time to show it, so the backend left it out.
            if self.still_holds_input_of(id) {
                self.list_again_from(0);
            }
        } else if matches!(error, SubmitError::Rejected(_)) && error.contested_reason().is_none() {
            let cause = Cause::NotAccepted { reason: error.to_string(), was_judged: true };
            self.journal.borrow_mut().set_fate(id, Fate::Lapsed { cause, slot: now.slot.unwrap_or(0) });
        }
    }
}
