//! Blockfrost's replies, as far as we read them.

use serde::Deserialize;

use crate::chain::rows::{Listed, UnitRow, Whole, datum_of, reference_of, value_of};
use crate::ledger::{Address, LedgerError};

#[derive(Deserialize)]
pub struct Genesis {
    pub network_magic: u32,
    pub system_start: Whole,
    pub slot_length: f64,
}

#[derive(Deserialize)]
pub struct Block {
    pub hash: String,
    pub slot: Option<Whole>,
    pub height: Option<Whole>,
}

#[derive(Deserialize)]
pub struct Output {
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

impl Output {
    pub fn read(&self) -> Result<Listed, LedgerError> {
        let reference =
            reference_of(self.tx_hash.as_deref().ok_or(LedgerError::Missing("tx_hash"))?, self.output_index)?;
        let datum = datum_of(self.inline_datum.as_deref(), self.data_hash.as_deref())?;
        Listed::new(reference, &self.address, value_of(&self.amount)?, datum, self.reference_script_hash.is_some())
    }
}

#[derive(Deserialize)]
pub struct TransactionOutputs {
    pub outputs: Vec<Output>,
}

#[derive(Deserialize)]
pub struct TransactionBytes {
    pub cbor: String,
}

#[derive(Deserialize)]
pub struct TransactionSummary {
    pub hash: String,
    pub valid_contract: Option<bool>,
}

#[derive(Deserialize)]
pub struct Account {
    /// Older servers have only `active`, which means that it delegates.
    pub registered: Option<bool>,
    pub active: bool,
    pub withdrawable_amount: Whole,
    pub pool_id: Option<String>,
    pub drep_id: Option<String>,
}

#[derive(Deserialize)]
pub struct Registration {
    pub deposit: Option<Whole>,
}

#[derive(Deserialize)]
pub struct AccountAddress {
    pub address: Address,
}
