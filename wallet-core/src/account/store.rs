//! What outlives the host's run. The account says what to keep, and a store keeps it.

use std::collections::{BTreeMap, BTreeSet};

use async_trait::async_trait;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Account;
use super::payees::Payees;
use super::state::{STATE_PREFIX, State};
use crate::chain::ChainError;
use crate::ledger::TxId;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Record {
    Payees,
    /// The list that came before the journal. It is read once, and removed.
    Submitted,
    Journal(TxId),
}

/// Changes to the cache, to be made all or none.
#[derive(Debug, Default, Serialize)]
pub struct Batch {
    /// First, every key that starts with one of these goes.
    pub clear: Vec<String>,
    /// `None` removes the key.
    pub set: BTreeMap<String, Option<String>>,
}

impl Batch {
    pub fn clearing(prefix: &str) -> Self {
        Self { clear: vec![prefix.into()], ..Self::default() }
    }

    pub fn with(mut self, key: impl Into<String>, value: &impl Serialize) -> Self {
        self.put(key, Some(value));
        self
    }

    pub fn put(&mut self, key: impl Into<String>, value: Option<&impl Serialize>) {
        self.set.insert(key.into(), value.and_then(|value| serde_json::to_string(value).ok()));
    }
}

/// One account's records, which must not be lost, and its cache, which may be.
#[async_trait(?Send)]
pub trait Store {
    async fn load(&self, record: Record) -> Result<Option<String>, String>;
    /// `None` removes it.
    async fn save(&self, record: Record, text: Option<String>) -> Result<(), String>;
    async fn load_journal(&self) -> Result<Vec<String>, String>;
    /// The texts under the keys that start with one of these, each prefix's in the order of its keys.
    async fn read_cache(&self, prefixes: &[String]) -> Result<Vec<String>, String>;
    async fn write_cache(&self, batch: Batch) -> Result<(), String>;
}

/// The cache could not be read, or holds what this version does not understand.
pub(super) struct Unreadable;

impl Account {
    /// Reads the store, once.
    pub(super) async fn restore(&self) -> Result<(), ChainError> {
        let Some(store) = &self.store else { return Ok(()) };
        let mut is_restored = self.is_restored.lock().await;
        if *is_restored {
            return Ok(());
        }
        let prefixes = [STATE_PREFIX.to_owned()];
        let (journal, payees, records, paid) = futures_util::future::join4(
            self.restore_journal(&**store),
            store.load(Record::Payees),
            self.read_cache(&prefixes),
            self.stored_paid_index(),
        )
        .await;
        journal.map_err(ChainError::Storage)?;
        let payees = payees.map_err(ChainError::Storage)?.map(|text| Payees::read(&text));
        self.payees.replace(payees.unwrap_or_default());

        self.paid.replace(paid);
        match records.and_then(State::from_records) {
            Ok(Some(mut state)) => {
                state.resume(&mut self.keyring.borrow_mut());
                self.network.set(self.network.get().or(state.point.network));
                self.state.replace(Some(state));
            }
            Ok(None) => {}
            Err(Unreadable) => {
                self.paid.take();
                self.write_cache(|| Batch::clearing("")).await;
            }
        }
        *is_restored = true;
        Ok(())
    }

    /// Throws away all that was read from the chain, so that it is read afresh.
    pub async fn forget_chain(&self) -> Result<(), ChainError> {
        self.restore().await?;
        let _turn = self.last_sync.lock().await;
        self.forget_chain_in_turn().await;
        Ok(())
    }

    pub(super) async fn forget_chain_in_turn(&self) {
        self.forget_holdings();
        self.state.take();
        self.listing.take();
        self.newly_past.take();
        self.is_history_outdated.set(true);
        self.paid.take();
        self.examined.replace(Some(BTreeSet::new()));
        self.parameters.take();
        self.recent_bytes.take();
        self.write_cache(|| Batch::clearing("")).await;
    }

    /// For records that make sense only together.
    pub(super) async fn read_cache<T: DeserializeOwned>(&self, prefixes: &[String]) -> Result<Vec<T>, Unreadable> {
        let Some(store) = self.store.as_ref().filter(|_| !prefixes.is_empty()) else { return Ok(Vec::new()) };
        let texts = store.read_cache(prefixes).await.map_err(|_| Unreadable)?;
        texts.iter().map(|text| serde_json::from_str(text).map_err(|_| Unreadable)).collect()
    }

    /// For records that each stand alone, so that one which cannot be read takes no other with it.
    pub(super) async fn read_cache_leniently<T: DeserializeOwned>(&self, prefixes: &[String]) -> Vec<T> {
        let Some(store) = self.store.as_ref().filter(|_| !prefixes.is_empty()) else { return Vec::new() };
        let texts = store.read_cache(prefixes).await.unwrap_or_default();
        texts.iter().filter_map(|text| serde_json::from_str(text).ok()).collect()
    }

    /// A failure costs only requests at the next start. Says whether it was written.
    pub(super) async fn write_cache(&self, batch: impl FnOnce() -> Batch) -> bool {
        let Some(store) = &self.store else { return true };
        let batch = batch();
        batch.clear.is_empty() && batch.set.is_empty() || store.write_cache(batch).await.is_ok()
    }

    /// The changes and the point reached go in one batch, so the cache always stands at some point.
    pub(super) async fn save_state(&self) {
        let Some(unsaved) = self.state.borrow_mut().as_mut().map(State::take_unsaved) else { return };
        if !self.write_cache(|| self.read_state(|state| state.batch_of(&unsaved)).unwrap_or_default()).await
            && let Some(state) = self.state.borrow_mut().as_mut()
        {
            state.keep_unsaved(unsaved);
        }
    }
}
