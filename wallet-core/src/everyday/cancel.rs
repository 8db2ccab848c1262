//! Stops a transaction that is not on chain yet, by spending one of its inputs back to the account.

use super::{BuildContext, Result};
use crate::builder::{Draft, NamedOutput};
use crate::ledger::{Transaction, TxId, Utxo};

pub async fn build_cancellation(context: &BuildContext, id: TxId) -> Result<Transaction> {
    let holdings = context.account.known_holdings().await?;
    let entry = context.account.journal_entry(id).filter(|entry| entry.can_be_cancelled());
    let entry = entry.ok_or("This transaction can no longer be cancelled. Activity shows what became of it.")?;
    let named = |utxo: &Utxo| NamedOutput { reference: utxo.reference, output: Some(utxo.output.clone()) };

    // What is in flight may be built on the very transaction that this one stops.
    let confirmed = holdings.utxos().iter().filter(|utxo| !holdings.pending.contains(&utxo.reference.transaction));
    let richest = entry.inputs.iter().max_by_key(|utxo| utxo.output.value().lovelace);
    let pool = entry.inputs.iter().chain(confirmed).map(named).collect();
    context
        .complete(Draft {
            inputs: richest.map(named).into_iter().collect(),
            select_from: Some(pool),
            ..Draft::default()
        })
        .await
}
