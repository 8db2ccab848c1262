//! Sets of outputs in Hydra's JSON. Quantities are bare numbers of up to 64 bits, and a datum is taken only as CBOR.

use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, Error, MapAccess, Visitor};

use super::envelope::TextEnvelope;
use crate::chain::outputs::{Whole, datum_of, reference_of};
use crate::ledger::{Address, Datum, LedgerError, Output, OutputRef, Utxo, Value, encode_hex};

/// A JSON object whose keys are data.
pub struct Entries<T>(pub Vec<(String, T)>);

pub type Outputs = Entries<Listed>;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Listed {
    address: String,
    value: ListedValue,
    datumhash: Option<String>,
    inline_datumhash: Option<String>,
    inline_datum_raw: Option<String>,
    reference_script: Option<ReferenceScript>,
}

struct ListedValue(Value);

#[derive(Deserialize)]
struct ReferenceScript {
    script: TextEnvelope,
}

impl Outputs {
    pub fn read(self) -> Result<Vec<Utxo>, LedgerError> {
        let read = |(reference, listed): (String, Listed)| {
            if listed.inline_datumhash.is_some() && listed.inline_datum_raw.is_none() {
                return Err(LedgerError::Expected("an inline datum's bytes"));
            }
            let datum = datum_of(listed.inline_datum_raw.as_deref(), listed.datumhash.as_deref())?;
            let script = listed.reference_script.map(|reference| reference.script.script()).transpose()?;
            let output = Output::new(Address::parse(&listed.address)?, listed.value.0, datum, script);
            Ok(Utxo { reference: read_reference(&reference)?, output })
        };
        self.0.into_iter().map(read).collect()
    }
}

pub fn read_reference(text: &str) -> Result<OutputRef, LedgerError> {
    let parts = text.split_once('#').and_then(|(hash, index)| Some((hash, index.parse().ok()?)));
    parts.ok_or(LedgerError::Expected("hash#index")).and_then(|(hash, index)| reference_of(hash, index))
}

/// Every string in it is hex or bech32, so none needs escaping. Reference scripts are left out: no deposit has one.
pub fn write(utxos: &[Utxo]) -> String {
    let entry = |Utxo { reference, output }: &Utxo| {
        let mut value = format!(r#""lovelace":{}"#, output.value().lovelace);
        for (policy, assets) in output.value().by_policy() {
            let quantities: Vec<_> = assets
                .iter()
                .map(|(asset, quantity)| format!(r#""{}":{quantity}"#, encode_hex(asset.name())))
                .collect();
            value += &format!(r#","{policy}":{{{}}}"#, quantities.join(","));
        }
        let datum = match output.datum() {
            Some(Datum::Hash(hash)) => format!(r#","datumhash":"{hash}""#),
            Some(Datum::Inline(_)) | None => String::new(),
        };
        format!(r#""{reference}":{{"address":"{}","value":{{{value}}}{datum}}}"#, output.address())
    };
    format!("{{{}}}", utxos.iter().map(entry).collect::<Vec<_>>().join(","))
}

impl<T> Default for Entries<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Entries<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<Map: MapAccess<'de>>(mut self, mut map: Map) -> Result<Self, Map::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

impl<'de> Deserialize<'de> for ListedValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Value::default()))
    }
}

impl<'de> Visitor<'de> for ListedValue {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_map<Map: MapAccess<'de>>(mut self, mut map: Map) -> Result<Self, Map::Error> {
        while let Some(key) = map.next_key::<String>()? {
            let quantities = match key.as_str() {
                "lovelace" => vec![(String::new(), map.next_value()?)],
                _ => map.next_value::<Entries<Whole>>()?.0,
            };
            for (name, Whole(quantity)) in quantities {
                self.0.add_unit(&format!("{key}{name}"), quantity.into()).map_err(Map::Error::custom)?;
            }
        }
        Ok(self)
    }
}
