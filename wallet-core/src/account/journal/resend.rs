//! When to send a transaction again, and when to look its inputs up. It asks nothing.
//!
//! No service shows its mempool, and a node rejects what it has already. So sending again is also the only way to ask.

use std::collections::BTreeSet;

use super::entries::Journal;
use super::entry::{Entry, Fate, Kind, Try};
use crate::ledger::{OutputRef, TxId};

const USUAL_BLOCK_MS: u64 = 20_000;
/// Six blocks. It doubles, three times at the most, while the node turns out to have the transaction.
const PATIENCE_MS: u64 = 120_000;
const MOST_DOUBLINGS: u32 = 3;
const LOOKED_AT_ONCE: usize = 4;
const MOST_BLOCKS_BETWEEN_LOOKS: u64 = 32;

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
    fn is_superseded(&self, entry: &Entry) -> bool {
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
        let is_paused = self.backoff.last_refusal.is_some_and(|refusal| refusal.time_until(now) < PATIENCE_MS);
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
        due.into_iter().find(|entry| !self.is_superseded(entry)).cloned()
    }

    pub(in crate::account) fn note_resent(&mut self, id: TxId, now: Try, was_taken: bool) {
        self.edit(id, |entry| {
            entry.resends += u32::from(was_taken);
            entry.last_try = Try { count: if was_taken { 0 } else { entry.last_try.count.saturating_add(1) }, ..now };
        });
        if !was_taken {
            self.backoff.last_refusal = Some(now);
        }
    }

    /// A few of those that a block has passed over, each with the inputs whose fate our own outputs do not show.
    pub(super) fn next_to_look_at(
        &mut self,
        height: u64,
        is_held: impl Fn(&OutputRef) -> bool,
    ) -> Vec<(TxId, Vec<OutputRef>)> {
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
        let backoff = &mut self.backoff;
        if due.is_empty() || height.abs_diff(backoff.looked_at) < backoff.blocks_between_looks.max(1) {
            return Vec::new();
        }
        let first = backoff.turn % due.len();
        due.rotate_left(first);
        due.truncate(LOOKED_AT_ONCE);
        (backoff.looked_at, backoff.turn) = (height, first + due.len());
        backoff.blocks_between_looks = (backoff.blocks_between_looks * 2).clamp(2, MOST_BLOCKS_BETWEEN_LOOKS);
        due
    }
}
