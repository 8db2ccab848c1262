//! Warnings about how much the user gives up.

use super::{Warning, WarningCode};
use crate::account::{Entry, Fate};
use crate::ledger::{
    Address, Budget, Certificate, Credential, Output, StakeChange, Value, drep_id, format_ada, pool_id,
};
use crate::review::Recipient;
use crate::review::actions::drep_name;
use crate::review::amounts::describe_value;
use crate::review::subject::Subject;

const ADA: i128 = 1_000_000;
/// Twice the customary 5 ADA.
const USUAL_COLLATERAL: i128 = 10 * ADA;
/// More than dust, unseen metadata or generous padding can add.
const TOLERATED_EXCESS_FEE: i128 = 3 * ADA / 2;
const SIGNATURE_BYTES: usize = 101;
/// From this many on, losing every token is a warning of its own, however much ADA stays.
const MANY_KINDS: i128 = 5;
const NEARLY_ALL_PERCENT: i128 = 95;
/// No more than an output or two must hold, so as good as nothing.
const CRUMBS: i128 = 2 * ADA;

pub fn sends_everything(subject: &Subject, lost_before: &Value) -> Option<Warning> {
    let Subject { body, context, effect, .. } = subject;
    let ours = subject.found(&body.inputs).into_iter().filter(|output| context.can_spend(output));
    let spent: i128 = ours.map(|output| output.value().lovelace).sum();
    let balance = &context.balance;
    let held = (balance.lovelace + context.rewards()).max(spent);
    let mut gone = lost_for_good(subject);
    let (takes_ada, takes_tokens) = (gone.lovelace > 0, !gone.is_ada_only());
    gone += lost_before;

    let ada_goes = gone.lovelace * 100 >= held * NEARLY_ALL_PERCENT
        || held - gone.lovelace < CRUMBS && gone.lovelace * 4 >= held * 3;
    let kinds_held = balance.assets().count() as i128;
    let kinds_gone = balance.assets().filter(|(asset, quantity)| gone.quantity_of(asset) >= *quantity).count() as i128;
    let tokens_go =
        kinds_held >= MANY_KINDS && kinds_gone * 100 >= kinds_held * NEARLY_ALL_PERCENT && effect.net.gains().is_zero();
    let with_others = if lost_before.is_zero() { "Nearly" } else { "With the transactions before it, nearly" };
    let what = if takes_ada && ada_goes { "everything" } else { "every token" };
    let message = format!(
        "{with_others} {what} leaves this account: {} of its {} ADA, and {kinds_gone} of its {kinds_held} kinds of token.",
        format_ada(gone.lovelace.clamp(0, held)),
        format_ada(held),
    );
    (takes_ada && ada_goes || takes_tokens && tokens_go).then(|| WarningCode::SendsEverything.saying(message))
}

pub fn lost_for_good(subject: &Subject) -> Value {
    let mut lost = subject.effect.net.losses();
    lost.lovelace = (lost.lovelace - own_deposits(subject)).max(0);
    lost
}

/// The deposits that will come back to the user.
fn own_deposits(Subject { body, context, effect, .. }: &Subject) -> i128 {
    let is_ours = |credential: Credential| credential.key().is_some_and(|key| context.keyring.find(&key).is_some());
    let returns_to_us = |account: &[u8]| Address::from_bytes(account).stake().is_some_and(is_ours);
    let of_certificate = |certificate| match (certificate, StakeChange::of(certificate)) {
        (_, Some(change)) if change.registers == Some(true) && is_ours(change.credential) => {
            change.deposit.unwrap_or(context.parameters.stake_deposit)
        }
        (Certificate::RegDRepCert(drep, deposit, _), _) if is_ours(drep.into()) => *deposit,
        (Certificate::PoolRegistration { reward_account, .. }, _) if returns_to_us(reward_account) => {
            context.parameters.pool_deposit
        }
        _ => 0,
    };
    let proposals = body
        .proposals
        .iter()
        .filter(|proposal| returns_to_us(&proposal.reward_account))
        .map(|proposal| proposal.deposit);
    body.certificates.iter().map(of_certificate).chain(proposals).map(i128::from).sum::<i128>().min(effect.deposit)
}

