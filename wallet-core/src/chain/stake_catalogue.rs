//! What the staking and governance screens look up. All of it rests on the backend's word.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};

use super::error::Result;
use super::published::{DRepProfile, ProposalText};
use crate::ledger::{Address, GovActionId, Vote};

/// A list is `None` where the backend has no route for it.
#[async_trait(?Send)]
pub trait StakeCatalogue {
    /// The slots in an epoch.
    async fn epoch_length(&self) -> Result<Option<u64>>;
    /// All that a stake account was ever given, in any order.
    async fn rewards(&self, account: &Address) -> Result<Option<Vec<Reward>>>;

    /// Those that have not retired, with as much as a list tells.
    async fn pools(&self) -> Result<Option<Vec<Pool>>>;
    /// With all that the backend knows. Those that the chain has never seen are left out.
    async fn pools_by_id(&self, ids: &[String]) -> Result<Option<Vec<Pool>>>;
    /// Its latest epochs, at most `count`.
    async fn pool_epochs(&self, id: &str, count: usize) -> Result<Option<Vec<PoolEpoch>>>;

    /// Those that have not retired.
    async fn dreps(&self) -> Result<Option<Vec<ListedDRep>>>;
    async fn drep(&self, id: &str) -> Result<Lookup<ListedDRep>>;
    /// The oldest first.
    async fn votes(&self, drep: &str) -> Result<Option<Vec<CastVote>>>;

    /// The open ones, the latest first.
    async fn proposals(&self) -> Result<Option<Vec<ListedProposal>>>;
    /// Open or not. It may lack its text.
    async fn proposal(&self, id: &GovActionId) -> Result<Lookup<ListedProposal>>;
}

#[derive(Debug, Clone)]
pub enum Lookup<T> {
    Found(T),
    /// The chain has never seen it.
    Missing,
    /// The backend cannot tell.
    Unknown,
}

impl<T> Lookup<T> {
    /// From a list that has it or lacks it, if the backend has such a list.
    pub fn first_of(rows: Option<Vec<T>>) -> Self {
        rows.map_or(Self::Unknown, |rows| rows.into_iter().next().map_or(Self::Missing, Self::Found))
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Lookup<U> {
        match self {
            Self::Found(found) => Lookup::Found(change(found)),
            Self::Missing => Lookup::Missing,
            Self::Unknown => Lookup::Unknown,
        }
    }

    pub fn found(self) -> Option<T> {
        if let Self::Found(found) = self { Some(found) } else { None }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reward {
    pub earned_epoch: u64,
    pub spendable_epoch: u64,
    pub lovelace: u64,
    pub kind: RewardKind,
    pub pool: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RewardKind {
    /// For delegating.
    Member,
    /// For running a pool.
    Leader,
    /// A pool's deposit or a proposal's.
    #[serde(alias = "pool_deposit_refund", alias = "proposal_refund")]
    Refund,
    Treasury,
    Reserves,
    #[serde(other)]
    Other,
}

#[derive(Debug, Clone, Default)]
pub struct Pool {
    pub id: String,
    pub status: PoolStatus,
    /// The operator's words, as are the next three.
    pub ticker: Option<String>,
    pub name: Option<String>,
    pub description: Option<String>,
    pub homepage: Option<String>,
    pub margin: f64,
    pub cost: u64,
    pub pledge: u64,
    /// What its owners have delegated to it now.
    pub live_pledge: Option<u64>,
    /// The live stake, or this epoch's where a list lacks that.
    pub stake: u64,
    /// At 1, more stake earns no more.
    pub saturation: Option<f64>,
    pub delegators: Option<u64>,
    pub blocks: Option<u64>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum PoolStatus {
    #[default]
    Running,
    /// At the start of this epoch.
    Retiring(u64),
    Retired,
}

#[derive(Debug, Clone, Copy)]
pub struct PoolEpoch {
    pub epoch: u64,
    pub stake: u64,
    /// What was left for its delegators after its fees.
    pub rewards: u64,
}

#[derive(Debug, Clone, Default)]
pub struct ListedDRep {
    pub id: String,
    pub status: DRepStatus,
    pub name: Option<String>,
    pub profile: DRepProfile,
    pub stake: Option<u64>,
    pub delegators: Option<u64>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum DRepStatus {
    #[default]
    Active,
    /// It has not voted for so long that its stake is not counted. A vote revives it.
    Inactive,
    Retired,
}

#[derive(Debug, Clone)]
pub struct CastVote {
    pub proposal: GovActionId,
    pub vote: Vote,
    pub rationale_url: Option<String>,
}

#[derive(Debug, Clone, Default)]
pub struct ListedProposal {
    /// `hash#index`.
    pub id: String,
    pub kind: String,
    pub text: ProposalText,
    /// The first epoch in which it takes no votes.
    pub expiry_epoch: Option<u64>,
    /// `None` while it is open.
    pub ending: Option<ProposalEnding>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ProposalEnding {
    Ratified,
    Expired,
    /// Another was ratified that it conflicts with.
    Dropped,
}
