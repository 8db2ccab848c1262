//! Spends more outputs than fit one transaction.
//!
//! Each transaction but the last gathers ADA into an output of the account's own, which the next one spends. So if one
//! of them is refused, the account still has the ADA to move what is left.

use std::cmp::Reverse;

use super::{BuildContext, Result};
use crate::builder::{BuildError, Draft, NamedOutput, Payment, minimum_change};
use crate::cip30::MAX_BATCH;
use crate::ledger::{Address, Parameters, Transaction, Utxo, Value};

/// With a few signatures, as many as fit a transaction. Tokens may call for fewer.
pub(super) const INPUTS_AT_ONCE: usize = 400;

/// Completes drafts: for an account, or in tests for outputs in memory.
pub(super) trait Builder {
    async fn build(&self, draft: Draft) -> Result<Transaction>;
}

impl Builder for BuildContext {
    async fn build(&self, draft: Draft) -> Result<Transaction> {
        self.complete(draft).await
    }
}

/// A draft that spends these outputs and no other, and gives no leftover ADA to the fee.
pub(super) fn spending_only<'a>(utxos: impl IntoIterator<Item = &'a Utxo>) -> Draft {
    let inputs = utxos.into_iter().map(NamedOutput::from).collect();
    Draft { inputs, select_from: Some(Vec::new()), spends_everything: true, ..Draft::default() }
}

/// The ADA that an output holds beyond what its tokens need.
pub(super) fn spare_lovelace(Utxo { output, .. }: &Utxo, parameters: &Parameters) -> i128 {
    let value = output.value();
    if value.is_ada_only() { value.lovelace } else { value.lovelace - parameters.minimum_lovelace(output) }
}

pub(super) struct Sweep<'a, B> {
    pub builder: &'a B,
    pub parameters: &'a Parameters,
    /// The tokens that the last transaction pays. They are gathered with the ADA.
    pub wanted: Value,
    /// Where all other tokens go on the way.
    pub tokens_to: &'a Address,
    /// Its certificates and withdrawals go into the first transaction, so that they help to pay for the rest.
    /// An `earlier` transaction of its own comes before all, and its change counts as gathered.
    pub opening: Draft,
}

impl<B: Builder> Sweep<'_, B> {
    /// `finish` makes the last transaction from a draft that spends what was gathered, and from the outputs that are
    /// left. For as long as that is too large, more of them are gathered.
    pub async fn run(
        mut self,
        mut utxos: Vec<Utxo>,
        finish: impl AsyncFn(Draft, &[Utxo]) -> Result<Transaction>,
    ) -> Result<Vec<Transaction>> {
        utxos.sort_by_cached_key(|utxo| Reverse(spare_lovelace(utxo, self.parameters)));
        if let Some((_richest, others)) = utxos.split_first_mut() {
            others.sort_by_cached_key(|utxo| !holds_any(utxo, &self.wanted));
        }
        let mut transactions = self.opening.earlier.clone();
        let mut gathered: Vec<_> = transactions.iter().flat_map(Transaction::produced).collect();
        let mut left = utxos.as_slice();
        while transactions.len() < MAX_BATCH - 1 {
            match finish(self.draft_spending(&gathered), left).await {
                Err(BuildError::OverLimit { .. }) if !left.is_empty() => {}
                last => {
                    transactions.push(last?);
                    return Ok(transactions);
                }
            }
            let (tx, taken) = self.gather(&mut gathered, left).await?;
            transactions.push(tx);
            (left, self.opening) = (left.split_at(taken).1, Draft::default());
        }
        Err(format!("This would take over {MAX_BATCH} transactions. Tidy up first, or send it in parts.").into())
    }

    fn draft_spending(&self, utxos: &[Utxo]) -> Draft {
        let Draft { certificates, withdrawals, earlier, .. } = self.opening.clone();
        Draft { certificates, withdrawals, earlier, ..spending_only(utxos) }
    }

    /// Takes as many as fit from the front of `left`, and says how many.
    async fn gather(&self, gathered: &mut Vec<Utxo>, left: &[Utxo]) -> Result<(Transaction, usize)> {
        let mut count = left.len().min(INPUTS_AT_ONCE);
        loop {
            let inputs = [gathered.as_slice(), left.split_at(count).0].concat();
            let payments = self.passing_on(&inputs);
            let paid = payments.len();
            match self.builder.build(Draft { payments, ..self.draft_spending(&inputs) }).await {
                Err(BuildError::OverLimit { .. }) if count > 1 => count = count * 2 / 3,
                built => {
                    let tx = built?;
                    *gathered = tx.produced().into_iter().skip(paid).collect();
                    return Ok((tx, count));
                }
            }
        }
    }

    fn passing_on(&self, inputs: &[Utxo]) -> Vec<Payment> {
        let mut tokens: Value = inputs.iter().map(|utxo| utxo.output.value()).sum();
        tokens -= &self.wanted;
        let tokens = tokens.gains();
        if tokens.is_ada_only() {
            return Vec::new();
        }
        let outputs = minimum_change(self.tokens_to, &tokens, self.parameters);
        outputs.iter().map(|output| Payment::of(self.tokens_to, output.value().clone())).collect()
    }
}

pub(super) fn holds_any(utxo: &Utxo, tokens: &Value) -> bool {
    utxo.output.value().assets().any(|(asset, _)| tokens.quantity_of(asset) > 0)
}

/// Adds the outputs to the draft's inputs. Where they are sure not to fit, that is said without building it.
pub(super) fn also_spending(mut draft: Draft, utxos: &[Utxo]) -> Result<Draft> {
    if utxos.len() > INPUTS_AT_ONCE {
        let (size, limit) = (utxos.len() as u64, INPUTS_AT_ONCE as u64);
        return Err(BuildError::OverLimit { what: "The inputs", size, limit, advice: "Spend fewer at once." });
    }
    draft.inputs.extend(utxos.iter().map(NamedOutput::from));
    Ok(draft)
}
