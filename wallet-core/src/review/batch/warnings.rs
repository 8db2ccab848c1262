//! A batch says each warning once.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use serde::Serialize;

use crate::ledger::Value;
use crate::review::wording::{self, Names};
use crate::review::{Evidence, Review, Warning, WarningCode};

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct BatchWarning {
    /// With the worst severity, and every address, of those that it stands for.
    pub warning: Warning,
    /// The places in the batch that it concerns, from 0.
    pub transactions: Vec<usize>,
}

/// One for each code, the worst first. `reviews` are those of `evidence`.
pub fn merged(evidence: &Evidence, reviews: &[Review]) -> Vec<BatchWarning> {
    let names = evidence.names();
    let mut codes: Vec<WarningCode> = Vec::new();
    for warning in reviews.iter().flat_map(|review| &review.warnings) {
        if !codes.contains(&warning.code) {
            codes.push(warning.code);
        }
    }
    let mut merged: Vec<_> = codes.into_iter().filter_map(|code| merge(code, reviews, &names)).collect();
    merged.sort_by_key(|each| Reverse(each.warning.severity));
    merged
}

fn merge(code: WarningCode, reviews: &[Review], names: &Names) -> Option<BatchWarning> {
    let (mut transactions, mut alike, mut seen) = (Vec::new(), Vec::new(), BTreeSet::new());
    for (position, review) in reviews.iter().enumerate() {
        let raised: Vec<&Warning> = review.warnings.iter().filter(|warning| warning.code == code).collect();
        if !raised.is_empty() {
            transactions.push(position);
        }
        if !raised.is_empty() && seen.insert(review.id) {
            alike.extend(raised);
        }
    }
    if code == WarningCode::SendsEverything {
        // Each counts those before it, so the last of the gravest says it all.
        alike = Vec::from_iter(alike.into_iter().max_by_key(|warning| warning.severity));
    }
    alike.sort_by_key(|warning| Reverse((warning.severity, warning.at_stake.lovelace)));

    let mut warning = (*alike.first()?).clone();
    for address in alike.iter().flat_map(|each| &each.addresses) {
        if !warning.addresses.contains(address) {
            warning.addresses.push(address.clone());
        }
    }
    if alike.len() > 1 {
        warning.at_stake = alike.iter().map(|each| &each.at_stake).sum::<Value>();
        warning.message = wording::several_warnings(&alike, &warning.at_stake, names);
    }
    Some(BatchWarning { warning, transactions })
}
