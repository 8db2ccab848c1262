//! What could not be checked, or did not hold.

use std::collections::BTreeSet;

use crate::ledger::{Body, OutputRef};
use crate::review::finding::Finding;
use crate::review::integrity::Check;
use crate::review::subject::Subject;

/// The first such input or collateral input, and how many others there are.
fn first_spent(body: &Body, is_doubtful: impl Fn(&OutputRef) -> bool) -> Option<(OutputRef, usize)> {
    let mut doubtful: BTreeSet<_> = body.inputs.iter().chain(&body.collateral).copied().filter(is_doubtful).collect();
    Some((doubtful.pop_first()?, doubtful.len()))
}

pub fn offline(Subject { context, .. }: &Subject) -> Option<Finding> {
    Some(Finding::Offline { age_ms: context.offline_for_ms? })
}

pub fn unresolved_input(Subject { body, inputs, .. }: &Subject) -> Option<Finding> {
    let (first, others) = first_spent(body, |input| !inputs.outputs.contains_key(input))?;
    Some(Finding::UnresolvedInput { first, others })
}

pub fn unverified_input(Subject { body, inputs, context, .. }: &Subject) -> Option<Finding> {
    let (first, others) = first_spent(body, |input| inputs.unverified.contains(input))?;
    let value = inputs.outputs.get(&first)?.value().clone();
    Some(Finding::UnverifiedInput { first, value, others, could_verify: context.can_verify })
}

pub fn expired(Subject { body, context, .. }: &Subject) -> Option<Finding> {
    let (slot, slot_now) = body.validity.end.zip(context.slot_now)?;
    (slot <= slot_now).then_some(Finding::Expired { slot, slot_now })
}

pub fn metadata_mismatch(subject: &Subject) -> Option<Finding> {
    match subject.integrity.metadata {
        Check::Differs => Some(Finding::MetadataDiffers),
        Check::Withheld => Some(Finding::MetadataWithheld),
        _ => None,
    }
}
