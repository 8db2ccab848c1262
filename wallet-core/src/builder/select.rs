//! Chooses the inputs.

use std::collections::BTreeSet;

use super::balance::{Balancer, Layout, Leftover};
use super::{BuildError, CoinSelector, Result};
use crate::ledger::{Parameters, Utxo, Value};

/// With more inputs than this, a choice that includes outputs with tokens may well be cheaper.
const FEW_INPUTS: usize = 4;

/// About what spending an output adds, once its tokens are back in the change.
pub(super) fn spare_lovelace(utxo: &Utxo, parameters: &Parameters) -> i128 {
    let output = &utxo.output;
    let token_bytes = if output.value().is_ada_only() { 0 } else { output.value().to_cbor().len() };
    output.value().lovelace
        - token_bytes as i128 * (i128::from(parameters.lovelace_per_output_byte) + i128::from(parameters.fee_per_byte))
}

/// How much is lost by spending it besides its value: nothing, a datum, or a deployed script.
fn keepsake_rank(utxo: &Utxo) -> (bool, bool) {
    (utxo.output.script().is_some(), utxo.output.datum().is_some())
}

impl<'a> Balancer<'a> {
    /// Adds to `chosen` from `candidates`. Dust goes to the fee only where no further input can make change of it,
    /// and an output with a datum or a script is taken only where plain ones cannot pay at all.
    pub fn select(&self, chosen: &[&'a Utxo], candidates: &[&'a Utxo]) -> Result<Layout> {
        let mut ranked = candidates.to_vec();
        ranked.sort_by_cached_key(|utxo| -spare_lovelace(utxo, &self.funds.parameters));
        let plain: Vec<_> = ranked.iter().copied().filter(|utxo| utxo.output.is_plain()).collect();
        let is_wanting =
            |outcome: &Result<Layout>| matches!(outcome, Err(BuildError::Short(_) | BuildError::OverLimit { .. }));
        let outcome = self.select_among(chosen, &plain);
        if !is_wanting(&outcome) || plain.len() == ranked.len() {
            return outcome;
        }

        // First only for the tokens that they hold; then for ADA too, scripts last; and last to save room.
        let mut rest = ranked.clone();
        let with_tokens = self.with_tokens(chosen, &mut rest);
        rest.sort_by_cached_key(|utxo| keepsake_rank(utxo));
        let mut outcome =
            self.select_among(&with_tokens, rest.split_at(rest.partition_point(|utxo| utxo.output.is_plain())).0);
        if is_wanting(&outcome) {
            outcome = self.fill(&with_tokens, &rest, Leftover::Change);
        }
        if is_wanting(&outcome) { self.select_among(chosen, &ranked) } else { outcome }
    }

    fn select_among(&self, chosen: &[&'a Utxo], ranked: &[&'a Utxo]) -> Result<Layout> {
        let mut rest = ranked.to_vec();
        let chosen = self.with_tokens(chosen, &mut rest);
        let ada_only: Vec<_> = rest.iter().copied().filter(|utxo| utxo.output.value().is_ada_only()).collect();

        let mut best = self.fill(&chosen, &ada_only, Leftover::Change);
        let is_good = matches!(&best, Ok(layout) if layout.selected.len() <= chosen.len() + FEW_INPUTS);
        if !is_good && ada_only.len() < rest.len() {
            best = better(best, self.fill(&chosen, &rest, Leftover::Change));
        }
        if best.is_err() && !self.draft.spends_everything {
            best = better(best, self.fill(&chosen, &ada_only, Leftover::Dust));
        }
        best.map_err(|error| self.root_cause(error, &chosen, &rest))
    }

