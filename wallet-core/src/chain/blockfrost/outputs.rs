//! Blockfrost's outputs, as far as we read them. Servers that copy its routes leave out what is null.

use serde::Deserialize;

use super::api::Blockfrost;
use crate::chain::error::Result;
use crate::chain::outputs::{Listed, UnitRow, datum_of, reference_of, value_of};
use crate::chain::scripts::with_scripts;
use crate::ledger::{LedgerError, Utxo};

#[derive(Deserialize)]
pub struct OutputRow {
    /// Absent among a transaction's own outputs.
    pub tx_hash: Option<String>,
    pub output_index: u64,
    pub address: String,
    pub amount: Vec<UnitRow>,
    pub data_hash: Option<String>,
    pub inline_datum: Option<String>,
    pub reference_script_hash: Option<String>,
    pub consumed_by_tx: Option<String>,
    #[serde(default)]
    pub collateral: bool,
}

impl OutputRow {
    pub fn read(&self) -> Result<Listed, LedgerError> {
        let reference =
            reference_of(self.tx_hash.as_deref().ok_or(LedgerError::Missing("tx_hash"))?, self.output_index)?;
        if !self.amount.iter().any(|amount| amount.unit == "lovelace") {
            return Err(LedgerError::Missing("lovelace"));
        }
        let datum = datum_of(self.inline_datum.as_deref(), self.data_hash.as_deref())?;
        Listed::new(reference, &self.address, value_of(&self.amount)?, datum, self.reference_script_hash.as_deref())
    }
}

#[derive(Deserialize)]
pub struct InputRow {
    pub tx_hash: String,
    pub output_index: u64,
    /// Empty where the server has pruned the output.
    pub address: String,
    pub amount: Vec<UnitRow>,
    #[serde(default)]
    pub collateral: bool,
    #[serde(default)]
    pub reference: bool,
}

/// A transaction's inputs and outputs.
#[derive(Deserialize)]
pub struct TxUtxos {
    pub inputs: Vec<InputRow>,
    pub outputs: Vec<OutputRow>,
}

impl Blockfrost {
    pub(super) async fn utxos_from(&self, rows: &[OutputRow]) -> Result<Vec<Utxo>> {
        let listed: Result<Vec<Listed>, _> = rows.iter().map(OutputRow::read).collect();
        with_scripts(self, listed.map_err(|error| self.client.malformed(error))?).await
    }

    /// `owner` is an address or a payment key.
    pub(super) async fn listed_at(&self, owner: String) -> Result<Option<Vec<OutputRow>>> {
        self.all_pages(&format!("/addresses/{owner}/utxos")).await
    }
}
