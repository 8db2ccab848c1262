//! What users read about a transaction that is not on chain.

use serde::Serialize;

use crate::account::{Cause, Entry, Fate};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Flight {
    Pending,
    InDoubt,
    Failed,
}

impl Flight {
    pub fn of(entry: &Entry) -> Self {
        match entry.fate {
            Fate::Waiting | Fate::Confirmed { .. } => Self::Pending,
            Fate::InDoubt | Fate::Lapsed { .. } => Self::InDoubt,
            Fate::Failed { .. } => Self::Failed,
        }
    }
}

pub fn explain_flight(entry: &Entry, is_in_head: bool) -> String {
    match &entry.fate {
        Fate::InDoubt if entry.is_replaced => {
            "A later transaction spends the same funds, so only one of the two can go through. Loupe no longer sends this one.".into()
        }
        Fate::InDoubt if entry.is_contested => {
            "The network refused it, but would say the same if an earlier copy had got through. The next blocks will most likely tell. Until then, cancel it before you make the payment again.".into()
        }
        Fate::InDoubt => {
            "No clear answer came when it was sent, so it may still arrive. Loupe keeps sending the same transaction, which cannot pay twice. Do not make the payment again.".into()
        }
        Fate::Lapsed { .. } if is_in_head => {
            "Its funds have moved, but the head no longer shows whether this transaction moved them. Ask the recipient before you pay again.".into()
        }
        Fate::Lapsed { cause, .. } => format!(
            "{} Loupe is making sure that it did not get through first, which takes about ten minutes. Do not make the payment again until then.",
            cause_in_words(cause, entry)
        ),
        Fate::Failed { cause, .. } => format!("{} It moved nothing, and cost no fee.", cause_in_words(cause, entry)),
        _ if entry.resends > 0 => "The network lost it, so Loupe sent the same transaction again. That cannot pay twice.".into(),
        _ => "The network has it. A block usually takes under a minute.".into(),
    }
}

fn cause_in_words(cause: &Cause, entry: &Entry) -> String {
    match cause {
        Cause::Expired => "Its time ran out.".into(),
        Cause::Displaced(_) if entry.is_replaced => {
            "It was cancelled, or replaced by a later transaction of yours.".into()
        }
        Cause::Displaced(_) => "Another transaction spent the same funds first.".into(),
        Cause::InputGone => "The funds that it would spend are no longer there.".into(),
        Cause::OtherPartyLeft => "The other party's funds in it have been spent.".into(),
        Cause::ParentFailed => "It builds on a transaction that failed.".into(),
        Cause::HeadClosed => "The head closed before it took it.".into(),
        Cause::Contested | Cause::NotAccepted { was_judged: true, .. } => "The network refused it.".into(),
        Cause::NotAccepted { reason, .. } => reason.clone(),
    }
}
