//! The ADA balance over the latest transactions, worked back from today's.

use super::effects::Naming;
use super::list::page;
use super::row::Page;
use crate::account::Account;
use crate::chain::{ChainError, Provider};
use crate::ledger::TxId;

/// On Blockfrost each takes a request, once.
const TRANSACTIONS: usize = 50;
/// The latest step keeps some width, though it began a moment ago.
const LAST_STEP_AT: f64 = 0.97;

#[derive(Debug, Default, PartialEq)]
pub struct BalanceHistory {
    /// The oldest first.
    pub steps: Vec<BalanceStep>,
    /// It begins with the account's first transaction.
    pub is_whole: bool,
}

#[derive(Debug, PartialEq)]
pub struct BalanceStep {
    pub time_ms: u64,
    /// From then on.
    pub lovelace: i128,
    /// From 0 for nothing, to 1 for the highest balance.
    pub height: f64,
    /// From 0 for the first step, to 1 for now.
    pub across: f64,
}

/// With no provider, from the cache alone.
pub async fn balance_history(account: &Account, provider: Option<&dyn Provider>) -> Result<BalanceHistory, ChainError> {
    let Some(holdings) = account.last_holdings().await? else { return Ok(BalanceHistory::default()) };
    let page = page(account, provider, 0..TRANSACTIONS, Vec::new(), &Naming::default()).await?;
    Ok(worked_back(holdings.balance().lovelace, &holdings.pending, &page, account.clock().now_ms()))
}

/// It stops at the first transaction whose figures are not sure, since every earlier balance would rest on them.
pub(super) fn worked_back(today: i128, pending: &[TxId], page: &Page, now_ms: u64) -> BalanceHistory {
    let (mut balances, mut lovelace, mut time_ms, mut is_broken) = (Vec::new(), today, u64::MAX, false);
    for row in page.transactions().filter(|row| row.flight.is_none() || pending.contains(&row.id)) {
        time_ms = time_ms.min(row.time_ms);
        balances.push((time_ms, lovelace));
        let effect = row.effect.as_ref().filter(|effect| !effect.is_doubtful);
        match effect.map(|effect| lovelace - effect.change_of_outputs().lovelace) {
            Some(before) if before >= 0 => lovelace = before,
            _ => {
                is_broken = true;
                break;
            }
        }
    }
    let highest = balances.iter().map(|(_, lovelace)| *lovelace).max().unwrap_or(0).max(1);
    let end_ms = balances.first().map_or(now_ms, |(latest_ms, _)| now_ms.max(*latest_ms));
    let (start_ms, span_ms) = (time_ms, end_ms.saturating_sub(time_ms).max(1));
    let step = |(time_ms, lovelace): (u64, i128)| BalanceStep {
        height: lovelace as f64 / highest as f64,
        across: time_ms.saturating_sub(start_ms) as f64 / span_ms as f64 * LAST_STEP_AT,
        time_ms,
        lovelace,
    };
    BalanceHistory {
        steps: balances.into_iter().rev().map(step).collect(),
        is_whole: !is_broken && !page.has_more && lovelace == 0,
    }
}
