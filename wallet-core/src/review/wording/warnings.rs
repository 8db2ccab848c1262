//! What each finding means for the user.

use super::amounts::ada;
use super::names::Names;
use crate::ledger::{DRep, KeyHash, Value, format_ada};
use crate::review::finding::{Drain, Finding, ForeignPart, Payment, ScriptPart, WhyNotRun};
use crate::review::warning::Warning;

pub fn warning(finding: &Finding, names: &Names) -> Warning {
    if let Finding::Order(order) = finding {
        return super::orders::warning(order, names);
    }
    let (code, severity) = finding.code_and_severity();
    Warning::new(code, severity, "Check this before you sign", message(finding, names))
}

fn message(finding: &Finding, names: &Names) -> String {
    use Finding::*;
    match finding {
        Order(order) => super::orders::warning(order, names).message,
        ForeignStakeKey(Payment { value, address }) => format!(
            "{} comes back to you under someone else's stake key. They would get its rewards and its votes, \
             and other wallets may not show it: {}",
            names.value(value),
            names.address(address)
        ),
        ForeignPaymentKey(Payment { value, address }) => format!(
            "{} goes to an address that has your stake key, but that only someone else can spend from. \
             You would lose it: {}",
            names.value(value),
            names.address(address)
        ),
        ForeignCollateralReturn { collateral, returned_to } => format!(
            "If a script fails, you lose all your collateral, {}, and its change goes to someone else: {}",
            names.value(collateral),
            names.address(returned_to)
        ),
        WrongNetwork { part, is_on_mainnet } => wrong_network(part, *is_on_mainnet, names),
        NoDatum(Payment { value, address }) => format!(
            "{} goes with no datum to a script that needs one. No one could ever spend it: {}",
            names.value(value),
            names.address(address)
        ),
        LookalikeAddress { payment, original, is_ours } => format!(
            "{} goes to {}, which begins and ends like {} {}, but belongs to someone else.",
            names.value(&payment.value),
            names.address(&payment.address),
            if *is_ours { "your own address" } else { "an address that you have paid," },
            names.address(original)
        ),
        LookalikeToken { token, quantity, original } => format!(
            "You would get {}. It is named like {}. It may be worthless.",
            names.quantity(token, *quantity),
            match original {
                Some(held) => format!("your token {}, but has another policy", names.token(held)),
                None => "ADA, and is not".into(),
            }
        ),

        SendsEverything(drain) => sends_everything(drain),
        HighCollateral { collateral, called_for } => format!(
            "If a script fails, you lose {} of collateral. About {} would be enough.",
            names.value(collateral),
            ada(*called_for)
        ),
        HighFee { fee, least } => format!(
            "The fee is {}, where about {} would do. You would pay the difference for nothing.",
            ada(*fee),
            ada(*least)
        ),
        TreasuryDonation { lovelace } => {
            format!("{} goes to the Cardano treasury at your expense, and cannot be got back.", ada(*lovelace))
        }
        DelegationChange { is_deregistered, pool, drep } => {
            delegation_change(*is_deregistered, pool.as_ref(), drep.as_ref(), names)
        }
        RepeatsPayment { value, was_confirmed } => format!(
            "You sent {} to this address a short while ago. Its fate was unclear then, but it {}. \
             This would pay it a second time.",
            names.value(value),
            if *was_confirmed { "did go through" } else { "may still go through" }
        ),
        ReplacesPayment => "This spends the same funds as an earlier transaction that Activity shows as in doubt. \
                            Only one of the two can go through."
            .into(),

        Offline { age_ms } => format!(
            "The network cannot be read now. This review rests on what Loupe knew {} ago, \
             and cannot check the contracts that are paid.",
            age(*age_ms)
        ),
        UnresolvedInput { first, others } => format!(
            "The input {first}{} cannot be found. If it is yours, more leaves your wallet than is shown.",
            and_more(*others)
        ),
        UnverifiedInput { first, value, others, .. } => format!(
            "The input {first} ({}){} could not be verified, and rests on the backend's word. \
             If that is wrong, so are these figures.",
            names.value(value),
            and_more(*others)
        ),
        Expired { slot, slot_now } => format!(
            "It expired at slot {slot}, and the chain is at slot {slot_now}. \
             It can move nothing, but your signature may serve to log you in."
        ),
        MetadataDiffers => {
            "The metadata shown is not the metadata that you would sign. What goes on chain will differ.".into()
        }
        MetadataWithheld => "You would sign metadata that the site does not show. It will go on chain unseen.".into(),
        ScriptDataDiffers => "The redeemers and datums shown are not those that you would sign, \
                              so the scripts may do something else."
            .into(),
        ScriptDataWithheld => "You would sign redeemers or datums that the site does not show.".into(),
        ScriptDataUnchecked => {
            "The redeemers and datums shown could not be held against those signed, for want of cost models.".into()
        }

        MarkedInvalid { collateral } => {
            format!("The transaction is marked as one whose script fails. {}", at_stake(collateral, names))
        }
        MissingScript { part, script } => {
            let what = match part {
                ScriptPart::Script => "The script",
                ScriptPart::Redeemer => "A redeemer for the script",
                ScriptPart::Datum => "A datum for the script",
            };
            format!("{what} {script} is withheld. Your signature may allow more than is shown.")
        }
        ScriptFails { script, collateral } => format!("The script {script} fails. {}", at_stake(collateral, names)),
        ScriptNotRun(why) => format!("A script could not be run here, so it may pass or fail: {}.", why_not_run(why)),
        OpenMintingPolicy { policy, minted } => format!(
            "This mints {}, and anyone can mint more: the policy {policy} lets a stranger do so.",
            names.value(minted)
        ),
    }
}

