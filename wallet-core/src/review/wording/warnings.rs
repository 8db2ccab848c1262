//! What each finding means for the user, who has never heard of an input, a datum or a slot.

use super::amounts::ada;
use super::names::Names;
use super::tokens::lookalike_warning;
use crate::ledger::json::BodyPart;
use crate::ledger::{Address, DRep, KeyHash, Value, drep_id, format_ada, pool_id};
use crate::review::finding::{Drain, Finding, ForeignPart, Freed, Payment, ScriptPart, Taken, WhyNotRun};
use crate::review::warning::Warning;

pub fn warning(finding: &Finding, names: &Names) -> Warning {
    use Finding::*;
    let (code, severity) = finding.code_and_severity();
    let say = |title: &str, message: &str| Warning::new(code, severity, title, message);
    let of_value = |title, value: &Value, rest: &str| {
        say(title, &format!("{} {rest}", names.value(value))).with_amount(value.clone())
    };
    let of_ada = |title, lovelace: i128, rest| of_value(title, &Value::from_lovelace(lovelace), rest);
    let of_payment = |title, Payment { value, address }: &Payment, rest| {
        of_value(title, value, rest).with_address("Goes to", address)
    };
    let naming = |warning, label, addresses: &[Address]| {
        addresses.iter().fold(warning, |warning: Warning, address| warning.with_address(label, address))
    };
    match finding {
        Order(order) => super::orders::warning(order, names),
        ForeignStakeKey(payment) => of_payment(
            "Someone else gets your rewards",
            payment,
            "stays yours, but someone else gets its staking rewards and votes. Other wallets may not show it.",
        ),
        ForeignPaymentKey(payment) => of_payment(
            "This address only looks like yours",
            payment,
            "goes to an address that some apps show as yours. Only someone else can spend from it.",
        ),
        ForeignCollateralReturn { collateral, returned_to } => of_value(
            "Your guarantee could go to someone else",
            collateral,
            "of yours guarantees a contract. If that fails you lose it all, and someone else gets what is left over.",
        )
        .with_address("Would go to", returned_to),
        WrongNetwork { part, is_on_mainnet } => {
            let other = if *is_on_mainnet { "a test network" } else { "mainnet or another network" };
            let (title, rest) = ("Made for another network", "Your signature could be used there.");
            match part {
                ForeignPart::Outputs(payment) => {
                    of_value(title, &payment.value, &format!("goes to an address on {other}. {rest}"))
                        .with_address("Goes to", &payment.address)
                }
                ForeignPart::RewardAccount(account) => {
                    say(title, &format!("It names an account on {other}. {rest}")).with_address("Account", account)
                }
                ForeignPart::NetworkId => say(title, &format!("It is marked for {other}. {rest}")),
            }
        }
        NoDatum(payment) => of_payment(
            "These funds would be stuck for ever",
            payment,
            "goes to a contract without the instructions that it needs. No one could get it out.",
        ),
        LookalikeAddress { payment, original } => {
            let like = names.party(original).as_imitated();
            let rest = format!("goes to an address that begins and ends like {like}, but is someone else's.");
            of_value("This address is a look-alike", &payment.value, &rest)
                .with_address("Goes to", &payment.address)
                .with_address("Looks like", original)
        }
        LookalikeToken { token, quantity, original } => {
            lookalike_warning(token, *quantity, original.as_ref(), names.tokens)
        }

        SendsEverything(drain) => {
            let title = match drain.taken {
                Taken::Ada => "Nearly everything leaves",
                Taken::Tokens => "Nearly all your tokens leave",
                Taken::Nfts if drain.kinds_held == 1 => "Your only NFT leaves",
                Taken::Nfts => "Nearly all your NFTs leave",
            };
            say(title, &sends_everything(drain))
        }
        ForeignRefund { freed, lovelace, takers } => {
            let warning = match freed {
                Freed::Deposit => of_ada(
                    "Someone else takes your deposit",
                    *lovelace,
                    "that you once paid as a deposit is refunded, but not to you.",
                ),
                Freed::Rewards => of_ada(
                    "Someone else takes your rewards",
                    *lovelace,
                    "of your staking rewards is paid out, but not to you.",
                ),
            };
            naming(warning, "Goes to", takers)
        }
        ForeignDeposit { lovelace, accounts } => {
            let rest = "of yours is paid as a deposit. It will be refunded to someone else, not to you.";
            naming(of_ada("You pay someone else's deposit", *lovelace, rest), "Refunded to", accounts)
        }
        ForeignPoolRewards { accounts } => {
            let message = "The pool's rewards, those on your own stake too, and its deposit go to another account.";
            naming(say("Your pool would pay someone else", message), "Goes to", accounts)
        }
        HighCollateral { collateral, called_for } => {
            let enough = ada(*called_for);
            let rest = format!("of yours is lost if a contract fails. About {enough} would be guarantee enough.");
            of_value("Too much is put at risk", collateral, &rest)
        }
        HighFee { fee, least } => {
            say("The fee is far too high", &format!("The fee is {}, where about {} would do.", ada(*fee), ada(*least)))
                .with_amount(Value::from_lovelace(*fee))
        }
        TreasuryDonation { lovelace } => of_ada(
            "You donate to the treasury",
            (*lovelace).into(),
            "of yours goes to the Cardano treasury, and cannot be got back.",
        ),
        DelegationChange { is_deregistered, pool, drep } => {
            let title = match (is_deregistered, pool) {
                (_, Some(_)) => "Your staking changes",
                (true, None) => "Your staking stops",
                (false, None) => "Your voting power moves",
            };
            let warning = say(title, &delegation_change(*is_deregistered, pool.as_ref(), drep.as_ref(), names));
            let representative = drep.as_ref().filter(|drep| is_representative(drep));
            let ids = [("Pool", pool.as_ref().map(pool_id)), ("Representative", representative.map(drep_id))];
            ids.into_iter().fold(warning, |warning, (label, id)| match id {
                Some(id) => warning.with_id(label, id),
                None => warning,
            })
        }
        RepeatsPayment { value, was_confirmed } => {
            let fate = if *was_confirmed { "did go through" } else { "may still go through" };
            let rest = format!("was sent to this address a short while ago, and {fate}. This pays it a second time.");
            of_value("You may be paying twice", value, &rest)
        }
        ReplacesPayment => say(
            "This replaces an earlier payment",
            "It spends the same funds as one that Activity shows as in doubt. Only one of the two can go through.",
        ),

        UnknownField(part) => {
            let part = match part {
                BodyPart::Output => "A payment",
                BodyPart::Certificate => "A staking or governance step",
                BodyPart::Vote => "A vote",
                BodyPart::Proposal => "A proposal",
            };
            let message = format!("{part} holds something that Loupe does not know. It may do more than is shown.");
            say("Loupe cannot read all of this", &message)
        }
        Offline { age_ms } => {
            let age = age(*age_ms);
            let message =
                format!("This rests on what Loupe knew {age} ago. The contracts that it pays are not checked.");
            say("The network cannot be reached", &message)
        }
        UnresolvedInput => say(
            "More may leave than is shown",
            "Some of the funds that it spends cannot be found. If they are yours, you give more than you see here.",
        ),
        UnverifiedInput { value, .. } => of_value(
            "These figures are not verified",
            value,
            "that it uses rests on the server's word. If that is wrong, so are these figures.",
        ),
        Expired => {
            say("This has expired", "It can move nothing now, but a site could use your signature to sign you in.")
        }
        MetadataDiffers => say(
            "The attached text is not what you sign",
            "The note or data shown is not what would be published with your signature.",
        ),
        MetadataWithheld => {
            say("An attachment is hidden", "You would publish a note or data that the site does not show.")
        }
        ScriptDataDiffers => say(
            "A contract may do something else",
            "The instructions shown for its contracts are not those that you would sign.",
        ),
        ScriptDataWithheld => {
            say("Instructions are hidden", "You would sign instructions for a contract that the site does not show.")
        }
        ScriptDataUnchecked => say(
            "A contract was not checked",
            "Loupe could not check that the instructions shown for its contracts are those that you would sign.",
        ),

        MarkedInvalid { collateral } => {
            say("This is meant to fail", &failure("It is marked as failing", collateral, names))
                .with_amount(collateral.clone())
        }
        MissingScript(part) => {
            let what = match part {
                ScriptPart::Script => "a contract that this uses",
                ScriptPart::Redeemer => "what this asks of a contract",
                ScriptPart::Datum => "the terms on which a contract holds these funds",
            };
            let message = format!("The site does not show {what}. Your signature may allow more than you see.");
            say("Part of a contract is hidden", &message)
        }
        ScriptFails { collateral } => {
            say("This would fail", &failure("A contract refuses it", collateral, names)).with_amount(collateral.clone())
        }
        ScriptNotRun => say("A contract was not checked", "Loupe could not try a contract, so it may pass or fail."),
        OpenMintingPolicy { minted } => of_value(
            "Anyone can make more of this token",
            minted,
            "would be created, and a stranger could create more.",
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

fn sends_everything(drain: &Drain) -> String {
    let start = if drain.counts_earlier { "With the transactions before it, this" } else { "This" };
    let coins = format!("{} of its {}", format_ada(drain.lovelace_gone), ada(drain.lovelace_held));
    let kinds = if drain.kinds_held == 1 { "kind" } else { "kinds" };
    let tokens = format!("{} of its {} {kinds} of token", drain.kinds_gone, drain.kinds_held);
    let unpaid = "and gets little or no ADA for";
    let given_up = match (drain.taken, drain.kinds_gone) {
        (Taken::Ada, 0) => coins,
        (Taken::Ada, _) => format!("{coins}, and {tokens}"),
        (Taken::Tokens, _) => format!("{tokens}, {unpaid} them"),
        (Taken::Nfts, 1) => format!("its only NFT, {unpaid} it"),
        (Taken::Nfts, gone) => format!("{gone} of its {} NFTs, {unpaid} them", drain.kinds_held),
    };
    let unpriced = if drain.gets_tokens { " Loupe cannot tell what the tokens that it gets are worth." } else { "" };
    format!("{start} account gives up {given_up}.{unpriced}")
}

/// A pool's or a representative's name is whatever it calls itself, so a warning gives its id.
fn delegation_change(is_deregistered: bool, pool: Option<&KeyHash>, drep: Option<&DRep>, names: &Names) -> String {
    let sentences = [
        is_deregistered.then(|| "Your ADA stops earning rewards, and has no vote.".into()),
        pool.map(|_| "Your stake goes to a new pool, which will decide your rewards.".into()),
        drep.map(|drep| match is_representative(drep) {
            true => "Your voting power goes to a new representative.".into(),
            false => format!("Your voting power goes to {}.", names.delegate(drep)),
        }),
    ];
    sentences.into_iter().flatten().collect::<Vec<String>>().join(" ")
}

fn is_representative(drep: &DRep) -> bool {
    matches!(drep, DRep::Key(_) | DRep::Script(_))
}

fn failure(cause: &str, collateral: &Value, names: &Names) -> String {
    match collateral.is_zero() {
        true => format!("{cause}, so nothing shown here would happen."),
        false => format!(
            "{cause}, so nothing shown here would happen. You could lose the {} that guarantees it.",
            names.value(collateral)
        ),
    }
}

fn age(ms: u64) -> String {
    match ms / 60_000 {
        0..2 => "a moment".into(),
        minutes @ 2..120 => format!("{minutes} minutes"),
        minutes @ 120..2880 => format!("{} hours", minutes / 60),
        minutes => format!("{} days", minutes / 1440),
    }
}
