//! Outputs and parameters in the shapes that Mesh's fetchers give.

use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wallet_core::chain::rows::{Decimal, UnitRow, Whole, datum_of, reference_of, value_of};
use wallet_core::collections::Gather;
use wallet_core::ledger::cbor::{EMBEDDED_TAG, Item};
use wallet_core::ledger::{
    Address, Budget, Datum, LedgerError, Output, Parameters, Script, ScriptKind, Utxo, Value, decode_hex, encode_hex,
};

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
}

#[derive(Serialize, Tsify)]
pub struct UTxO {
    input: UTxOInput,
    output: UTxOOutput,
}

#[derive(Serialize, Deserialize, Tsify)]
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
                address: output.address().to_string(),
                amount: Asset::list(output.value()),
                data_hash,
                plutus_data,
                script_ref: output.script().map(|script| encode_hex(script.to_reference())),
                script_hash: output.script().map(|script| script.hash().to_string()),
            },
        }
    }
}

/// The same shape, as it is read.
#[derive(Deserialize)]
pub struct UtxoRow {
    input: UTxOInput,
    output: OutputRow,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct OutputRow {
    address: String,
    amount: Vec<UnitRow>,
    data_hash: Option<String>,
    plutus_data: Option<String>,
    script_ref: Option<String>,
}

pub fn read_utxos(rows: &[UtxoRow]) -> Result<Vec<Utxo>, LedgerError> {
    // Neighbours mostly share an address, and reading bech32 is the slowest step.
    let mut last: Option<(&str, Address)> = None;
    let mut utxos = Vec::with_capacity(rows.len());
    for UtxoRow { input, output } in rows {
        let address = match last.take() {
            Some((text, address)) if text == output.address => address,
            _ => Address::parse(&output.address)?,
        };
        last = Some((&output.address, address.clone()));
        let datum = datum_of(output.plutus_data.as_deref(), output.data_hash.as_deref())?;
        let script = output.script_ref.as_deref().filter(|hex| !hex.is_empty()).map(read_script).transpose()?;
        let reference = reference_of(&input.tx_hash, input.output_index.into())?;
        utxos.push(Utxo { reference, output: Output::new(address, value_of(&output.amount)?, datum, script) });
    }
    Ok(utxos)
}

/// Some fetchers leave the wrapping that it has in an output.
fn read_script(hex: &str) -> Result<Script, LedgerError> {
    let bytes = decode_hex(hex)?;
    let script = match Item::parse_any_depth(&bytes)?.untag(EMBEDDED_TAG) {
        Some(wrapped) => Script::from_reference(&wrapped.bytes()?),
        None => Script::from_reference(&bytes),
    };
    script.map_err(LedgerError::within("a scriptRef"))
}

/// Mesh's protocol parameters. Those that it lacks are optional.
#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Protocol {
    #[serde(default)]
    #[tsify(type = "number")]
    epoch: Whole,
    #[tsify(type = "number")]
    min_fee_a: Whole,
    #[tsify(type = "number")]
    min_fee_b: Whole,
    #[tsify(type = "number")]
    max_tx_size: Whole,
    #[tsify(type = "number")]
    max_val_size: Whole,
    #[tsify(type = "number")]
    coins_per_utxo_size: Whole,
    #[tsify(type = "number")]
    key_deposit: Whole,
    #[tsify(type = "number")]
    pool_deposit: Whole,
    #[tsify(type = "number")]
    price_mem: Decimal,
    #[tsify(type = "number")]
    price_step: Decimal,
    #[tsify(type = "string")]
    max_tx_ex_mem: Whole,
    #[tsify(type = "string")]
    max_tx_ex_steps: Whole,
    #[tsify(type = "number")]
    collateral_percent: Whole,
    #[tsify(type = "number")]
    max_collateral_inputs: Whole,
    #[tsify(optional, type = "number")]
    min_fee_ref_script_cost_per_byte: Option<Decimal>,
    #[tsify(optional, type = "number")]
    protocol_version: Option<Whole>,
    #[tsify(optional, type = "string")]
    drep_deposit: Option<Whole>,
    #[tsify(optional, type = "string")]
    gov_action_deposit: Option<Whole>,
    /// For Plutus V1, V2 and V3.
    #[tsify(optional, type = "number[][]")]
    cost_models: Option<Vec<Option<Vec<i64>>>>,
}

impl From<Protocol> for Parameters {
    fn from(row: Protocol) -> Self {
        let models = ScriptKind::PLUTUS.into_iter().zip(row.cost_models.unwrap_or_default());
        Self {
            epoch: row.epoch.0,
            protocol_version: row.protocol_version.map(|version| version.0),
            fee_per_byte: row.min_fee_a.0,
            fee_fixed: row.min_fee_b.0,
            max_transaction_bytes: row.max_tx_size.0,
            max_value_bytes: row.max_val_size.0,
            lovelace_per_output_byte: row.coins_per_utxo_size.0,
            stake_deposit: row.key_deposit.0,
            pool_deposit: row.pool_deposit.0,
            drep_deposit: row.drep_deposit.map(|deposit| deposit.0),
            proposal_deposit: row.gov_action_deposit.map(|deposit| deposit.0),
            memory_price: row.price_mem.0,
            step_price: row.price_step.0,
            reference_script_price: row.min_fee_ref_script_cost_per_byte.map(|price| price.0),
            max_budget: Budget { memory: row.max_tx_ex_mem.0, steps: row.max_tx_ex_steps.0 },
            collateral_percent: row.collateral_percent.0,
            max_collateral_inputs: row.max_collateral_inputs.0,
            cost_models: models
                .filter_map(|(kind, costs)| Some((kind, costs.filter(|costs| !costs.is_empty())?)))
                .into_map(),
            ..Self::default()
        }
    }
}

/// With the fields that only Mesh reads as well.
pub fn protocol_json(parameters: &Parameters) -> String {
    let p = parameters;
    let text = |number: u64| number.to_string();
    let json = serde_json::json!({
        "epoch": p.epoch, "protocolVersion": p.protocol_version,
        "minFeeA": p.fee_per_byte, "minFeeB": p.fee_fixed, "coinsPerUtxoSize": p.lovelace_per_output_byte,
        "maxTxSize": p.max_transaction_bytes, "maxValSize": p.max_value_bytes,
        "maxBlockSize": p.max_block_bytes, "maxBlockHeaderSize": p.max_block_header_bytes, "decentralisation": 0,
        "keyDeposit": p.stake_deposit, "poolDeposit": p.pool_deposit, "minPoolCost": text(p.min_pool_cost),
        "drepDeposit": p.drep_deposit.map(text), "govActionDeposit": p.proposal_deposit.map(text),
        "priceMem": p.memory_price.to_decimal(), "priceStep": p.step_price.to_decimal(),
        "minFeeRefScriptCostPerByte": p.reference_script_price.map(|price| price.to_decimal()),
        "maxTxExMem": text(p.max_budget.memory), "maxTxExSteps": text(p.max_budget.steps),
        "maxBlockExMem": text(p.max_block_budget.memory), "maxBlockExSteps": text(p.max_block_budget.steps),
        "collateralPercent": p.collateral_percent, "maxCollateralInputs": p.max_collateral_inputs,
        "costModels": ScriptKind::PLUTUS.map(|kind| p.cost_models.get(&kind).cloned().unwrap_or_default()),
    });
    json.to_string()
}
