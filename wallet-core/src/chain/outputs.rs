//! Outputs as services list them.
//!
//! These are read into structs, never into a JSON tree. Unknown fields are then skipped at any depth,
//! so a stranger's datum cannot break a listing.

use std::collections::BTreeSet;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, Error, Visitor};

use super::{ChainError, ChainIndex, verified_outputs};
use crate::ledger::{
    Address, Datum, Hash, LedgerError, Output, OutputRef, ScriptHash, Utxo, Value, decode_hex, hex_array,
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

/// Takes each output that carries a script from the transaction that made it, or else looks the script up.
///
/// One whose script cannot be had either way is left out. It could not be spent with the right fee, and anyone can
/// send one, so it must not make the rest unreadable.
pub(super) async fn with_scripts(index: &dyn ChainIndex, listed: Vec<Listed>) -> Result<Vec<Utxo>, ChainError> {
    let makers: BTreeSet<_> =
        listed.iter().filter(|row| row.script.is_some()).map(|row| row.utxo.reference.transaction).collect();
    let made = verified_outputs(index, makers).await?;
    let mut utxos = Vec::with_capacity(listed.len());
    for Listed { utxo, script } in listed {
        let Some(hash) = script else {
            utxos.push(utxo);
            continue;
        };
        let Utxo { reference, output } = utxo;
        let with_script = |script| {
            Output::new(output.address().clone(), output.value().clone(), output.datum().cloned(), Some(script))
        };
        let whole = match made.get(&reference.transaction).and_then(|outputs| reference.pick(outputs)) {
            Some(original) => Some(original.clone()),
            None => index.script(hash).await?.map(with_script),
        };
        utxos.extend(whole.map(|output| Utxo { reference, output }));
    }
    Ok(utxos)
}
