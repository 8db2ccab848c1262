//! Writes a transaction. Sets carry their tag, so that no signer's way of writing witnesses outgrows the fee.

use std::collections::{BTreeMap, BTreeSet};

use super::Result;
use super::Target;
use super::collateral::Collateral;
use super::outline::{Outline, write_references};
use super::witnessing::{Run, Witnessing};
use crate::ledger::cbor::{Writer, head_size};
use crate::ledger::{Output, OutputRef, Parameters, ScriptHash, ScriptKind, Transaction};

/// A key and a signature, each with its head, in an array.
const SIGNATURE_BYTES: usize = 1 + (2 + 32) + (2 + 64);
/// The key of the list of signatures, and its tag.
const SIGNATURE_LIST_BYTES: usize = 1 + 3;

type Fields = BTreeMap<u64, Vec<u8>>;

/// What balancing chooses.
pub(super) struct Choices<'a> {
    pub inputs: &'a BTreeSet<OutputRef>,
    pub change: &'a [Output],
    pub fee: u64,
    pub collateral: Option<&'a Collateral<'a>>,
}

/// The witness set before any signature, which the fee does not alter.
pub(super) struct Unsigned {
    fields: Fields,
    script_data_hash: Option<Vec<u8>>,
}

impl Run {
    pub fn index_among(&self, inputs: &BTreeSet<OutputRef>) -> u64 {
        match &self.target {
            Target::Input(reference) => inputs.iter().take_while(|other| *other < reference).count() as u64,
            _ => self.index,
        }
    }
}

impl Unsigned {
    /// The ledger refuses a script that is both attached and `referenced`.
    pub fn new(
        witnessing: &Witnessing,
        inputs: &BTreeSet<OutputRef>,
        referenced: &BTreeSet<ScriptHash>,
        parameters: &Parameters,
    ) -> Self {
        let (mut fields, writer) = (Fields::new(), &mut Writer::default());
        for kind in [ScriptKind::Native].into_iter().chain(ScriptKind::PLUTUS) {
            let attached: Vec<_> = witnessing
                .scripts
                .iter()
                .filter(|(hash, script)| script.kind == kind && !referenced.contains(*hash))
                .collect();
            if !attached.is_empty() {
                writer.set(attached.len());
                attached.iter().for_each(|(_, script)| script.write(writer));
                fields.insert(kind.witness_field(), writer.finish());
            }
        }
        if !witnessing.datums.is_empty() {
            fields.insert(4, writer.set(witnessing.datums.len()).raw(&witnessing.datums.concat()).finish());
        }
        if !witnessing.runs.is_empty() {
            let mut runs: Vec<_> = witnessing.runs.iter().map(|run| (run.index_among(inputs), run)).collect();
            runs.sort_by_key(|(index, run)| (run.purpose, *index));
            writer.map(runs.len());
            for (index, Run { purpose, data, budget, .. }) in runs {
                writer
                    .array(2)
                    .uint(*purpose as u64)
                    .uint(index)
                    .array(2)
                    .raw(data)
                    .array(2)
                    .uint(budget.memory)
                    .uint(budget.steps);
            }
            fields.insert(5, writer.finish());
        }
        let (redeemers, datums) = (fields.get(&5).map(Vec::as_slice), fields.get(&4).map(Vec::as_slice));
        let hash =
            redeemers.or(datums).and_then(|_| parameters.script_data_hash(redeemers, datums, &witnessing.languages));
        Self { script_data_hash: hash.map(|hash| writer.bytes(hash.as_ref()).finish()), fields }
    }
}

pub(super) fn encode(outline: &Outline, choices: &Choices, witnesses: &Unsigned) -> Vec<u8> {
    let (mut body, writer) = (outline.fields.clone(), &mut Writer::default());
    write_references(writer, choices.inputs);
    body.insert(0, writer.finish());
    writer.array(outline.outputs.len() + choices.change.len());
    outline.outputs.iter().chain(choices.change).for_each(|output| _ = writer.raw(output.as_bytes()));
    body.insert(1, writer.finish());
    body.insert(2, writer.uint(choices.fee).finish());
    body.extend(witnesses.script_data_hash.clone().map(|hash| (11, hash)));
    if let Some(collateral) = choices.collateral {
        write_references(writer, &collateral.utxos.iter().map(|utxo| utxo.reference).collect());
        body.insert(13, writer.finish());
        body.extend(collateral.change.as_ref().map(|output| (16, output.as_bytes().to_vec())));
        body.insert(17, writer.int(collateral.total).finish());
    }

    writer.array(4);
    for fields in [&body, &witnesses.fields] {
        writer.map(fields.len());
        fields.iter().for_each(|(key, field)| _ = writer.uint(*key).raw(field));
    }
    match &outline.auxiliary_data {
        Some(bytes) => writer.bool(true).raw(bytes).finish(),
        None => writer.bool(true).null().finish(),
    }
}

/// The outline alone, for asking what it needs of witnesses.
pub(super) fn skeleton(outline: &Outline) -> Result<Transaction> {
    let choices = Choices { inputs: &outline.inputs, change: &[], fee: 0, collateral: None };
    Ok(Transaction::from_bytes(encode(outline, &choices, &Unsigned { fields: Fields::new(), script_data_hash: None }))?)
}

pub(super) fn size_of_signatures(count: usize) -> usize {
    if count == 0 { 0 } else { SIGNATURE_LIST_BYTES + head_size(count as u64) + count * SIGNATURE_BYTES }
}
