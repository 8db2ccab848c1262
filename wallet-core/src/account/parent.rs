//! An account in a Hydra head, and the same account on the head's parent chain.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Account;
use crate::chain::ChainError;
use crate::ledger::{OutputRef, Transaction};

impl Account {
    pub fn parent(&self) -> Option<&Rc<Account>> {
        self.parent.as_ref()
    }

    /// An input that the parent chain still has, or is about to. A signature is not bound to a head, so whoever got it
    /// could spend that output there, whatever the head says that it holds.
    pub async fn input_unspent_on_parent(&self, batch: &[&Transaction]) -> Result<Option<OutputRef>, ChainError> {
        let Some(parent) = &self.parent else { return Ok(None) };
        let index = parent.backend.index().ok_or_else(|| ChainError::Other(NO_INDEX.into()))?;
        parent.check_network(index).await?;
        parent.restore().await?;
        parent.restore_signed().await;

        let spent_by_batch = batch.iter().flat_map(|tx| tx.body().inputs.iter().chain(&tx.body().collateral));
        let mut inputs: BTreeSet<_> = spent_by_batch.copied().collect();
        let spent = index.spent(&inputs.iter().copied().collect::<Vec<_>>()).await?;
        inputs.retain(|input| !spent.contains(input));
        let inputs: Vec<_> = inputs.into_iter().collect();
        let known = parent.backend.resolve(&inputs).await?;
        Ok(inputs.into_iter().find(|input| {
            known.iter().any(|utxo| utxo.reference == *input) || parent.known_output(input, &[]).is_some()
        }))
    }
}

const NO_INDEX: &str = "The parent chain's backend cannot say which outputs are spent.";
