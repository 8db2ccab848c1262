//! The balance over time, for a chart.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::chain::Provider;
use wallet_core::everyday::balance_history;
use wallet_core::ledger::format_ada;
use wallet_core::web::iso_date;

use crate::accounts::Viewed;
use crate::error::Result;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct BalanceChart {
    /// The oldest first. The last is Home's balance, and nothing is known of the time before the first.
    points: Vec<BalancePoint>,
    /// It begins with the account's first transaction.
    is_whole: bool,
}

#[derive(Serialize, Tsify)]
pub struct BalancePoint {
    /// ISO 8601.
    at: String,
    ada: String,
    /// Both from 0 to 1.
    height: f64,
    across: f64,
}

pub async fn balance_chart(viewed: &Viewed, is_cached: bool) -> Result<BalanceChart> {
    let provider: Option<&dyn Provider> = if is_cached { None } else { Some(&*viewed.lanes.slow) };
    if !is_cached {
        viewed.account.known_holdings().await?;
    }
    let history = balance_history(&viewed.account, provider).await?;
    let points = history.steps.iter().filter_map(|step| {
        let (height, across) = (step.height, step.across);
        Some(BalancePoint { at: iso_date(step.time_ms)?, ada: format_ada(step.lovelace), height, across })
    });
    Ok(BalanceChart { points: points.collect(), is_whole: history.is_whole })
}
