//! What we signed lately. A later transaction can spend its outputs, but it changes no balance.

use std::collections::{BTreeSet, VecDeque};

use super::Account;
use super::store::Batch;
use crate::ledger::{Output, OutputRef, Transaction, TxId};

const PREFIX: &str = "signed/";
/// Enough for two full batches.
const KEPT: usize = 400;
const BYTES_KEPT: usize = 1 << 20;

/// The oldest first, each with a number that keeps that order in the cache.
#[derive(Debug, Default)]
pub struct Signed {
    transactions: VecDeque<(u64, Transaction)>,
    bytes: usize,
}

impl Signed {
    /// Gives the numbers of those that it pushed out.
    fn add(&mut self, number: u64, transaction: Transaction) -> Vec<u64> {
        self.bytes += transaction.as_bytes().len();
        self.transactions.push_back((number, transaction));
        let mut dropped = Vec::new();
        while (self.bytes > BYTES_KEPT || self.transactions.len() > KEPT)
            && let Some((number, oldest)) = self.transactions.pop_front()
        {
            self.bytes -= oldest.as_bytes().len();
            dropped.push(number);
        }
        dropped
    }

    pub fn output_at(&self, reference: &OutputRef) -> Option<&Output> {
        self.find(reference.transaction)?.output_at(reference)
    }

    /// Those that `transaction` builds on, directly or not, parents first.
    pub fn ancestors_of(&self, transaction: &Transaction) -> Vec<Transaction> {
        let parents_of = |tx: &Transaction| tx.spent().iter().map(|input| input.transaction).collect::<Vec<_>>();
        let mut wanted: BTreeSet<_> = parents_of(transaction).into_iter().collect();
        let mut ancestors = Vec::new();
        for (_, earlier) in self.transactions.iter().rev() {
            if wanted.contains(&earlier.id()) {
                wanted.extend(parents_of(earlier));
                ancestors.push(earlier.clone());
            }
        }
        ancestors.reverse();
        ancestors
    }

    fn find(&self, id: TxId) -> Option<&Transaction> {
        self.transactions.iter().rev().map(|(_, transaction)| transaction).find(|transaction| transaction.id() == id)
    }
}

fn key_of(number: u64) -> String {
    format!("{PREFIX}{number:020}")
}

impl Account {
    pub async fn remember_signed(&self, transactions: impl IntoIterator<Item = Transaction>) {
        self.restore_signed().await;
        let mut batch = Batch::default();
        for tx in transactions {
            let mut signed = self.signed.borrow_mut();
            if signed.find(tx.id()).is_none() {
                let number = signed.transactions.back().map_or(0, |(last, _)| last + 1);
                if self.store.is_some() {
                    batch.put(key_of(number), Some(&(number, &tx)));
                }
                batch.set.extend(signed.add(number, tx).into_iter().map(|dropped| (key_of(dropped), None)));
            }
        }
        self.write_cache(|| batch).await;
    }

    /// Only signing and submitting need them, so a read does not wait for this.
    pub(super) async fn restore_signed(&self) {
        let mut is_restored = self.is_signed_restored.lock().await;
        if !std::mem::replace(&mut *is_restored, true) {
            for (number, tx) in self.read_cache_leniently(&[PREFIX.into()]).await {
                self.signed.borrow_mut().add(number, tx);
            }
        }
    }
}
