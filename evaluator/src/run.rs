//! Runs each of a transaction's scripts, within the budget that the others leave.

use std::collections::BTreeSet;

use pallas_primitives::Fragment;
use pallas_primitives::conway::{Language, MintedTransactionOutput, MintedTx, Redeemer, TransactionInput};
use serde::{Deserialize, Serialize};
use uplc::machine::cost_model::ExBudget;
use uplc::tx::{DataLookupTable, ResolvedInput, SlotConfig, iter_redeemers};

use crate::context::{Call, Context, Utxos};
use crate::machine::{Machine, Meter};
use crate::program::Program;
use crate::stop::{Gap, Stop};
use crate::{Hex, data};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Job {
    transaction: Hex,
    /// Each is `[input, output]`.
    utxos: Vec<Hex>,
    cost_models: [Option<Vec<i64>>; 3],
    protocol_version: u16,
    anchor_slot: u64,
    anchor_time_ms: u64,
    slot_ms: u32,
    /// Memory and steps for all the scripts together.
    limit: (u64, u64),
    /// Whether each is also held to the budget that its redeemer states.
    keeps_to_stated: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Outcome {
    Passed { memory: u64, steps: u64 },
    Failed { reason: String, traces: Vec<String> },
    OutOfBudget { traces: Vec<String> },
    NotRun { reason: String },
}

impl From<Gap> for Outcome {
    fn from(gap: Gap) -> Self {
        Self::NotRun { reason: gap.to_string() }
    }
}

impl Job {
    /// Gives a tag, an index and an outcome for each redeemer, up to the first whose script fails.
    pub fn run(&self) -> Result<Vec<(u8, u32, Outcome)>, Gap> {
        data::check_readable(&self.transaction.0)?;
        let tx = MintedTx::decode_fragment(&self.transaction.0).map_err(|_| Gap::UnreadableTransaction)?;
        let as_written: Utxos = self.utxos.iter().map(read_utxo).collect::<Result<_, _>>()?;
        let utxos: Vec<_> = as_written
            .clone()
            .into_iter()
            .map(|(input, output)| ResolvedInput { input, output: output.into() })
            .collect();
        let context = Context {
            tx: &tx,
            utxos: &utxos,
            as_written,
            table: DataLookupTable::from_transaction(&tx, &utxos),
            slots: SlotConfig {
                zero_time: self.anchor_time_ms,
                zero_slot: self.anchor_slot,
                slot_length: self.slot_ms,
            },
            protocol: self.protocol_version,
        };

        let (mut memory_left, mut steps_left) = self.limit;
        let mut outcomes = Vec::new();
        for redeemer in redeemers_of(&tx)? {
            let cap = |left: u64, stated: u64| {
                i64::try_from(if self.keeps_to_stated { left.min(stated) } else { left }).unwrap_or(i64::MAX)
            };
            let stated = redeemer.ex_units;
            let budget = ExBudget { mem: cap(memory_left, stated.mem), cpu: cap(steps_left, stated.steps) };
            let outcome =
                context.call_for(&redeemer).and_then(|call| self.judge(call, budget)).unwrap_or_else(Outcome::from);
            if let Outcome::Passed { memory, steps } = outcome {
                (memory_left, steps_left) = (memory_left.saturating_sub(memory), steps_left.saturating_sub(steps));
            }
            let has_failed = matches!(outcome, Outcome::Failed { .. } | Outcome::OutOfBudget { .. });
            outcomes.push((redeemer.tag as u8, redeemer.index, outcome));
            if has_failed {
                break;
            }
        }
        Ok(outcomes)
    }

    fn judge(&self, Call { rules, code, arguments }: Call, budget: ExBudget) -> Result<Outcome, Gap> {
        let model = self.cost_model(&rules.language)?;
        let mut program = Program::read(&code, &rules)?;
        arguments.into_iter().for_each(|argument| program.apply(argument));

        let mut machine = Machine::new(&program, &rules, Meter::new(&rules, model, budget));
        let result = machine.run();
        let (spent, traces) = (machine.meter.spent, machine.traces.iter().map(ToString::to_string).collect());
        match result {
            Ok(()) => Ok(Outcome::Passed { memory: spent.mem.unsigned_abs(), steps: spent.cpu.unsigned_abs() }),
            Err(Stop::Failed(failure)) => Ok(Outcome::Failed { reason: failure.to_string(), traces }),
            Err(Stop::OutOfBudget) if model.is_some() => Ok(Outcome::OutOfBudget { traces }),
            Err(Stop::OutOfBudget) => Err(Gap::NoCostModel),
            Err(Stop::NotRun(gap)) => Err(gap),
        }
    }

    /// With no cost model at all, the library's own stand in. They show whether a script refuses, but not what it costs.
    fn cost_model(&self, language: &Language) -> Result<Option<&[i64]>, Gap> {
        let [v1, v2, v3] = &self.cost_models;
        let model = match language {
            Language::PlutusV1 => v1,
            Language::PlutusV2 => v2,
            Language::PlutusV3 => v3,
        };
        let has_any = self.cost_models.iter().any(Option::is_some);
        if model.is_none() && has_any { Err(Gap::NoCostModel) } else { Ok(model.as_deref()) }
    }
}

fn read_utxo(Hex(cbor): &Hex) -> Result<(TransactionInput, MintedTransactionOutput<'_>), Gap> {
    data::check_readable(cbor)?;
    Fragment::decode_fragment(cbor).map_err(|_| Gap::UnreadableTransaction)
}

fn redeemers_of(tx: &MintedTx) -> Result<Vec<Redeemer>, Gap> {
    let all = tx.transaction_witness_set.redeemer.iter().flat_map(|redeemers| iter_redeemers(redeemers));
    let redeemers: Vec<_> = all
        .map(|(key, data, ex_units)| Redeemer { tag: key.tag, index: key.index, data: data.clone(), ex_units })
        .collect();
    // The ledger keeps only one of them, and the library would run both, and show both to every script.
    let uses: BTreeSet<_> = redeemers.iter().map(|redeemer| (redeemer.tag as u8, redeemer.index)).collect();
    if uses.len() < redeemers.len() { Err(Gap::RepeatedRedeemer) } else { Ok(redeemers) }
}
