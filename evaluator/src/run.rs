use pallas_primitives::Fragment;
use pallas_primitives::conway::{CostModels, MintedTx, Redeemer, TransactionInput, TransactionOutput};
use serde::{Deserialize, Serialize};
use uplc::ast::{Constant, Term};
use uplc::machine::cost_model::ExBudget;
use uplc::tx::error::Error;
use uplc::tx::eval::eval_redeemer_with_protocol;
use uplc::tx::script_context::{PlutusScript, find_script};
use uplc::tx::{DataLookupTable, ResolvedInput, SlotConfig, iter_redeemers};

use crate::Hex;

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
    NotRun { reason: String },
}

impl Job {
    /// Gives a tag, an index and an outcome for each redeemer, up to the first whose script fails.
    pub fn run(self) -> Result<Vec<(u8, u32, Outcome)>, String> {
        let tx = MintedTx::decode_fragment(&self.transaction.0).map_err(|error| error.to_string())?;
        let read_utxo = |utxo: &Hex| {
            <(TransactionInput, TransactionOutput)>::decode_fragment(&utxo.0)
                .map(|(input, output)| ResolvedInput { input, output })
        };
        let utxos: Vec<_> =
            self.utxos.iter().map(read_utxo).collect::<Result<_, _>>().map_err(|error| error.to_string())?;
        let table = DataLookupTable::from_transaction(&tx, &utxos);
        let [plutus_v1, plutus_v2, plutus_v3] = self.cost_models;
        // With none at all, the library's own stand in. They show whether a script refuses, but not what it costs.
        let has_models = plutus_v1.is_some() || plutus_v2.is_some() || plutus_v3.is_some();
        let models = has_models.then_some(CostModels { plutus_v1, plutus_v2, plutus_v3 });
        let slots =
            SlotConfig { zero_time: self.anchor_time_ms, zero_slot: self.anchor_slot, slot_length: self.slot_ms };

        let (mut memory_left, mut steps_left) = self.limit;
        let mut outcomes = Vec::new();
        for (key, data, stated) in
            tx.transaction_witness_set.redeemer.iter().flat_map(|redeemers| iter_redeemers(redeemers))
        {
            let redeemer = Redeemer { tag: key.tag, index: key.index, data: data.clone(), ex_units: stated };
            let cap = |left: u64, stated: u64| {
                i64::try_from(if self.keeps_to_stated { left.min(stated) } else { left }).unwrap_or(i64::MAX)
            };
            let budget = ExBudget { mem: cap(memory_left, stated.mem), cpu: cap(steps_left, stated.steps) };
            let must_give_unit = matches!(find_script(&redeemer, &tx, &utxos, &table), Ok((PlutusScript::V3(_), _)));

            let outcome = match eval_redeemer_with_protocol(
                &tx,
                &utxos,
                &slots,
                &redeemer,
                &table,
                models.as_ref(),
                &budget,
                self.protocol_version,
            ) {
                // The ledger demands this of Plutus V3, and the library does not.
                Ok((_, result))
                    if must_give_unit
                        && !matches!(result.result(), Ok(Term::Constant(value)) if *value == Constant::Unit) =>
                {
                    Outcome::Failed { reason: "it did not return unit".into(), traces: result.logs() }
                }
                Ok((Redeemer { ex_units: used, .. }, _)) => {
                    (memory_left, steps_left) =
                        (memory_left.saturating_sub(used.mem), steps_left.saturating_sub(used.steps));
                    Outcome::Passed { memory: used.mem, steps: used.steps }
                }
                Err(error) => outcome_of(error, has_models),
            };
            let has_failed = matches!(outcome, Outcome::Failed { .. });
            outcomes.push((key.tag as u8, key.index, outcome));
            if has_failed {
                break;
            }
        }
        Ok(outcomes)
    }
}

/// Only the machine's own verdict is a failure. Anything else means that the script never ran.
fn outcome_of(error: Error, costs_are_known: bool) -> Outcome {
    let in_one_line = |text: String| text.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(300).collect();
    match error {
        Error::RedeemerError { err, .. } => outcome_of(*err, costs_are_known),
        Error::Machine(uplc::machine::Error::OutOfExError(_), ..) if !costs_are_known => {
            Outcome::NotRun { reason: "the cost models are not known".into() }
        }
        Error::Machine(cause, _, traces) => {
            let reason = match cause {
                uplc::machine::Error::OutOfExError(_) => "it ran out of budget".into(),
                uplc::machine::Error::EvaluationFailure => "it refused the transaction".into(),
                other => in_one_line(other.to_string()),
            };
            Outcome::Failed { reason, traces: traces.iter().map(ToString::to_string).collect() }
        }
        other => Outcome::NotRun { reason: in_one_line(other.to_string()) },
    }
}
