//! Deposits and rewards that end with someone else. No output of the user's need shrink for that.

use std::cmp::Reverse;

use super::drains::change_in_wealth;
use super::losses::fair_fee;
use crate::ledger::{Address, Certificate};
use crate::review::deposits::{Deposits, is_ours};
use crate::review::effect::Recipient;
use crate::review::finding::{Finding, Freed};
use crate::review::subject::Subject;

/// A review lists every recipient and every action in any case.
const MAX_NAMED: usize = 3;
/// Such as a stake key's 2 ADA. Nearly any payment is larger, so the sign is that about that much leaves.
const SMALL_REFUND: i128 = 5_000_000;
/// Less of a larger refund is an ordinary payment beside it, and the prompt shows it as one.
const LARGE_PART_PERCENT: i128 = 10;

pub fn foreign_refund(subject: &Subject) -> Option<Finding> {
    let Subject { body, context, effect, .. } = subject;
    let (refund, rewards) = (effect.own_refund, effect.rewards_withdrawn);
    if refund + rewards == 0 {
        return None;
    }
    let (lost, fee) = (-change_in_wealth(subject).lovelace, fair_fee(subject));
    if lost <= fee {
        return None;
    }
    let puts_coins_in = subject.found(&body.inputs).into_iter().any(|output| context.can_spend(output));
    let taken = if puts_coins_in { lost - fee } else { lost };
    // `net` shows a loss of rewards, and they may well pay for something. The sign is that just they leave.
    let is_about = |freed: i128| (9 * freed..=11 * freed).contains(&(10 * taken));
    let takes_refund = match refund {
        0 => false,
        ..=SMALL_REFUND => taken * 2 >= refund && taken <= refund * 2 || is_about(refund + rewards),
        _ => taken * 100 >= refund * LARGE_PART_PERCENT,
    };
    let (freed, lovelace) = match takes_refund {
        true if refund >= rewards || !is_about(refund + rewards) => (Freed::Deposit, taken.min(refund)),
        true => (Freed::Rewards, taken.min(rewards)),
        false => is_about(rewards).then_some((Freed::Rewards, taken.min(rewards)))?,
    };
    Some(Finding::ForeignRefund { freed, lovelace, takers: best_paid(&effect.recipients) })
}

fn best_paid(recipients: &[Recipient]) -> Vec<Address> {
    let mut recipients: Vec<_> = recipients.iter().collect();
    recipients.sort_by_key(|to| Reverse(to.value.lovelace));
    first_few(recipients.into_iter().map(|to| to.address.clone()))
}

pub fn foreign_deposit(Subject { body, inputs, context, effect, .. }: &Subject) -> Option<Finding> {
    let lovelace = Some(effect.foreign_deposit).filter(|lovelace| *lovelace > 0)?;
    let mut paid = Deposits::of(body, &inputs.outputs, context).paid;
    paid.retain(|deposit| !deposit.is_ours);
    // Registering a script's account is the first step of many an honest dApp. The costs still show its deposit.
    if let [only] = paid.as_slice()
        && only.lovelace <= context.parameters.stake_deposit.into()
        && only.account.as_ref().and_then(Address::stake).is_some_and(|stake| stake.script().is_some())
    {
        return None;
    }
    paid.sort_by_key(|deposit| Reverse(deposit.lovelace));
    let accounts = paid.into_iter().filter_map(|deposit| deposit.account);
    Some(Finding::ForeignDeposit { lovelace, accounts: first_few(accounts) })
}

/// A pool's account gets its deposit, its takings, and the rewards on all its owners' stake.
pub fn foreign_pool_rewards(Subject { body, context, .. }: &Subject) -> Option<Finding> {
    let accounts = body.certificates.iter().filter_map(|certificate| {
        let Certificate::PoolRegistration { operator, pool_owners, reward_account, .. } = certificate else {
            return None;
        };
        let is_our_pool = pool_owners.iter().chain([operator]).any(|key| context.keyring.find(key).is_some());
        let account = Address::from_bytes(reward_account);
        (is_our_pool && !account.stake().is_some_and(|stake| is_ours(stake, context))).then_some(account)
    });
    let accounts = first_few(accounts);
    (!accounts.is_empty()).then_some(Finding::ForeignPoolRewards { accounts })
}

fn first_few(addresses: impl Iterator<Item = Address>) -> Vec<Address> {
    let mut distinct = Vec::new();
    for address in addresses {
        if distinct.len() < MAX_NAMED && !distinct.contains(&address) {
            distinct.push(address);
        }
    }
    distinct
}
