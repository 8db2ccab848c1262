//! Merges small outputs, and makes one that suits as collateral.
//!
//! Each step is chosen from the outputs that the steps before it leave, until none gains anything. So a second run,
//! which starts from those same outputs, finds nothing to do.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::sweep::{Builder, INPUTS_AT_ONCE, spending_only};
use super::{BuildContext, Result};
use crate::builder::{BuildError, Draft, Payment, doubted_inputs};
use crate::cip30::{MAX_BATCH, collateral_among};
use crate::ledger::{Address, Output, Transaction, Utxo, Value};

const COLLATERAL: i128 = 5_000_000;
/// More outputs than this may not fit one transaction, with a signature each. They are then merged whatever their size.
const CROWD: usize = 100;

/// Whether a dApp that asks for the usual collateral finds it.
pub fn has_usual_collateral(utxos: &[Utxo]) -> bool {
    collateral_among(utxos, COLLATERAL as u64).is_some()
}

/// The transactions to be submitted in this order. None if all is tidy.
pub async fn build_tidying(context: &BuildContext) -> Result<Vec<Transaction>> {
    let (holdings, doubted) = (context.account.known_holdings().await?, doubted_inputs(&context.account));
    let free = holdings.utxos().iter().filter(|utxo| !doubted.contains(&utxo.reference));
    let home = context.account.keyring().main_address();
    tidy(context, &home, free.cloned().collect()).await
}

pub(super) async fn tidy(builder: &impl Builder, home: &Address, mut utxos: Vec<Utxo>) -> Result<Vec<Transaction>> {
    utxos.retain(|utxo| utxo.output.is_plain());
    let (mut transactions, mut was_crowded) = (Vec::new(), false);
    while transactions.len() < MAX_BATCH {
        was_crowded |= utxos.iter().filter(|utxo| utxo.output.value().is_ada_only() && !is_small(utxo)).count() > CROWD;
        let step = match next_step(builder, home, &utxos, was_crowded).await? {
            None if was_crowded => next_step(builder, home, &utxos, false).await?,
            step => step,
        };
        let Some(tx) = step else { break };
        let spent: BTreeSet<_> = tx.spent().iter().collect();
        utxos.retain(|utxo| !spent.contains(&utxo.reference));
        utxos.extend(tx.produced());
        transactions.push(tx);
    }
    Ok(transactions)
}

fn is_small(utxo: &Utxo) -> bool {
    utxo.output.value().lovelace < COLLATERAL
}

pub(super) fn suits_as_collateral(output: &Output) -> bool {
    output.value().is_ada_only() && (COLLATERAL..2 * COLLATERAL).contains(&output.value().lovelace)
}

async fn next_step(
    builder: &impl Builder,
    home: &Address,
    utxos: &[Utxo],
    merges_large: bool,
) -> Result<Option<Transaction>> {
    let kept = utxos.iter().filter(|utxo| suits_as_collateral(&utxo.output));
    let kept = kept.map(|utxo| (utxo.output.value().lovelace, utxo.reference)).min().map(|(_, reference)| reference);
    let mut helpers: Vec<_> = utxos.iter().filter(|utxo| Some(utxo.reference) != kept).collect();
    helpers.sort_by_key(|Utxo { reference, output }| {
        (!output.value().is_ada_only(), Reverse(output.value().lovelace), *reference)
    });
    let mut merged = helpers.clone();
    merged.retain(|utxo| is_small(utxo) || merges_large && utxo.output.value().is_ada_only());
    // The lightest gain the most, so if they gain nothing, others need not be tried.
    merged.sort_by_key(|utxo| utxo.output.as_bytes().len());
    merged.truncate(INPUTS_AT_ONCE);

    let merging = match merged.len() {
        0 | 1 => None,
        _ => merge(builder, &merged, &helpers, &[]).await?,
    };
    if kept.is_some() || merging.iter().flat_map(|tx| &tx.body().outputs).any(suits_as_collateral) {
        return Ok(merging);
    }
    let collateral = [Payment::of(home, Value::from_lovelace(COLLATERAL))];
    match merge(builder, &merged, &helpers, &collateral).await?.or(merging) {
        None => merge(builder, &[], &helpers, &collateral).await,
        step => Ok(step),
    }
}

/// Spends as many of `merged` as fit, and such `helpers` as the payments and the fee call for.
/// `None` if that cannot be paid for, or if several outputs would not become fewer.
async fn merge(
    builder: &impl Builder,
    mut merged: &[&Utxo],
    helpers: &[&Utxo],
    payments: &[Payment],
) -> Result<Option<Transaction>> {
    loop {
        match with_helpers(builder, merged, helpers, payments).await {
            Err(BuildError::OverLimit { .. }) if merged.len() > 2 => {
                merged = merged.split_at(merged.len().div_ceil(2)).0;
            }
            Err(BuildError::OverLimit { .. } | BuildError::Short(_)) => return Ok(None),
            built => {
                let tx = built?;
                let gains = merged.len() < 2 || tx.body().outputs.len() < merged.len() + payments.len();
                return Ok(gains.then_some(tx));
            }
        }
    }
}

async fn with_helpers(
    builder: &impl Builder,
    merged: &[&Utxo],
    helpers: &[&Utxo],
    payments: &[Payment],
) -> Result<Transaction> {
    let taken: BTreeSet<_> = merged.iter().map(|utxo| utxo.reference).collect();
    let mut helpers = helpers.iter().filter(|utxo| !taken.contains(&utxo.reference)).peekable();
    let mut draft = Draft { payments: payments.to_vec(), ..spending_only(merged.iter().copied()) };
    loop {
        let mut short = match builder.build(draft.clone()).await {
            Err(BuildError::Short(short)) if helpers.peek().is_some() => short.lovelace.max(1),
            outcome => return outcome,
        };
        while short > 0
            && let Some(helper) = helpers.next()
        {
            short -= helper.output.value().lovelace;
            draft.inputs.push((*helper).into());
        }
    }
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;
    use crate::account::fixtures::{coin, stranger};

    #[test]
    fn the_usual_collateral_is_five_ada() {
        let has = |lovelace| has_usual_collateral(&[coin(1, &stranger(), lovelace)]);
        assert_eq!((has(4_999_999), has(5_000_000)), (false, true));
    }
}
