//! What a body holds beyond the ledger's format as we know it.
//!
//! The decoders of certificates, proposals and votes skip what they do not expect. The JSON forms name every item, and
//! fail on one that they cannot name, so they serve to find it.

use super::certificates::certificate;
use super::data::native_script;
use super::governance::{proposal, votes};
use crate::ledger::cbor::Item;
use crate::ledger::{Output, ScriptKind, Transaction};

const PARAMETER_CHANGE: u64 = 0;
/// The keys of the pools' and the DReps' voting thresholds, with how many each has. Their JSON is a list of any length.
const THRESHOLDS: [(u64, usize); 2] = [(25, 5), (26, 10)];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BodyPart {
    Output,
    Certificate,
    Vote,
    Proposal,
}

/// The first part with a field that is not known. One in any other part is refused when the body is read.
pub fn part_with_unknown_field(tx: &Transaction) -> Option<BodyPart> {
    if !tx.body().outputs.iter().chain(&tx.body().collateral_return).all(is_known_output) {
        return Some(BodyPart::Output);
    }
    let all = |set: Item, is_known: fn(Item) -> bool| set.set().is_ok_and(|members| members.into_iter().all(is_known));
    Item::parse(tx.body_bytes()).and_then(Item::entries).ok()?.into_iter().find_map(|(key, field)| match key.uint() {
        Ok(4) if !all(field, |each| certificate(each).is_ok()) => Some(BodyPart::Certificate),
        Ok(19) if votes(field).is_err() => Some(BodyPart::Vote),
        Ok(20) if !all(field, is_known_proposal) => Some(BodyPart::Proposal),
        _ => None,
    })
}

/// Reading an output refuses an unknown key, item or kind, but takes its address and its script as bytes.
fn is_known_output(output: &Output) -> bool {
    let native = output.script().filter(|script| script.kind == ScriptKind::Native);
    output.address().is_of_known_form()
        && native.is_none_or(|script| Item::parse(&script.bytes).and_then(native_script).is_ok())
}

fn is_known_proposal(item: Item) -> bool {
    let is_too_long = |(key, field): &(Item, Item)| {
        let length = field.array().map_or(0, |items| items.len());
        THRESHOLDS.iter().any(|(wanted, most)| key.uint() == Ok(*wanted) && length > *most)
    };
    proposal(item).is_ok() && !changed_parameters(item).unwrap_or_default().iter().any(is_too_long)
}

fn changed_parameters(proposal: Item<'_>) -> Option<Vec<(Item<'_>, Item<'_>)>> {
    let [_, _, action, _] = proposal.tuple().ok()?;
    let [kind, _, update, _] = action.tuple().ok()?;
    update.entries().ok().filter(|_| kind.uint() == Ok(PARAMETER_CHANGE))
}
