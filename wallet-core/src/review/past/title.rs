//! A few words for what a transaction did. It tells the story that a prompt's headline does, in the past and with no
//! figures.

use serde::{Deserialize, Serialize};

use crate::ledger::{DRep, Value, Vote};
use crate::review::story::{Deed, Move, PartyChange, Story, Way};
use crate::review::subject::Subject;
use crate::review::wording::{Names, Party, PartyKind, quoted};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum ActivityKind {
    Sent,
    Received,
    /// Between the user's own accounts.
    Moved,
    /// Something given and something got, with no order.
    Traded,
    /// One placed, filled or cancelled.
    Order,
    Contract,
    Minted,
    Burned,
    Staking,
    /// Of rewards.
    Withdrawal,
    Reward,
    Governance,
    /// Into a Hydra head, or out of one.
    Head,
    /// Within the account.
    Tidied,
    ScriptFailed,
    #[default]
    Other,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Title {
    pub kind: ActivityKind,
    /// Those of the other things that it did.
    pub other_kinds: Vec<ActivityKind>,
    pub text: String,
}

type Clause = (ActivityKind, String);

impl Title {
    pub fn new(kind: ActivityKind, text: impl Into<String>) -> Self {
        Self { kind, other_kinds: Vec::new(), text: text.into() }
    }

    pub(super) fn of_net(net: &Value) -> Self {
        match (net.losses().is_zero(), net.gains().is_zero()) {
            (true, true) => Self::new(ActivityKind::Other, "No change"),
            (true, false) => Self::new(ActivityKind::Received, "Received"),
            (false, true) => Self::new(ActivityKind::Sent, "Sent"),
            (false, false) => Self::new(ActivityKind::Traded, "Sent and received"),
        }
    }

    pub(super) fn of(story: &Story, subject: &Subject, sender: Option<&Party>, names: &Names) -> Self {
        let mut clauses = Vec::new();
        let is_funded = subject.is_funded_by_us();
        if is_funded {
            clauses.extend(traded(story, names));
            clauses.extend(minted(&story.minted));
        } else if !subject.effect.net.is_zero() {
            clauses.push(received(sender));
        }
        let votes = story.deeds.iter().filter(|deed| matches!(deed, Deed::Vote(_))).count();
        for deed in story.deeds.iter().filter(|deed| is_funded || is_surely_ours(deed)) {
            clauses.extend(Some(done(deed, votes, names)).filter(|clause| !clauses.contains(clause)));
        }
        clauses.extend(story.moves.iter().filter_map(|each| moved(each, story, names)));
        if story.costs.donation > 0 {
            clauses.push((ActivityKind::Governance, "donated to the treasury".into()));
        }
        let (kind, text) = match clauses.as_slice() {
            [] if !is_funded => return Self::of_net(&subject.effect.net),
            [] => nothing_else(story, subject),
            [only] => only.clone(),
            [(kind, first), (_, second)] => (*kind, format!("{first}, and {second}")),
            [(kind, first), (_, second), ..] => (*kind, format!("{first}, {second}, and more")),
        };
        let mut letters = text.chars();
        Self {
            text: letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect(),
            other_kinds: clauses.iter().skip(1).map(|(kind, _)| *kind).collect(),
            kind,
        }
    }
}

fn nothing_else(story: &Story, Subject { body, .. }: &Subject) -> Clause {
    let (kind, words) = match story {
        _ if !story.orders.is_empty() => (ActivityKind::Order, "placed an order"),
        _ if !story.contracts.is_empty() => (ActivityKind::Contract, "used a contract"),
        _ if !story.parties.list().is_empty() => (ActivityKind::Other, "took part in a transfer between others"),
        _ if body.inputs.len() > body.outputs.len() => (ActivityKind::Tidied, "tidied up"),
        _ => (ActivityKind::Tidied, "moved within this account"),
    };
    (kind, words.into())
}

fn received(sender: Option<&Party>) -> Clause {
    match sender.map(|party| (party.kind, &party.name)) {
        Some((PartyKind::OtherAccount, Some(name))) => (ActivityKind::Moved, format!("moved from {name}")),
        Some((_, Some(name))) => (ActivityKind::Received, format!("received from {name}")),
        _ => (ActivityKind::Received, "received".into()),
    }
}

fn traded(story: &Story, names: &Names) -> Option<Clause> {
    let mut traded = story.traded.gains.clone();
    traded -= &story.traded.losses;
    traded -= &story.minted;
    let paid: Vec<&PartyChange> = story.parties.list().iter().filter(|each| !each.flows.gains.is_zero()).collect();
    let party = match paid.as_slice() {
        [one] => Some(names.party(&one.address)),
        _ => None,
    };
    let name = party.as_ref().and_then(|party| party.name.as_ref());
    let kind = party.as_ref().map(|party| party.kind);
    Some(match (traded.losses().is_zero(), traded.gains().is_zero(), name) {
        (true, true, _) => return None,
        (true, false, _) => received(None),
        (false, false, Some(name)) => (ActivityKind::Traded, format!("traded with {name}")),
        (false, false, None) => (ActivityKind::Traded, "traded".into()),
        (false, true, Some(name)) => (ActivityKind::Sent, format!("sent to {name}")),
        _ if kind == Some(PartyKind::Contract) => (ActivityKind::Contract, "sent to a contract".into()),
        _ if paid.len() > 1 => (ActivityKind::Sent, format!("sent to {} recipients", paid.len())),
        _ => (ActivityKind::Sent, "sent".into()),
    })
}

/// The figures name the tokens, with their marks.
fn minted(minted: &Value) -> impl Iterator<Item = Clause> {
    let clause = |kind, verb, value: Value| match value.assets().count() {
        0 => None,
        1 => Some((kind, format!("{verb} a token"))),
        count => Some((kind, format!("{verb} {count} tokens"))),
    };
    [clause(ActivityKind::Minted, "minted", minted.gains()), clause(ActivityKind::Burned, "burned", minted.losses())]
        .into_iter()
        .flatten()
}

fn moved(Move { way, .. }: &Move, story: &Story, names: &Names) -> Option<Clause> {
    Some(match way {
        // Leaving staking withdraws the rewards as a matter of course.
        Way::FromRewards if story.deeds.contains(&Deed::StopStaking) => return None,
        Way::FromRewards => (ActivityKind::Withdrawal, "withdrew rewards".into()),
        Way::FromOrder(exchange) => (ActivityKind::Order, format!("cancelled an order on {exchange}")),
        Way::ToAccount(address) => (ActivityKind::Moved, format!("moved to {}", names.party(address).name?)),
        // The certificate that frees a deposit is named, and only a prompt's story has a head in it.
        Way::FromDeposit | Way::IntoHead | Way::OutOfHead => return None,
    })
}

/// Anyone may vote, propose or run a pool in a transaction that happens to pay the account.
fn is_surely_ours(deed: &Deed) -> bool {
    !matches!(deed, Deed::Vote(_) | Deed::Propose | Deed::RegisterPool | Deed::RetirePool | Deed::OtherCertificate)
}

fn done(deed: &Deed, votes: usize, names: &Names) -> Clause {
    use ActivityKind::{Governance, Other, Staking};
    let called = |name: Option<String>, otherwise: &str| name.map_or_else(|| otherwise.into(), |name| quoted(&name));
    match deed {
        Deed::Delegate(pool) => (Staking, format!("delegated to {}", called(names.pool_name(pool), "a stake pool"))),
        Deed::StopStaking => (Staking, "stopped staking".into()),
        Deed::RegisterStake => (Staking, "registered for staking".into()),
        Deed::RegisterPool => (Staking, "registered or updated a stake pool".into()),
        Deed::RetirePool => (Staking, "retired a stake pool".into()),
        Deed::DelegateVotes(DRep::Abstain) => (Governance, "chose to always abstain".into()),
        Deed::DelegateVotes(DRep::NoConfidence) => (Governance, "chose to always vote no confidence".into()),
        Deed::DelegateVotes(drep) => {
            (Governance, format!("delegated votes to {}", called(names.drep_name(drep), "a representative")))
        }
        Deed::RegisterDRep => (Governance, "registered as a representative".into()),
        Deed::UpdateDRep => (Governance, "updated your profile as a representative".into()),
        Deed::RetireDRep => (Governance, "retired as a representative".into()),
        Deed::Vote(_) if votes > 1 => (Governance, format!("cast {votes} votes")),
        Deed::Vote(Vote::Yes) => (Governance, "voted yes on a proposal".into()),
        Deed::Vote(Vote::No) => (Governance, "voted no on a proposal".into()),
        Deed::Vote(Vote::Abstain) => (Governance, "abstained on a proposal".into()),
        Deed::Propose => (Governance, "made a proposal".into()),
        Deed::SpendShared => (Other, "spent from a shared wallet".into()),
        Deed::OtherCertificate => (Other, "changed a registration".into()),
    }
}
