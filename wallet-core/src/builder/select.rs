//! Chooses the inputs.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::balance::{Balancer, Leftover, Selection};
use super::ranking::{Attachments, effective_value, largest_first};
use super::{BuildError, CoinSelector, Result};
use crate::ledger::{Utxo, Value};

/// With more inputs than this, a choice that includes outputs with tokens may well be cheaper.
const FEW_INPUTS: usize = 4;

impl<'a> Balancer<'a> {
    /// Adds to `chosen` from `candidates`. Dust goes to the fee only where no further input can make change of it,
    /// and an output with a datum or a script is taken only where plain ones cannot pay at all.
    pub fn select(&self, chosen: &[&'a Utxo], candidates: &[&'a Utxo]) -> Result<Selection> {
        let plain_among = |utxos: &[&'a Utxo]| {
            let mut plain = utxos.to_vec();
            plain.retain(|utxo| utxo.output.is_plain());
            plain
        };
        let needs_other_inputs =
            |outcome: &Result<Selection>| matches!(outcome, Err(BuildError::Short(_) | BuildError::OverLimit { .. }));
        let outcome = self.select_among(chosen, plain_among(candidates));
        if !needs_other_inputs(&outcome) || candidates.iter().all(|utxo| utxo.output.is_plain()) {
            return outcome;
        }

        // First only for the tokens that they hold; then for ADA too, scripts last; and last to save room.
        let mut rest = candidates.to_vec();
        let with_tokens = self.with_tokens(chosen, &mut rest);
        let mut outcome = self.select_among(&with_tokens, plain_among(&rest));
        if needs_other_inputs(&outcome) {
            let parameters = &self.chain.parameters;
            rest.sort_by_cached_key(|utxo| (Attachments::of(utxo), Reverse(effective_value(utxo, parameters))));
            outcome = self.fill(&with_tokens, rest.into_iter(), Leftover::ToChange);
        }
        if needs_other_inputs(&outcome) { self.select_among(chosen, candidates.to_vec()) } else { outcome }
    }

    /// Covers the tokens, and then the ADA largest first: from outputs of ADA alone where a few of those will do.
    fn select_among(&self, chosen: &[&'a Utxo], mut rest: Vec<&'a Utxo>) -> Result<Selection> {
        let chosen = self.with_tokens(chosen, &mut rest);
        let mut ada_only = rest.clone();
        ada_only.retain(|utxo| utxo.output.value().is_ada_only());
        let fill_from =
            |utxos: &[&'a Utxo], leftover| self.fill(&chosen, largest_first(utxos, &self.chain.parameters), leftover);

        let mut best = fill_from(&ada_only, Leftover::ToChange);
        let is_good = matches!(&best, Ok(selection) if selection.selected.len() <= chosen.len() + FEW_INPUTS);
        if !is_good && ada_only.len() < rest.len() {
            best = better(best, fill_from(&rest, Leftover::ToChange));
        }
        if best.is_err() && !self.draft.spends_everything {
            best = better(best, fill_from(&ada_only, Leftover::ToFee));
        }
        best.map_err(|error| self.root_cause(error, &chosen, &rest))
    }

    /// Moves outputs from `rest` until each token is covered: one that suffices if there is one, else the richest.
    fn with_tokens(&self, chosen: &[&'a Utxo], rest: &mut Vec<&'a Utxo>) -> Vec<&'a Utxo> {
        let (mut chosen, mut surplus) = (chosen.to_vec(), self.partial_body.surplus.clone());
        for utxo in &chosen {
            surplus += utxo.output.value();
        }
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
            holders.sort_by_cached_key(|utxo| {
                let covered = utxo.output.value().quantity_of(asset).min(short);
                let lovelace = effective_value(utxo, &self.chain.parameters);
                (Attachments::of(utxo), Reverse(covered), utxo.output.as_bytes().len(), Reverse(lovelace))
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
    fn fill(&self, chosen: &[&'a Utxo], rest: impl Iterator<Item = &'a Utxo>, leftover: Leftover) -> Result<Selection> {
        let (mut chosen, mut rest) = (chosen.to_vec(), rest.peekable());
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
        surplus += &self.partial_body.surplus;
        surplus.lovelace -= i128::from(self.chain.parameters.fee_fixed);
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
    ) -> Result<Selection> {
        let (mut chosen, mut rest) = (chosen.to_vec(), candidates.to_vec());
        loop {
            let needed = match self.balance(&chosen, Leftover::ToChange) {
                Err(BuildError::Short(needed)) => needed,
                outcome => return outcome,
            };
            let picked = if rest.is_empty() { Vec::new() } else { selector.select(&rest, &needed).await? };
            let before = chosen.len();
            chosen.extend(rest.extract_if(.., |utxo| picked.contains(&utxo.reference)));
            if chosen.len() == before {
                return self.balance(&chosen, Leftover::ToFee);
            }
        }
    }
}

/// The cheaper of two attempts, or the one that came nearer.
fn better(first: Result<Selection>, second: Result<Selection>) -> Result<Selection> {
    match (&first, &second) {
        (Ok(a), Ok(b)) if b.fee < a.fee => second,
        (Err(BuildError::Short(a)), Err(BuildError::Short(b))) if b.lovelace < a.lovelace => second,
        (Err(BuildError::Short(_)), Err(BuildError::OverLimit { .. })) | (Err(_), Ok(_)) => second,
        _ => first,
    }
}
