//! Transactions that the chain does not hold yet.

use std::collections::{BTreeSet, VecDeque};

use serde::{Deserialize, Serialize};

use super::discovery::Snapshot;
use crate::collections::Gather;
use crate::ledger::{Output, OutputRef, Transaction, TxId};

/// A node may drop a transaction without a word, so none is waited for longer than this.
const LONGEST_WAIT_MS: u64 = 60 * 60 * 1000;
/// Shorter where the backend cannot say what was confirmed or what the slot is.
const LONGEST_BLIND_WAIT_MS: u64 = 10 * 60 * 1000;
/// Enough for two full batches.
const SIGNED_KEPT: usize = 400;
const SIGNED_BYTES_KEPT: usize = 1 << 20;

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Sent {
    transaction: Transaction,
    sent_at_ms: u64,
    /// What a registration in it pays, where the certificate does not say.
    stake_deposit: u64,
    /// The inputs that we have seen unspent. Once one is gone, the transaction is confirmed or displaced.
    watched: BTreeSet<OutputRef>,
}

/// What we submitted, parents first. It counts as if it were confirmed.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Submitted(Vec<Sent>);

/// What the chain says about submitted transactions.
#[derive(Debug, Default)]
pub struct News {
    pub confirmed: BTreeSet<TxId>,
    pub spent: BTreeSet<OutputRef>,
}

impl Submitted {
    pub fn transactions(&self) -> impl Iterator<Item = &Transaction> {
        self.0.iter().map(|sent| &sent.transaction)
    }

    pub fn with_stake_deposits(&self) -> impl Iterator<Item = (&Transaction, u64)> {
        self.0.iter().map(|sent| (&sent.transaction, sent.stake_deposit))
    }

    /// The node took it, so any that spends the same input has lost, and so have that one's children.
    pub fn add(&mut self, transaction: &Transaction, snapshot: Option<&Snapshot>, now_ms: u64, stake_deposit: u64) {
        if self.transactions().any(|other| other.id() == transaction.id()) {
            return;
        }
        let mut lost = BTreeSet::new();
        self.0.retain(|Sent { transaction: other, .. }| {
            let loses = other
                .spent()
                .iter()
                .any(|input| transaction.spent().contains(input) || lost.contains(&input.transaction));
            if loses {
                lost.insert(other.id());
            }
            !loses
        });
        let watched = transaction.spent().iter().filter(|input| snapshot.is_some_and(|snapshot| snapshot.holds(input)));
        self.0.push(Sent {
            watched: watched.copied().into_set(),
            transaction: transaction.clone(),
            sent_at_ms: now_ms,
            stake_deposit,
        });
    }

    /// The inputs whose fate the account's own outputs do not show.
    pub fn unwatched_inputs(&self) -> Vec<OutputRef> {
        let unwatched = self
            .0
            .iter()
            .flat_map(|sent| sent.transaction.spent().iter().filter(|input| !sent.watched.contains(input)));
        unwatched.copied().collect()
    }

    /// Drops what is confirmed, expired or displaced, and says whether anything changed.
    pub fn settle(&mut self, snapshot: &Snapshot, news: &News, now_ms: u64) -> bool {
        let count_before = self.0.len();
        let longest_wait = if snapshot.tip.is_some() { LONGEST_WAIT_MS } else { LONGEST_BLIND_WAIT_MS };
        let (mut waiting, mut failed) = (BTreeSet::new(), BTreeSet::new());
        let mut learnt = false;
        self.0.retain_mut(|Sent { transaction: tx, sent_at_ms, watched, .. }| {
            let own_output = |index| OutputRef { transaction: tx.id(), index };
            if news.confirmed.contains(&tx.id())
                || (0..=tx.body().outputs.len() as u64).any(|index| snapshot.holds(&own_output(index)))
            {
                return false;
            }
            for input in tx.spent().iter().filter(|input| snapshot.holds(input)) {
                learnt |= watched.insert(*input);
            }
            let is_gone = |input: &OutputRef| {
                failed.contains(&input.transaction)
                    || news.spent.contains(input)
                    || watched.contains(input) && !snapshot.holds(input)
            };
            let has_expired = snapshot
                .tip
                .as_ref()
                .zip(tx.body().validity.end)
                .is_some_and(|(tip, end)| tip.slot.saturating_add(1) >= end);
            let can_be_followed = snapshot.tip.is_some()
                || !watched.is_empty()
                || tx.spent().iter().any(|input| waiting.contains(&input.transaction));
            let stays = can_be_followed
                && !has_expired
                && now_ms < sent_at_ms.saturating_add(longest_wait)
                && !tx.spent().iter().any(is_gone);
            if stays { &mut waiting } else { &mut failed }.insert(tx.id());
            stays
        });
        learnt || self.0.len() != count_before
    }
}

/// What we signed lately, oldest first. A later transaction can spend its outputs, but it changes no balance.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Signed {
    transactions: VecDeque<Transaction>,
    bytes: usize,
    /// Submissions that got no clear answer. A node that has one refuses it the next time.
    #[serde(default)]
    in_doubt: VecDeque<TxId>,
}

impl Signed {
    pub fn add(&mut self, transaction: Transaction) {
        if self.find(transaction.id()).is_some() {
            return;
        }
        self.bytes += transaction.as_bytes().len();
        self.transactions.push_back(transaction);
        while (self.bytes > SIGNED_BYTES_KEPT || self.transactions.len() > SIGNED_KEPT)
            && let Some(oldest) = self.transactions.pop_front()
        {
            self.bytes = self.bytes.saturating_sub(oldest.as_bytes().len());
        }
    }

    pub fn is_in_doubt(&self, id: TxId) -> bool {
        self.in_doubt.contains(&id)
    }

    /// It is kept too, so that a child which the node takes can vouch for it.
    pub fn doubt(&mut self, transaction: &Transaction) {
        self.add(transaction.clone());
        if !self.is_in_doubt(transaction.id()) {
            self.in_doubt.push_front(transaction.id());
            self.in_doubt.truncate(SIGNED_KEPT);
        }
    }

    pub fn output_at(&self, reference: &OutputRef) -> Option<&Output> {
        self.find(reference.transaction)?.output_at(reference)
    }

    /// Those that `transaction` builds on, directly or not, parents first.
    pub fn ancestors_of(&self, transaction: &Transaction) -> Vec<Transaction> {
        let parents_of = |tx: &Transaction| tx.spent().iter().map(|input| input.transaction).collect::<Vec<_>>();
        let mut wanted = parents_of(transaction).into_iter().into_set();
        let mut ancestors = Vec::new();
        for earlier in self.transactions.iter().rev() {
            if wanted.contains(&earlier.id()) {
                wanted.extend(parents_of(earlier));
                ancestors.push(earlier.clone());
            }
        }
        ancestors.reverse();
        ancestors
    }

    fn find(&self, id: TxId) -> Option<&Transaction> {
        self.transactions.iter().rfind(|transaction| transaction.id() == id)
    }
}
