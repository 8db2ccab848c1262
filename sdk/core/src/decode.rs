//! CBOR in readable forms.

use wallet_core::ledger::cbor::Item;
use wallet_core::ledger::json::{self, Json};
use wallet_core::ledger::{LedgerError, MAX_TRANSACTION_BYTES, Transaction, Utxo, Value, decode_hex};
use wallet_core::web::to_js;
use wasm_bindgen::prelude::*;

use crate::boundary::{Result, bad};
use crate::mesh_forms::{Asset, UTxO};

#[wasm_bindgen(js_name = txToJson)]
pub fn tx_to_json(hex: &str) -> Result<String> {
    Transaction::from_hex(hex).and_then(|tx| json::transaction(&tx)).map(|json| json.0).map_err(bad("transaction"))
}

#[wasm_bindgen(js_name = txId)]
pub fn tx_id(hex: &str) -> Result<String> {
    Ok(Transaction::from_hex(hex).map_err(bad("transaction"))?.id().to_string())
}

#[wasm_bindgen(js_name = utxoToJson)]
pub fn utxo_to_json(hex: &str) -> Result<String> {
    to_json(hex, MAX_TRANSACTION_BYTES, json::utxo).map_err(bad("UTxO"))
}

/// A wallet's balance can be larger than any transaction.
#[wasm_bindgen(js_name = valueToJson)]
pub fn value_to_json(hex: &str) -> Result<String> {
    to_json(hex, usize::MAX, json::value).map_err(bad("value"))
}

#[wasm_bindgen(js_name = plutusDataToJson)]
pub fn plutus_data_to_json(hex: &str) -> Result<String> {
    to_json(hex, MAX_TRANSACTION_BYTES, json::plutus_data).map_err(bad("Plutus data"))
}

fn to_json(
    hex: &str,
    limit: usize,
    form: fn(Item) -> std::result::Result<Json, LedgerError>,
) -> std::result::Result<String, LedgerError> {
    match hex.len() / 2 {
        size if size > limit => Err(LedgerError::TooLarge { size, limit }),
        _ => Ok(form(Item::parse(&decode_hex(hex)?)?)?.0),
    }
}

#[wasm_bindgen(js_name = decodeUtxo, unchecked_return_type = "UTxO")]
pub fn decode_utxo(hex: &str) -> Result<JsValue> {
    Ok(to_js(&UTxO::from(&Utxo::from_hex(hex).map_err(bad("UTxO"))?)))
}

#[wasm_bindgen(js_name = decodeValue, unchecked_return_type = "Asset[]")]
pub fn decode_value(hex: &str) -> Result<JsValue> {
    let value = decode_hex(hex).and_then(|bytes| Value::read(Item::parse(&bytes)?)).map_err(bad("value"))?;
    Ok(to_js(&Asset::list(&value)))
}
