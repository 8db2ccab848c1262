//! What the governance screens show.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wallet_core::account::Urgency;
use wallet_core::chain::{CastVote, DRepStatus, ListedDRep, ListedProposal, Lookup};
use wallet_core::everyday::{check_drep, ending_by, find_dreps, write_rationale};
use wallet_core::ledger::{Certificate, Credential, GovActionId, Vote, Voter, action_id, parse_action_id};
use wallet_core::review::reveal;

use super::staking::{EpochStart, SHOWN_AT_ONCE, whole_ada};
use crate::accounts::Viewed;
use crate::error::Result;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct DRepView {
    id: String,
    /// The DRep's own words, as are the next four.
    name: Option<String>,
    objectives: Option<String>,
    motivations: Option<String>,
    qualifications: Option<String>,
    links: Vec<String>,
    /// In whole ADA.
    stake: Option<String>,
    delegators: Option<u64>,
    is_inactive: bool,
    is_retired: bool,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct Governance {
    own_drep_id: String,
    /// Null where the backend cannot tell.
    is_drep: Option<bool>,
    /// Null where the backend has no list.
    proposals: Option<Vec<ProposalView>>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct ProposalView {
    id: String,
    kind: String,
    /// The proposer's words, as are the next two.
    title: Option<String>,
    summary: Option<String>,
    url: Option<String>,
    closes: Option<EpochStart>,
    /// The account's own, as a DRep.
    own_vote: Option<VoteView>,
    /// That of the DRep to whom the account delegates.
    drep_vote: Option<VoteView>,
}

#[derive(Clone, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct VoteView {
    vote: Ballot,
    rationale_url: Option<String>,
    is_pending: bool,
}

#[derive(Clone, Copy, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Ballot {
    Yes,
    No,
    Abstain,
}

impl From<&Vote> for Ballot {
    fn from(vote: &Vote) -> Self {
        match vote {
            Vote::Yes => Self::Yes,
            Vote::No => Self::No,
            Vote::Abstain => Self::Abstain,
        }
    }
}

type Votes = BTreeMap<GovActionId, VoteView>;

impl DRepView {
    fn of(drep: &ListedDRep) -> Self {
        Self {
            id: drep.id.clone(),
            name: drep.name.as_deref().map(reveal),
            objectives: drep.profile.objectives.as_deref().map(reveal),
            motivations: drep.profile.motivations.as_deref().map(reveal),
            qualifications: drep.profile.qualifications.as_deref().map(reveal),
            links: drep.profile.links.iter().map(|link| reveal(link)).collect(),
            stake: drep.stake.map(whole_ada),
            delegators: drep.delegators,
            is_inactive: drep.status == DRepStatus::Inactive,
            is_retired: drep.status == DRepStatus::Retired,
        }
    }
}

pub(super) async fn dreps(viewed: &Viewed, search: &str) -> Result<Option<Vec<DRepView>>> {
    let Some(all) = viewed.lists.dreps(&*viewed.lanes.slow).await? else { return Ok(None) };
    Ok(Some(find_dreps(&all, search).into_iter().take(SHOWN_AT_ONCE).map(DRepView::of).collect()))
}

pub(super) async fn describe_drep(viewed: &Viewed, id: &str) -> Result<Option<DRepView>> {
    let Ok(drep) = Credential::parse_drep_id(id) else { return Ok(None) };
    Ok(look_up(viewed, drep).await?.found().as_ref().map(DRepView::of))
}

pub(super) async fn look_up(viewed: &Viewed, drep: Credential) -> Result<Lookup<ListedDRep>> {
    Ok(viewed.lists.drep(&*viewed.lanes.fast, &drep.drep_id(), viewed.account.revision()).await?)
}

/// What the account's own transactions in flight make of it counts before what the backend says.
pub(super) async fn is_registered(viewed: &Viewed, drep: Credential) -> Result<Option<bool>> {
    match registration_in_flight(viewed, drep) {
        None => Ok(match look_up(viewed, drep).await? {
            Lookup::Unknown => None,
            known => Some(check_drep(&known).is_ok()),
        }),
        in_flight => Ok(in_flight),
    }
}

