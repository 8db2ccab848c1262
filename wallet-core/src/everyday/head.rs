//! Moving an amount into a Hydra head, and out of it.
//!
//! Both ways move whole outputs, so a first transaction sets the amount aside in one of its own.

use super::{BuildContext, Result, Sending, build_payment};
use crate::builder::{BuildError, Draft, NamedOutput, Payment};
use crate::chain::Hydra;
use crate::deposit::draft_deposit;
use crate::ledger::{Transaction, Utxo, Value, format_ada};

/// Transactions to be submitted in this order. The last one makes the move.
pub struct Move {
    pub transactions: Vec<Transaction>,
    pub arrives: Value,
    /// For a deposit: from when it can be recovered, if the head does not take it in.
    pub deadline_ms: Option<u64>,
}

/// `parent` works on the parent chain, and `sending` pays the account itself.
pub async fn build_deposit(parent: &BuildContext, head: &Hydra, sending: Sending) -> Result<Move> {
    let (mut transactions, utxo) = set_aside(parent, sending).await?;
    let deposit = draft_deposit(&parent.account, head, std::slice::from_ref(&utxo), None).await;
    let deposit = deposit.map_err(|error| BuildError::from(error.to_string()))?;
    transactions.push(deposit.tx);
    Ok(Move { transactions, arrives: utxo.output.value().clone(), deadline_ms: deposit.deadline_ms })
}

/// `context` works in the head. Every output of a decommit leaves, so it has no change.
pub async fn build_decommit(context: &BuildContext, sending: Sending) -> Result<Move> {
    let parent = context.account.parent().ok_or("This network is not a Hydra head.")?;
    let (mut transactions, Utxo { reference, output }) = set_aside(context, sending).await?;
    let draft = Draft {
        inputs: vec![NamedOutput { reference, output: Some(output) }],
        select_from: Some(Vec::new()),
        ..Draft::default()
    };
    let decommit = context.complete(draft).await?;

    // The head would agree to it, and then never be able to pay it out.
    let (parameters, outputs) = (parent.parameters().await?, &decommit.body().outputs);
    if let Some(low) = outputs.iter().find(|output| output.value().lovelace < parameters.minimum_lovelace(output)) {
        let minimum = format_ada(parameters.minimum_lovelace(low));
        return Err(format!("On the parent chain, this output needs at least {minimum} ADA.").into());
    }
    let arrives = outputs.iter().map(|output| output.value()).sum();
    transactions.push(decommit);
    Ok(Move { transactions, arrives, deadline_ms: None })
}

/// Takes no transaction where an output holds just that amount already.
async fn set_aside(context: &BuildContext, sending: Sending) -> Result<(Vec<Transaction>, Utxo)> {
    let holdings = context.account.known_holdings().await?;
    let is_exact = |utxo: &&Utxo| {
        let is_asked =
            |payment: &Payment| payment.address == *utxo.output.address() && payment.value == *utxo.output.value();
        utxo.output.is_plain() && sending.takes_most.is_none() && sending.payments.iter().all(is_asked)
    };
    if let Some(utxo) = holdings.utxos().iter().find(is_exact) {
        return Ok((Vec::new(), utxo.clone()));
    }
    let transactions = build_payment(context, &sending).await?;
    let utxo = transactions.last().and_then(|tx| tx.produced().into_iter().next()).ok_or("Name an amount.")?;
    Ok((transactions, utxo))
}
