//! Where an account's records and its cache are kept. docs/storage.md lists the keys.

use std::cell::Cell;

use async_trait::async_trait;
use wallet_core::account::{Batch, Record, Store};

use crate::browser::{Area, Browser};
use crate::profile::Target;

pub struct AccountStore {
    browser: Browser,
    target: Target,
    /// A sync may still be running when its account is removed or replaced, and must then leave the cache alone.
    is_retired: Cell<bool>,
    /// Its account is gone, so no record may come back either.
    is_closed: Cell<bool>,
}

impl AccountStore {
    pub fn new(browser: &Browser, target: &Target) -> Self {
        Self { browser: browser.clone(), target: target.clone(), is_retired: false.into(), is_closed: false.into() }
    }

    pub fn retire(&self) {
        self.is_retired.set(true);
    }

    pub fn close(&self) {
        self.retire();
        self.is_closed.set(true);
    }

    /// Removes the cache and the records.
    pub async fn erase(&self) {
        self.erase_cache().await;
        let stored = self.browser.keys(Area::Local).await.unwrap_or_default();
        let in_journal = stored.into_iter().filter(|key| key.starts_with(&self.journal_prefix()));
        for key in in_journal.chain(self.list_keys()) {
            _ = self.browser.remove(Area::Local, &key).await;
        }
    }

    pub async fn erase_cache(&self) {
        _ = self.browser.write_cache(&Batch::clearing(&self.cache_key(""))).await;
    }

    pub fn has_records_among(&self, keys: &[String]) -> bool {
        let (journal, lists) = (self.journal_prefix(), self.list_keys());
        keys.iter().any(|key| key.starts_with(&journal) || lists.contains(key))
    }

    fn list_keys(&self) -> [String; 2] {
        [Record::Payees, Record::Submitted].map(|record| self.key_of(record))
    }

    fn journal_prefix(&self) -> String {
        format!("journal:{}:{}:", self.target.network, self.target.account)
    }

    fn key_of(&self, record: Record) -> String {
        let Target { network, account } = &self.target;
        match record {
            Record::Payees => format!("payees:{network}:{account}"),
            Record::Submitted => format!("submitted:{network}:{account}"),
            Record::Journal(id) => format!("{}{id}", self.journal_prefix()),
        }
    }

    fn cache_key(&self, key: &str) -> String {
        format!("{}{}/{key}", cache_of_network(&self.target.network), self.target.account)
    }
}

/// What every key of a network's cache starts with.
pub fn cache_of_network(id: &str) -> String {
    format!("{id}/")
}

#[async_trait(?Send)]
impl Store for AccountStore {
    async fn load(&self, record: Record) -> Result<Option<String>, String> {
        self.browser.read(Area::Local, &self.key_of(record)).await.map_err(|error| error.to_string())
    }

    async fn save(&self, record: Record, text: Option<String>) -> Result<(), String> {
        let saved = match text {
            Some(_) if self.is_closed.get() => return Err("The account was removed.".into()),
            Some(text) => self.browser.write(Area::Local, &self.key_of(record), &text).await,
            None => self.browser.remove(Area::Local, &self.key_of(record)).await,
        };
        saved.map_err(|error| error.to_string())
    }

    async fn load_journal(&self) -> Result<Vec<String>, String> {
        self.browser.read_all(Area::Local, &self.journal_prefix()).await.map_err(|error| error.to_string())
    }

    async fn read_cache(&self, prefixes: &[String]) -> Result<Vec<String>, String> {
        let prefixes = prefixes.iter().map(|prefix| self.cache_key(prefix)).collect();
        self.browser.read_cache(prefixes).await.map_err(|error| error.to_string())
    }

    async fn write_cache(&self, Batch { clear, set }: Batch) -> Result<(), String> {
        if self.is_retired.get() {
            return Ok(());
        }
        let mut batch =
            Batch { clear: clear.iter().map(|prefix| self.cache_key(prefix)).collect(), ..Batch::default() };
        batch.set.extend(set.into_iter().map(|(key, text)| (self.cache_key(&key), text)));
        self.browser.write_cache(&batch).await.map_err(|error| error.to_string())
    }
}
