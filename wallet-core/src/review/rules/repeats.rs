//! What a transaction means for an earlier one whose fate was in doubt.

use crate::account::{Entry, Fate};
use crate::review::effect::Recipient;
use crate::review::finding::Finding;
use crate::review::subject::Subject;

/// One that spends an input of the earlier transaction cannot go through beside it.
pub fn repeats_payment(Subject { tx, context, effect, .. }: &Subject) -> Option<Finding> {
    let can_both_succeed = |entry: &&Entry| !entry.transaction.spent().iter().any(|input| tx.spent().contains(input));
    context.doubted.iter().filter(can_both_succeed).find_map(|entry| {
        let paid = &entry.transaction.body().outputs;
        let was_paid =
            |to: &&Recipient| paid.iter().any(|output| *output.address() == to.address && *output.value() == to.value);
        Some(Finding::RepeatsPayment {
            value: effect.recipients.iter().find(was_paid)?.value.clone(),
            was_confirmed: matches!(entry.fate, Fate::Confirmed { .. }),
        })
    })
}

pub fn replaces_payment(Subject { tx, context, .. }: &Subject) -> Option<Finding> {
    let is_rival = |entry: &Entry| entry.fate == Fate::InDoubt && !entry.is_replaced && entry.conflicts_with(tx);
    context.doubted.iter().any(is_rival).then_some(Finding::ReplacesPayment)
}
