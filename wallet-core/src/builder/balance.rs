//! For one choice of inputs: the fee, the change and the collateral, which each depend on the others.

use std::collections::BTreeSet;

use super::chain_view::ChainView;
use super::change::{check_lovelace, check_value_sizes, minimum_change, with_spare_lovelace};
use super::collateral::{Collateral, CollateralOptions};
use super::encode::{Choices, encode};
use super::partial_body::PartialBody;
use super::witness_plan::WitnessPlan;
use super::witness_set::size_of_signatures;
use super::{BuildError, Draft, Result};
use crate::ledger::{MAX_REFERENCE_SCRIPT_BYTES, Output, Script, Utxo, Value};

/// More than any output of ADA alone must hold.
const DUST_BOUND: i128 = 5_000_000;

#[derive(Clone, Copy)]
pub(super) struct Balancer<'a> {
    pub draft: &'a Draft,
    pub chain: &'a ChainView,
    pub partial_body: &'a PartialBody,
    pub witness_plan: &'a WitnessPlan,
    pub collateral_options: Option<&'a CollateralOptions<'a>>,
}

/// What may become of ADA that is left over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Leftover {
    ToChange,
    /// The fee takes it, where it is too little for an output.
    ToFee,
}

/// A balanced transaction, and the outputs that were chosen for it.
pub(super) struct Selection {
    pub bytes: Vec<u8>,
    pub fee: u64,
    /// How much of the fee is more than was needed.
    pub excess: u64,
    /// The selected inputs, and the collateral.
    pub selected: Vec<Utxo>,
    pub collateral: Vec<Utxo>,
}

