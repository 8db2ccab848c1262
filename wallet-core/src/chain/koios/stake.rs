//! Stake accounts.

use serde::Deserialize;

use super::api::Koios;
use super::query::{ACCOUNT_ADDRESSES, ACCOUNTS, texts};
use crate::chain::backend::StakeAccount;
use crate::chain::error::Result;
use crate::chain::fields::{Whole, or_none};
use crate::ledger::Address;

#[derive(Deserialize)]
struct AccountRow {
    stake_address: Address,
    status: Status,
    rewards_available: Whole,
    #[serde(default, deserialize_with = "or_none")]
    withdrawals: Option<Whole>,
    deposit: Option<Whole>,
    /// These two are always sent, so one that is absent must not pass for null.
    #[serde(deserialize_with = "Option::deserialize")]
    delegated_pool: Option<String>,
    #[serde(deserialize_with = "Option::deserialize")]
    delegated_drep: Option<String>,
}

#[derive(Deserialize)]
enum Status {
    #[serde(rename = "registered")]
    Registered,
    #[serde(rename = "not registered")]
    NotRegistered,
}

#[derive(Deserialize)]
struct AddressesRow {
    addresses: Option<Vec<Address>>,
}

impl Koios {
    pub(super) async fn accounts_of(&self, addresses: &[Address]) -> Result<Vec<StakeAccount>> {
        let rows = ACCOUNTS.rows(&self.client, texts(addresses)).await?;
        rows.into_iter().map(|row| self.read_account(row)).collect()
    }

    fn read_account(&self, row: AccountRow) -> Result<StakeAccount> {
        let unregistered = StakeAccount {
            rewards: row.rewards_available.0,
            withdrawn: row.withdrawals.unwrap_or_default().0,
            ..StakeAccount::unseen(row.stake_address)
        };
        Ok(match row.status {
            Status::NotRegistered => unregistered,
            Status::Registered => StakeAccount {
                is_registered: true,
                deposit: row.deposit.ok_or_else(|| self.client.lacks("deposit"))?.0,
                pool: row.delegated_pool,
                drep: row.delegated_drep,
                ..unregistered
            },
        })
    }

    pub(super) async fn paid_under(&self, stakes: &[Address]) -> Result<Vec<Address>> {
        let rows: Vec<AddressesRow> = ACCOUNT_ADDRESSES.rows(&self.client, texts(stakes)).await?;
        Ok(rows.into_iter().filter_map(|row| row.addresses).flatten().collect())
    }
}
