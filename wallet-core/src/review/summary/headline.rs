//! One line that says what the transactions are. It names two things at the most, and counts the rest.

use super::orders;
use super::parties::{UNKNOWN_CONTRACT, capitalised};
use crate::ledger::{DRep, Value, Vote};
use crate::review::own_action::OwnAction;
use crate::review::story::{Deed, Move, PartyChange, Story, Way};
use crate::review::tokens::TokenStanding;
use crate::review::wording::{Names, PartyKind, quoted};

/// The limit of a pool's metadata.
const LONGEST_TICKER: usize = 5;

pub(super) fn headline(story: &Story, own: Option<&OwnAction>, names: &Names) -> String {
    let is_cancel = |each: &&Move| matches!(each.way, Way::FromOrder(_));
    let moved = |each: &Move| moved(each, own, names);
    let mut clauses: Vec<String> = story.moves.iter().filter(is_cancel).filter_map(moved).collect();
    clauses.extend(placed(story));
    // What is given is never among the things that are only counted.
    if let Some(traded) = traded(story, names) {
        clauses.insert(clauses.len().min(1), traded);
    }
    clauses.extend(done(&story.deeds, names));
    // Leaving staking withdraws the rewards as a matter of course.
    let is_implied = |each: &&Move| each.way == Way::FromRewards && story.deeds.contains(&Deed::StopStaking);
    clauses.extend(story.moves.iter().filter(|each| !is_cancel(each) && !is_implied(each)).filter_map(moved));
    if story.costs.donation > 0 {
        clauses.push(format!("donate {} to the treasury", names.value(&Value::from_lovelace(story.costs.donation))));
    }
    capitalised(&match clauses.as_slice() {
        [] => nothing_else(story, own).into(),
        [only] => only.clone(),
        [first, second] => format!("{first}, and {second}"),
        [first, second, _] => format!("{first}, {second}, and 1 more thing"),
        [first, second, rest @ ..] => format!("{first}, {second}, and {} more things", rest.len()),
    })
}

fn nothing_else(story: &Story, own: Option<&OwnAction>) -> &'static str {
    match own {
        Some(OwnAction::Tidy) => "tidy up your wallet",
        Some(OwnAction::Cancel) => "cancel the earlier transaction",
        _ if story.runs_contracts || !story.contracts.is_empty() => "use a contract that Loupe does not know",
        _ if !story.parties.list().is_empty() => "sign for a transfer between others",
        _ => "move funds within your wallet",
    }
}

fn placed(Story { orders, .. }: &Story) -> Option<String> {
    let (first, others) = orders.split_first()?;
    Some(match others.iter().all(|order| order.protocol.name == first.protocol.name) {
        _ if others.is_empty() => orders::in_words(first),
        true => format!("place {} orders on {}", orders.len(), first.protocol.name),
        false => format!("place {} orders", orders.len()),
    })
}

fn traded(story: &Story, names: &Names) -> Option<String> {
    let (gives, gets) = (&story.traded.losses, &story.traded.gains);
    let (given, got) = (briefly(gives, names), briefly(gets, names));
    let paid: Vec<&PartyChange> = story.parties.list().iter().filter(|each| !each.flows.gains.is_zero()).collect();
    Some(match (gives.is_zero(), gets.is_zero()) {
        (true, _) if story.is_incomplete => "spend funds that Loupe cannot find".into(),
        (true, true) => return None,
        (true, false) if story.minted.gains().covers(gets) => format!("mint {got}"),
        (true, false) => format!("receive {got}"),
        (false, false) if story.has_separate_gain => format!("give {given} and separately receive {got}"),
        (false, false) => format!("give {given} for {got}"),
        (false, true) if story.minted.losses().covers(gives) => format!("burn {given}"),
        (false, true) => match paid.as_slice() {
            [one] if one.flows.gains.covers(gives) => match names.party(&one.address) {
                party if party.kind == PartyKind::Contract => format!("send {given} to {UNKNOWN_CONTRACT}"),
                party => format!("send {given} to {}", party.in_words()),
            },
            [] | [_] => format!("give up {given}"),
            several => format!("send {given} to {} recipients", several.len()),
        },
    })
}

