//! How each use of a Plutus script came out.

use super::evidence::ScriptEvidence;
use super::finding::WhyNotRun;
use super::subject::Subject;
use crate::evaluation::Outcome;
use crate::ledger::{Purpose, ScriptHash};

pub(super) struct Run {
    pub purpose: Purpose,
    pub index: u64,
    pub script: ScriptHash,
    /// It passed or failed, or else it was not run.
    pub outcome: Result<Outcome, WhyNotRun>,
}

pub(super) fn runs(subject: &Subject, evidence: &ScriptEvidence) -> Vec<Run> {
    let hidden_input = subject.input_hidden_from_scripts();
    let run_of = |(purpose, index, script)| {
        let outcome = match hidden_input {
            Some(input) => Err(WhyNotRun::InputNotFound(input)),
            None => outcome_of(evidence, purpose, index),
        };
        Run { purpose, index, script, outcome }
    };
    subject.plutus_uses().map(run_of).collect()
}

fn outcome_of(evidence: &ScriptEvidence, purpose: Purpose, index: u64) -> Result<Outcome, WhyNotRun> {
    let outcomes = evidence.outcomes.as_ref().map_err(|reason| WhyNotRun::Evaluator(reason.clone()))?;
    let has_failure = || outcomes.iter().any(|(.., outcome)| matches!(outcome, Outcome::Failed { .. }));
    match outcomes.iter().find(|row| (row.0, row.1) == (purpose, index)) {
        Some((.., Outcome::NotRun(reason))) => Err(WhyNotRun::Evaluator(reason.clone())),
        Some((.., outcome)) => Ok(outcome.clone()),
        None if has_failure() => Err(WhyNotRun::AnotherFailedFirst),
        None => Err(WhyNotRun::NoRedeemer),
    }
}
