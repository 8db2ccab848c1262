//! An account's transactions, the latest first, each with its effect worked out from its bytes.

use std::ops::Range;

use crate::account::Account;
use crate::chain::{Catalogue, ChainError};
use crate::collections::Gather;
use crate::ledger::{Transaction, TxId};
use crate::review::{PastEffect, past_effects};

#[derive(Debug, Clone)]
pub struct Activity {
    pub id: TxId,
    /// `None` while it is pending.
    pub time_ms: Option<u64>,
    /// `None` if the backend withholds its bytes, or they are of a form that Conway no longer has.
    pub effect: Option<PastEffect>,
}

/// Those at these positions, and whether there are more.
pub async fn activity(
    account: &Account,
    catalogue: &dyn Catalogue,
    positions: Range<usize>,
) -> Result<(Vec<Activity>, bool), ChainError> {
    let keys = account.used_payment_keys().await?;
    let confirmed = catalogue.history(&keys, positions.end.saturating_add(1)).await?.into_iter().into_set();
    let mut pending = account.pending_transactions();
    pending.retain(|tx| !confirmed.iter().any(|recorded| recorded.id == tx.id()));

    let all: Vec<_> = pending
        .iter()
        .rev()
        .map(|tx| (tx.id(), None))
        .chain(confirmed.iter().rev().map(|recorded| (recorded.id, Some(recorded.time_ms))))
        .collect();
    let listed: Vec<(TxId, Option<u64>)> = all.iter().copied().take(positions.end).skip(positions.start).collect();
    let wanted: Vec<TxId> = listed.iter().filter(|(_, time)| time.is_some()).map(|(id, _)| *id).collect();
    let fetched = match account.backend().index() {
        Some(index) => index.transactions(&wanted).await?,
        None => Vec::new(),
    };
    // Each is found by the hash of its own bytes, so altered ones are left out.
    let transactions: Vec<_> =
        fetched.into_iter().filter_map(|bytes| Transaction::from_bytes(bytes).ok()).chain(pending).collect();
    let mut effects =
        transactions.iter().map(Transaction::id).zip(past_effects(account, &transactions).await?).into_map();
    Ok((
        listed.into_iter().map(|(id, time_ms)| Activity { id, time_ms, effect: effects.remove(&id) }).collect(),
        all.len() > positions.end,
    ))
}
