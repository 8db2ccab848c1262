//! Runs a transaction's Plutus scripts, each within the budget that it states.

use super::subject::Subject;
use crate::evaluation::{Evaluation, Outcome};
use crate::host::Evaluator;
use crate::ledger::{Purpose, ScriptHash};

#[derive(Debug, Clone)]
pub struct ScriptRun {
    pub purpose: Purpose,
    pub index: u64,
    pub script: ScriptHash,
    pub outcome: Outcome,
}

pub(super) async fn run(subject: &Subject<'_>, evaluator: &dyn Evaluator) -> Vec<ScriptRun> {
    let uses: Vec<_> = subject.uses.iter().filter(|(.., hash)| subject.is_plutus(hash)).collect();
    if uses.is_empty() {
        return Vec::new();
    }
    let (context, inputs) = (subject.context, &subject.inputs.outputs);
    let evaluation = Evaluation {
        tx: subject.tx,
        inputs,
        parameters: &context.parameters,
        network: context.network,
        keeps_to_stated: true,
    };
    let outcomes = match subject
        .body
        .inputs
        .iter()
        .chain(&subject.body.reference_inputs)
        .find(|input| !inputs.contains_key(input))
    {
        Some(input) => Err(format!("the output {input} cannot be found")),
        None => evaluation.run(evaluator).await,
    };
    let outcome_of = |purpose, index| match &outcomes {
        Ok(outcomes) => outcomes
            .iter()
            .find(|row| (row.0, row.1) == (purpose, index))
            .map_or_else(|| not_reached(outcomes), |row| row.2.clone()),
        Err(reason) => Outcome::NotRun(reason.clone()),
    };
    uses.into_iter()
        .map(|(purpose, index, script)| ScriptRun {
            purpose: *purpose,
            index: *index,
            script: *script,
            outcome: outcome_of(*purpose, *index),
        })
        .collect()
}

fn not_reached(outcomes: &[(Purpose, u64, Outcome)]) -> Outcome {
    let has_failed = outcomes.iter().any(|(.., outcome)| matches!(outcome, Outcome::Failed { .. }));
    Outcome::NotRun(if has_failed { "another script failed first" } else { "it has no redeemer" }.into())
}
