//! Outputs and parameters in the shapes that Mesh's fetchers give.

use serde::Serialize;
use serde_json::Value as Json;
use tsify::Tsify;
use wallet_core::chain::outputs::{datum_of, reference_of};
use wallet_core::ledger::cbor::{EMBEDDED_TAG, Item};
use wallet_core::ledger::{
    Address, Datum, LedgerError, Output, Parameters, Script, ScriptKind, Utxo, Value, decode_hex, encode_hex,
};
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

/// Reads what utxo-lines.ts writes.
pub fn read_utxos(text: &str) -> Result<Vec<Utxo>, LedgerError> {
    let mut rest = text;
    let mut utxos: Vec<Utxo> = Vec::new();
    while !rest.is_empty() {
        let mut next = || take_line(&mut rest);
        let transaction = next();
        let reference =
            reference_of(transaction, whole(next(), "an outputIndex")?).map_err(LedgerError::within("a txHash"))?;
        let address = match (next(), utxos.last()) {
            ("=", Some(last)) => last.output.address().clone(),
            (address, _) => Address::parse(address)?,
        };
        let (hash, inline, script) = (next(), next(), next());
        let datum = datum_of(Some(inline), Some(hash))?;
        let script = (!script.is_empty()).then(|| read_script(script)).transpose()?;
        let mut value = Value::default();
        for _ in 0..whole(next(), "a list of amounts")? {
            value.add_unit(next(), whole(next(), "a quantity from 0 to 2^64 - 1")?.into())?;
        }
        utxos.push(Utxo { reference, output: Output::new(address, value, datum, script) });
    }
    Ok(utxos)
}

/// Most lines are empty or short, and for those this is faster than `split`.
fn take_line<'a>(rest: &mut &'a str) -> &'a str {
    let mut after = rest.as_bytes();
    while let [letter, others @ ..] = after
        && *letter != b'\n'
    {
        after = others;
    }
    let (line, after) = rest.split_at(rest.len() - after.len());
    *rest = after.get(1..).unwrap_or_default();
    line
}

fn whole(digits: &str, what: &'static str) -> Result<u64, LedgerError> {
    digits.parse().map_err(|_| LedgerError::Expected(what))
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
pub fn protocol_json(parameters: &Parameters) -> String {
    let Parameters { max_budget, max_block_budget, .. } = parameters;
    let numbers = [
        ("epoch", Some(parameters.epoch)),
        ("protocolVersion", parameters.protocol_version),
        ("minFeeA", Some(parameters.fee_per_byte)),
        ("minFeeB", Some(parameters.fee_fixed)),
        ("coinsPerUtxoSize", Some(parameters.lovelace_per_output_byte)),
        ("maxTxSize", Some(parameters.max_transaction_bytes)),
        ("maxValSize", Some(parameters.max_value_bytes)),
        ("maxBlockSize", Some(parameters.max_block_bytes)),
        ("maxBlockHeaderSize", Some(parameters.max_block_header_bytes)),
        ("decentralisation", Some(0)),
        ("keyDeposit", Some(parameters.stake_deposit)),
        ("poolDeposit", Some(parameters.pool_deposit)),
        ("collateralPercent", Some(parameters.collateral_percent)),
        ("maxCollateralInputs", Some(parameters.max_collateral_inputs)),
    ];
    let strings = [
        ("minPoolCost", Some(parameters.min_pool_cost)),
        ("drepDeposit", parameters.drep_deposit),
        ("govActionDeposit", parameters.proposal_deposit),
        ("maxTxExMem", Some(max_budget.memory)),
        ("maxTxExSteps", Some(max_budget.steps)),
        ("maxBlockExMem", Some(max_block_budget.memory)),
        ("maxBlockExSteps", Some(max_block_budget.steps)),
    ];
    let prices = [
        ("priceMem", Some(parameters.memory_price)),
        ("priceStep", Some(parameters.step_price)),
        ("minFeeRefScriptCostPerByte", parameters.reference_script_price),
    ];
    let mut json = serde_json::Map::new();
    let mut add = |name: &str, value: Option<Json>| json.extend(value.map(|value| (name.to_owned(), value)));
    numbers.into_iter().for_each(|(name, number)| add(name, number.map(Json::from)));
    strings.into_iter().for_each(|(name, number)| add(name, number.map(|number| number.to_string().into())));
    prices.into_iter().for_each(|(name, price)| add(name, price.map(|price| price.to_decimal().into())));
    let model_of = |language| parameters.cost_models.get(&language).cloned().unwrap_or_default();
    add("costModels", Some(Vec::from(ScriptKind::PLUTUS.map(model_of)).into()));
    Json::Object(json).to_string()
}
