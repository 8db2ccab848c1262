//! What a prompt leads with: the summary, the total, and each warning once.

use std::collections::BTreeSet;

use serde::Serialize;

use super::Summary;
use crate::review::wording::Amount;
use crate::review::{BatchWarning, Evidence, Review, Totals, merged};

/// Of one transaction, or of a batch.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct Overview {
    pub summary: Summary,
    /// The net effect.
    pub leaves: Vec<Amount>,
    pub arrives: Vec<Amount>,
    /// The most that can be lost, where a site could do worse by the user than to submit them all.
    pub worst: Option<Vec<Amount>>,
    pub warnings: Vec<BatchWarning>,
}

impl Overview {
    /// `reviews` are those of `evidence`.
    pub fn of(evidence: &Evidence, reviews: &[Review]) -> Self {
        let (tokens, totals) = (evidence.names().tokens, Totals::of(evidence, reviews));
        let count = reviews.iter().map(|review| review.id).collect::<BTreeSet<_>>().len();
        let can_be_worse = count > 1 && evidence.own_action.is_none() && totals.worst != totals.net;
        let mut summary = Summary::of(evidence);
        Amount::limit_pictures(summary.amounts_mut());
        if can_be_worse {
            // Its own headline would tell of an outcome that nothing promises.
            summary.headline = format!("Sign {} transactions", reviews.len());
        }

        let mut warnings = merged(evidence, reviews);
        let shown: BTreeSet<&str> = summary.addresses().collect();
        for BatchWarning { warning, .. } in &mut warnings {
            let is_in_actions =
                |id: &str| reviews.iter().flat_map(|review| &review.actions).any(|line| line.contains(id));
            // Two that are to be compared stay together, and one among many must be picked out.
            let is_repeated =
                |id: &str| shown.len() == 1 && shown.contains(id) || reviews.len() == 1 && is_in_actions(id);
            if warning.addresses.iter().all(|each| is_repeated(&each.address)) {
                warning.addresses.clear();
            }
        }
        Self {
            leaves: tokens.amounts_without_pictures(&totals.net.losses()),
            arrives: tokens.amounts_without_pictures(&totals.net.gains()),
            worst: can_be_worse.then(|| tokens.amounts_without_pictures(&totals.worst.losses())),
            summary,
            warnings,
        }
    }
}