impl Balancer<'_> {
    /// Fails with `Short` where more inputs could help.
    pub fn balance(&self, selected: &[&Utxo], leftover: Leftover) -> Result<Selection> {
        let outcome = self.balance_with(selected, leftover);
        // Inputs that pay to within a few bytes' worth leave no dust, and need no change.
        if let Err(BuildError::Short(short)) = &outcome
            && leftover == Leftover::ToChange
            && short.lovelace < DUST_BOUND
            && let Ok(exact) = self.balance_with(selected, Leftover::ToFee)
            && exact.excess <= self.fee_tolerance()
            && !self.draft.spends_everything
        {
            return Ok(exact);
        }
        outcome
    }

    /// What a number that crosses one of CBOR's widths can add to a fee.
    fn fee_tolerance(&self) -> u64 {
        self.chain.parameters.fee_per_byte.saturating_mul(4)
    }

    fn balance_with(&self, selected: &[&Utxo], leftover: Leftover) -> Result<Selection> {
        let (partial_body, parameters) = (self.partial_body, &self.chain.parameters);
        let mut surplus = partial_body.surplus.clone();
        for utxo in selected {
            surplus += utxo.output.value();
        }
        let inputs: BTreeSet<_> =
            partial_body.inputs.iter().copied().chain(selected.iter().map(|utxo| utxo.reference)).collect();
        let mut missing = surplus.losses();
        if !missing.is_ada_only() || inputs.is_empty() {
            missing.lovelace += i128::from(parameters.fee_fixed.max(1)) * i128::from(inputs.is_empty());
            return Err(BuildError::Short(missing));
        }

        check_lovelace(surplus.lovelace)?;

        let scripts = self.reference_scripts(selected)?;
        let witnesses =
            self.witness_plan.witness_set(&inputs, &scripts.iter().map(|script| script.hash()).collect(), parameters);
        let script_bytes = scripts.iter().map(|script| script.bytes.len() as u64).sum();
        let budget = self.witness_plan.redeemers.iter().map(|redeemer| redeemer.budget).sum();
        let least_change = minimum_change(&self.chain.change_address, &surplus, parameters);
        let least_change_lovelace: i128 = least_change.iter().map(|output| output.value().lovelace).sum();

        // The fee rises until it suffices. It comes down once at most, where a change of collateral left it too high.
        let (mut fee, mut collateral): (u64, Option<Collateral>) =
            (parameters.fee_fixed.max(self.draft.minimum_fee), None);
        let (mut makes_change, mut was_lowered) = (true, false);
        loop {
            let spare = surplus.lovelace - i128::from(fee) - least_change_lovelace;
            let is_all_fee = surplus.is_ada_only() && spare < 0 && leftover == Leftover::ToFee;
            if is_all_fee && makes_change {
                (makes_change, fee) = (false, u64::try_from(surplus.lovelace).unwrap_or(0));
            }
            let change = if makes_change {
                with_spare_lovelace(least_change.clone(), spare.max(0), parameters)
            } else {
                Vec::new()
            };
            let kept = collateral.take();
            collateral = self.collateral_options.map(|options| options.covering(fee, kept, was_lowered)).transpose()?;

            let bytes = encode(
                partial_body,
                &Choices { inputs: &inputs, change: &change, fee, collateral: collateral.as_ref() },
                &witnesses,
            );
            let collateral_inputs = collateral.iter().flat_map(|collateral| &collateral.utxos);
            let size = bytes.len()
                + size_of_signatures(
                    self.witness_plan
                        .signature_count(selected.iter().chain(collateral_inputs).map(|utxo| &utxo.output)),
                );
            let minimum_fee = parameters
                .minimum_fee(size, budget, script_bytes)
                .saturating_add(self.draft.fee_padding)
                .max(self.draft.minimum_fee);
            if minimum_fee > fee && makes_change {
                fee = minimum_fee;
                continue;
            }

            if fee.saturating_sub(minimum_fee) > self.fee_tolerance() && makes_change && !was_lowered {
                (fee, was_lowered) = (minimum_fee, true);
                continue;
            }

            check_size(size, parameters.max_transaction_bytes)?;
            check_value_sizes(&change, "The parameters' maxValSize leaves no room for change.", parameters)?;
            // The spare ADA can widen an amount, and so raise its output's minimum.
            let below_minimum =
                |output: &Output| (parameters.minimum_lovelace(output) - output.value().lovelace).max(0);
            let short = match makes_change {
                true => change.iter().map(below_minimum).sum::<i128>() - spare.min(0),
                false => i128::from(minimum_fee) - surplus.lovelace,
            };
            if short > 0 {
                return Err(BuildError::Short(Value::from_lovelace(short)));
            }
            let owned = |utxos: &[&Utxo]| utxos.iter().copied().cloned().collect();
            return Ok(Selection {
                bytes,
                fee,
                excess: fee.saturating_sub(minimum_fee),
                selected: owned(selected),
                collateral: collateral.map(|collateral| owned(&collateral.utxos)).unwrap_or_default(),
            });
        }
    }

    /// Those on spent outputs are paid for as well as those on referenced ones, used or not.
    fn reference_scripts<'a>(&'a self, selected: &[&'a Utxo]) -> Result<Vec<&'a Script>> {
        let named = self
            .partial_body
            .inputs
            .iter()
            .chain(&self.partial_body.reference_inputs)
            .filter_map(|reference| self.chain.resolved.get(reference));
        let scripts: Vec<_> =
            named.chain(selected.iter().map(|utxo| &utxo.output)).filter_map(Output::script).collect();
        let size = scripts.iter().map(|script| script.bytes.len() as u64).sum();
        if size > MAX_REFERENCE_SCRIPT_BYTES {
            let (what, advice) = ("The reference scripts, in bytes,", "Spend or refer to fewer of them.");
            return Err(BuildError::OverLimit { what, size, limit: MAX_REFERENCE_SCRIPT_BYTES, advice });
        }
        if size > 0 && self.chain.parameters.reference_script_price.is_none() {
            return Err("The parameters lack minFeeRefScriptCostPerByte, which a reference script needs.".into());
        }
        Ok(scripts)
    }
}

fn check_size(size: usize, limit: u64) -> Result<()> {
    let advice =
        "Do less in one transaction, refer to scripts instead of attaching them, or merge small outputs first.";
    if size as u64 > limit {
        Err(BuildError::OverLimit { what: "The transaction's size, in bytes,", size: size as u64, limit, advice })
    } else {
        Ok(())
    }
}
