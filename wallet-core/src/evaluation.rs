//! Running a transaction's Plutus scripts, in the evaluator that the host supplies.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value as Json, json};

use crate::host::Evaluator;
use crate::ledger::cbor::{Item, Writer};
use crate::ledger::{
    Budget, Network, Parameters, Purpose, Script, ScriptKind, Transaction, Utxo, decode_hex, encode_hex,
};
use crate::signing::Inputs;

/// The cost model of Plutus V3 grew at each of these protocol versions. With no model, the latest is assumed.
const V3_MODEL_LENGTHS: [(usize, u64); 4] = [(350, 11), (297, 10), (1, 9), (0, 11)];

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Outcome {
    Passed(Budget),
    Failed {
        reason: Failure,
        traces: Vec<String>,
    },
    /// Says nothing about the script: it may pass on chain, or fail.
    NotRun(String),
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    #[error("it ran out of budget")]
    OutOfBudget,
    /// In the evaluator's words.
    #[error("{0}")]
    Other(String),
}

impl Outcome {
    /// Its name, the reason, and the script's traces.
    pub fn into_parts(self) -> (&'static str, Option<String>, Vec<String>) {
        match self {
            Self::Passed(_) => ("passed", None, Vec::new()),
            Self::Failed { reason, traces } => ("failed", Some(reason.to_string()), traces),
            Self::NotRun(reason) => ("notRun", Some(reason), Vec::new()),
        }
    }
}

pub struct Evaluation<'a> {
    pub tx: &'a Transaction,
    /// What it spends and refers to.
    pub inputs: &'a Inputs,
    pub parameters: &'a Parameters,
    pub network: Option<Network>,
    /// Holds each script to the budget that its redeemer states, as the ledger does.
    pub keeps_to_stated: bool,
}

impl Evaluation<'_> {
    /// An outcome for each redeemer, up to the first that fails. An error says why none could be run.
    pub async fn run(&self, evaluator: &dyn Evaluator) -> Result<Vec<(Purpose, u64, Outcome)>, String> {
        let rows: Vec<(usize, u64, Answer)> = ask(evaluator, json!({ "run": self.job()? })).await?;
        let read = |(tag, index, answer): (usize, u64, Answer)| Some((*Purpose::ALL.get(tag)?, index, answer.into()));
        rows.into_iter().map(read).collect::<Option<_>>().ok_or_else(|| UNREADABLE.into())
    }

    fn job(&self) -> Result<Json, String> {
        let (body, parameters) = (self.tx.body(), self.parameters);
        let is_timeless = body.validity.start.or(body.validity.end).is_none();
        let clock = self.network.or(is_timeless.then_some(Network::PREVIEW));
        let clock = clock.ok_or(
            "its validity cannot be turned into time, since the network is not known. Give the option `network`",
        )?;
        let model_of = |language| parameters.cost_models.get(&language);
        let v3_length = model_of(ScriptKind::PlutusV3).map_or(0, Vec::len);
        let implied_version =
            V3_MODEL_LENGTHS.into_iter().find(|(length, _)| v3_length >= *length).map(|(_, version)| version);

        let used = body.inputs.iter().chain(&body.reference_inputs);
        let utxos = used.filter_map(|reference| {
            Some(Utxo { reference: *reference, output: self.inputs.get(reference)?.clone() }.to_hex())
        });
        // The evaluator reads only the envelope with four items, and no script can see the auxiliary data.
        let envelope = Writer::default()
            .array(4)
            .raw(self.tx.body_bytes())
            .raw(self.tx.witness_bytes())
            .bool(true)
            .null()
            .finish();
        Ok(json!({
            "transaction": encode_hex(envelope),
            "utxos": utxos.collect::<Vec<_>>(),
            "costModels": ScriptKind::PLUTUS.map(model_of),
            "protocolVersion": parameters.protocol_version.or(implied_version),
            "anchorSlot": clock.anchor_slot, "anchorTimeMs": clock.anchor_time_ms, "slotMs": clock.slot_ms,
            "limit": [parameters.max_budget.memory, parameters.max_budget.steps],
            "keepsToStated": self.keeps_to_stated,
        }))
    }
}

/// The script with its first arguments filled in. `parameters` is a list of Plutus data.
pub async fn apply_parameters(
    script: &Script,
    parameters: Item<'_>,
    evaluator: &dyn Evaluator,
) -> Result<Script, String> {
    let request =
        json!({ "apply": { "script": encode_hex(&script.bytes), "parameters": encode_hex(parameters.raw()) } });
    let hex: String = ask(evaluator, request).await?;
    Ok(Script { kind: script.kind, bytes: decode_hex(&hex).map_err(|_| UNREADABLE)? })
}

const UNREADABLE: &str = "the evaluator's answer cannot be read";

async fn ask<T: DeserializeOwned>(evaluator: &dyn Evaluator, request: Json) -> Result<T, String> {
    let answer = evaluator
        .ask(&request.to_string())
        .await
        .map_err(|cause| format!("the evaluator could not be started ({cause})"))?;
    serde_json::from_str(&answer).unwrap_or_else(|_| Err(UNREADABLE.into()))
}

/// An outcome as the evaluator writes it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Answer {
    Passed(Budget),
    Failed { reason: String, traces: Vec<String> },
    OutOfBudget { traces: Vec<String> },
    NotRun { reason: String },
}

impl From<Answer> for Outcome {
    fn from(answer: Answer) -> Self {
        let failed = |reason, traces| Self::Failed { reason, traces };
        match answer {
            Answer::Passed(budget) => Self::Passed(budget),
            Answer::Failed { reason, traces } => failed(Failure::Other(reason), traces),
            Answer::OutOfBudget { traces } => failed(Failure::OutOfBudget, traces),
            Answer::NotRun { reason } => Self::NotRun(reason),
        }
    }
}
