//! The small forms that the rest is made of.

use super::tree::{record, variant};
use super::{Json, Result};
use crate::ledger::cbor::{FRACTION_TAG, Item};
use crate::ledger::{Address, LedgerError, encode_hex, pool_id};

/// A string, since JSON's numbers lose digits.
pub fn integer(item: Item) -> Result<Json> {
    item.int().map(Json::text)
}

pub fn small_number(item: Item) -> Result<Json> {
    item.uint().map(Json::bare)
}

pub fn hex(item: Item) -> Result<Json> {
    Ok(Json::text(encode_hex(item.bytes()?)))
}

pub fn text(item: Item) -> Result<Json> {
    item.text().map(Json::text)
}

pub fn address(item: Item) -> Result<Json> {
    Ok(Json::text(Address::from_bytes(&item.bytes()?)))
}

pub fn pool(item: Item) -> Result<Json> {
    Ok(Json::text(pool_id(&item.hash()?)))
}

pub fn one_of(item: Item, names: &[&str]) -> Result<Json> {
    let name = usize::try_from(item.uint()?).ok().and_then(|index| names.get(index));
    name.map(Json::text).ok_or_else(|| LedgerError::Invalid(format!("expected a number below {}", names.len())))
}

pub fn fraction(item: Item) -> Result<Json> {
    record(item.untag(FRACTION_TAG).unwrap_or(item), &[("numerator", integer), ("denominator", integer)])
}

pub fn budget(item: Item) -> Result<Json> {
    record(item, &[("mem", integer), ("steps", integer)])
}

pub fn anchor(item: Item) -> Result<Json> {
    record(item, &[("url", text), ("data_hash", hex)])
}

pub fn credential(item: Item) -> Result<Json> {
    variant(item, |kind| match kind {
        0 => Some(("pubkey_hash", &[("value", hex)])),
        1 => Some(("script_hash", &[("value", hex)])),
        _ => None,
    })
}
