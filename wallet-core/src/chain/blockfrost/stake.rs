//! Stake accounts.

use super::{Blockfrost, PAGE_ROWS, Result, outputs};
use crate::chain::client::or_none_without_route;
use crate::chain::{Backend, Row, StakeAccount};
use crate::ledger::{Address, Utxo};

/// Past this, a first look is no longer quick.
const MOST_PAGES_AT_A_GLANCE: usize = 5;

impl Blockfrost {
    pub(super) async fn stake_account(&self, address: &Address, row: Row) -> Result<StakeAccount> {
        // Older servers have only `active`, which means that it delegates.
        let is_registered = match row.flag("registered active") {
            Some(flag) => flag,
            // Yaci Store's own routes give neither, and no sum of rewards.
            None if row.field("rewards_sum").is_none() => row.field("pool_id").is_some(),
            None => return Err(row.bad("registered")),
        };
        Ok(StakeAccount {
            address: address.clone(),
            is_registered,
            rewards: row.whole("withdrawable_amount")?,
            withdrawn: row.whole("withdrawals_sum").unwrap_or(0),
            deposit: if is_registered { self.deposit_of(address).await? } else { 0 },
            pool: row.text_if_any("pool_id")?.filter(|_| is_registered),
            drep: row.text_if_any("drep_id")?.filter(|_| is_registered),
        })
    }

    /// Older servers do not say what was paid, so today's deposit stands in.
    async fn deposit_of(&self, address: &Address) -> Result<u64> {
        let latest = self.rows_if_known(&format!("/accounts/{address}/registrations?order=desc&count=1")).await;
        match or_none_without_route(latest.map(Option::unwrap_or_default))?
            .first()
            .and_then(|row| row.whole("deposit").ok())
        {
            Some(deposit) => Ok(deposit),
            None => Ok(self.parameters().await?.stake_deposit),
        }
    }

    pub(super) async fn first_utxos_under(&self, address: &Address) -> Result<Option<Vec<Utxo>>> {
        let mut rows: Vec<outputs::Output> = Vec::new();
        for page in 1..=MOST_PAGES_AT_A_GLANCE {
            let path = format!("/accounts/{address}/utxos?count={PAGE_ROWS}&page={page}");
            let more: Vec<_> = self.0.read_if_known(&path, &self.0.fetch(&path, None).await?)?.unwrap_or_default();
            let is_last = more.len() < PAGE_ROWS;
            rows.extend(more);
            if is_last {
                return self.complete(&rows).await.map(Some);
            }
        }
        Ok(None)
    }
}
