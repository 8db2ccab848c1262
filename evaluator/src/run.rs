use pallas_primitives::Fragment;
use pallas_primitives::conway::{MintedTx, Redeemer, TransactionInput, TransactionOutput};
use serde::{Deserialize, Serialize};
use serde_json::json;
use uplc::machine::cost_model::ExBudget;
use uplc::tx::{DataLookupTable, ResolvedInput, SlotConfig, iter_redeemers};

use crate::Hex;
use crate::exchange::set_answer;
use crate::machine::Setting;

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
        let setting = Setting {
            tx: &tx,
            utxos: &utxos,
            table: DataLookupTable::from_transaction(&tx, &utxos),
            slots: SlotConfig {
                zero_time: self.anchor_time_ms,
                zero_slot: self.anchor_slot,
                slot_length: self.slot_ms,
            },
            cost_models: self.cost_models,
            protocol_version: self.protocol_version,
        };

        let (mut memory_left, mut steps_left) = self.limit;
        let mut outcomes = Vec::new();
        for (key, data, stated) in
            tx.transaction_witness_set.redeemer.iter().flat_map(|redeemers| iter_redeemers(redeemers))
        {
            let cap = |left: u64, stated: u64| {
                i64::try_from(if self.keeps_to_stated { left.min(stated) } else { left }).unwrap_or(i64::MAX)
            };
            let budget = ExBudget { mem: cap(memory_left, stated.mem), cpu: cap(steps_left, stated.steps) };
            outcomes.push((key.tag as u8, key.index, setting.out_of_budget(Vec::new())));
            set_answer(&json!({ "Ok": outcomes }));
            outcomes.pop();

            let outcome =
                setting.run(&Redeemer { tag: key.tag, index: key.index, data: data.clone(), ex_units: stated }, budget);
            if let Outcome::Passed { memory, steps } = outcome {
                (memory_left, steps_left) = (memory_left.saturating_sub(memory), steps_left.saturating_sub(steps));
            }
            let has_failed = matches!(outcome, Outcome::Failed { .. });
            outcomes.push((key.tag as u8, key.index, outcome));
            if has_failed {
                break;
            }
        }
        Ok(outcomes)
    }
}
