//! Scripts that fail, that could not be run, or that are not shown whole.

use std::collections::BTreeSet;

use crate::evaluation::Outcome;
use crate::ledger::{Datum, Purpose, hash_256};
use crate::review::evidence::ScriptEvidence;
use crate::review::finding::{Finding, ScriptPart};
use crate::review::integrity::Check;
use crate::review::runs::runs;
use crate::review::subject::Subject;

pub fn marked_invalid(Subject { tx, effect, .. }: &Subject) -> Option<Finding> {
    (!tx.is_valid()).then(|| Finding::MarkedInvalid { collateral: effect.collateral.clone() })
}

/// A script's traces are its author's words, so they are left out of a warning.
pub fn failed_or_unchecked(subject: &Subject, evidence: &ScriptEvidence) -> Option<Finding> {
    let runs = runs(subject, evidence);
    if runs.iter().any(|run| matches!(run.outcome, Ok(Outcome::Failed { .. }))) {
        let collateral = subject.effect.collateral.clone();
        // One that is marked invalid has a warning that says as much.
        return subject.tx.is_valid().then_some(Finding::ScriptFails { collateral });
    }
    match runs.iter().any(|run| run.outcome.is_err()) {
        true => Some(Finding::ScriptNotRun),
        false => (subject.integrity.script_data == Check::Unchecked).then_some(Finding::ScriptDataUnchecked),
    }
}

pub fn data_mismatch(subject: &Subject) -> Option<Finding> {
    let runs_scripts = subject.uses.iter().any(|(.., hash)| subject.script(hash).is_none() || subject.is_plutus(hash));
    match subject.integrity.script_data {
        Check::Differs => Some(Finding::ScriptDataDiffers),
        // Where a script needs them, their absence has a warning of its own.
        Check::Withheld if !runs_scripts => Some(Finding::ScriptDataWithheld),
        _ => None,
    }
}

pub fn missing_part(subject: &Subject) -> Option<Finding> {
    let (witnesses, spent) = (subject.tx.witnesses(), subject.body.inputs.iter().copied().collect::<BTreeSet<_>>());
    let datums: Vec<_> = witnesses.datums.iter().map(|datum| hash_256(datum)).collect();
    let lacks_datum = |index: u64| {
        let datum = spent.iter().nth(index as usize).and_then(|input| subject.inputs.outputs.get(input)?.datum());
        matches!(datum, Some(Datum::Hash(hash)) if !datums.contains(hash))
    };
    let has_redeemer =
        |purpose, index| witnesses.redeemers.iter().any(|each| (each.purpose, each.index) == (purpose, index));
    subject.uses.iter().find_map(|&(purpose, index, script)| {
        let part = match subject.is_plutus(&script) {
            false if subject.script(&script).is_none() => ScriptPart::Script,
            true if !has_redeemer(purpose, index) => ScriptPart::Redeemer,
            true if purpose == Purpose::Spend && lacks_datum(index) => ScriptPart::Datum,
            _ => return None,
        };
        Some(Finding::MissingScript(part))
    })
}