pub fn why_not_run(why: &WhyNotRun) -> String {
    match why {
        WhyNotRun::InputNotFound(input) => format!("the output {input} cannot be found"),
        WhyNotRun::AnotherFailedFirst => "another script failed first".into(),
        WhyNotRun::NoRedeemer => "it has no redeemer".into(),
        WhyNotRun::Evaluator(reason) => reason.clone(),
    }
}

fn wrong_network(part: &ForeignPart, is_on_mainnet: bool, names: &Names) -> String {
    let other = if is_on_mainnet { "a test network" } else { "mainnet or another network" };
    let cause = match part {
        ForeignPart::Outputs(Payment { value, address }) => {
            format!("{} goes to {}, an address of {other}", names.value(value), names.address(address))
        }
        ForeignPart::RewardAccount(account) => format!("It names {}, an account of {other}", names.address(account)),
        ForeignPart::NetworkId => format!("It is marked for {other}"),
    };
    format!("{cause}. It cannot work on the network that you are on, and your signature may be meant for the other.")
}

fn sends_everything(drain: &Drain) -> String {
    format!(
        "{} {} leaves this account: {} of its {}, and {} of its {} kinds of token.",
        if drain.counts_earlier { "With the transactions before it, nearly" } else { "Nearly" },
        if drain.takes_ada { "everything" } else { "every token" },
        format_ada(drain.lovelace_gone),
        ada(drain.lovelace_held),
        drain.kinds_gone,
        drain.kinds_held
    )
}

fn delegation_change(is_deregistered: bool, pool: Option<&KeyHash>, drep: Option<&DRep>, names: &Names) -> String {
    let sentences = [
        is_deregistered
            .then(|| "Your stake key is deregistered, so your ADA stops earning rewards and has no vote.".into()),
        pool.map(|pool| format!("Your stake goes to {}, which will decide your rewards.", names.pool(pool))),
        drep.map(|drep| format!("Your voting power goes to {}.", names.delegate(drep))),
    ];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

fn at_stake(collateral: &Value, names: &Names) -> String {
    if collateral.is_zero() {
        return "Nothing else in it would happen.".into();
    }
    format!("Nothing else in it would happen, and you could lose your collateral of {}.", names.value(collateral))
}

fn and_more(others: usize) -> String {
    if others > 0 { format!(" and {others} more") } else { String::new() }
}

fn age(ms: u64) -> String {
    match ms / 60_000 {
        0..2 => "a moment".into(),
        minutes @ 2..120 => format!("{minutes} minutes"),
        minutes @ 120..2880 => format!("{} hours", minutes / 60),
        minutes => format!("{} days", minutes / 1440),
    }
}

/// For warnings of one code, the worst first. Where they name amounts that add up, the total stands for the rest.
pub fn several_warnings(alike: &[&Warning], total: &Value, names: &Names) -> String {
    let mut messages: Vec<&str> = Vec::new();
    for warning in alike {
        let is_in_total = !messages.is_empty() && !warning.at_stake.is_zero();
        if !is_in_total && !messages.contains(&warning.message.as_str()) {
            messages.push(&warning.message);
        }
    }
    match total.is_zero() {
        true => messages.join(" "),
        false => format!("{} With the others like it, {} in all.", messages.join(" "), names.value(total)),
    }
}
