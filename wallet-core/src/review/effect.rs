//! The figures: what the user gains and loses.

use std::collections::BTreeMap;

use super::deposits::{Deposit, Deposits, is_ours};
use super::evidence::Context;
use crate::ledger::{Address, Body, Output, OutputRef, Value};
use crate::signing::Inputs;

#[derive(Debug, Clone)]
pub struct Recipient {
    pub address: Address,
    pub value: Value,
}

#[derive(Debug, Clone)]
pub struct Effect {
    /// The change over all the user's addresses and reward accounts.
    pub net: Value,
    /// These three are the transaction's, whoever pays or gets them.
    pub fee: u64,
    pub deposit: i128,
    pub refund: i128,
    /// The part of `deposit` that will come back to the user.
    pub own_deposit: i128,
    /// The part of `deposit` that the user pays, and that will go to someone else.
    pub foreign_deposit: i128,
    /// The part of `refund` that was the user's deposit, whoever gets it now.
    pub own_refund: i128,
    /// The user's rewards that are withdrawn, whoever gets them.
    pub rewards_withdrawn: i128,
    /// The most that the user loses if a script fails.
    pub collateral: Value,
    pub recipients: Vec<Recipient>,
}

impl Effect {
    pub(super) fn of(body: &Body, inputs: &Inputs, context: &Context) -> Self {
        let ours_among = |references: &[OutputRef]| -> Value {
            references
                .iter()
                .filter_map(|reference| inputs.get(reference))
                .filter(|output| context.can_spend(output))
                .map(Output::value)
                .sum()
        };
        let (mut net, mut recipients) = (Value::default(), Vec::new());
        for output in &body.outputs {
            match context.is_ours(output) {
                true => net += output.value(),
                false => {
                    recipients.push(Recipient { address: output.address().clone(), value: output.value().clone() })
                }
            }
        }
        net -= &ours_among(&body.inputs);
        // Rewards were the user's before they were withdrawn.
        let withdrawn = body.withdrawals.iter().filter(|withdrawal| is_ours(withdrawal.credential, context));
        let rewards_withdrawn = withdrawn.map(|withdrawal| i128::from(withdrawal.lovelace)).sum();
        net.lovelace -= rewards_withdrawn;

        let mut collateral = ours_among(&body.collateral);
        body.collateral_return
            .iter()
            .filter(|output| context.is_ours(output))
            .for_each(|output| collateral -= output.value());

        let Deposits { paid, refunded } = Deposits::of(body, inputs, context);
        let (own_deposit, own_refund) = (total(ours(&paid)), total(ours(&refunded)));
        let (deposit, refund) = (total(&paid), total(&refunded));
        // Funds are pooled, so a deposit is the user's expense as far as the user ends up the poorer.
        let given_up = own_refund - own_deposit - net.lovelace;
        let foreign = deposit - own_deposit;
        let is_on_us = foreign > 0
            && given_up > body.fee.into()
            && put_in_by_others(body, inputs, context) + refund - own_refund < foreign;
        let foreign_deposit = if is_on_us { foreign.min(given_up) } else { 0 };
        Self {
            net,
            fee: body.fee,
            deposit,
            refund,
            own_deposit,
            foreign_deposit,
            own_refund,
            rewards_withdrawn,
            collateral: collateral.gains(),
            recipients,
        }
    }

    /// `net`, where the user's deposits count as the user's: paying one is no loss, and getting it back no gain.
    pub fn net_with_deposits(&self) -> Value {
        let mut change = self.net.clone();
        change.lovelace += self.own_deposit - self.own_refund;
        change
    }
}

/// The ADA that other addresses put in and do not get back.
fn put_in_by_others(body: &Body, inputs: &Inputs, context: &Context) -> i128 {
    let mut put_in: BTreeMap<&Address, i128> = BTreeMap::new();
    for output in body.inputs.iter().filter_map(|input| inputs.get(input)).filter(|output| !context.can_spend(output)) {
        *put_in.entry(output.address()).or_default() += output.value().lovelace;
    }
    for output in &body.outputs {
        put_in.entry(output.address()).and_modify(|lovelace| *lovelace -= output.value().lovelace);
    }
    put_in.into_values().filter(|lovelace| *lovelace > 0).sum()
}

fn ours(deposits: &[Deposit]) -> impl Iterator<Item = &Deposit> {
    deposits.iter().filter(|deposit| deposit.is_ours)
}

fn total<'a>(deposits: impl IntoIterator<Item = &'a Deposit>) -> i128 {
    deposits.into_iter().map(|deposit| deposit.lovelace).sum()
}
