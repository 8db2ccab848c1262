//! Warnings about what could not be checked, or did not hold.

use std::collections::BTreeSet;

use super::{Severity, Warning, WarningCode};
use crate::evaluation::Outcome;
use crate::ledger::{Datum, OutputRef, Purpose, hash_256};
use crate::review::amounts::describe_value;
use crate::review::subject::Subject;
use crate::review::{Check, ScriptRun};

fn first_spent(
    Subject { body, .. }: &Subject,
    is_doubtful: &dyn Fn(&OutputRef) -> bool,
) -> Option<(OutputRef, String)> {
    let doubtful: BTreeSet<_> = body.inputs.iter().chain(&body.collateral).copied().filter(is_doubtful).collect();
    let others = if doubtful.len() > 1 { format!(" and {} more", doubtful.len() - 1) } else { String::new() };
    Some((*doubtful.first()?, others))
}

pub fn offline(Subject { context, .. }: &Subject) -> Option<Warning> {
    let age = match context.offline_for_ms? / 60_000 {
        0..2 => "a moment".to_owned(),
        minutes @ 2..120 => format!("{minutes} minutes"),
        minutes @ 120..2880 => format!("{} hours", minutes / 60),
        minutes => format!("{} days", minutes / 1440),
    };
    Some(WarningCode::Offline.saying(format!(
        "The network cannot be read now. This review rests on what Loupe knew {age} ago, and cannot check the contracts that are paid."
    )))
}

pub fn unresolved_input(subject: &Subject) -> Option<Warning> {
    let (input, others) = first_spent(subject, &|input| !subject.inputs.outputs.contains_key(input))?;
    Some(WarningCode::UnresolvedInput.saying(format!(
        "The input {input}{others} cannot be found. If it is yours, more leaves your wallet than is shown."
    )))
}

pub fn unverified_input(subject: &Subject) -> Option<Warning> {
    let (input, others) = first_spent(subject, &|input| subject.inputs.unverified.contains(input))?;
    let amount = describe_value(subject.inputs.outputs.get(&input)?.value());
    let message = format!(
        "The input {input} ({amount}){others} could not be verified, and rests on the backend's word. If that is wrong, so are these figures."
    );
    let severity = if subject.context.can_verify { Severity::Caution } else { Severity::Info };
    Some(Warning { severity, ..WarningCode::UnverifiedInput.saying(message) })
}

fn at_stake(Subject { effect, .. }: &Subject) -> String {
    match effect.collateral.is_zero() {
        true => "Nothing else in it would happen.".into(),
        false => format!(
            "Nothing else in it would happen, and you could lose your collateral of {}.",
            describe_value(&effect.collateral)
        ),
    }
}

pub fn marked_invalid(subject: &Subject) -> Option<Warning> {
    (!subject.tx.is_valid()).then(|| {
        WarningCode::ScriptFails
            .saying(format!("The transaction is marked as one whose script fails. {}", at_stake(subject)))
    })
}

/// A script's traces are its author's words, so they are left out of ours.
pub fn from_runs(subject: &Subject, runs: &[ScriptRun]) -> Option<Warning> {
    if let Some(run) = runs.iter().find(|run| matches!(run.outcome, Outcome::Failed { .. })) {
        let message = format!("The script {} fails. {}", run.script, at_stake(subject));
        return subject.tx.is_valid().then(|| WarningCode::ScriptFails.saying(message));
    }
    let reason =
        runs.iter().find_map(|run| if let Outcome::NotRun(reason) = &run.outcome { Some(reason) } else { None });
    let message = match (reason, subject.integrity.script_data) {
        (Some(reason), _) => format!("A script could not be run here, so it may pass or fail: {reason}."),
        (None, Check::Unchecked) => {
            "The redeemers and datums shown could not be held against those signed, for want of cost models.".into()
        }
        _ => return None,
    };
    Some(WarningCode::ScriptUnchecked.saying(message))
}

pub fn expired(Subject { body, context, .. }: &Subject) -> Option<Warning> {
    let (end, now) = body.validity.end.zip(context.slot_now).filter(|(end, now)| end <= now)?;
    Some(WarningCode::Expired.saying(format!("It expired at slot {end}, and the chain is at slot {now}. It can move nothing, but your signature may serve to log you in.")))
}

pub fn metadata_mismatch(subject: &Subject) -> Option<Warning> {
    Some(WarningCode::MetadataMismatch.saying(match subject.integrity.metadata {
        Check::Differs => "The metadata shown is not the metadata that you would sign. What goes on chain will differ.",
        Check::Withheld => "You would sign metadata that the site does not show. It will go on chain unseen.",
        _ => return None,
    }))
}

pub fn script_data_mismatch(subject: &Subject) -> Option<Warning> {
    let runs_scripts = subject.uses.iter().any(|(.., hash)| subject.script(hash).is_none() || subject.is_plutus(hash));
    Some(WarningCode::ScriptDataMismatch.saying(match subject.integrity.script_data {
        Check::Differs => {
            "The redeemers and datums shown are not those that you would sign, so the scripts may do something else."
        }
        // Where a script needs them, their absence has a warning of its own.
        Check::Withheld if !runs_scripts => "You would sign redeemers or datums that the site does not show.",
        _ => return None,
    }))
}

pub fn missing_script(subject: &Subject) -> Option<Warning> {
    let (witnesses, spent) = (subject.tx.witnesses(), subject.body.inputs.iter().copied().collect::<BTreeSet<_>>());
    let datums: Vec<_> = witnesses.datums.iter().map(|datum| hash_256(datum)).collect();
    let lacks_datum = |index: u64| {
        let datum = spent.iter().nth(index as usize).and_then(|input| subject.inputs.outputs.get(input)?.datum());
        matches!(datum, Some(Datum::Hash(hash)) if !datums.contains(hash))
    };
    let (what, script) = subject.uses.iter().find_map(|(purpose, index, script)| {
        let what = match subject.is_plutus(script) {
            false if subject.script(script).is_none() => "The script",
            true if !witnesses
                .redeemers
                .iter()
                .any(|redeemer| (redeemer.purpose, redeemer.index) == (*purpose, *index)) =>
            {
                "A redeemer for the script"
            }
            true if *purpose == Purpose::Spend && lacks_datum(*index) => "A datum for the script",
            _ => return None,
        };
        Some((what, script))
    })?;
    Some(
        WarningCode::MissingScript
            .saying(format!("{what} {script} is withheld. Your signature may allow more than is shown.")),
    )
}
