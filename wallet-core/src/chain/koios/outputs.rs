//! Koios's outputs, as far as we read them. A field that may be null must still be there.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::api::Koios;
use super::query::Query;
use crate::chain::error::Result;
use crate::chain::fields::Whole;
use crate::chain::outputs::{Listed, datum_of, reference_of};
use crate::chain::scripts::with_scripts;
use crate::ledger::{LedgerError, Utxo, Value};

#[derive(Deserialize)]
pub struct OutputRow {
    pub tx_hash: String,
    pub tx_index: u64,
    pub block_height: Option<u64>,
    address: String,
    value: Whole,
    #[serde(deserialize_with = "Option::deserialize")]
    asset_list: Option<Vec<Asset>>,
    #[serde(deserialize_with = "Option::deserialize")]
    datum_hash: Option<String>,
    #[serde(deserialize_with = "Option::deserialize")]
    inline_datum: Option<InlineDatum>,
    #[serde(deserialize_with = "Option::deserialize")]
    reference_script: Option<ReferenceScript>,
    #[serde(default)]
    pub is_spent: bool,
}

#[derive(Deserialize)]
struct Asset {
    policy_id: String,
    #[serde(deserialize_with = "Option::deserialize")]
    asset_name: Option<String>,
    quantity: Whole,
}

#[derive(Deserialize)]
struct ReferenceScript {
    hash: String,
}

#[derive(Deserialize)]
struct InlineDatum {
    #[serde(deserialize_with = "Option::deserialize")]
    bytes: Option<String>,
    value: Option<IgnoredAny>,
}

impl OutputRow {
    pub fn read(&self) -> Result<Listed, LedgerError> {
        let mut value = Value::from_lovelace(self.value.0);
        for Asset { policy_id, asset_name, quantity } in self.asset_list.iter().flatten() {
            value.add_unit(&format!("{policy_id}{}", asset_name.as_deref().unwrap_or_default()), quantity.0.into())?;
        }
        if let Some(InlineDatum { bytes: None, value: Some(_) }) = self.inline_datum {
            return Err(LedgerError::Expected("an inline datum's bytes"));
        }
        let inline = self.inline_datum.as_ref().and_then(|datum| datum.bytes.as_deref());
        let datum = datum_of(inline, self.datum_hash.as_deref())?;
        Listed::new(
            reference_of(&self.tx_hash, self.tx_index)?,
            &self.address,
            value,
            datum,
            self.reference_script.as_ref().map(|script| script.hash.as_str()),
        )
    }
}

impl Koios {
    pub(super) async fn outputs(&self, query: &Query<'_>, items: Vec<String>) -> Result<Vec<Utxo>> {
        self.utxos_from(&query.rows(&self.client, items).await?).await
    }

    pub(super) async fn utxos_from(&self, rows: &[OutputRow]) -> Result<Vec<Utxo>> {
        let listed: Result<Vec<Listed>, _> = rows.iter().map(OutputRow::read).collect();
        with_scripts(self, listed.map_err(|error| self.client.malformed(error))?).await
    }
}
