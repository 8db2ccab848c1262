//! What a transaction does to the user's money, worked out on the device, with no trust in the dApp or the backend.
//!
//! There are two steps. [`Evidence::gather`] and [`Evidence::run_scripts`] do all the asking, and [`review`] is a pure
//! function of what they found.

mod actions;
mod amounts;
mod effect;
mod evidence;
mod gather;
mod integrity;
mod past;
mod scripts;
mod subject;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests;
mod text;
mod warnings;

pub use self::amounts::{Amount, describe_value, token_name};
pub use self::effect::{Effect, Recipient};
use self::evidence::TxEvidence;
pub use self::evidence::{Evidence, PastEvidence};
pub use self::gather::ToReview;
pub use self::integrity::{Check, Integrity};
pub use self::past::{PastEffect, past_effects};
pub use self::scripts::ScriptRun;
use self::subject::Subject;
pub use self::subject::{Input, InputRole};
pub use self::text::{readable_text, reveal};
pub use self::warnings::{Severity, Warning, WarningCode};
use crate::ledger::{TxId, Value};

#[derive(Debug, Clone)]
pub struct Review {
    pub id: TxId,
    pub effect: Effect,
    /// Mints, certificates, votes and the like, in plain words.
    pub actions: Vec<String>,
    /// Which of the user's keys sign, and why.
    pub signers: Vec<String>,
    pub valid_from: Option<Bound>,
    pub valid_until: Option<Bound>,
    pub inputs: Vec<Input>,
    pub integrity: Integrity,
    pub scripts: Vec<ScriptRun>,
    /// The worst first.
    pub warnings: Vec<Warning>,
}

#[derive(Debug, Clone, Copy)]
pub struct Bound {
    pub slot: u64,
    /// Known where the network's clock is.
    pub time_ms: Option<u64>,
}

/// One review for each transaction, in their order. Until the scripts have been run, it says nothing of them.
pub fn review(evidence: &Evidence) -> Vec<Review> {
    let Evidence { context, transactions } = evidence;
    let (mut reviews, mut lost_so_far) = (Vec::new(), Value::default());
    for TxEvidence { tx, inputs, keys, scripts: script_evidence } in transactions {
        let subject = Subject::new(tx, inputs, context);
        let mut warnings = warnings::from_figures(&subject, &lost_so_far);
        let mut scripts = Vec::new();
        if let Some(script_evidence) = script_evidence {
            scripts = scripts::runs(&subject, script_evidence);
            warnings.extend(warnings::from_runs(&subject, &scripts));
            warnings.extend(warnings::open_policy(&subject, script_evidence));
        }
        warnings.sort_by_key(|warning| std::cmp::Reverse(warning.severity));
        // Gains are left out, since the dApp may never submit those.
        lost_so_far += &warnings::lost_for_good(&subject);

        let bound = |slot| Bound { slot, time_ms: context.network.and_then(|network| network.time_of(slot)) };
        reviews.push(Review {
            id: tx.id(),
            actions: actions::describe(&subject),
            signers: keys.iter().map(|key| subject.describe_signer(*key)).collect(),
            valid_from: tx.body().validity.start.map(bound),
            valid_until: tx.body().validity.end.map(bound),
            inputs: subject.listed_inputs(),
            integrity: subject.integrity,
            effect: subject.effect,
            scripts,
            warnings,
        });
    }
    reviews
}
