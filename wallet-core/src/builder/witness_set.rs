//! Writes the witnesses that the builder supplies, and sizes the signatures that are still to come.

use std::collections::BTreeSet;

use super::encode::UnsignedWitnessSet;
use super::fields::{Fields, witness_key};
use super::witness_plan::{PlannedRedeemer, WitnessPlan};
use crate::ledger::cbor::{Writer, head_size};
use crate::ledger::{OutputRef, Parameters, ScriptHash, ScriptKind};

/// A key and a signature, each with its head, in an array.
const SIGNATURE_BYTES: usize = 1 + (2 + 32) + (2 + 64);
/// The key of the list of signatures, and its tag.
const SIGNATURE_LIST_BYTES: usize = 1 + 3;

impl WitnessPlan {
    /// The ledger refuses a script that is both attached and `referenced`.
    pub fn witness_set(
        &self,
        inputs: &BTreeSet<OutputRef>,
        referenced: &BTreeSet<ScriptHash>,
        parameters: &Parameters,
    ) -> UnsignedWitnessSet {
        let (mut fields, writer) = (Fields::new(), &mut Writer::default());
        for kind in [ScriptKind::Native].into_iter().chain(ScriptKind::PLUTUS) {
            let attached: Vec<_> = self
                .scripts
                .iter()
                .filter(|(hash, script)| script.kind == kind && !referenced.contains(*hash))
                .collect();
            if !attached.is_empty() {
                writer.set(attached.len());
                for (_, script) in &attached {
                    script.write(writer);
                }
                fields.insert(kind.witness_field(), writer.finish());
            }
        }
        if !self.datums.is_empty() {
            fields.insert(witness_key::DATUMS, writer.set(self.datums.len()).raw(&self.datums.concat()).finish());
        }
        if !self.redeemers.is_empty() {
            let mut redeemers: Vec<_> =
                self.redeemers.iter().map(|redeemer| (redeemer.index_among(inputs), redeemer)).collect();
            redeemers.sort_by_key(|(index, redeemer)| (redeemer.purpose, *index));
            writer.map(redeemers.len());
            for (index, PlannedRedeemer { purpose, data, budget, .. }) in redeemers {
                writer.array(2).uint(*purpose as u64).uint(index);
                writer.array(2).raw(data).array(2).uint(budget.memory).uint(budget.steps);
            }
            fields.insert(witness_key::REDEEMERS, writer.finish());
        }
        let redeemers = fields.get(&witness_key::REDEEMERS).map(Vec::as_slice);
        let datums = fields.get(&witness_key::DATUMS).map(Vec::as_slice);
        let hash = redeemers.or(datums).and_then(|_| parameters.script_data_hash(redeemers, datums, &self.languages));
        UnsignedWitnessSet { script_data_hash: hash.map(|hash| writer.bytes(hash.as_ref()).finish()), fields }
    }
}

pub(super) fn size_of_signatures(count: usize) -> usize {
    if count == 0 { 0 } else { SIGNATURE_LIST_BYTES + head_size(count as u64) + count * SIGNATURE_BYTES }
}
