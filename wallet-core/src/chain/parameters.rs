//! The protocol parameters, under Blockfrost's, Koios's, Mesh's and cardano-cli's names.
//!
//! A reply may mix those, or give one figure under two of them, which serde's aliases would refuse.

use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use super::error::{ChainError, Result};
use super::fields::{Decimal, Whole};
use crate::ledger::{Budget, Parameters, Price, ScriptKind};

/// An error names `service` as the sender.
pub fn read_parameters(service: &'static str, json: &Json) -> Result<Parameters> {
    let reply = Reply { service, json };
    let whole = |names: &[&str]| reply.required(names).map(|Whole(number)| number);
    let optional = |names: &[&str]| Ok(reply.optional(names)?.map(|Whole(number)| number));
    let or_zero = |names: &[&str]| optional(names).map(Option::unwrap_or_default);
    let to_price = |Decimal(number)| Price::from_decimal(number);
    Ok(Parameters {
        epoch: or_zero(&["epoch", "epoch_no"])?,
        protocol_version: optional(&[
            "protocol_major_ver",
            "protocol_major",
            "protocolVersion.major",
            "protocolVersion",
        ])?,
        fee_per_byte: whole(&["min_fee_a", "minFeeA", "txFeePerByte"])?,
        fee_fixed: whole(&["min_fee_b", "minFeeB", "txFeeFixed"])?,
        max_transaction_bytes: whole(&["max_tx_size", "maxTxSize"])?,
        max_value_bytes: whole(&["max_val_size", "maxValSize", "maxValueSize"])?,
        lovelace_per_output_byte: whole(&["coins_per_utxo_size", "coinsPerUtxoSize", "utxoCostPerByte"])?,
        stake_deposit: whole(&["key_deposit", "keyDeposit", "stakeAddressDeposit"])?,
        pool_deposit: whole(&["pool_deposit", "poolDeposit", "stakePoolDeposit"])?,
        min_pool_cost: or_zero(&["min_pool_cost", "minPoolCost"])?,
        drep_deposit: optional(&["drep_deposit", "drepDeposit", "dRepDeposit"])?,
        proposal_deposit: optional(&["gov_action_deposit", "govActionDeposit"])?,
        memory_price: reply.required(&["price_mem", "priceMem", "executionUnitPrices.priceMemory"]).map(to_price)?,
        step_price: reply.required(&["price_step", "priceStep", "executionUnitPrices.priceSteps"]).map(to_price)?,
        reference_script_price: reply
            .optional(&["min_fee_ref_script_cost_per_byte", "minFeeRefScriptCostPerByte"])?
            .map(to_price),
        max_budget: Budget {
            memory: whole(&["max_tx_ex_mem", "maxTxExMem", "maxTxExecutionUnits.memory"])?,
            steps: whole(&["max_tx_ex_steps", "maxTxExSteps", "maxTxExecutionUnits.steps"])?,
        },
        max_block_budget: Budget {
            memory: or_zero(&["max_block_ex_mem", "maxBlockExecutionUnits.memory"])?,
            steps: or_zero(&["max_block_ex_steps", "maxBlockExecutionUnits.steps"])?,
        },
        max_block_bytes: or_zero(&["max_block_size", "maxBlockBodySize"])?,
        max_block_header_bytes: or_zero(&["max_block_header_size", "max_bh_size", "maxBlockHeaderSize"])?,
        collateral_percent: whole(&["collateral_percent", "collateralPercent", "collateralPercentage"])?,
        max_collateral_inputs: whole(&["max_collateral_inputs", "maxCollateralInputs"])?,
        cost_models: ScriptKind::PLUTUS
            .into_iter()
            .filter_map(|language| Some((language, reply.cost_model(language)?)))
            .collect(),
    })
}

struct Reply<'a> {
    service: &'static str,
    json: &'a Json,
}

impl Reply<'_> {
    /// The first of these that is there and not null. A dot goes into an object.
    fn find(&self, names: &[&str]) -> Option<&Json> {
        let at = |name: &str| name.split('.').try_fold(self.json, |json, step| json.get(step));
        names.iter().find_map(|name| at(name).filter(|field| !field.is_null()))
    }

    fn optional<T: DeserializeOwned>(&self, names: &[&str]) -> Result<Option<T>> {
        self.find(names).map(T::deserialize).transpose().map_err(|_| self.missing_or_wrong(names))
    }

    fn required<T: DeserializeOwned>(&self, names: &[&str]) -> Result<T> {
        self.optional(names)?.ok_or_else(|| self.missing_or_wrong(names))
    }

    fn missing_or_wrong(&self, names: &[&str]) -> ChainError {
        ChainError::Malformed { service: self.service, cause: format!("{} is missing or wrong", names.join(" or ")) }
    }

    /// Only arrays are taken. The form with named keys does not state their order.
    fn cost_model(&self, language: ScriptKind) -> Option<Vec<i64>> {
        let (models, version) = (self.find(&["cost_models_raw", "cost_models", "costModels"])?, language as usize);
        let costs = models.get(format!("PlutusV{version}")).or_else(|| models.get(version - 1))?.as_array()?;
        costs.iter().map(Json::as_i64).collect::<Option<Vec<_>>>().filter(|costs| !costs.is_empty())
    }
}
