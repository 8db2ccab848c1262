//! Plutus data and metadata, to and from plain JavaScript values.

use js_sys::{Array, ArrayBuffer, BigInt, Map, Object, Reflect, Uint8Array};
use wallet_core::ledger::cbor::{Item, MAX_NESTING};
use wallet_core::ledger::{DataNode, LedgerError, Tree, encode_hex, json};
use wasm_bindgen::prelude::*;

use super::{Arg, Result};

/// Leaves room for the transaction around it.
const MAX_DEPTH: usize = MAX_NESTING - 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    /// A string is hex, and an object a constructor.
    Data,
    /// A string is text, and an object a map.
    Metadata,
}

impl Arg {
    pub fn data_tree(&self) -> Result<Tree> {
        self.tree(Dialect::Data, 0)
    }

    pub fn data(&self) -> Result<Vec<u8>> {
        Ok(self.data_tree()?.to_plutus_data())
    }

    pub fn metadata(&self) -> Result<Tree> {
        self.tree(Dialect::Metadata, 0)
    }

    fn tree(&self, dialect: Dialect, depth: usize) -> Result<Tree> {
        let is_data = dialect == Dialect::Data;
        if depth > MAX_DEPTH {
            return Err(self.wrong(LedgerError::TooDeep));
        }
        Ok(match &self.value {
            value if value.is_bigint() || value.as_f64().is_some() => Tree::Integer(self.integer()?),
            value if value.is_string() && is_data => Tree::Bytes(self.hex()?),
            value if value.is_string() => Tree::Text(self.text()?),
            value if ArrayBuffer::is_view(value) => Tree::Bytes(Uint8Array::new(value).to_vec()),
            value if value.as_bool().is_some() && is_data => Tree::Constructor(value.is_truthy().into(), Vec::new()),
            _ if self.is_list() => Tree::List(self.trees(dialect, depth)?),
            value
                if value.is_instance_of::<Map>()
                    || value.is_object() && !is_data && !value.is_instance_of::<js_sys::Date>() =>
            {
                let mut entries = Vec::new();
                for (key, value) in self.entries()?.into_iter().filter(|(_, value)| !value.value.is_undefined()) {
                    entries.push((key.tree(dialect, depth + 1)?, value.tree(dialect, depth + 1)?));
                }
                Tree::Map(entries)
            }
            _ if is_data && self.get("fields").is_list() => {
                Tree::Constructor(self.get("alternative").whole()?, self.get("fields").trees(dialect, depth)?)
            }
            _ if is_data && self.get("cbor").is_given() => {
                let bytes = self.get("cbor").hex()?;
                Item::parse(&bytes).and_then(json::plutus_data).map_err(|cause| self.wrong(cause))?;
                Tree::Encoded(bytes)
            }
            _ if is_data => {
                return Err(self.must_be("Plutus data: a number, hex, a list, a Map, {alternative, fields} or {cbor}"));
            }
            _ => return Err(self.must_be("metadata: a whole number, text, bytes, a list, an object or a Map")),
        })
    }

    fn trees(&self, dialect: Dialect, depth: usize) -> Result<Vec<Tree>> {
        let mut trees = Vec::new();
        for item in self.list() {
            trees.push(item.tree(dialect, depth + 1)?);
        }
        Ok(trees)
    }
}

pub fn data_to_js(item: Item) -> std::result::Result<JsValue, LedgerError> {
    fn list_to_js(list: Item) -> std::result::Result<JsValue, LedgerError> {
        let items = Array::new();
        for item in list.array()? {
            items.push(&data_to_js(item)?);
        }
        Ok(items.into())
    }
    let big = |digits: String| BigInt::new(&digits.into()).map(JsValue::from).unwrap_or_default();
    Ok(match DataNode::read(item)? {
        DataNode::Integer(number) => big(number.to_string()),
        DataNode::Bytes(bytes) => encode_hex(bytes).into(),
        DataNode::List(items) => list_to_js(items)?,
        DataNode::Map(entries) => {
            let (map, entries) = (Map::new(), entries.entries()?);
            for (key, value) in &entries {
                map.set(&data_to_js(*key)?, &data_to_js(*value)?);
            }
            if (map.size() as usize) < entries.len() {
                return Err(LedgerError::Expected("a map with no repeated key; plutusDataToJson reads one that has"));
            }
            map.into()
        }
        DataNode::Constructor(number, fields) => {
            let alternative = u32::try_from(number).map_or_else(|_| big(number.to_string()), JsValue::from);
            let object = Object::new();
            _ = Reflect::set(&object, &"alternative".into(), &alternative);
            _ = Reflect::set(&object, &"fields".into(), &list_to_js(fields)?);
            object.into()
        }
    })
}
