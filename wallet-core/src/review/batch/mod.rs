//! What several transactions do together. Whoever gets the signatures may submit only some of them.

mod closure;
mod events;
mod warnings;
mod worst;

use std::collections::BTreeMap;

pub use self::warnings::{BatchWarning, merged};
use super::{Evidence, Review};
use crate::ledger::Value;

/// A transaction that is given twice can be on chain only once, so it counts once in each figure.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Totals {
    /// The sum over them all, even where two of them cannot both go through.
    pub net: Value,
    /// For each unit, the worst change over whatever part could be submitted. That may be none, so it holds no gain.
    pub worst: Value,
    /// Whoever pays them.
    pub fee: u64,
}

impl Totals {
    /// `reviews` are those of `evidence`.
    pub fn of(evidence: &Evidence, reviews: &[Review]) -> Self {
        let mut distinct = BTreeMap::new();
        // Of two copies the later is kept, since more of its inputs can be found.
        distinct.extend(evidence.transactions.iter().zip(reviews).map(|pair| (pair.1.id, pair)));
        let effects = || distinct.values().map(|(_, review)| &review.effect);
        Self {
            net: effects().map(|effect| &effect.net).sum(),
            worst: events::events_of(distinct.values().copied()).worst(),
            fee: effects().fold(0, |fees, effect| fees.saturating_add(effect.fee)),
        }
    }
}
