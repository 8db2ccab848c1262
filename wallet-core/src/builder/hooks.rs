//! Where a caller's own code takes part in building.

use std::rc::Rc;

use async_trait::async_trait;

use super::Result;
use crate::host::Evaluator;
use crate::ledger::{Budget, OutputRef, Purpose, Transaction, Utxo, Value};
use crate::signing::Inputs;

/// A transaction that is balanced, with its inputs in the ledger's order.
pub struct Balanced {
    pub tx: Transaction,
    /// Its inputs, collateral and reference inputs.
    pub inputs: Inputs,
}

#[async_trait(?Send)]
pub trait DelayedRedeemer {
    /// Gives Plutus data as CBOR. It is asked again whenever the transaction changes.
    async fn redeemer(&self, balanced: &Balanced) -> Result<Vec<u8>>;
}

#[async_trait(?Send)]
pub trait CoinSelector {
    /// Picks some of `candidates` towards `needed`. It is asked again if their fee or change calls for more.
    async fn select(&self, candidates: &[&Utxo], needed: &Value) -> Result<Vec<OutputRef>>;
}

#[async_trait(?Send)]
pub trait OutsideEvaluator {
    async fn budgets(&self, balanced: &Balanced) -> Result<Vec<(Purpose, u64, Budget)>>;
}

#[derive(Clone)]
pub struct Hooks {
    pub evaluator: Rc<dyn Evaluator>,
    /// Used in place of `evaluator`.
    pub outside_evaluator: Option<Rc<dyn OutsideEvaluator>>,
    pub selector: Option<Rc<dyn CoinSelector>>,
}
