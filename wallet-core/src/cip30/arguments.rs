//! A call's arguments, read as tolerantly as dApps need. `null` counts as left out.

use serde_json::Value as Json;

use super::{Cip30Error, Fault, Page};
use crate::ledger::cbor::Item;
use crate::ledger::{LedgerError, MAX_TRANSACTION_BYTES, Value, decode_hex};

type Result<T> = std::result::Result<T, Cip30Error>;

pub const MAX_BATCH: usize = 200;
const DEFAULT_COLLATERAL: u64 = 5_000_000;
/// Room for the largest batch, as hex, with its wrapping.
const MAX_JSON_BYTES: usize = MAX_BATCH * (2 * MAX_TRANSACTION_BYTES + 1024);

pub struct Arguments(Vec<Json>);

impl Arguments {
    /// Reads a JSON array.
    pub fn parse(json: &str) -> Result<Self> {
        if json.len() > MAX_JSON_BYTES {
            return Err(invalid(&format!("The arguments are too large: the limit is {MAX_JSON_BYTES} bytes.")));
        }
        serde_json::from_str(json)
            .map(Self)
            .map_err(|error| invalid(&format!("The arguments cannot be read: {error}.")))
    }

    pub fn get(&self, position: usize) -> &Json {
        self.0.get(position).unwrap_or(&Json::Null)
    }

    pub fn require_none(&self) -> Result<()> {
        if self.0.iter().all(Json::is_null) { Ok(()) } else { Err(invalid("This method takes no arguments.")) }
    }
}

pub fn invalid(info: &str) -> Cip30Error {
    Fault::InvalidRequest.because(info)
}

pub fn text<'a>(json: &'a Json, what: &str) -> Result<&'a str> {
    json.as_str().ok_or_else(|| invalid(&format!("The {what} must be a string.")))
}

pub fn partial_sign(json: &Json) -> Result<Option<bool>> {
    if json.is_null() {
        Ok(None)
    } else {
        json.as_bool().map(Some).ok_or_else(|| invalid("partialSign must be true or false."))
    }
}

pub fn batch(json: &Json) -> Result<&[Json]> {
    match json.as_array() {
        Some(items) if items.len() <= MAX_BATCH => Ok(items),
        Some(items) => {
            Err(invalid(&format!("The batch has {} transactions, and the limit is {MAX_BATCH}.", items.len())))
        }
        None => Err(invalid("The transactions must be given as an array.")),
    }
}

pub fn amount(json: &Json) -> Result<Option<Value>> {
    if json.is_null() {
        return Ok(None);
    }
    read_value(text(json, "amount")?).map(Some).map_err(|cause| Cip30Error::invalid("amount", cause))
}

fn read_value(hex: &str) -> std::result::Result<Value, LedgerError> {
    Value::read(Item::parse(&decode_hex(hex)?)?)
}

/// Nothing, a number, a decimal string or CBOR, bare or as `{amount}`. All digits mean decimal.
pub fn collateral_amount(json: &Json) -> Result<u64> {
    let bad_amount = || invalid("The collateral amount must be a whole number of lovelace, or a coin as CBOR hex.");
    match if json.is_object() { field(json, "amount") } else { json } {
        Json::Null => Ok(DEFAULT_COLLATERAL),
        Json::String(text) if text.bytes().all(|byte| byte.is_ascii_digit()) => text.parse().map_err(|_| bad_amount()),
        Json::String(hex) => {
            let coin = read_value(hex).ok().filter(Value::is_ada_only);
            coin.and_then(|coin| coin.lovelace.try_into().ok()).ok_or_else(bad_amount)
        }
        other => other.as_u64().ok_or_else(bad_amount),
    }
}

pub fn page(json: &Json) -> Result<Option<Page>> {
    if json.is_null() {
        return Ok(None);
    }
    let number =
        field(json, "page").as_u64().ok_or_else(|| invalid("The page must be a whole number, counted from 0."))?;
    Ok(Some(Page { number: number.try_into().unwrap_or(usize::MAX), limit: limit(field(json, "limit"))? }))
}

pub fn limit(json: &Json) -> Result<usize> {
    let limit =
        json.as_u64().filter(|limit| *limit > 0).ok_or_else(|| invalid("The limit must be a whole number above 0."))?;
    Ok(limit.try_into().unwrap_or(usize::MAX))
}

pub fn field<'a>(json: &'a Json, name: &str) -> &'a Json {
    json.get(name).unwrap_or(&Json::Null)
}
