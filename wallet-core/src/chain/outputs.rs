//! Outputs as services list them.
//!
//! These are read into structs, never into a JSON tree. Unknown fields are then skipped at any depth,
//! so a stranger's datum cannot break a listing.

use serde::Deserialize;

pub use super::fields::Whole;
use crate::ledger::{
    Address, Datum, Hash, LedgerError, Output, OutputRef, ScriptHash, Utxo, Value, decode_hex, hex_array,
};

#[derive(Deserialize)]
pub struct UnitRow {
    pub unit: String,
    pub quantity: Whole,
}

pub fn value_of(amounts: &[UnitRow]) -> Result<Value, LedgerError> {
    let mut value = Value::default();
    amounts.iter().try_for_each(|amount| value.add_unit(&amount.unit, amount.quantity.0.into()))?;
    Ok(value)
}

pub fn reference_of(transaction: &str, index: u64) -> Result<OutputRef, LedgerError> {
    Ok(OutputRef { transaction: Hash::new(hex_array(transaction)?), index })
}

/// Services give the hash of an inline datum as well, so the inline one counts.
pub fn datum_of(inline: Option<&str>, hash: Option<&str>) -> Result<Option<Datum>, LedgerError> {
    Ok(match (inline.filter(|hex| !hex.is_empty()), hash.filter(|hex| !hex.is_empty())) {
        (Some(data), _) => Some(Datum::Inline(decode_hex(data)?)),
        (None, Some(hash)) => Some(Datum::Hash(Hash::new(hex_array(hash)?))),
        (None, None) => None,
    })
}

/// An output as a service lists it. A reference script is only named, since JSON does not keep its bytes.
pub(super) struct Listed {
    pub utxo: Utxo,
    pub script: Option<ScriptHash>,
}

impl Listed {
    pub fn new(
        reference: OutputRef,
        address: &str,
        value: Value,
        datum: Option<Datum>,
        script: Option<&str>,
    ) -> Result<Self, LedgerError> {
        let output = Output::new(Address::parse_listed(address)?, value, datum, None);
        Ok(Self { utxo: Utxo { reference, output }, script: script.map(hex_array).transpose()?.map(Hash::new) })
    }
}
