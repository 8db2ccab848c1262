//! What could not be checked, or did not hold.

use std::collections::BTreeSet;

use crate::ledger::json::part_with_unknown_field;
use crate::ledger::{Body, Output, OutputRef};
use crate::review::finding::Finding;
use crate::review::integrity::Check;
use crate::review::subject::Subject;

/// The inputs and the collateral, each once.
fn at_stake(body: &Body) -> BTreeSet<&OutputRef> {
    body.inputs.iter().chain(&body.collateral).collect()
}

pub fn unknown_field(subject: &Subject) -> Option<Finding> {
    part_with_unknown_field(subject.tx).map(Finding::UnknownField)
}

pub fn offline(Subject { context, .. }: &Subject) -> Option<Finding> {
    Some(Finding::Offline { age_ms: context.offline_for_ms? })
}

pub fn unresolved_input(Subject { body, inputs, .. }: &Subject) -> Option<Finding> {
    at_stake(body).into_iter().any(|input| !inputs.outputs.contains_key(input)).then_some(Finding::UnresolvedInput)
}

pub fn unverified_input(Subject { body, inputs, context, .. }: &Subject) -> Option<Finding> {
    let unverified = at_stake(body).into_iter().filter(|input| inputs.unverified.contains(input));
    let mut outputs = unverified.filter_map(|input| inputs.outputs.get(input)).peekable();
    outputs.peek()?;
    Some(Finding::UnverifiedInput { value: outputs.map(Output::value).sum(), could_verify: context.can_verify })
}

pub fn expired(Subject { body, context, .. }: &Subject) -> Option<Finding> {
    let (slot, slot_now) = body.validity.end.zip(context.slot_now)?;
    (slot <= slot_now).then_some(Finding::Expired)
}

pub fn metadata_mismatch(subject: &Subject) -> Option<Finding> {
    match subject.integrity.metadata {
        Check::Differs => Some(Finding::MetadataDiffers),
        Check::Withheld => Some(Finding::MetadataWithheld),
        _ => None,
    }
}