pub(super) fn registration_in_flight(viewed: &Viewed, drep: Credential) -> Option<bool> {
    let pending = viewed.account.pending_transactions();
    pending.iter().flat_map(|tx| &tx.body().certificates).rev().find_map(|certificate| match certificate {
        Certificate::RegDRepCert(subject, ..) if drep == subject.into() => Some(true),
        Certificate::UnRegDRepCert(subject, _) if drep == subject.into() => Some(false),
        _ => None,
    })
}

pub(super) async fn governance(viewed: &Viewed) -> Result<Governance> {
    let holdings = viewed.account.refresh(Urgency::Routine).await?;
    let own = viewed.account.keyring().main_drep().ok_or("This account has no DRep key.")?;
    let is_drep = is_registered(viewed, own).await?;
    let delegate =
        holdings.stakes.iter().find_map(|stake| Credential::parse_drep_id(stake.account.drep.as_ref()?).ok());
    let proposals = match viewed.lists.proposals(&*viewed.lanes.slow).await? {
        None => None,
        Some(all) if all.is_empty() => Some(Vec::new()),
        Some(all) => {
            let own_votes = votes_of(viewed, Some(own).filter(|_| is_drep != Some(false))).await?;
            let drep_votes = votes_of(viewed, delegate.filter(|delegate| *delegate != own)).await?;
            Some(proposal_views(viewed, &all, &own_votes, &drep_votes).await?)
        }
    };
    Ok(Governance { own_drep_id: own.drep_id(), is_drep, proposals })
}

async fn proposal_views(
    viewed: &Viewed,
    all: &[ListedProposal],
    own_votes: &Votes,
    drep_votes: &Votes,
) -> Result<Vec<ProposalView>> {
    let epochs = viewed.account.epochs(&*viewed.lanes.fast).await?;
    let epoch = viewed.account.tip().and_then(|tip| tip.epoch);
    let view = |proposal: &ListedProposal| {
        let id = parse_action_id(&proposal.id)?;
        Some(ProposalView {
            id: action_id(&id),
            kind: in_words(&proposal.kind),
            title: proposal.text.title.as_deref().map(reveal),
            summary: proposal.text.summary.as_deref().map(reveal),
            url: proposal.text.url.as_deref().map(reveal),
            closes: proposal.expiry_epoch.map(|expiry| EpochStart::of(expiry, epochs)),
            own_vote: own_votes.get(&id).cloned(),
            drep_vote: drep_votes.get(&id).cloned(),
        })
    };
    Ok(all.iter().filter(|proposal| ending_by(proposal, epoch).is_none()).filter_map(view).collect())
}

/// The latest on each proposal, since it replaces the others.
async fn votes_of(viewed: &Viewed, drep: Option<Credential>) -> Result<Votes> {
    let Some(drep) = drep else { return Ok(Votes::new()) };
    let view = |cast: &CastVote, is_pending| {
        let rationale_url = cast.rationale_url.as_deref().map(reveal);
        (cast.proposal.clone(), VoteView { vote: Ballot::from(&cast.vote), rationale_url, is_pending })
    };
    let on_chain = viewed.lists.votes(&*viewed.lanes.fast, &drep.drep_id(), viewed.account.revision()).await?;
    let mut votes = Votes::new();
    votes.extend(on_chain.unwrap_or_default().iter().map(|cast| view(cast, false)));
    let voter = drep.key().map(Voter::DRepKey);
    for tx in viewed.account.pending_transactions() {
        for (proposal, procedure) in voter.iter().filter_map(|voter| tx.body().votes.get(voter)).flatten() {
            let rationale_url = procedure.anchor.as_ref().map(|anchor| anchor.url.clone());
            let cast = CastVote { proposal: proposal.clone(), vote: procedure.vote.clone(), rationale_url };
            votes.extend([view(&cast, true)]);
        }
    }
    Ok(votes)
}

pub(super) fn rationale_file(words: &str) -> Result<String> {
    write_rationale(words).map_err(|fault| fault.to_string().into())
}

/// One service writes "info_action", and the other "InfoAction".
fn in_words(kind: &str) -> String {
    let mut words = String::new();
    for letter in kind.chars().filter(|letter| letter.is_ascii_alphabetic() || *letter == '_').take(40) {
        match letter {
            _ if words.is_empty() => words.push(letter.to_ascii_uppercase()),
            '_' => words.push(' '),
            'A'..='Z' => words.extend([' ', letter.to_ascii_lowercase()]),
            _ => words.push(letter),
        }
    }
    words
}
