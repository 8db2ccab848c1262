//! Keeps an account's state while its host is stopped.

use std::rc::Rc;

use async_trait::async_trait;
use serde::de::DeserializeOwned;

use super::Account;
use super::discovery::Snapshot;
use crate::chain::ChainError;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Record {
    /// Only a cache of the chain.
    Snapshot,
    Submitted,
    Signed,
    Payees,
}

/// Holds one text for each record of one account.
#[async_trait(?Send)]
pub trait AccountStore {
    async fn load(&self, record: Record) -> Result<Option<String>, String>;
    async fn save(&self, record: Record, text: String) -> Result<(), String>;
}

/// The account reaches its store through this, so that a host with none carries no code for reading one.
#[async_trait(?Send)]
pub trait Keeper {
    async fn restore(&self, account: &Account) -> Result<(), ChainError>;
    async fn keep(&self, account: &Account, record: Record);
}

#[async_trait(?Send)]
impl<Store: AccountStore> Keeper for Store {
    async fn restore(&self, account: &Account) -> Result<(), ChainError> {
        let (snapshot, submitted, signed, payees) = futures_util::future::try_join4(
            load::<Snapshot>(self, Record::Snapshot),
            load(self, Record::Submitted),
            load(self, Record::Signed),
            load(self, Record::Payees),
        )
        .await?;
        snapshot.iter().for_each(|snapshot| snapshot.derive_window(&mut account.keyring.borrow_mut()));
        account.snapshot.replace(snapshot.map(Rc::new));
        account.submitted.replace(submitted.unwrap_or_default());
        account.signed.replace(signed.unwrap_or_default());
        account.payees.replace(payees.unwrap_or_default());
        Ok(())
    }

    /// A failed write is passed over: what it records has happened, and the chain will tell the rest.
    async fn keep(&self, account: &Account, record: Record) {
        let text = match record {
            Record::Snapshot => serde_json::to_string(&account.snapshot.borrow().as_deref()),
            Record::Submitted => serde_json::to_string(&*account.submitted.borrow()),
            Record::Payees => serde_json::to_string(&*account.payees.borrow()),
            Record::Signed => serde_json::to_string(&*account.signed.borrow()),
        };
        if let Ok(text) = text {
            _ = self.save(record, text).await;
        }
    }
}

impl Account {
    /// Reads the store, once.
    pub(super) async fn restore(&self) -> Result<(), ChainError> {
        let Some(store) = &self.store else { return Ok(()) };
        let mut is_restored = self.is_restored.lock().await;
        if !*is_restored {
            store.restore(self).await?;
            *is_restored = true;
        }
        Ok(())
    }

    pub(super) async fn save(&self, record: Record) {
        if let Some(store) = &self.store {
            store.keep(self, record).await;
        }
    }
}

/// A record that cannot be understood is as good as none, since the chain has the last word on each.
async fn load<T: DeserializeOwned>(store: &dyn AccountStore, record: Record) -> Result<Option<T>, ChainError> {
    let text = store.load(record).await.map_err(ChainError::Other)?;
    Ok(text.and_then(|text| serde_json::from_str(&text).ok()))
}
