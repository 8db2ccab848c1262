//! Finds the outputs that a transaction spends or refers to.

use std::collections::{BTreeMap, BTreeSet};

use super::Account;
use crate::chain::{ChainError, verified_outputs};
use crate::collections::Gather;
use crate::ledger::{Output, OutputRef, Transaction};
use crate::signing::Inputs;

const VERIFIED_OUTPUTS_KEPT: usize = 4096;

/// Outputs read from bytes that hash to their transaction's id. That holds for ever, whatever the chain does.
pub(super) type VerifiedOutputs = BTreeMap<OutputRef, Output>;

#[derive(Debug, Clone, Default)]
pub struct Resolved {
    pub outputs: Inputs,
    /// Those of them that rest on the backend's word.
    pub unverified: BTreeSet<OutputRef>,
}

impl Account {
    /// For each of a batch, the outputs that it spends or pledges. It may take them from those before it.
    pub async fn resolve_spent(&self, batch: &[&Transaction]) -> Result<Vec<Resolved>, ChainError> {
        let spent_by = |tx: &Transaction| [tx.body().inputs.as_slice(), &tx.body().collateral].concat();
        let (mut all, mut from_outside) = (Vec::new(), BTreeSet::new());
        for (position, tx) in batch.iter().enumerate() {
            let (mut resolved, mut missing) = (Resolved::default(), spent_by(tx).into_iter().into_set());
            let earlier = batch.split_at(position).0;
            take_found(&mut missing, &mut resolved, |reference| {
                earlier.iter().find_map(|tx| tx.output_at(reference)).cloned()
            });
            from_outside.extend(&missing);
            all.push((resolved, missing));
        }

        // One round of requests serves the whole batch.
        let mut found = Resolved::default();
        self.resolve_missing(from_outside, &[], &mut found).await?;
        let complete = |(mut resolved, mut missing): (Resolved, BTreeSet<OutputRef>)| {
            resolved.unverified = missing.iter().filter(|input| found.unverified.contains(input)).copied().into_set();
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
        let missing =
            references.iter().filter(|reference| !resolved.outputs.contains_key(reference)).copied().into_set();
        self.resolve_missing(missing, earlier, resolved).await
    }

    async fn resolve_missing(
        &self,
        mut missing: BTreeSet<OutputRef>,
        earlier: &[&Transaction],
        resolved: &mut Resolved,
    ) -> Result<(), ChainError> {
        self.restore().await?;
        take_found(&mut missing, resolved, |reference| self.known_output(reference, earlier));

        if let Some(index) = self.backend.index().filter(|_| !missing.is_empty()) {
            let made =
                verified_outputs(index, missing.iter().map(|reference| reference.transaction).into_set()).await?;
            let mut verified = self.verified.borrow_mut();
            if verified.len() > VERIFIED_OUTPUTS_KEPT {
                verified.clear();
            }
            take_found(&mut missing, resolved, |reference| {
                let output = reference.pick(made.get(&reference.transaction)?)?;
                verified.insert(*reference, output.clone());
                Some(output.clone())
            });
            // The bytes prove that these do not exist, whatever the backend would say.
            missing.retain(|reference| !made.contains_key(&reference.transaction));
        }

        if !missing.is_empty() {
            for utxo in self.backend.resolve(&missing.iter().copied().collect::<Vec<_>>()).await? {
                if missing.contains(&utxo.reference) {
                    resolved.unverified.insert(utxo.reference);
                    resolved.outputs.insert(utxo.reference, utxo.output);
                }
            }
        }
        Ok(())
    }

    pub(super) fn known_output(&self, reference: &OutputRef, earlier: &[&Transaction]) -> Option<Output> {
        let submitted = self.submitted.borrow();
        let unconfirmed =
            earlier.iter().copied().chain(submitted.transactions()).find_map(|tx| tx.output_at(reference).cloned());
        unconfirmed
            .or_else(|| self.verified.borrow().get(reference).cloned())
            .or_else(|| self.signed.borrow().output_at(reference).cloned())
    }
}

fn take_found(
    missing: &mut BTreeSet<OutputRef>,
    resolved: &mut Resolved,
    mut find: impl FnMut(&OutputRef) -> Option<Output>,
) {
    missing.retain(|reference| find(reference).map(|output| resolved.outputs.insert(*reference, output)).is_none());
}
