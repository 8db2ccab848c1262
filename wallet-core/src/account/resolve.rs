//! Finds the outputs that a transaction spends or refers to.

use std::collections::{BTreeMap, BTreeSet};

use super::Account;
use super::transactions::BytesById;
use crate::chain::ChainError;
use crate::ledger::{Output, OutputRef, Transaction, TxId, outputs_of};
use crate::signing::Inputs;

#[derive(Debug, Clone, Default)]
pub struct Resolved {
    pub outputs: Inputs,
    /// Those of them that rest on the backend's word.
    pub unverified: BTreeSet<OutputRef>,
}

/// How far to go for an output.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// To the bytes that made it, wherever they can be had. It is for whatever the user is shown.
    Verify,
    /// An output that the account holds is taken as it was listed.
    Find,
    /// No call to the backend.
    Recall,
}

impl Account {
    /// For each of a batch, the outputs that it spends or pledges. It may take them from those before it.
    pub async fn resolve_spent(&self, batch: &[&Transaction], effort: Effort) -> Result<Vec<Resolved>, ChainError> {
        let spent_by = |tx: &Transaction| [tx.body().inputs.as_slice(), &tx.body().collateral].concat();
        let (mut all, mut from_outside, mut earlier) =
            (Vec::new(), BTreeSet::new(), BTreeMap::<TxId, &Transaction>::new());
        for tx in batch {
            let (mut resolved, mut missing) = (Resolved::default(), spent_by(tx).into_iter().collect());
            take_found(&mut missing, &mut resolved, |reference| {
                earlier.get(&reference.transaction)?.output_at(reference).cloned()
            });
            from_outside.extend(&missing);
            all.push((resolved, missing));
            earlier.insert(tx.id(), tx);
        }

        // One round of requests serves the whole batch.
        let mut found = Resolved::default();
        self.resolve_missing(from_outside, &[], &mut found, effort).await?;
        let complete = |(mut resolved, mut missing): (Resolved, BTreeSet<OutputRef>)| {
            resolved.unverified = missing.iter().filter(|input| found.unverified.contains(input)).copied().collect();
            take_found(&mut missing, &mut resolved, |reference| found.outputs.get(reference).cloned());
            resolved
        };
        Ok(all.into_iter().map(complete).collect())
    }

    /// Adds what can be found of `references` to `resolved`. `earlier` are transactions that are not sent yet.
    pub async fn resolve(
        &self,
        references: &[OutputRef],
        earlier: &[&Transaction],
        resolved: &mut Resolved,
    ) -> Result<(), ChainError> {
        let missing: BTreeSet<_> =
            references.iter().filter(|reference| !resolved.outputs.contains_key(reference)).copied().collect();
        self.resolve_missing(missing, earlier, resolved, Effort::Verify).await
    }

    async fn resolve_missing(
        &self,
        mut missing: BTreeSet<OutputRef>,
        earlier: &[&Transaction],
        resolved: &mut Resolved,
        effort: Effort,
    ) -> Result<(), ChainError> {
        if missing.is_empty() {
            return Ok(());
        }
        self.restore().await?;
        self.restore_signed().await;
        take_found(&mut missing, resolved, |reference| self.known_output(reference, earlier));
        let makers_of = |missing: &BTreeSet<OutputRef>| -> Vec<TxId> {
            missing.iter().map(|reference| reference.transaction).collect::<BTreeSet<_>>().into_iter().collect()
        };
        let cached = self.cached_bytes(&makers_of(&missing)).await;
        take_made(&mut missing, resolved, &cached);

        let index = self.backend.index().filter(|_| effort != Effort::Recall);
        if effort == Effort::Recall || effort == Effort::Find && index.is_some() {
            self.take_listed(&mut missing, resolved);
        }
        let mut failure = None;
        if let Some(index) = index.filter(|_| !missing.is_empty()) {
            match self.fetch_bytes(index, &makers_of(&missing), false).await {
                Ok(fetched) => take_made(&mut missing, resolved, &fetched),
                Err(error) => failure = Some(error),
            }
            // A server may have pruned the transaction, or be out of reach.
            self.take_listed(&mut missing, resolved);
        }
        if missing.is_empty() || effort == Effort::Recall {
            return Ok(());
        }
        if let Some(error) = failure {
            return Err(error);
        }
        for utxo in self.backend.resolve(&missing.iter().copied().collect::<Vec<_>>()).await? {
            if missing.contains(&utxo.reference) {
                resolved.unverified.insert(utxo.reference);
                resolved.outputs.insert(utxo.reference, utxo.output);
            }
        }
        Ok(())
    }

    /// From a transaction that is not on chain, or was not when we had it.
    pub(super) fn known_output(&self, reference: &OutputRef, earlier: &[&Transaction]) -> Option<Output> {
        let in_flight = || self.journal.borrow().get(reference.transaction)?.transaction.output_at(reference).cloned();
        (earlier.iter().find_map(|tx| tx.output_at(reference).cloned()))
            .or_else(in_flight)
            .or_else(|| self.signed.borrow().output_at(reference).cloned())
    }

    /// Those that the account holds, or held when a transaction in the journal took them.
    fn take_listed(&self, missing: &mut BTreeSet<OutputRef>, resolved: &mut Resolved) {
        let (before, journal) = (missing.clone(), self.journal.borrow());
        take_found(missing, resolved, |reference| {
            Some(self.read_state(|state| state.outputs().get(reference).cloned())??.output)
        });
        for utxo in journal.entries().flat_map(|entry| &entry.inputs).filter(|utxo| missing.remove(&utxo.reference)) {
            resolved.outputs.insert(utxo.reference, utxo.output.clone());
        }
        resolved.unverified.extend(before.difference(missing));
    }
}

/// Where the bytes have no such output, they prove that it does not exist, whatever the backend would say.
fn take_made(missing: &mut BTreeSet<OutputRef>, resolved: &mut Resolved, makers: &BytesById) {
    let made: BTreeMap<TxId, Vec<Output>> = makers.values().filter_map(|bytes| outputs_of(bytes).ok()).collect();
    take_found(missing, resolved, |reference| reference.pick(made.get(&reference.transaction)?).cloned());
    missing.retain(|reference| !made.contains_key(&reference.transaction));
}

fn take_found(
    missing: &mut BTreeSet<OutputRef>,
    resolved: &mut Resolved,
    mut find: impl FnMut(&OutputRef) -> Option<Output>,
) {
    missing.retain(|reference| find(reference).map(|output| resolved.outputs.insert(*reference, output)).is_none());
}
