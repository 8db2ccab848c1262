//! How each use of a Plutus script came out.

use super::evidence::ScriptEvidence;
use super::subject::Subject;
use crate::evaluation::Outcome;
use crate::ledger::{Purpose, ScriptHash};

#[derive(Debug, Clone)]
pub struct ScriptRun {
    pub purpose: Purpose,
    pub index: u64,
    pub script: ScriptHash,
    pub outcome: Outcome,
}

pub(super) fn runs(subject: &Subject, evidence: &ScriptEvidence) -> Vec<ScriptRun> {
    let missing = subject.input_hidden_from_scripts();
    let outcome_of = |purpose, index| match (missing, &evidence.outcomes) {
        (Some(input), _) => Outcome::NotRun(format!("the output {input} cannot be found")),
        (None, Err(reason)) => Outcome::NotRun(reason.clone()),
        (None, Ok(outcomes)) => outcomes
            .iter()
            .find(|row| (row.0, row.1) == (purpose, index))
            .map_or_else(|| not_reached(outcomes), |row| row.2.clone()),
    };
    subject
        .plutus_uses()
        .map(|(purpose, index, script)| ScriptRun { purpose, index, script, outcome: outcome_of(purpose, index) })
        .collect()
}

fn not_reached(outcomes: &[(Purpose, u64, Outcome)]) -> Outcome {
    let has_failed = outcomes.iter().any(|(.., outcome)| matches!(outcome, Outcome::Failed { .. }));
    Outcome::NotRun(if has_failed { "another script failed first" } else { "it has no redeemer" }.into())
}
