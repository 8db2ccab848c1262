//! Outputs and parameters in the shapes that Mesh's fetchers give.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::ledger::{Datum, Parameters, Price, ScriptKind, Utxo, Value, encode_hex};
use wasm_bindgen::prelude::wasm_bindgen;

#[derive(Serialize, Tsify)]
pub struct Asset {
    /// `lovelace`, or a policy id and an asset name in hex.
    unit: String,
    quantity: String,
}

impl Asset {
    pub fn list(value: &Value) -> Vec<Self> {
        value.units().map(|(unit, quantity)| Self { unit, quantity: quantity.to_string() }).collect()
    }

    pub fn tokens(value: &Value) -> Vec<Self> {
        value
            .assets()
            .map(|(asset, quantity)| Self { unit: asset.to_string(), quantity: quantity.to_string() })
            .collect()
    }
}

#[derive(Serialize, Tsify)]
pub struct UTxO {
    input: UTxOInput,
    output: UTxOOutput,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct UTxOInput {
    pub tx_hash: String,
    pub output_index: u32,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct UTxOOutput {
    address: String,
    amount: Vec<Asset>,
    #[serde(skip_serializing_if = "Option::is_none")]
    data_hash: Option<String>,
    /// An inline datum, as CBOR hex.
    #[serde(skip_serializing_if = "Option::is_none")]
    plutus_data: Option<String>,
    /// `[kind, script]`, as CBOR hex.
    #[serde(skip_serializing_if = "Option::is_none")]
    script_ref: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    script_hash: Option<String>,
}

impl From<&Utxo> for UTxO {
    fn from(Utxo { reference, output }: &Utxo) -> Self {
        let (data_hash, plutus_data) = match output.datum() {
            Some(Datum::Hash(hash)) => (Some(hash.to_string()), None),
            Some(Datum::Inline(data)) => (None, Some(encode_hex(data))),
            None => (None, None),
        };
        Self {
            input: UTxOInput {
                tx_hash: reference.transaction.to_string(),
                output_index: reference.index.try_into().unwrap_or(u32::MAX),
            },
            output: UTxOOutput {
                address: output.address().to_listed(),
                amount: Asset::list(output.value()),
                data_hash,
                plutus_data,
                script_ref: output.script().map(|script| encode_hex(script.to_reference())),
                script_hash: output.script().map(|script| script.hash().to_string()),
            },
        }
    }
}

#[wasm_bindgen(typescript_custom_section)]
const DECLARATION: &str = r#"
/** Mesh's protocol parameters. Those that it lacks are optional. */
export interface Protocol {
  epoch?: number;
  minFeeA: number;
  minFeeB: number;
  maxTxSize: number;
  maxValSize: number;
  coinsPerUtxoSize: number;
  keyDeposit: number;
  poolDeposit: number;
  priceMem: number;
  priceStep: number;
  maxTxExMem: string;
  maxTxExSteps: string;
  collateralPercent: number;
  maxCollateralInputs: number;
  minFeeRefScriptCostPerByte?: number;
  protocolVersion?: number;
  drepDeposit?: string;
  govActionDeposit?: string;
  /** For Plutus V1, V2 and V3. */
  costModels?: number[][];
}"#;

/// With the fields that only Mesh reads as well.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Protocol {
    epoch: u64,
    min_fee_a: u64,
    min_fee_b: u64,
    max_tx_size: u64,
    max_val_size: u64,
    max_block_size: u64,
    max_block_header_size: u64,
    coins_per_utxo_size: u64,
    decentralisation: u64,
    key_deposit: u64,
    pool_deposit: u64,
    min_pool_cost: String,
    price_mem: f64,
    price_step: f64,
    max_tx_ex_mem: String,
    max_tx_ex_steps: String,
    max_block_ex_mem: String,
    max_block_ex_steps: String,
    collateral_percent: u64,
    max_collateral_inputs: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    min_fee_ref_script_cost_per_byte: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    protocol_version: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    drep_deposit: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gov_action_deposit: Option<String>,
    cost_models: [Vec<i64>; 3],
}

impl From<&Parameters> for Protocol {
    fn from(parameters: &Parameters) -> Self {
        let model_of = |language| parameters.cost_models.get(&language).cloned().unwrap_or_default();
        Self {
            epoch: parameters.epoch,
            min_fee_a: parameters.fee_per_byte,
            min_fee_b: parameters.fee_fixed,
            max_tx_size: parameters.max_transaction_bytes,
            max_val_size: parameters.max_value_bytes,
            max_block_size: parameters.max_block_bytes,
            max_block_header_size: parameters.max_block_header_bytes,
            coins_per_utxo_size: parameters.lovelace_per_output_byte,
            decentralisation: 0,
            key_deposit: parameters.stake_deposit,
            pool_deposit: parameters.pool_deposit,
            min_pool_cost: parameters.min_pool_cost.to_string(),
            price_mem: parameters.memory_price.to_decimal(),
            price_step: parameters.step_price.to_decimal(),
            max_tx_ex_mem: parameters.max_budget.memory.to_string(),
            max_tx_ex_steps: parameters.max_budget.steps.to_string(),
            max_block_ex_mem: parameters.max_block_budget.memory.to_string(),
            max_block_ex_steps: parameters.max_block_budget.steps.to_string(),
            collateral_percent: parameters.collateral_percent,
            max_collateral_inputs: parameters.max_collateral_inputs,
            min_fee_ref_script_cost_per_byte: parameters.reference_script_price.map(Price::to_decimal),
            protocol_version: parameters.protocol_version,
            drep_deposit: parameters.drep_deposit.map(|deposit| deposit.to_string()),
            gov_action_deposit: parameters.proposal_deposit.map(|deposit| deposit.to_string()),
            cost_models: ScriptKind::PLUTUS.map(model_of),
        }
    }
}
