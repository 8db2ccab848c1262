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
}

/// Holds one text for each record of one account.
#[async_trait(?Send)]
pub trait AccountStore {
    async fn load(&self, record: Record) -> Result<Option<String>, String>;
    async fn save(&self, record: Record, text: String) -> Result<(), String>;
}

impl Account {
    /// Reads the store, once.
    pub(super) async fn restore(&self) -> Result<(), ChainError> {
        let mut is_restored = self.is_restored.lock().await;
        let Some(store) = self.store.as_deref().filter(|_| !*is_restored) else { return Ok(()) };
        let (snapshot, submitted, signed) = futures_util::future::try_join3(
            load::<Snapshot>(store, Record::Snapshot),
            load(store, Record::Submitted),
            load(store, Record::Signed),
        )
        .await?;
        snapshot.iter().for_each(|snapshot| snapshot.derive_window(&mut self.keyring.borrow_mut()));
        self.snapshot.replace(snapshot.map(Rc::new));
        self.submitted.replace(submitted.unwrap_or_default());
        self.signed.replace(signed.unwrap_or_default());
        *is_restored = true;
        Ok(())
    }

    /// A failed write is passed over: what it records has happened, and the chain will tell the rest.
    pub(super) async fn save(&self, record: Record) {
        let Some(store) = &self.store else { return };
        let text = match record {
            Record::Snapshot => serde_json::to_string(&self.snapshot.borrow().as_deref()),
            Record::Submitted => serde_json::to_string(&*self.submitted.borrow()),
            Record::Signed => serde_json::to_string(&*self.signed.borrow()),
        };
        if let Ok(text) = text {
            _ = store.save(record, text).await;
        }
    }
}

/// A record that cannot be understood is as good as none, since the chain has the last word on each.
async fn load<T: DeserializeOwned>(store: &dyn AccountStore, record: Record) -> Result<Option<T>, ChainError> {
    let text = store.load(record).await.map_err(ChainError::Other)?;
    Ok(text.and_then(|text| serde_json::from_str(&text).ok()))
}
