//! The figures: what the user gains and loses.

use crate::account::Keyring;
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
    /// The whole fee, whoever pays it.
    pub fee: u64,
    /// The most that the user loses if a script fails.
    pub collateral: Value,
    pub recipients: Vec<Recipient>,
}

impl Effect {
    pub fn of(body: &Body, inputs: &Inputs, keyring: &Keyring) -> Self {
        let is_ours = |output: &&Output| keyring.spender_of(output.address()).is_some();
        let ours_among = |references: &[OutputRef]| -> Value {
            references.iter().filter_map(|reference| inputs.get(reference)).filter(is_ours).map(Output::value).sum()
        };

        let mut net: Value = body.outputs.iter().filter(is_ours).map(Output::value).sum();
        net -= &ours_among(&body.inputs);
        // Rewards were the user's before they were withdrawn.
        let withdrawn = body.withdrawals.iter().filter(|withdrawal| keyring.owns_stake(withdrawal.credential));
        net.lovelace -= withdrawn.map(|withdrawal| i128::from(withdrawal.lovelace)).sum::<i128>();

        let mut collateral = ours_among(&body.collateral);
        collateral -= &body.collateral_return.iter().filter(is_ours).map(Output::value).sum();

        let to_others = body.outputs.iter().filter(|output| !is_ours(output));
        let recipients =
            to_others.map(|output| Recipient { address: output.address().clone(), value: output.value().clone() });
        Self { net, fee: body.fee, collateral: collateral.gains(), recipients: recipients.collect() }
    }
}
