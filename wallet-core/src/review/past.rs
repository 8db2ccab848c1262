//! What transactions did that are sent already.

use super::actions::actions;
use super::effect::Recipient;
use super::evidence::{Context, PastEvidence};
use super::subject::Subject;
use super::text::reveal;
use super::wording::{self, Names};
use crate::account::Resolved;
use crate::ledger::cbor::{AUXILIARY_TAG, Item, Major};
use crate::ledger::{Transaction, Value, hash_256};

const MESSAGE_LABEL: u64 = 674;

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

fn note_of(tx: &Transaction) -> Option<String> {
    let bytes = tx.auxiliary_bytes().filter(|bytes| Some(hash_256(bytes)) == tx.body().auxiliary_data_hash)?;
    let auxiliary = Item::parse(bytes).ok()?;
    let metadata = match auxiliary.untag(AUXILIARY_TAG) {
        Some(fields) => under(fields, &|key| key.uint() == Ok(0))?,
        None if auxiliary.is(Major::Array) => *auxiliary.array().ok()?.first()?,
        None => auxiliary,
    };
    let lines = under(under(metadata, &|label| label.uint() == Ok(MESSAGE_LABEL))?, &|key| {
        key.text().is_ok_and(|key| key == "msg")
    })?;
    let lines: Vec<String> =
        lines.array().unwrap_or_else(|_| vec![lines]).into_iter().filter_map(|line| line.text().ok()).collect();
    // A line that is full was cut for length, and goes on in the next.
    let joined: String =
        lines.iter().flat_map(|line| [line.as_str(), if line.len() > 60 { "" } else { "\n" }]).collect();
    Some(reveal(joined.trim_end())).filter(|note| !note.is_empty())
}

fn under<'a>(map: Item<'a>, is_wanted: &dyn Fn(Item) -> bool) -> Option<Item<'a>> {
    map.entries().ok()?.into_iter().find(|(key, _)| is_wanted(*key)).map(|(_, value)| value)
}