fn moved(Move { way, value }: &Move, own: Option<&OwnAction>, names: &Names) -> Option<String> {
    let (amount, head) = (briefly(value, names), super::head_names(own).map_or("", |names| &names.head));
    Some(match way {
        Way::FromRewards => format!("withdraw {amount} of rewards"),
        // The certificate that frees it is named.
        Way::FromDeposit => return None,
        Way::FromOrder(exchange) => format!("cancel your order on {exchange}"),
        Way::ToAccount(address) => format!("move {amount} to {}", names.address(address)),
        Way::IntoHead => format!("move {amount} into the head “{head}”"),
        Way::OutOfHead => format!("move {amount} out of the head “{head}”"),
    })
}

fn done(deeds: &[Deed], names: &Names) -> Vec<String> {
    let votes = deeds.iter().filter(|deed| matches!(deed, Deed::Vote(_))).count();
    let mut clauses = Vec::new();
    for deed in deeds {
        let clause = match deed {
            Deed::Vote(_) if votes > 1 => format!("cast {votes} votes"),
            deed => deed_in_words(deed, names),
        };
        if !clauses.contains(&clause) {
            clauses.push(clause);
        }
    }
    clauses
}

fn deed_in_words(deed: &Deed, names: &Names) -> String {
    match deed {
        Deed::Delegate(pool) => match names.pool_name(pool) {
            Some(ticker) if is_ticker(&ticker) => return format!("delegate to {ticker}"),
            Some(name) => return format!("delegate to the pool {}", quoted(&name)),
            None => "delegate to a stake pool",
        },
        Deed::DelegateVotes(DRep::Abstain) => "always abstain from voting",
        Deed::DelegateVotes(DRep::NoConfidence) => "always vote no confidence",
        Deed::DelegateVotes(drep) => match names.drep_name(drep) {
            Some(name) => return format!("let {} vote for you", quoted(&name)),
            None => "let a representative vote for you",
        },
        Deed::StopStaking => "stop staking",
        Deed::RegisterStake => "register for staking",
        Deed::RegisterDRep => "register as a representative (DRep)",
        Deed::UpdateDRep => "update your profile as a representative",
        Deed::RetireDRep => "retire as a representative (DRep)",
        Deed::Vote(Vote::Yes) => "vote yes on a proposal",
        Deed::Vote(Vote::No) => "vote no on a proposal",
        Deed::Vote(Vote::Abstain) => "abstain on a proposal",
        Deed::Propose => "make a governance proposal",
        Deed::RegisterPool => "register or update a stake pool",
        Deed::RetirePool => "retire a stake pool",
        Deed::SpendShared => "spend from a shared wallet",
        Deed::OtherCertificate => "change a registration",
    }
    .into()
}

/// The figures below the headline have a token's fingerprint and its exact units.
fn briefly(value: &Value, Names { tokens, .. }: &Names) -> String {
    let all: Vec<_> = value.assets().collect();
    let &[(asset, quantity)] = all.as_slice() else { return tokens.describe(value) };
    let amount = tokens.amount(asset, quantity);
    let token = match amount.standing {
        _ if amount.lacks_decimals => "a token".into(),
        TokenStanding::Lookalike => "a look-alike token".into(),
        TokenStanding::Unverified if amount.has_own_decimals => "an unverified token".into(),
        TokenStanding::Unverified => format!("{} {} (unverified)", amount.quantity, quoted(&amount.label)),
        TokenStanding::Registered | TokenStanding::Ada => return tokens.describe(value),
    };
    match value.lovelace {
        0 => token,
        lovelace => format!("{} and {token}", tokens.describe(&Value::from_lovelace(lovelace))),
    }
}

/// Capitals and digits alone, so that it cannot pass for a word of ours.
fn is_ticker(name: &str) -> bool {
    name.len() <= LONGEST_TICKER && name.bytes().all(|letter| letter.is_ascii_uppercase() || letter.is_ascii_digit())
}
