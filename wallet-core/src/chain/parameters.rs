//! The protocol parameters, under Blockfrost's, Koios's, Mesh's and cardano-cli's names.

use serde_json::Value as Json;

use super::{ChainError, Row};
use crate::ledger::{Budget, Network, Parameters, Price, ScriptKind};

type Result<T> = std::result::Result<T, ChainError>;

impl Row {
    pub fn parameters(&self) -> Result<Parameters> {
        let price = |names| self.decimal(names).map(Price::from_decimal);
        let or_zero = |names| self.optional_whole(names).map(Option::unwrap_or_default);
        let reference_script_price = "min_fee_ref_script_cost_per_byte minFeeRefScriptCostPerByte";
        Ok(Parameters {
            epoch: or_zero("epoch epoch_no")?,
            protocol_version: self
                .optional_whole("protocol_major_ver protocol_major protocolVersion.major protocolVersion")?,
            fee_per_byte: self.whole("min_fee_a minFeeA txFeePerByte")?,
            fee_fixed: self.whole("min_fee_b minFeeB txFeeFixed")?,
            max_transaction_bytes: self.whole("max_tx_size maxTxSize")?,
            max_value_bytes: self.whole("max_val_size maxValSize maxValueSize")?,
            lovelace_per_output_byte: self.whole("coins_per_utxo_size coinsPerUtxoSize utxoCostPerByte")?,
            stake_deposit: self.whole("key_deposit keyDeposit stakeAddressDeposit")?,
            pool_deposit: self.whole("pool_deposit poolDeposit stakePoolDeposit")?,
            min_pool_cost: or_zero("min_pool_cost minPoolCost")?,
            drep_deposit: self.optional_whole("drep_deposit drepDeposit dRepDeposit")?,
            proposal_deposit: self.optional_whole("gov_action_deposit govActionDeposit")?,
            memory_price: price("price_mem priceMem executionUnitPrices.priceMemory")?,
            step_price: price("price_step priceStep executionUnitPrices.priceSteps")?,
            reference_script_price: self
                .field(reference_script_price)
                .map(|_| price(reference_script_price))
                .transpose()?,
            max_budget: Budget {
                memory: self.whole("max_tx_ex_mem maxTxExMem maxTxExecutionUnits.memory")?,
                steps: self.whole("max_tx_ex_steps maxTxExSteps maxTxExecutionUnits.steps")?,
            },
            max_block_budget: Budget {
                memory: or_zero("max_block_ex_mem maxBlockExecutionUnits.memory")?,
                steps: or_zero("max_block_ex_steps maxBlockExecutionUnits.steps")?,
            },
            max_block_bytes: or_zero("max_block_size maxBlockBodySize")?,
            max_block_header_bytes: or_zero("max_block_header_size max_bh_size maxBlockHeaderSize")?,
            collateral_percent: self.whole("collateral_percent collateralPercent collateralPercentage")?,
            max_collateral_inputs: self.whole("max_collateral_inputs maxCollateralInputs")?,
            cost_models: ScriptKind::PLUTUS
                .into_iter()
                .filter_map(|language| Some((language, self.cost_model(language)?)))
                .collect(),
        })
    }

    /// Only arrays are taken. The form with named keys does not state their order.
    fn cost_model(&self, language: ScriptKind) -> Option<Vec<i64>> {
        let (models, version) = (self.field("cost_models_raw cost_models costModels")?, language as usize);
        let costs = models.get(format!("PlutusV{version}")).or_else(|| models.get(version - 1))?.as_array()?;
        costs.iter().map(Json::as_i64).collect::<Option<Vec<_>>>().filter(|costs| !costs.is_empty())
    }

    pub(super) fn genesis(&self) -> Result<Network> {
        let magic = self.whole("network_magic networkmagic")?.try_into().map_err(|_| self.bad("network_magic"))?;
        Ok(Network::from_genesis(
            magic,
            self.whole("system_start systemstart")?,
            self.decimal("slot_length slotlength")?,
        ))
    }
}