    /// Moves outputs from `rest` until each token is covered: one that suffices if there is one, else the richest.
    fn with_tokens(&self, chosen: &[&'a Utxo], rest: &mut Vec<&'a Utxo>) -> Vec<&'a Utxo> {
        let (mut chosen, mut surplus) = (chosen.to_vec(), self.outline.surplus.clone());
        chosen.iter().for_each(|utxo| surplus += utxo.output.value());
        let lacking = surplus.losses();
        if lacking.is_ada_only() {
            return chosen;
        }
        // Found in one pass, so that a large wallet is not searched again for each token.
        let holds_any = |utxo: &&Utxo| utxo.output.value().assets().any(|(asset, _)| lacking.quantity_of(asset) > 0);
        let useful: Vec<_> = rest.iter().copied().filter(holds_any).collect();
        let mut taken = BTreeSet::new();
        for (asset, _) in lacking.assets() {
            let mut holders: Vec<_> =
                useful.iter().copied().filter(|utxo| utxo.output.value().quantity_of(asset) > 0).collect();
            let short = -surplus.quantity_of(asset);
            holders.sort_by_key(|utxo| {
                (keepsake_rank(utxo), -utxo.output.value().quantity_of(asset).min(short), utxo.output.as_bytes().len())
            });
            for holder in holders {
                if surplus.quantity_of(asset) < 0 && taken.insert(holder.reference) {
                    surplus += holder.output.value();
                    chosen.push(holder);
                }
            }
        }
        rest.retain(|utxo| !taken.contains(&utxo.reference));
        chosen
    }

    /// Takes from the front of `rest` until the transaction balances.
    fn fill(&self, chosen: &[&'a Utxo], rest: &[&'a Utxo], leftover: Leftover) -> Result<Layout> {
        let (mut chosen, mut rest) = (chosen.to_vec(), rest.iter().copied().peekable());
        loop {
            let mut short = match self.balance(&chosen, leftover) {
                Err(BuildError::Short(short)) if short.is_ada_only() && rest.peek().is_some() => short.lovelace,
                outcome => return outcome,
            };
            // Whole amounts are counted, so that no more is taken than the next attempt can show to be needed.
            while short > 0
                && let Some(next) = rest.next()
            {
                short -= next.output.value().lovelace;
                chosen.push(next);
            }
        }
    }

    /// A transaction also grows too large when the funds would not do anyway, and then those are what to speak of.
    fn root_cause(&self, error: BuildError, chosen: &[&Utxo], rest: &[&Utxo]) -> BuildError {
        let mut surplus: Value = chosen.iter().chain(rest).map(|utxo| utxo.output.value()).sum();
        surplus += &self.outline.surplus;
        surplus.lovelace -= i128::from(self.funds.parameters.fee_fixed);
        let missing = surplus.losses();
        match error {
            BuildError::Short(short) if short.is_ada_only() => BuildError::Short(short),
            BuildError::Short(_) | BuildError::OverLimit { .. } | BuildError::NoCollateral(_) if !missing.is_zero() => {
                BuildError::Short(missing)
            }
            other => other,
        }
    }

    pub async fn select_with(
        &self,
        selector: &dyn CoinSelector,
        chosen: &[&'a Utxo],
        candidates: &[&'a Utxo],
    ) -> Result<Layout> {
        let (mut chosen, mut rest) = (chosen.to_vec(), candidates.to_vec());
        loop {
            let needed = match self.balance(&chosen, Leftover::Change) {
                Err(BuildError::Short(needed)) => needed,
                outcome => return outcome,
            };
            let picked = if rest.is_empty() { Vec::new() } else { selector.select(&rest, &needed).await? };
            let before = chosen.len();
            chosen.extend(rest.extract_if(.., |utxo| picked.contains(&utxo.reference)));
            if chosen.len() == before {
                return self.balance(&chosen, Leftover::Dust);
            }
        }
    }
}

/// The cheaper of two attempts, or the one that came nearer.
fn better(first: Result<Layout>, second: Result<Layout>) -> Result<Layout> {
    match (&first, &second) {
        (Ok(a), Ok(b)) if b.fee < a.fee => second,
        (Err(BuildError::Short(a)), Err(BuildError::Short(b))) if b.lovelace < a.lovelace => second,
        (Err(BuildError::Short(_)), Err(BuildError::OverLimit { .. })) | (Err(_), Ok(_)) => second,
        _ => first,
    }
}
