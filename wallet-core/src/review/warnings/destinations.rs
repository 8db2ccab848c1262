//! Warnings about where funds go.

use super::{Warning, WarningCode};
use crate::ledger::{Address, Certificate, Credential, Output, ScriptHash, Value};
use crate::review::amounts::describe_value;
use crate::review::subject::Subject;

/// The sum of the outputs that `is_suspect` picks, in words, and the address of the first.
fn sum_of<'a>(
    outputs: &mut dyn Iterator<Item = &'a Output>,
    is_suspect: &dyn Fn(&Output) -> bool,
) -> Option<(String, &'a Address)> {
    let suspects: Vec<_> = outputs.filter(|output| is_suspect(output)).collect();
    Some((describe_value(&suspects.iter().map(|output| output.value()).sum::<Value>()), suspects.first()?.address()))
}

pub fn foreign_stake_key(Subject { body, context, .. }: &Subject) -> Option<Warning> {
    let is_staked_elsewhere = |address: &Address| {
        address.is_pointer() || address.stake().is_some_and(|stake| !context.keyring.owns_stake(stake))
    };
    let (amount, address) = sum_of(&mut body.outputs.iter().chain(&body.collateral_return), &|output| {
        context.is_ours(output) && is_staked_elsewhere(output.address())
    })?;
    let message = format!(
        "{amount} comes back to you under someone else's stake key. They would get its rewards and its votes, and other wallets may not show it: {address}"
    );
    Some(WarningCode::ForeignStakeKey.saying(message))
}

pub fn foreign_payment_key(Subject { body, context, .. }: &Subject) -> Option<Warning> {
    let looks_ours = |address: &Address| {
        matches!(address.payment(), Some(Credential::Key(_)))
            && address.stake().is_some_and(|stake| context.keyring.owns_stake(stake))
    };
    let (amount, address) =
        sum_of(&mut body.outputs.iter(), &|output| !context.is_ours(output) && looks_ours(output.address()))?;
    let message = format!(
        "{amount} goes to an address that has your stake key, but that only someone else can spend from. You would lose it: {address}"
    );
    Some(WarningCode::ForeignPaymentKey.saying(message))
}

pub fn foreign_collateral_return(Subject { body, context, effect, .. }: &Subject) -> Option<Warning> {
    let returned =
        body.collateral_return.as_ref().filter(|output| !context.is_ours(output) && !effect.collateral.is_zero())?;
    let (amount, address) = (describe_value(&effect.collateral), returned.address());
    let message = format!(
        "If a script fails, you lose all your collateral, {amount}, and its change goes to someone else: {address}"
    );
    Some(WarningCode::ForeignCollateralReturn.saying(message))
}

pub fn wrong_network(Subject { body, context, .. }: &Subject) -> Option<Warning> {
    let ours = context.keyring.network_id();
    let other = if ours == 1 { "a test network" } else { "mainnet or another network" };
    let is_foreign = |address: &Address| address.network_id().is_some_and(|id| id != ours);
    let mut accounts: Vec<Address> = body.withdrawals.iter().map(|withdrawal| withdrawal.address.clone()).collect();
    accounts.extend(body.proposals.iter().map(|proposal| Address::from_bytes(&proposal.reward_account)));
    for certificate in &body.certificates {
        if let Certificate::PoolRegistration { reward_account, .. } = certificate {
            accounts.push(Address::from_bytes(reward_account));
        }
    }

    let cause = match (
        sum_of(&mut body.outputs.iter().chain(&body.collateral_return), &|output| is_foreign(output.address())),
        accounts.into_iter().find(is_foreign),
    ) {
        (Some((amount, address)), _) => format!("{amount} goes to {address}, an address of {other}"),
        (_, Some(account)) => format!("It names {account}, an account of {other}"),
        _ if body.network_id.is_some_and(|id| id != u64::from(ours)) => format!("It is marked for {other}"),
        _ => return None,
    };
    Some(WarningCode::WrongNetwork.saying(format!(
        "{cause}. It cannot work on the network that you are on, and your signature may be meant for the other."
    )))
}

pub fn no_datum(subject: &Subject) -> Option<Warning> {
    let Subject { body, context, inputs, tx, .. } = subject;
    let in_sight =
        tx.witnesses().scripts.iter().chain(inputs.outputs.values().chain(&body.outputs).filter_map(Output::script));
    let needing: Vec<ScriptHash> =
        in_sight.filter(|script| script.kind.needs_datum()).map(|script| script.hash()).collect();
    let is_stranded = |output: &Output| {
        let script = output.address().payment().and_then(Credential::script);
        output.datum().is_none()
            && script.is_some_and(|hash| needing.contains(&hash) || context.scripts_needing_datums.contains(&hash))
    };
    let (amount, address) = sum_of(&mut body.outputs.iter(), &is_stranded)?;
    Some(WarningCode::NoDatum.saying(format!(
        "{amount} goes with no datum to a script that needs one. No one could ever spend it: {address}"
    )))
}
