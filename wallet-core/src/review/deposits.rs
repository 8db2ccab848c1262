//! The deposits that a transaction pays and frees, and whose each one is.

use super::evidence::Context;
use crate::ledger::{Address, Body, Certificate, Credential, StakeChange};
use crate::signing::Inputs;

#[derive(Debug, Clone)]
pub(super) struct Deposit {
    pub lovelace: i128,
    /// Whether the user is the one who can claim it.
    pub is_ours: bool,
    /// The reward account that can claim it. A DRep has none.
    pub account: Option<Address>,
}

#[derive(Debug, Default)]
pub(super) struct Deposits {
    pub paid: Vec<Deposit>,
    pub refunded: Vec<Deposit>,
}

/// Any key of the account counts, whatever its role: its signature would give the funds away.
pub(super) fn is_ours(credential: Credential, context: &Context) -> bool {
    credential.key().is_some_and(|key| context.keyring.find(&key).is_some())
}

impl Deposit {
    fn of_account(lovelace: impl Into<i128>, account: Address, context: &Context) -> Self {
        let is_ours = account.stake().is_some_and(|stake| is_ours(stake, context));
        Self { lovelace: lovelace.into(), is_ours, account: Some(account) }
    }

    fn of_drep(lovelace: u64, drep: Credential, context: &Context) -> Self {
        Self { lovelace: lovelace.into(), is_ours: is_ours(drep, context), account: None }
    }
}

impl Deposits {
    pub fn of(body: &Body, inputs: &Inputs, context: &Context) -> Self {
        let mut all = Self::default();
        for proposal in &body.proposals {
            all.paid.push(Deposit::of_account(
                proposal.deposit,
                Address::from_bytes(&proposal.reward_account),
                context,
            ));
        }
        for certificate in &body.certificates {
            match (certificate, StakeChange::of(certificate)) {
                (_, Some(StakeChange { registers: Some(registers), deposit, credential, .. })) => {
                    let account = Address::reward(context.keyring.network_id(), credential);
                    // The older certificates state no amount. A refund is what was paid, whatever the price is now.
                    let paid = context.stakes.iter().find(|stake| stake.address == account && stake.deposit > 0);
                    let paid = paid.filter(|_| !registers).map(|stake| stake.deposit);
                    let lovelace = deposit.or(paid).unwrap_or(context.parameters.stake_deposit);
                    let side = if registers { &mut all.paid } else { &mut all.refunded };
                    side.push(Deposit::of_account(lovelace, account, context));
                }
                (Certificate::RegDRepCert(drep, lovelace, _), _) => {
                    all.paid.push(Deposit::of_drep(*lovelace, drep.into(), context));
                }
                (Certificate::UnRegDRepCert(drep, lovelace), _) => {
                    all.refunded.push(Deposit::of_drep(*lovelace, drep.into(), context));
                }
                _ => {}
            }
        }
        all.add_pools(body, inputs, context);
        all
    }

    /// A pool's certificate does not say whether the pool is new. What is otherwise unaccounted for does. Nor does it
    /// say which of several is new, so the deposits go to those of strangers first.
    fn add_pools(&mut self, body: &Body, inputs: &Inputs, context: &Context) {
        let accounts = body.certificates.iter().filter_map(|certificate| match certificate {
            Certificate::PoolRegistration { reward_account, .. } => Some(Address::from_bytes(reward_account)),
            _ => None,
        });
        let mut pools: Vec<_> = accounts.map(|account| Deposit::of_account(0, account, context)).collect();
        pools.sort_by_key(|pool| pool.is_ours);
        let Some(last) = pools.len().checked_sub(1) else { return };
        let mut left = self.unaccounted(body, inputs).unwrap_or(0).max(0);
        for (position, pool) in pools.into_iter().enumerate() {
            let lovelace = if position == last { left } else { left.min(context.parameters.pool_deposit.into()) };
            left -= lovelace;
            self.paid.extend((lovelace > 0).then_some(Deposit { lovelace, ..pool }));
        }
    }

    /// `None` while an input is not found.
    fn unaccounted(&self, body: &Body, inputs: &Inputs) -> Option<i128> {
        let total = |deposits: &[Deposit]| deposits.iter().map(|deposit| deposit.lovelace).sum::<i128>();
        let spent: Option<i128> = body.inputs.iter().map(|input| Some(inputs.get(input)?.value().lovelace)).sum();
        let withdrawn: i128 = body.withdrawals.iter().map(|withdrawal| i128::from(withdrawal.lovelace)).sum();
        let sent: i128 = body.outputs.iter().map(|output| output.value().lovelace).sum();
        let charged = i128::from(body.fee) + i128::from(body.donation.unwrap_or(0));
        Some(spent? + withdrawn + total(&self.refunded) - sent - charged - total(&self.paid))
    }
}
