//! The parts of JSON replies that services have in common.
//!
//! Rows are read into structs, never into a JSON tree. Unknown fields are then skipped at any depth,
//! so a stranger's datum cannot break a listing.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, Error, Visitor};

use super::{ChainError, ChainIndex, verified_outputs};
use crate::collections::Gather;
use crate::ledger::{
    Address, Budget, Datum, Hash, LedgerError, Output, OutputRef, Parameters, Price, ScriptKind, Utxo, Value,
    decode_hex, hex_array,
};

/// A whole number, which services write now as a string and now as a number.
#[derive(Debug, Clone, Copy, Default)]
pub struct Whole(pub u64);

impl<'de> Deserialize<'de> for Whole {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Digits;
        impl Visitor<'_> for Digits {
            type Value = u64;
            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a whole number below 2^64")
            }
            fn visit_u64<E: Error>(self, number: u64) -> Result<u64, E> {
                Ok(number)
            }
            fn visit_str<E: Error>(self, text: &str) -> Result<u64, E> {
                text.parse().map_err(|_| E::custom("expected a whole number below 2^64"))
            }
        }
        deserializer.deserialize_any(Digits).map(Self)
    }
}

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

/// An output as a service lists it. A reference script is only flagged, since JSON does not keep its bytes.
pub(super) struct Listed {
    pub utxo: Utxo,
    pub has_script: bool,
}

impl Listed {
    pub fn new(
        reference: OutputRef,
        address: &str,
        value: Value,
        datum: Option<Datum>,
        has_script: bool,
    ) -> Result<Self, LedgerError> {
        let output = Output::new(Address::parse(address)?, value, datum, None);
        Ok(Self { utxo: Utxo { reference, output }, has_script })
    }
}

/// Takes each output that carries a script from the transaction that made it.
pub(super) async fn with_scripts(index: &dyn ChainIndex, listed: Vec<Listed>) -> Result<Vec<Utxo>, ChainError> {
    let makers = listed.iter().filter(|row| row.has_script).map(|row| row.utxo.reference.transaction).into_set();
    let made = verified_outputs(index, makers).await?;
    let complete = |Listed { utxo, has_script }| {
        if !has_script {
            return Ok(utxo);
        }
        let reference = utxo.reference;
        let output = made.get(&reference.transaction).and_then(|outputs| reference.pick(outputs)).cloned();
        let withheld = || ChainError::Other(format!("The backend withholds the script in the output {reference}."));
        Ok(Utxo { reference, output: output.ok_or_else(withheld)? })
    };
    listed.into_iter().map(complete).collect()
}

/// Blockfrost's names, and Koios's where they differ.
#[derive(Deserialize)]
pub(super) struct ParametersRow {
    #[serde(alias = "epoch_no")]
    epoch: Whole,
    #[serde(alias = "protocol_major")]
    protocol_major_ver: Whole,
    min_fee_a: Whole,
    min_fee_b: Whole,
    max_tx_size: Whole,
    max_val_size: Whole,
    coins_per_utxo_size: Whole,
    key_deposit: Whole,
    pool_deposit: Whole,
    min_pool_cost: Whole,
    drep_deposit: Option<Whole>,
    gov_action_deposit: Option<Whole>,
    price_mem: Decimal,
    price_step: Decimal,
    min_fee_ref_script_cost_per_byte: Option<Decimal>,
    max_tx_ex_mem: Whole,
    max_tx_ex_steps: Whole,
    max_block_ex_mem: Whole,
    max_block_ex_steps: Whole,
    max_block_size: Whole,
    #[serde(alias = "max_bh_size")]
    max_block_header_size: Whole,
    collateral_percent: Whole,
    max_collateral_inputs: Whole,
    cost_models_raw: Option<serde_json::Value>,
    cost_models: Option<serde_json::Value>,
}

/// A price, as a number or a string.
#[derive(Deserialize)]
#[serde(try_from = "serde_json::Value")]
pub struct Decimal(pub Price);

impl TryFrom<serde_json::Value> for Decimal {
    type Error = &'static str;

    fn try_from(json: serde_json::Value) -> Result<Self, Self::Error> {
        let number = json.as_f64().or_else(|| serde_json::from_str(json.as_str()?).ok());
        number.filter(|number| *number >= 0.0).map(|number| Self(Price::from_decimal(number))).ok_or("expected a price")
    }
}

/// Only arrays are taken. The form with named keys does not state their order.
pub fn cost_models_of(json: Option<serde_json::Value>) -> BTreeMap<ScriptKind, Vec<i64>> {
    use ScriptKind::*;
    let model = |(kind, name): (ScriptKind, &str)| {
        let costs = json.as_ref()?.get(name)?.as_array()?;
        Some((kind, costs.iter().map(|cost| cost.as_i64()).collect::<Option<_>>()?))
    };
    [(PlutusV1, "PlutusV1"), (PlutusV2, "PlutusV2"), (PlutusV3, "PlutusV3")].into_iter().filter_map(model).into_map()
}

impl From<ParametersRow> for Parameters {
    fn from(row: ParametersRow) -> Self {
        Self {
            epoch: row.epoch.0,
            protocol_version: Some(row.protocol_major_ver.0),
            fee_per_byte: row.min_fee_a.0,
            fee_fixed: row.min_fee_b.0,
            max_transaction_bytes: row.max_tx_size.0,
            max_value_bytes: row.max_val_size.0,
            lovelace_per_output_byte: row.coins_per_utxo_size.0,
            stake_deposit: row.key_deposit.0,
            pool_deposit: row.pool_deposit.0,
            min_pool_cost: row.min_pool_cost.0,
            drep_deposit: row.drep_deposit.map(|deposit| deposit.0),
            proposal_deposit: row.gov_action_deposit.map(|deposit| deposit.0),
            memory_price: row.price_mem.0,
            step_price: row.price_step.0,
            reference_script_price: row.min_fee_ref_script_cost_per_byte.map(|price| price.0),
            max_budget: Budget { memory: row.max_tx_ex_mem.0, steps: row.max_tx_ex_steps.0 },
            max_block_budget: Budget { memory: row.max_block_ex_mem.0, steps: row.max_block_ex_steps.0 },
            max_block_bytes: row.max_block_size.0,
            max_block_header_bytes: row.max_block_header_size.0,
            collateral_percent: row.collateral_percent.0,
            max_collateral_inputs: row.max_collateral_inputs.0,
            cost_models: cost_models_of(row.cost_models_raw.or(row.cost_models)),
        }
    }
}
