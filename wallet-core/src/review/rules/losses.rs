//! How much the user gives up.

use crate::ledger::{Budget, Output, Value};
use crate::review::finding::{Drain, Finding};
use crate::review::subject::Subject;

const ADA: i128 = 1_000_000;
/// Twice the customary 5 ADA.
const USUAL_COLLATERAL: i128 = 10 * ADA;
/// More than dust, unseen metadata or generous padding can add.
const TOLERATED_EXCESS_FEE: i128 = 3 * ADA / 2;
const SIGNATURE_BYTES: usize = 101;
/// From this many on, losing every token is a warning of its own, however much ADA stays.
const MANY_KINDS: usize = 5;
const NEARLY_ALL_PERCENT: u8 = 95;
/// No more than an output or two must hold, so as good as nothing.
const CRUMBS: i128 = 2 * ADA;

pub fn sends_everything(subject: &Subject, lost_before: &Value) -> Option<Finding> {
    let Subject { body, context, effect, .. } = subject;
    let ours = subject.found(&body.inputs).into_iter().filter(|output| context.can_spend(output));
    let spent: i128 = ours.map(|output| output.value().lovelace).sum();
    let balance = &context.balance;
    let held = (balance.lovelace + context.rewards()).max(spent);
    let mut gone = lost_for_good(subject);
    let (takes_ada, takes_tokens) = (gone.lovelace > 0, !gone.is_ada_only());
    gone += lost_before;

    let ada_goes = gone.lovelace * 100 >= held * i128::from(NEARLY_ALL_PERCENT)
        || held - gone.lovelace < CRUMBS && gone.lovelace * 4 >= held * 3;
    let kinds_held = balance.assets().count();
    let kinds_gone = balance.assets().filter(|(asset, quantity)| gone.quantity_of(asset) >= *quantity).count();
    let tokens_go = kinds_held >= MANY_KINDS
        && kinds_gone * 100 >= kinds_held * usize::from(NEARLY_ALL_PERCENT)
        && effect.net.gains().is_zero();
    let drain = Drain {
        takes_ada: takes_ada && ada_goes,
        counts_earlier: !lost_before.is_zero(),
        lovelace_gone: gone.lovelace.clamp(0, held),
        lovelace_held: held,
        kinds_gone,
        kinds_held,
    };
    (drain.takes_ada || takes_tokens && tokens_go).then_some(Finding::SendsEverything(drain))
}

pub fn lost_for_good(subject: &Subject) -> Value {
    subject.effect.net_with_deposits().losses()
}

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
    let is_high = excess > TOLERATED_EXCESS_FEE.max(least.into());
    (is_high && we_pay(subject, excess)).then_some(Finding::HighFee { fee, least })
}

/// With another's key among the inputs, an amount is the user's only if the user loses at least half as much.
fn we_pay(subject: &Subject, lovelace: i128) -> bool {
    let has_key = |output: &Output| output.address().payment().is_none_or(|payment| payment.key().is_some());
    let is_shared = subject
        .found(&subject.body.inputs)
        .into_iter()
        .any(|output| has_key(output) && !subject.context.can_spend(output));
    subject.is_funded_by_us() && (!is_shared || -subject.effect.net.lovelace * 2 >= lovelace)
}

pub fn treasury_donation(subject: &Subject) -> Option<Finding> {
    let lovelace = subject.body.donation.filter(|lovelace| *lovelace > 0 && we_pay(subject, (*lovelace).into()))?;
    Some(Finding::TreasuryDonation { lovelace })
}
