//! The functions around the builder.

use js_sys::{Function, Promise};
use wallet_core::builder::unique_token_name;
use wallet_core::evaluation::apply_parameters;
use wallet_core::ledger::cbor::Item;
use wallet_core::ledger::{MAX_TRANSACTION_BYTES, ScriptKind, Transaction, encode_hex, hash_256};
use wallet_core::web::{ModuleEvaluator, to_js};
use wasm_bindgen::prelude::*;

use crate::arguments::Arg;
use crate::arguments::data_to_js;
use crate::boundary::{Result, bad, invalid, promise};
use crate::mesh_forms::UTxO;

fn transaction(tx: JsValue) -> Result<Transaction> {
    Ok(Arg::new(tx, "transaction").transaction()?)
}

#[wasm_bindgen(js_name = encodeData)]
pub fn encode_data(data: JsValue) -> Result<String> {
    Ok(encode_hex(Arg::new(data, "data").data()?))
}

#[wasm_bindgen(js_name = decodeData)]
pub fn decode_data(cbor: JsValue) -> Result<JsValue> {
    let bytes = Arg::new(cbor, "cbor").hex()?;
    if bytes.len() > MAX_TRANSACTION_BYTES {
        return Err(invalid(format!("The data is over the limit of {MAX_TRANSACTION_BYTES} bytes.")));
    }
    Item::parse(&bytes).and_then(data_to_js).map_err(bad("Plutus data"))
}

#[wasm_bindgen(js_name = dataHash)]
pub fn data_hash(data: JsValue) -> Result<String> {
    Ok(hash_256(&Arg::new(data, "data").data()?).to_string())
}

#[wasm_bindgen(js_name = scriptHash)]
pub fn script_hash(script: JsValue) -> Result<String> {
    Ok(Arg::new(script, "script").script()?.hash().to_string())
}

/// Resolves to the new script's CBOR.
#[wasm_bindgen(js_name = applyParameters)]
pub fn apply(script: JsValue, parameters: JsValue, evaluate: Function) -> Promise {
    promise(async move {
        let (script, parameters) = (Arg::new(script, "script").script()?, Arg::new(parameters, "parameters"));
        if script.kind == ScriptKind::Native || !parameters.is_list() {
            return Err(invalid("Parameters are given as a list, to a Plutus script."));
        }
        let list = parameters.data()?;
        let applied =
            apply_parameters(&script, Item::parse(&list).map_err(bad("parameters"))?, &ModuleEvaluator(evaluate)).await;
        Ok(encode_hex(
            applied.map_err(|cause| invalid(format!("The parameters could not be applied: {cause}.")))?.bytes,
        )
        .into())
    })
}

#[wasm_bindgen(js_name = uniqueTokenName)]
pub fn unique_name(utxo: JsValue) -> Result<String> {
    Ok(unique_token_name(&Arg::new(utxo, "utxo").named_output()?.reference).to_string())
}

#[wasm_bindgen(js_name = outputsOf, unchecked_return_type = "UTxO[]")]
pub fn outputs_of(tx: JsValue) -> Result<JsValue> {
    Ok(to_js(&transaction(tx)?.produced().iter().map(UTxO::from).collect::<Vec<_>>()))
}

/// The transaction without its metadata, and that metadata.
#[wasm_bindgen(js_name = maskMetadata)]
pub fn mask_metadata(tx: JsValue) -> Result<Vec<String>> {
    let tx = transaction(tx)?;
    let metadata = tx.auxiliary_bytes().ok_or_else(|| invalid("The transaction has no metadata to mask."))?;
    Ok(vec![encode_hex(tx.without_auxiliary_data().map_err(bad("transaction"))?), encode_hex(metadata)])
}

#[wasm_bindgen(js_name = restoreMetadata)]
pub fn restore_metadata(tx: JsValue, metadata: JsValue) -> Result<String> {
    transaction(tx)?
        .with_auxiliary_data(&Arg::new(metadata, "metadata").hex()?)
        .map(encode_hex)
        .map_err(bad("metadata"))
}
