//! What several transactions do together. Whoever gets the signatures may submit only some of them.

mod warnings;

use std::collections::BTreeSet;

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
    pub fn of(_evidence: &Evidence, reviews: &[Review]) -> Self {
        let (mut totals, mut seen) = (Self::default(), BTreeSet::new());
        for Review { effect, .. } in reviews.iter().filter(|review| seen.insert(review.id)) {
            totals.net += &effect.net;
            totals.worst -= &effect.net.losses();
            totals.fee = totals.fee.saturating_add(effect.fee);
        }
        totals
    }
}
