//! Where funds go.

use crate::ledger::{Address, Body, Certificate, Credential, Output, ScriptHash};
use crate::review::finding::{Finding, ForeignPart, Payment};
use crate::review::subject::Subject;

fn sum_of<'a>(outputs: impl Iterator<Item = &'a Output>) -> Option<Payment> {
    let mut outputs = outputs.peekable();
    let address = outputs.peek()?.address().clone();
    Some(Payment { value: outputs.map(Output::value).sum(), address })
}

fn with_collateral_return(body: &Body) -> impl Iterator<Item = &Output> {
    body.outputs.iter().chain(&body.collateral_return)
}

pub fn foreign_stake_key(Subject { body, context, .. }: &Subject) -> Option<Finding> {
    let is_staked_elsewhere = |address: &Address| {
        address.is_pointer() || address.stake().is_some_and(|stake| !context.keyring.owns_stake(stake))
    };
    let ours = with_collateral_return(body).filter(|output| context.is_ours(output));
    sum_of(ours.filter(|output| is_staked_elsewhere(output.address()))).map(Finding::ForeignStakeKey)
}

pub fn foreign_payment_key(Subject { body, context, .. }: &Subject) -> Option<Finding> {
    let looks_ours = |address: &Address| {
        matches!(address.payment(), Some(Credential::Key(_)))
            && address.stake().is_some_and(|stake| context.keyring.owns_stake(stake))
    };
    let foreign = body.outputs.iter().filter(|output| !context.is_ours(output));
    sum_of(foreign.filter(|output| looks_ours(output.address()))).map(Finding::ForeignPaymentKey)
}

pub fn foreign_collateral_return(Subject { body, context, effect, .. }: &Subject) -> Option<Finding> {
    let returned =
        body.collateral_return.as_ref().filter(|output| !context.is_ours(output) && !effect.collateral.is_zero())?;
    Some(Finding::ForeignCollateralReturn {
        collateral: effect.collateral.clone(),
        returned_to: returned.address().clone(),
    })
}

pub fn wrong_network(Subject { body, context, .. }: &Subject) -> Option<Finding> {
    let ours = context.keyring.network_id();
    let is_foreign = |address: &Address| address.network_id().is_some_and(|id| id != ours);
    let outputs = sum_of(with_collateral_return(body).filter(|output| is_foreign(output.address())));
    let part = match (outputs, reward_accounts(body).find(is_foreign)) {
        (Some(payment), _) => ForeignPart::Outputs(payment),
        (_, Some(account)) => ForeignPart::RewardAccount(account),
        _ if body.network_id.is_some_and(|id| id != u64::from(ours)) => ForeignPart::NetworkId,
        _ => return None,
    };
    Some(Finding::WrongNetwork { part, is_on_mainnet: ours == 1 })
}

fn reward_accounts(body: &Body) -> impl Iterator<Item = Address> {
    let withdrawn = body.withdrawals.iter().map(|withdrawal| withdrawal.address.clone());
    let of_proposals = body.proposals.iter().map(|proposal| Address::from_bytes(&proposal.reward_account));
    let of_pools = body.certificates.iter().filter_map(|certificate| match certificate {
        Certificate::PoolRegistration { reward_account, .. } => Some(Address::from_bytes(reward_account)),
        _ => None,
    });
    withdrawn.chain(of_proposals).chain(of_pools)
}

pub fn no_datum(Subject { body, context, inputs, tx, .. }: &Subject) -> Option<Finding> {
    let in_sight =
        tx.witnesses().scripts.iter().chain(inputs.outputs.values().chain(&body.outputs).filter_map(Output::script));
    let needing: Vec<ScriptHash> =
        in_sight.filter(|script| script.kind.needs_datum()).map(|script| script.hash()).collect();
    let is_stranded = |output: &&Output| {
        let script = output.address().payment().and_then(Credential::script);
        output.datum().is_none()
            && script.is_some_and(|hash| needing.contains(&hash) || context.scripts_needing_datums.contains(&hash))
    };
    sum_of(body.outputs.iter().filter(is_stranded)).map(Finding::NoDatum)
}
