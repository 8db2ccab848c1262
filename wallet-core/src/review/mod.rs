//! What a transaction does to the user's money, worked out on the device, with no trust in the dApp or the backend.
//!
//! There are two steps. [`Evidence::gather`] and [`Evidence::run_scripts`] do all the asking, and [`review`] is a pure
//! function of what they found: `rules` judge it, and `wording` says what they find. For a prompt, `story` takes the
//! figures apart and `summary` tells them.

mod actions;
mod batch;
mod contracts;
mod deposits;
mod effect;
mod evidence;
mod finding;
mod gather;
mod integrity;
mod listed_names;
mod message;
mod note;
mod order_flaws;
mod orders;
mod own_action;
mod past;
mod people;
mod rules;
mod runs;
mod story;
mod subject;
mod summary;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests;
mod text;
mod token_evidence;
mod tokens;
mod warning;
mod wording;

use self::actions::actions;
pub use self::batch::{BatchWarning, Totals, merged};
pub use self::contracts::{ContractDatum, DatumNode, OwnKey, UnknownContract};
pub use self::effect::{Effect, Recipient};
use self::evidence::TxEvidence;
pub use self::evidence::{Evidence, PastEvidence};
pub use self::gather::ToReview;
pub use self::integrity::{Check, Integrity};
pub use self::listed_names::ListedNames;
pub use self::message::{MessageForm, MessageReview, review_message};
pub use self::orders::{OrderParty, OrderPayout, PlacedOrder};
pub use self::own_action::{HeadNames, OwnAction};
pub use self::past::{ActivityKind, PastEffect, Sender, Title, past_effects};
pub use self::people::{NamedAddress, OtherAccount, People};
use self::runs::{Run, runs};
use self::subject::Subject;
pub use self::subject::{Input, InputRole};
pub use self::summary::{Overview, Summary};
pub use self::text::{readable_text, reveal};
pub use self::tokens::{TokenStanding, Tokens, picture_url};
pub use self::warning::{LabelledAddress, Severity, Warning, WarningCode};
pub use self::wording::{Amount, Names, Party, PartyKind};
use crate::evaluation::Outcome;
use crate::ledger::{Purpose, ScriptHash, TxId};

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
    pub orders: Vec<PlacedOrder>,
    /// Every other output to a script.
    pub contracts: Vec<UnknownContract>,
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

/// One use of a Plutus script.
#[derive(Debug, Clone)]
pub struct ScriptRun {
    pub purpose: Purpose,
    pub index: u64,
    pub script: ScriptHash,
    pub outcome: Outcome,
}

/// One review for each transaction, in their order. Until the scripts have been run, it says nothing of them.
pub fn review(evidence: &Evidence) -> Vec<Review> {
    let Evidence { context, transactions, own_action } = evidence;
    let names = Names::of(context);
    let bound = |slot| Bound { slot, time_ms: context.network.and_then(|network| network.time_of(slot)) };
    let (mut reviews, mut lost_so_far) = (Vec::new(), rules::RunningLoss::default());
    for TxEvidence { tx, inputs, keys, scripts, .. } in transactions {
        let subject = Subject::new(tx, inputs, context);
        let mut findings = rules::findings(&subject, scripts.as_ref(), &mut lost_so_far);
        findings.retain(|finding| !own_action.as_ref().is_some_and(|own| own.intends(finding.code_and_severity().0)));
        reviews.push(Review {
            id: tx.id(),
            actions: wording::actions(&actions(&subject), &names),
            signers: keys.iter().map(|key| wording::signer(*key, &subject.reasons_to_sign(*key))).collect(),
            valid_from: tx.body().validity.start.map(bound),
            valid_until: tx.body().validity.end.map(bound),
            inputs: subject.listed_inputs(),
            scripts: scripts.iter().flat_map(|scripts| runs(&subject, scripts)).map(ScriptRun::from).collect(),
            warnings: findings.iter().map(|finding| wording::warning(finding, &names)).collect(),
            orders: subject.orders,
            contracts: subject.contracts,
            integrity: subject.integrity,
            effect: subject.effect,
        });
    }
    reviews
}

impl From<Run> for ScriptRun {
    fn from(Run { purpose, index, script, outcome }: Run) -> Self {
        let outcome = outcome.unwrap_or_else(|why| Outcome::NotRun(wording::why_not_run(&why)));
        Self { purpose, index, script, outcome }
    }
}
