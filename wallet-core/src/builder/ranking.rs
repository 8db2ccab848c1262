//! The order in which outputs are considered as inputs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::value_size::value_size;
use crate::ledger::{Parameters, Utxo};

/// About the lovelace that spending an output adds, once its tokens are back in the change.
pub(super) fn effective_value(utxo: &Utxo, parameters: &Parameters) -> i128 {
    let value = utxo.output.value();
    if value.is_ada_only() {
        return value.lovelace;
    }
    let price_per_byte = i128::from(parameters.lovelace_per_output_byte) + i128::from(parameters.fee_per_byte);
    value.lovelace - value_size(value) as i128 * price_per_byte
}

/// By effective value, and in their given order where that is equal. A payment takes only the first few, so a heap
/// saves sorting the rest.
pub(super) fn largest_first<'a>(utxos: &[&'a Utxo], parameters: &Parameters) -> impl Iterator<Item = &'a Utxo> {
    let rank = |(position, utxo): (usize, &&Utxo)| (effective_value(utxo, parameters), Reverse(position));
    let mut heap: BinaryHeap<_> = utxos.iter().enumerate().map(rank).collect();
    std::iter::from_fn(move || {
        let (_, Reverse(position)) = heap.pop()?;
        utxos.get(position).copied()
    })
}

/// What an output holds besides its value, which spending it destroys. The least is spent first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Attachments {
    has_reference_script: bool,
    has_datum: bool,
}

impl Attachments {
    pub fn of(utxo: &Utxo) -> Self {
        Self { has_reference_script: utxo.output.script().is_some(), has_datum: utxo.output.datum().is_some() }
    }
}
