//! What the staking screens show.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::account::{Epochs, Urgency};
use wallet_core::chain::{Pool, PoolStatus};
use wallet_core::entry::{PoolReference, read_pools};
use wallet_core::everyday::{PoolOrder, RewardChart, Staking, find_pools, format_percent, yearly_return};
use wallet_core::ledger::{format_ada, pool_id};
use wallet_core::review::reveal;

use crate::accounts::Viewed;
use crate::error::Result;

pub(super) const SHOWN_AT_ONCE: usize = 50;
const DESCRIBED_AT_ONCE: usize = 10;

/// Amounts are in ADA, and shares in percent. A figure is null where the backend has not told it.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct PoolView {
    id: String,
    /// The operator's words, as are the next three. Tickers are not unique.
    ticker: Option<String>,
    name: Option<String>,
    description: Option<String>,
    homepage: Option<String>,
    margin: String,
    cost: String,
    pledge: String,
    is_pledge_met: Option<bool>,
    /// In whole ADA.
    stake: String,
    saturation: Option<String>,
    is_oversaturated: bool,
    delegators: Option<u64>,
    blocks: Option<u64>,
    retiring: Option<EpochStart>,
    is_retired: bool,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct EpochStart {
    epoch: u64,
    time_ms: Option<f64>,
}

impl EpochStart {
    pub(super) fn of(epoch: u64, epochs: Option<Epochs>) -> Self {
        Self { epoch, time_ms: epochs.map(|epochs| epochs.start_ms(epoch) as f64) }
    }
}

impl PoolView {
    fn of(pool: &Pool, epochs: Option<Epochs>) -> Self {
        Self {
            id: pool.id.clone(),
            ticker: pool.ticker.as_deref().map(reveal),
            name: pool.name.as_deref().map(reveal),
            description: pool.description.as_deref().map(reveal),
            homepage: pool.homepage.as_deref().map(reveal),
            margin: format_percent(pool.margin),
            cost: format_ada(pool.cost),
            pledge: format_ada(pool.pledge),
            is_pledge_met: pool.live_pledge.map(|live| live >= pool.pledge),
            stake: whole_ada(pool.stake),
            saturation: pool.saturation.map(format_percent),
            is_oversaturated: pool.saturation.is_some_and(|share| share > 1.0),
            delegators: pool.delegators,
            blocks: pool.blocks,
            retiring: match pool.status {
                PoolStatus::Retiring(epoch) => Some(EpochStart::of(epoch, epochs)),
                _ => None,
            },
            is_retired: pool.status == PoolStatus::Retired,
        }
    }
}

pub(super) fn whole_ada(lovelace: u64) -> String {
    format_ada(lovelace - lovelace % 1_000_000)
}

pub(super) async fn staking(viewed: &Viewed, urgency: Urgency) -> Result<Staking> {
    Ok(Staking::of(&*viewed.account.refresh_with_stake(urgency).await?))
}

pub(super) async fn rewards(viewed: &Viewed) -> Result<Option<RewardChart>> {
    let rewards = viewed.account.rewards(&*viewed.lanes.fast).await?;
    Ok(rewards.map(|rewards| RewardChart::of(&rewards, viewed.account.tip().and_then(|tip| tip.epoch))))
}

pub(super) async fn pools(viewed: &Viewed, search: &str, order: PoolOrder) -> Result<Option<Vec<PoolView>>> {
    let Some(all) = viewed.lists.pools(&*viewed.lanes.slow).await? else { return Ok(None) };
    Ok(Some(views(viewed, find_pools(&all, search, order).into_iter().take(SHOWN_AT_ONCE).collect()).await?))
}

pub(super) async fn describe_pools(viewed: &Viewed, ids: &[String]) -> Result<Vec<PoolView>> {
    let ids: Vec<_> = ids.iter().filter_map(|id| checked_id(id)).take(DESCRIBED_AT_ONCE).collect();
    let pools = viewed.lists.pools_by_id(&*viewed.lanes.fast, &ids).await?.unwrap_or_default();
    views(viewed, pools.iter().collect()).await
}

pub(super) async fn pool_return(viewed: &Viewed, id: &str) -> Result<Option<String>> {
    let (Some(id), provider) = (checked_id(id), &*viewed.lanes.fast) else { return Ok(None) };
    let history = viewed.lists.pool_epochs(provider, &id).await?.unwrap_or_default();
    let Some(epochs) = viewed.account.epochs(provider).await? else { return Ok(None) };
    let current = viewed.account.current_epoch(&epochs);
    Ok(current.and_then(|current| yearly_return(&history, current, epochs.in_a_year())).map(format_percent))
}

async fn views(viewed: &Viewed, pools: Vec<&Pool>) -> Result<Vec<PoolView>> {
    let needs_dates = pools.iter().any(|pool| matches!(pool.status, PoolStatus::Retiring(_)));
    let epochs = if needs_dates { viewed.account.epochs(&*viewed.lanes.fast).await? } else { None };
    Ok(pools.into_iter().map(|pool| PoolView::of(pool, epochs)).collect())
}

/// An id goes into a URL, and came from a backend.
fn checked_id(text: &str) -> Option<String> {
    match read_pools(text).ok()?.as_slice() {
        [PoolReference::Id(hash)] => Some(pool_id(hash)),
        _ => None,
    }
}
