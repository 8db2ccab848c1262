//! The three kinds of tree: Plutus data, metadata and native scripts.

use super::scalars::{hex, integer, text};
use super::tree::{list, pairs, variant};
use super::{Json, Result};
use crate::ledger::cbor::{Item, Major};
use crate::ledger::{DataNode, LedgerError, encode_hex};

pub fn plutus_data(item: Item) -> Result<Json> {
    Ok(match DataNode::read(item)? {
        DataNode::Constructor(alternative, fields) => {
            Json::tagged("constr", vec![("alternative", Json::text(alternative)), ("data", list(fields, plutus_data)?)])
        }
        DataNode::Map(entries) => Json::tagged("map", vec![("contents", pairs(entries, plutus_data, plutus_data)?)]),
        DataNode::List(items) => Json::tagged("list", vec![("contents", list(items, plutus_data)?)]),
        DataNode::Integer(number) => Json::tagged("integer", vec![("value", Json::text(number))]),
        DataNode::Bytes(bytes) => Json::tagged("bytes", vec![("value", Json::text(encode_hex(bytes)))]),
    })
}

pub fn metadata(item: Item) -> Result<Json> {
    pairs(item, integer, metadatum)
}

fn metadatum(item: Item) -> Result<Json> {
    let (tag, field, content) = match item.head()?.major {
        Major::Map => ("map", "contents", pairs(item, metadatum, metadatum)?),
        Major::Array => ("list", "contents", list(item, metadatum)?),
        Major::Unsigned | Major::Negative => ("int", "value", integer(item)?),
        Major::Bytes => ("bytes", "value", hex(item)?),
        Major::Text => ("string", "value", text(item)?),
        Major::Tag | Major::Simple => return Err(LedgerError::Expected("metadata")),
    };
    Ok(Json::tagged(tag, vec![(field, content)]))
}

pub fn native_scripts(item: Item) -> Result<Json> {
    list(item, native_script)
}

pub fn native_script(item: Item) -> Result<Json> {
    variant(item, |kind| match kind {
        0 => Some(("pubkey", &[("pubkey", hex)])),
        1 => Some(("all", &[("scripts", native_scripts)])),
        2 => Some(("any", &[("scripts", native_scripts)])),
        3 => Some(("n_of_k", &[("n", |count| count.int().map(Json::bare)), ("scripts", native_scripts)])),
        4 => Some(("timelock_start", &[("slot", integer)])),
        5 => Some(("timelock_expiry", &[("slot", integer)])),
        _ => None,
    })
}
