//! What transactions did that are sent already.

use super::actions::actions;
use super::effect::Recipient;
use super::evidence::{Context, PastEvidence};
use super::note::note_of;
use super::subject::Subject;
use super::wording::{self, Names};
use crate::account::Resolved;
use crate::ledger::{Transaction, Value};

#[derive(Debug, Clone, Default)]
pub struct PastEffect {
    pub net: Value,
    /// Only where the account put funds in.
    pub fee: Option<u64>,
    pub recipients: Vec<Recipient>,
    pub actions: Vec<String>,
    /// Its CIP-20 message: anyone's words.
    pub note: Option<String>,
    /// A script failed, and only the collateral was taken.
    pub has_failed: bool,
    /// Some input was not found or not verified, so `net` may be wrong.
    pub is_doubtful: bool,
}

pub fn past_effects(PastEvidence { context, transactions }: &PastEvidence) -> Vec<PastEffect> {
    transactions.iter().map(|(tx, inputs)| effect_of(tx, inputs, context)).collect()
}

fn effect_of(tx: &Transaction, inputs: &Resolved, context: &Context) -> PastEffect {
    let subject = Subject::new(tx, inputs, context);
    let is_funded = subject.is_funded_by_us();
    let lacks_input = tx.spent().iter().any(|input| !inputs.outputs.contains_key(input));
    let has_unverified_input = tx.spent().iter().any(|input| inputs.unverified.contains(input));
    let is_doubtful =
        lacks_input && (is_funded || context.may_have_spent_ours(tx)) || has_unverified_input && context.can_verify;
    let note = note_of(tx);
    if !tx.is_valid() {
        let mut net = Value::default();
        net -= &subject.effect.collateral;
        return PastEffect { net, note, has_failed: true, is_doubtful, ..PastEffect::default() };
    }
    PastEffect {
        actions: wording::actions(&actions(&subject), &Names::of(context)),
        fee: is_funded.then_some(subject.effect.fee),
        recipients: if is_funded { subject.effect.recipients } else { Vec::new() },
        net: subject.effect.net,
        has_failed: false,
        note,
        is_doubtful,
    }
}