pub fn high_collateral(subject: &Subject) -> Option<Warning> {
    let (at_stake, needed) =
        (&subject.effect.collateral, subject.context.parameters.minimum_collateral(subject.body.fee));
    // A bloated fee must not excuse a bloated collateral.
    let called_for = needed.min(subject.context.parameters.minimum_collateral(least_fee(subject)));
    let is_high = at_stake.lovelace > USUAL_COLLATERAL.max(2 * called_for) || !at_stake.is_ada_only();
    let message = || {
        format!(
            "If a script fails, you lose {} of collateral. About {} ADA would be enough.",
            describe_value(at_stake),
            format_ada(called_for)
        )
    };
    is_high.then(|| WarningCode::HighCollateral.saying(message()))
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

pub fn high_fee(subject: &Subject) -> Option<Warning> {
    let (fee, least) = (i128::from(subject.body.fee), i128::from(least_fee(subject)));
    let message = || {
        format!(
            "The fee is {} ADA, where about {} ADA would do. You would pay the difference for nothing.",
            format_ada(fee),
            format_ada(least)
        )
    };
    (fee - least > TOLERATED_EXCESS_FEE.max(least) && we_pay(subject, fee - least))
        .then(|| WarningCode::HighFee.saying(message()))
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

pub fn treasury_donation(subject: &Subject) -> Option<Warning> {
    let lovelace = subject.body.donation.filter(|lovelace| *lovelace > 0 && we_pay(subject, (*lovelace).into()))?;
    Some(WarningCode::TreasuryDonation.saying(format!(
        "{} ADA goes to the Cardano treasury at your expense, and cannot be got back.",
        format_ada(lovelace)
    )))
}

pub fn delegation_change(Subject { body, context, .. }: &Subject) -> Option<Warning> {
    // Of each kind, the last is the one that stands.
    let (mut leaving, mut new_pool, mut new_drep) = (None, None, None);
    for change in body
        .certificates
        .iter()
        .filter_map(StakeChange::of)
        .filter(|change| context.keyring.owns_stake(change.credential))
    {
        let account = context.stakes.iter().find(|account| account.address.stake() == Some(change.credential));
        if change.registers == Some(false) {
            leaving =
                Some("Your stake key is deregistered, so your ADA stops earning rewards and has no vote.".to_owned());
        }
        if let Some(pool) = change
            .pool
            .map(|pool| pool_id(&pool))
            .filter(|pool| account.and_then(|account| account.pool.as_ref()) != Some(pool))
        {
            new_pool = Some(format!("Your stake goes to the pool {pool}, which will decide your rewards."));
        }
        if let Some(drep) =
            change.drep.filter(|drep| account.and_then(|account| account.drep.clone()) != Some(drep_id(drep)))
        {
            new_drep = Some(format!("Your voting power goes to {}.", drep_name(&drep)));
        }
    }
    let last: Vec<String> = [leaving, new_pool, new_drep].into_iter().flatten().collect();
    (!last.is_empty()).then(|| WarningCode::DelegationChange.saying(last.join(" ")))
}

/// One that spends an input of the earlier transaction cannot go through beside it.
pub fn repeats_payment(Subject { tx, context, effect, .. }: &Subject) -> Option<Warning> {
    let can_both_succeed = |entry: &&Entry| !entry.transaction.spent().iter().any(|input| tx.spent().contains(input));
    let (entry, repeated) = context.doubted.iter().filter(can_both_succeed).find_map(|entry| {
        let was_paid = |to: &&Recipient| {
            entry
                .transaction
                .body()
                .outputs
                .iter()
                .any(|output| *output.address() == to.address && *output.value() == to.value)
        };
        Some((entry, effect.recipients.iter().find(was_paid)?))
    })?;
    let outcome = if matches!(entry.fate, Fate::Confirmed { .. }) { "did go through" } else { "may still go through" };
    Some(WarningCode::RepeatsPayment.saying(format!(
        "You sent {} to this address a short while ago. Its fate was unclear then, but it {outcome}. This would pay it a second time.",
        describe_value(&repeated.value)
    )))
}

pub fn replaces_payment(Subject { tx, context, .. }: &Subject) -> Option<Warning> {
    context
        .doubted
        .iter()
        .find(|entry| entry.fate == Fate::InDoubt && !entry.is_replaced && entry.conflicts_with(tx))?;
    Some(WarningCode::ReplacesPayment.saying(
        "This spends the same funds as an earlier transaction that Activity shows as in doubt. Only one of the two can go through.",
    ))
}
