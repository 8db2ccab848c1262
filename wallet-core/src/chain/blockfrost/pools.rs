//! Pools, and the rewards that they pay.

use serde::Deserialize;
use serde_json::Value as Json;

use super::api::Blockfrost;
use super::catalogue::{MAX_LISTED, NO_ROUTE};
use crate::chain::catalogue::if_offered;
use crate::chain::error::Result;
use crate::chain::fields::{Decimal, Whole, or_none};
use crate::chain::stake_catalogue::{Lookup, Pool, PoolEpoch, PoolStatus, Reward, RewardKind};
use crate::chain::stake_rows::described_pool;
use crate::ledger::Address;

#[derive(Deserialize)]
struct RewardRow {
    epoch: Whole,
    amount: Whole,
    #[serde(default, deserialize_with = "or_none")]
    pool_id: Option<String>,
    #[serde(default, deserialize_with = "or_none", rename = "type")]
    kind: Option<RewardKind>,
}

impl From<RewardRow> for Reward {
    fn from(row: RewardRow) -> Self {
        let kind = row.kind.unwrap_or(RewardKind::Member);
        // An epoch's rewards are worked out during the next, and paid when that ends. A deposit comes back at once.
        let delay = if kind == RewardKind::Refund { 0 } else { 2 };
        let (earned_epoch, spendable_epoch) = (row.epoch.0, row.epoch.0.saturating_add(delay));
        Self { earned_epoch, spendable_epoch, lovelace: row.amount.0, kind, pool: row.pool_id }
    }
}

/// In the list, or on its own page.
#[derive(Deserialize)]
struct PoolRow {
    pool_id: String,
    #[serde(default, deserialize_with = "or_none")]
    margin_cost: Option<Decimal>,
    #[serde(default, deserialize_with = "or_none")]
    fixed_cost: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    declared_pledge: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    live_pledge: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    active_stake: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    live_stake: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    live_saturation: Option<Decimal>,
    #[serde(default, deserialize_with = "or_none")]
    live_delegators: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    blocks_minted: Option<Whole>,
    /// Every retirement that it ever announced, though a new registration calls one off.
    #[serde(default, deserialize_with = "or_none")]
    retirement: Option<Vec<String>>,
    #[serde(default)]
    metadata: Json,
}

impl From<PoolRow> for Pool {
    fn from(row: PoolRow) -> Self {
        Self {
            id: row.pool_id,
            margin: row.margin_cost.unwrap_or_default().0,
            cost: row.fixed_cost.unwrap_or_default().0,
            pledge: row.declared_pledge.unwrap_or_default().0,
            live_pledge: row.live_pledge.map(u64::from),
            stake: row.live_stake.or(row.active_stake).unwrap_or_default().0,
            saturation: row.live_saturation.map(|share| share.0),
            delegators: row.live_delegators.map(u64::from),
            blocks: row.blocks_minted.map(u64::from),
            ..described_pool(&row.metadata)
        }
    }
}

#[derive(Deserialize)]
struct RetiringRow {
    pool_id: String,
    epoch: Whole,
}

#[derive(Deserialize)]
struct UpdateRow {
    action: String,
}

#[derive(Deserialize)]
struct EpochRow {
    epoch: Whole,
    active_stake: Whole,
    rewards: Whole,
    fees: Whole,
}

impl From<EpochRow> for PoolEpoch {
    fn from(row: EpochRow) -> Self {
        Self { epoch: row.epoch.0, stake: row.active_stake.0, rewards: row.rewards.0.saturating_sub(row.fees.0) }
    }
}

fn retiring_status(retiring: &[RetiringRow], id: &str) -> Option<PoolStatus> {
    retiring.iter().find(|row| row.pool_id == id).map(|row| PoolStatus::Retiring(row.epoch.0))
}

impl Blockfrost {
    pub(super) async fn reward_history(&self, account: &Address) -> Result<Option<Vec<Reward>>> {
        self.whole_list::<RewardRow, _>(&format!("/accounts/{account}/rewards")).await
    }

    pub(super) async fn pool_list(&self) -> Result<Option<Vec<Pool>>> {
        let rows = self.first_rows::<PoolRow>("/pools/extended?", MAX_LISTED).await;
        let Some(mut pools) = if_offered::<_, Pool>(rows, NO_ROUTE)? else { return Ok(None) };
        let retiring = self.retiring_pools().await?.unwrap_or_default();
        for pool in &mut pools {
            pool.status = retiring_status(&retiring, &pool.id).unwrap_or_default();
        }
        Ok(Some(pools))
    }

    pub(super) async fn pool(&self, id: &str) -> Result<Lookup<Pool>> {
        let mut row = match self.look_up::<PoolRow>(&format!("/pools/{id}")).await? {
            Lookup::Found(row) => row,
            other => return Ok(other.map(Pool::from)),
        };
        row.metadata = self.look_up(&format!("/pools/{id}/metadata")).await?.found().unwrap_or_default();
        let may_retire = row.retirement.as_ref().is_some_and(|announced| !announced.is_empty());
        let status = if may_retire { self.status_after_announcement(id).await? } else { PoolStatus::Running };
        Ok(Lookup::Found(Pool { status, ..row.into() }))
    }

    /// A pool counts as running where the backend cannot tell.
    async fn status_after_announcement(&self, id: &str) -> Result<PoolStatus> {
        let latest = self.first_rows::<UpdateRow>(&format!("/pools/{id}/updates?order=desc&"), 1).await;
        if !if_offered::<_, UpdateRow>(latest, NO_ROUTE)?.iter().flatten().any(|row| row.action == "deregistered") {
            return Ok(PoolStatus::Running);
        }
        let status = |retiring: Vec<RetiringRow>| retiring_status(&retiring, id).unwrap_or(PoolStatus::Retired);
        Ok(self.retiring_pools().await?.map(status).unwrap_or_default())
    }

    async fn retiring_pools(&self) -> Result<Option<Vec<RetiringRow>>> {
        if_offered(self.first_rows::<RetiringRow>("/pools/retiring?", MAX_LISTED).await, NO_ROUTE)
    }

    pub(super) async fn pool_history(&self, id: &str, count: usize) -> Result<Option<Vec<PoolEpoch>>> {
        if_offered(self.first_rows::<EpochRow>(&format!("/pools/{id}/history?order=desc&"), count).await, NO_ROUTE)
    }
}
