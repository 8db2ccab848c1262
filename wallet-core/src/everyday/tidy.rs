//! Merges small outputs, and makes one that suits as collateral.

use super::{BuildContext, Result};
use crate::builder::{BuildError, Draft, NamedOutput, Payment};
use crate::cip30::{MAX_BATCH, collateral_among};
use crate::ledger::{Transaction, Utxo, Value};

const COLLATERAL: i128 = 5_000_000;
/// With a signature each, as many as fit a transaction. Tokens may call for fewer.
const INPUTS_AT_ONCE: usize = 300;
/// How many of the richest outputs a merge may draw on, where its own inputs cannot pay.
const HELPERS_AT_ONCE: usize = 50;

/// Whether a dApp that asks for the usual collateral finds it.
pub fn has_usual_collateral(utxos: &[Utxo]) -> bool {
    collateral_among(utxos, COLLATERAL as u64).is_some()
}

/// The transactions to be submitted in this order. None if all is tidy.
pub async fn build_tidying(context: &BuildContext) -> Result<Vec<Transaction>> {
    let holdings = context.account.known_holdings().await?;
    let is_collateral = |utxo: &Utxo| {
        utxo.output.value().is_ada_only() && (COLLATERAL..2 * COLLATERAL).contains(&utxo.output.value().lovelace)
    };
    let plain = || holdings.utxos().iter().filter(|utxo| utxo.output.is_plain());
    let kept = plain().find(|utxo| is_collateral(utxo)).map(|utxo| utxo.reference);
    let named = |utxo: &Utxo| NamedOutput { reference: utxo.reference, output: Some(utxo.output.clone()) };
    let (small, mut large): (Vec<_>, Vec<_>) =
        plain().filter(|utxo| Some(utxo.reference) != kept).partition(|utxo| utxo.output.value().lovelace < COLLATERAL);
    large.sort_by_key(|utxo| (!utxo.output.value().is_ada_only(), -utxo.output.value().lovelace));
    let (mut reserve, mut helpers): (Vec<Utxo>, _) = (large.into_iter().cloned().collect(), Vec::new());

    let (mut earlier, mut left, mut at_once) = (Vec::new(), small.as_slice(), INPUTS_AT_ONCE);
    while left.len() > 1 && earlier.len() < MAX_BATCH - 1 {
        let (merged, rest) = left.split_at(at_once.min(left.len()));
        helpers.extend(reserve.drain(..reserve.len().min(HELPERS_AT_ONCE - helpers.len())));
        let draft = Draft {
            inputs: merged.iter().copied().map(named).collect(),
            select_from: Some(helpers.iter().map(named).collect()),
            ..Draft::default()
        };
        match context.complete(draft).await {
            Err(BuildError::OverLimit { .. }) if merged.len() > 2 => at_once = merged.len().div_ceil(2),
            built => {
                let tx = built?;
                helpers.retain(|utxo| !tx.spent().contains(&utxo.reference));
                reserve.extend(tx.produced());
                earlier.push(tx);
                left = rest;
            }
        }
    }

    if kept.is_none() {
        let address = context.account.keyring().main_address();
        let payment = Payment {
            address,
            value: Value::from_lovelace(COLLATERAL),
            names_lovelace: true,
            datum: None,
            script: None,
        };
        match context.complete(Draft { payments: vec![payment], earlier: earlier.clone(), ..Draft::default() }).await {
            // Merging is still worth doing.
            Err(BuildError::Short(_)) if !earlier.is_empty() => {}
            built => earlier.push(built?),
        }
    }
    Ok(earlier)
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
