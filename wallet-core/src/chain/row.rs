//! A small JSON object from a service, read field by field. A struct for each would make the wasm a tenth larger.

use serde_json::Value as Json;

use super::ChainError;
use crate::ledger::{Address, ScriptHash, ScriptKind, hex_array};

type Result<T> = std::result::Result<T, ChainError>;

pub struct Row {
    pub service: &'static str,
    pub json: Json,
}

impl Row {
    /// `names` holds one name, or the names that different services use, parted by spaces. Null counts as absent.
    /// A dot goes into an object.
    pub fn field(&self, names: &str) -> Option<&Json> {
        let at = |name: &str| name.split('.').try_fold(&self.json, |json, step| json.get(step));
        names.split(' ').find_map(|name| at(name).filter(|field| !field.is_null()))
    }

    pub fn text(&self, names: &str) -> Result<&str> {
        self.field(names).and_then(Json::as_str).ok_or_else(|| self.bad(names))
    }

    pub fn optional_text(&self, names: &str) -> Option<String> {
        self.text(names).ok().map(str::to_owned)
    }

    /// Unlike `optional_text`, it fails on another type.
    pub fn text_if_any(&self, name: &str) -> Result<Option<String>> {
        self.field(name).map(|_| self.text(name).map(str::to_owned)).transpose()
    }

    /// For a field that is always sent: one that is absent must not pass for null.
    pub fn text_or_null(&self, name: &str) -> Result<Option<String>> {
        self.json.get(name).ok_or_else(|| self.bad(name)).and_then(|_| self.text_if_any(name))
    }

    pub fn flag(&self, names: &str) -> Option<bool> {
        self.field(names)?.as_bool()
    }

    /// Services write a number now as a string and now as a number.
    pub fn whole(&self, names: &str) -> Result<u64> {
        self.field(names)
            .and_then(|field| field.as_u64().or_else(|| field.as_str()?.parse().ok()))
            .ok_or_else(|| self.bad(names))
    }

    pub fn optional_whole(&self, names: &str) -> Result<Option<u64>> {
        self.field(names).map(|_| self.whole(names)).transpose()
    }

    pub fn decimal(&self, names: &str) -> Result<f64> {
        let number =
            |field: &Json| field.as_f64().or_else(|| serde_json::from_str::<Json>(field.as_str()?).ok()?.as_f64());
        self.field(names).and_then(number).filter(|number| *number >= 0.0).ok_or_else(|| self.bad(names))
    }

    pub fn address_in(&self, field: Option<&Json>) -> Result<Address> {
        field.and_then(|field| Address::parse(field.as_str()?).ok()).ok_or_else(|| self.bad("address"))
    }

    /// Blockfrost and Koios describe a script alike.
    pub(super) fn script_kind(&self) -> Option<(ScriptHash, ScriptKind)> {
        let name = self.text("type").ok()?;
        let kind = ScriptKind::PLUTUS
            .into_iter()
            .find(|kind| name == format!("plutusV{}", *kind as u8))
            .unwrap_or(ScriptKind::Native);
        Some((ScriptHash::new(hex_array(self.text("script_hash").ok()?).ok()?), kind))
    }

    pub fn bad(&self, names: &str) -> ChainError {
        ChainError::Malformed {
            service: self.service,
            cause: format!("{} is missing or wrong", names.replace(' ', " or ")),
        }
    }
}
