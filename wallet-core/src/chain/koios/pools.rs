//! Pools, and the rewards that they pay.

use serde::Deserialize;
use serde_json::Value as Json;

use super::api::Koios;
use super::catalogue::{MAX_LISTED, NO_ROUTE};
use super::query::{ACCOUNTS, Query};
use crate::chain::catalogue::if_offered;
use crate::chain::error::Result;
use crate::chain::fields::{Decimal, Whole, or_none};
use crate::chain::stake_catalogue::{Pool, PoolEpoch, PoolStatus, Reward, RewardKind};
use crate::chain::stake_rows::described_pool;
use crate::ledger::Address;

const REWARDS: Query =
    Query { route: "/account_reward_history", order: "earned_epoch.asc,type.asc,amount.asc", ..ACCOUNTS };
const POOLS: Query =
    Query { route: "/pool_info", list: "_pool_bech32_ids", arguments: "", order: "pool_id_bech32.asc" };

#[derive(Deserialize)]
struct RewardRow {
    earned_epoch: Whole,
    spendable_epoch: Whole,
    amount: Whole,
    #[serde(rename = "type")]
    kind: RewardKind,
    #[serde(default, deserialize_with = "or_none")]
    pool_id_bech32: Option<String>,
}

impl From<RewardRow> for Reward {
    fn from(row: RewardRow) -> Self {
        Self {
            earned_epoch: row.earned_epoch.0,
            spendable_epoch: row.spendable_epoch.0,
            lovelace: row.amount.0,
            kind: row.kind,
            pool: row.pool_id_bech32,
        }
    }
}

/// The list has no live figures, and of the metadata only the ticker.
#[derive(Deserialize)]
struct PoolRow {
    pool_id_bech32: String,
    #[serde(default, deserialize_with = "or_none")]
    pool_status: Option<String>,
    #[serde(default, deserialize_with = "or_none")]
    retiring_epoch: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    ticker: Option<String>,
    #[serde(default)]
    meta_json: Json,
    #[serde(default, deserialize_with = "or_none")]
    margin: Option<Decimal>,
    #[serde(default, deserialize_with = "or_none")]
    fixed_cost: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    pledge: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    live_pledge: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    active_stake: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    live_stake: Option<Whole>,
    /// In percent.
    #[serde(default, deserialize_with = "or_none")]
    live_saturation: Option<Decimal>,
    #[serde(default, deserialize_with = "or_none")]
    live_delegators: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    block_count: Option<Whole>,
}

impl From<PoolRow> for Pool {
    fn from(row: PoolRow) -> Self {
        let described = described_pool(&row.meta_json);
        Self {
            id: row.pool_id_bech32,
            status: match (row.pool_status.as_deref(), row.retiring_epoch) {
                (Some("retired"), _) => PoolStatus::Retired,
                (Some("retiring"), Some(epoch)) => PoolStatus::Retiring(epoch.0),
                _ => PoolStatus::Running,
            },
            ticker: row.ticker.or(described.ticker.clone()),
            margin: row.margin.unwrap_or_default().0,
            cost: row.fixed_cost.unwrap_or_default().0,
            pledge: row.pledge.unwrap_or_default().0,
            live_pledge: row.live_pledge.map(u64::from),
            stake: row.live_stake.or(row.active_stake).unwrap_or_default().0,
            saturation: row.live_saturation.map(|percent| percent.0 / 100.0),
            delegators: row.live_delegators.map(u64::from),
            blocks: row.block_count.map(u64::from),
            ..described
        }
    }
}

#[derive(Deserialize)]
struct EpochRow {
    epoch_no: Whole,
    #[serde(default, deserialize_with = "or_none")]
    active_stake: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    deleg_rewards: Option<Whole>,
}

impl From<EpochRow> for PoolEpoch {
    fn from(row: EpochRow) -> Self {
        let (stake, rewards) = (row.active_stake.unwrap_or_default().0, row.deleg_rewards.unwrap_or_default().0);
        Self { epoch: row.epoch_no.0, stake, rewards }
    }
}

impl Koios {
    pub(super) async fn reward_history(&self, account: &Address) -> Result<Option<Vec<Reward>>> {
        if_offered(REWARDS.rows::<RewardRow>(&self.client, vec![account.to_string()]).await, NO_ROUTE)
    }

    pub(super) async fn pool_list(&self) -> Result<Option<Vec<Pool>>> {
        let columns = "pool_id_bech32,pool_status,retiring_epoch,ticker,margin,fixed_cost,pledge,active_stake";
        let path = format!("/pool_list?pool_status=neq.retired&order=pool_id_bech32.asc&select={columns}");
        if_offered(self.first_rows::<PoolRow>(&path, MAX_LISTED).await, NO_ROUTE)
    }

    pub(super) async fn pool_info(&self, ids: &[String]) -> Result<Option<Vec<Pool>>> {
        if_offered(POOLS.rows::<PoolRow>(&self.client, ids.to_vec()).await, NO_ROUTE)
    }

    pub(super) async fn pool_history(&self, id: &str, count: usize) -> Result<Option<Vec<PoolEpoch>>> {
        let path = format!("/pool_history?_pool_bech32={id}&order=epoch_no.desc");
        if_offered(self.first_rows::<EpochRow>(&path, count).await, NO_ROUTE)
    }
}
