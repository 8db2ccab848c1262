//! Writes a transaction. Sets carry their tag, so that no signer's way of writing witnesses outgrows the fee.

use std::collections::BTreeSet;

use super::Result;
use super::collateral::Collateral;
use super::fields::{Fields, body_key, write_references};
use super::partial_body::PartialBody;
use crate::ledger::cbor::Writer;
use crate::ledger::{Output, OutputRef, Transaction};

/// What balancing chooses.
pub(super) struct Choices<'a> {
    pub inputs: &'a BTreeSet<OutputRef>,
    pub change: &'a [Output],
    pub fee: u64,
    pub collateral: Option<&'a Collateral<'a>>,
}

/// The witness set before any signature, which the fee does not alter.
#[derive(Default)]
pub(super) struct UnsignedWitnessSet {
    pub fields: Fields,
    pub script_data_hash: Option<Vec<u8>>,
}

pub(super) fn encode(partial_body: &PartialBody, choices: &Choices, witnesses: &UnsignedWitnessSet) -> Vec<u8> {
    let (mut body_fields, writer) = (partial_body.fields.clone(), &mut Writer::default());
    write_references(writer, choices.inputs);
    body_fields.insert(body_key::INPUTS, writer.finish());
    writer.array(partial_body.outputs.len() + choices.change.len());
    for output in partial_body.outputs.iter().chain(choices.change) {
        writer.raw(output.as_bytes());
    }
    body_fields.insert(body_key::OUTPUTS, writer.finish());
    body_fields.insert(body_key::FEE, writer.uint(choices.fee).finish());
    body_fields.extend(witnesses.script_data_hash.clone().map(|hash| (body_key::SCRIPT_DATA_HASH, hash)));
    if let Some(collateral) = choices.collateral {
        write_references(writer, &collateral.utxos.iter().map(|utxo| utxo.reference).collect());
        body_fields.insert(body_key::COLLATERAL, writer.finish());
        body_fields.extend(
            collateral.return_output.as_ref().map(|output| (body_key::COLLATERAL_RETURN, output.as_bytes().to_vec())),
        );
        body_fields.insert(body_key::TOTAL_COLLATERAL, writer.int(collateral.total).finish());
    }

    writer.array(4);
    for fields in [&body_fields, &witnesses.fields] {
        writer.map(fields.len());
        for (key, field) in fields {
            writer.uint(*key).raw(field);
        }
    }
    match &partial_body.auxiliary_data {
        Some(bytes) => writer.bool(true).raw(bytes).finish(),
        None => writer.bool(true).null().finish(),
    }
}

/// The partial body alone, for asking what it needs of witnesses.
pub(super) fn skeleton(partial_body: &PartialBody) -> Result<Transaction> {
    let choices = Choices { inputs: &partial_body.inputs, change: &[], fee: 0, collateral: None };
    Ok(Transaction::from_bytes(encode(partial_body, &choices, &UnsignedWitnessSet::default()))?)
}
