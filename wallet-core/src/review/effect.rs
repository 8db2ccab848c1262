//! The figures: what the user gains and loses.

use super::evidence::Context;
use crate::ledger::{Address, Body, Certificate, Output, OutputRef, StakeChange, Value};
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
        let withdrawn = body.withdrawals.iter().filter(|withdrawal| context.keyring.owns_stake(withdrawal.credential));
        net.lovelace -= withdrawn.map(|withdrawal| i128::from(withdrawal.lovelace)).sum::<i128>();

        let mut collateral = ours_among(&body.collateral);
        body.collateral_return
            .iter()
            .filter(|output| context.is_ours(output))
            .for_each(|output| collateral -= output.value());

        let (deposit, refund) = deposits_of(body, inputs, context.parameters.stake_deposit);
        Self { net, fee: body.fee, deposit, refund, collateral: collateral.gains(), recipients }
    }
}

fn deposits_of(body: &Body, inputs: &Inputs, stake_deposit: u64) -> (i128, i128) {
    let (mut deposit, mut refund, mut registers_pool) =
        (body.proposals.iter().map(|proposal| i128::from(proposal.deposit)).sum(), 0, false);
    for certificate in &body.certificates {
        match (certificate, StakeChange::of(certificate)) {
            (_, Some(StakeChange { registers: Some(registers), deposit: stated, .. })) => {
                *if registers { &mut deposit } else { &mut refund } += i128::from(stated.unwrap_or(stake_deposit));
            }
            (Certificate::RegDRepCert(_, lovelace, _), _) => deposit += i128::from(*lovelace),
            (Certificate::UnRegDRepCert(_, lovelace), _) => refund += i128::from(*lovelace),
            (other, _) => registers_pool |= matches!(other, Certificate::PoolRegistration { .. }),
        }
    }
    // A pool's certificate does not say whether the pool is new. What is otherwise unaccounted for does.
    let spent: Option<i128> = body.inputs.iter().map(|input| Some(inputs.get(input)?.value().lovelace)).sum();
    if let Some(spent) = spent.filter(|_| registers_pool) {
        let withdrawn: i128 = body.withdrawals.iter().map(|withdrawal| i128::from(withdrawal.lovelace)).sum();
        let paid: i128 = body.outputs.iter().map(|output| output.value().lovelace).sum();
        deposit = deposit
            .max(spent + withdrawn + refund - paid - i128::from(body.fee) - i128::from(body.donation.unwrap_or(0)));
    }
    (deposit, refund)
}
