//! Fees, collateral and donations that are out of line.

use crate::ledger::{Budget, Output};
use crate::review::finding::Finding;
use crate::review::subject::Subject;

const ADA: i128 = 1_000_000;
/// Twice the customary 5 ADA.
const USUAL_COLLATERAL: i128 = 10 * ADA;
/// More than dust, unseen metadata or generous padding can add.
const TOLERATED_EXCESS_FEE: i128 = 3 * ADA / 2;
const SIGNATURE_BYTES: usize = 101;

pub fn high_collateral(subject: &Subject) -> Option<Finding> {
    let (at_stake, needed) =
        (&subject.effect.collateral, subject.context.parameters.minimum_collateral(subject.body.fee));
    // A bloated fee must not excuse a bloated collateral.
    let called_for = needed.min(subject.context.parameters.minimum_collateral(least_fee(subject)));
    let is_high = at_stake.lovelace > USUAL_COLLATERAL.max(2 * called_for) || !at_stake.is_ada_only();
    is_high.then(|| Finding::HighCollateral { collateral: at_stake.clone(), called_for })
}

fn least_fee(subject: &Subject) -> u64 {
    let Subject { tx, body, context, required, .. } = subject;
    let unsigned = required.useful_keys().len().saturating_sub(tx.witnesses().keys.len());
    let (stated, most): (Budget, _) =
        (tx.witnesses().redeemers.iter().map(|redeemer| redeemer.budget).sum(), context.parameters.max_budget);
    let budget = Budget { memory: stated.memory.min(most.memory), steps: stated.steps.min(most.steps) };
    let scripts =
        subject.found(&body.inputs).into_iter().chain(subject.found(&body.reference_inputs)).filter_map(Output::script);
    context.parameters.minimum_fee(
        tx.as_bytes().len() + unsigned * SIGNATURE_BYTES,
        budget,
        scripts.map(|script| script.bytes.len() as u64).sum(),
    )
}

pub fn high_fee(subject: &Subject) -> Option<Finding> {
    let (fee, least) = (subject.body.fee, least_fee(subject));
    let excess = i128::from(fee) - i128::from(least);
    (is_far_above(fee, least) && we_pay(subject, excess)).then_some(Finding::HighFee { fee, least })
}

fn is_far_above(fee: u64, least: u64) -> bool {
    i128::from(fee) - i128::from(least) > TOLERATED_EXCESS_FEE.max(least.into())
}

/// The stated fee, or the least where that is far lower.
pub fn fair_fee(subject: &Subject) -> i128 {
    let (fee, least) = (subject.body.fee, least_fee(subject));
    if is_far_above(fee, least) { least.into() } else { fee.into() }
}

/// With another's key among the inputs, an amount is the user's only if the user loses at least half as much.
fn we_pay(subject: &Subject, lovelace: i128) -> bool {
    let has_key = |output: &Output| output.address().payment().is_none_or(|payment| payment.key().is_some());
    let is_shared = subject
        .found(&subject.body.inputs)
        .into_iter()
        .any(|output| has_key(output) && !subject.context.can_spend(output));
    let lost = -subject.effect.net_with_deposits().lovelace;
    (subject.is_funded_by_us() || lost > 0) && (!is_shared || lost * 2 >= lovelace)
}

pub fn treasury_donation(subject: &Subject) -> Option<Finding> {
    let lovelace = subject.body.donation.filter(|lovelace| *lovelace > 0 && we_pay(subject, (*lovelace).into()))?;
    Some(Finding::TreasuryDonation { lovelace })
}
