//! Stake accounts.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::api::{Blockfrost, PAGE_ROWS};
use super::outputs::OutputRow;
use crate::chain::backend::StakeAccount;
use crate::chain::client::or_none_without_route;
use crate::chain::error::Result;
use crate::chain::fields::{Whole, or_none};
use crate::ledger::{Address, Utxo};

/// Past this, a first look is no longer quick.
const MOST_PAGES_AT_A_GLANCE: usize = 5;

#[derive(Deserialize)]
struct AccountRow {
    registered: Option<bool>,
    /// Older servers have only this, which means that it delegates.
    #[serde(default, deserialize_with = "or_none")]
    active: Option<bool>,
    rewards_sum: Option<IgnoredAny>,
    withdrawable_amount: Whole,
    #[serde(default, deserialize_with = "or_none")]
    withdrawals_sum: Option<Whole>,
    pool_id: Option<String>,
    drep_id: Option<String>,
}

#[derive(Deserialize)]
struct RegistrationRow {
    #[serde(default, deserialize_with = "or_none")]
    deposit: Option<Whole>,
}

#[derive(Deserialize)]
struct AddressRow {
    address: Address,
}

impl Blockfrost {
    pub(super) async fn accounts_of(&self, addresses: &[Address]) -> Result<Vec<StakeAccount>> {
        let rows = self.row_of_each(addresses.iter().map(|address| format!("/accounts/{address}")).collect()).await?;
        let mut accounts = Vec::new();
        for (address, row) in addresses.iter().zip(rows) {
            if let Some(row) = row {
                accounts.push(self.read_account(address, row).await?);
            }
        }
        Ok(accounts)
    }

    async fn read_account(&self, address: &Address, row: AccountRow) -> Result<StakeAccount> {
        let is_registered = match row.registered.or(row.active) {
            Some(flag) => flag,
            // Yaci Store's own routes give neither, and no sum of rewards.
            None if row.rewards_sum.is_none() => row.pool_id.is_some(),
            None => return Err(self.client.lacks("registered")),
        };
        Ok(StakeAccount {
            address: address.clone(),
            is_registered,
            rewards: row.withdrawable_amount.0,
            withdrawn: row.withdrawals_sum.unwrap_or_default().0,
            deposit: if is_registered { self.deposit_of(address).await? } else { 0 },
            pool: row.pool_id.filter(|_| is_registered),
            drep: row.drep_id.filter(|_| is_registered),
        })
    }

    /// Older servers do not say what was paid, so today's deposit stands in.
    async fn deposit_of(&self, address: &Address) -> Result<u64> {
        let latest = self.rows_if_known(&format!("/accounts/{address}/registrations?order=desc&count=1")).await;
        let latest: Vec<RegistrationRow> = or_none_without_route(latest.map(Option::unwrap_or_default))?;
        match latest.first().and_then(|row| row.deposit) {
            Some(Whole(deposit)) => Ok(deposit),
            None => Ok(self.latest_parameters().await?.stake_deposit),
        }
    }

    pub(super) async fn paid_under(&self, stakes: &[Address]) -> Result<Vec<Address>> {
        let mut addresses = Vec::new();
        for stake in stakes {
            let rows = self.all_pages::<AddressRow>(&format!("/accounts/{stake}/addresses")).await;
            let rows = or_none_without_route(rows.map(Option::unwrap_or_default))?;
            addresses.extend(rows.into_iter().map(|row| row.address));
        }
        Ok(addresses)
    }

    pub(super) async fn first_utxos_under(&self, address: &Address) -> Result<Option<Vec<Utxo>>> {
        let mut rows: Vec<OutputRow> = Vec::new();
        for page in 1..=MOST_PAGES_AT_A_GLANCE {
            let path = format!("/accounts/{address}/utxos?count={PAGE_ROWS}&page={page}");
            let more = self.rows_if_known(&path).await?.unwrap_or_default();
            let is_last = more.len() < PAGE_ROWS;
            rows.extend(more);
            if is_last {
                return self.utxos_from(&rows).await.map(Some);
            }
        }
        Ok(None)
    }
}
