//! Looking payment keys up. Blockfrost searches by key, and answers 404 for one that it has never seen. Yaci Store
//! gives an empty list either way, and most of its routes find only whole addresses.

use std::collections::BTreeSet;

use super::api::{Blockfrost, PAGE_ROWS};
use super::outputs::OutputRow;
use crate::chain::backend::{AddressParts, KeyScan};
use crate::chain::client::in_parallel;
use crate::chain::error::Result;
use crate::chain::rows::AnyRow;
use crate::ledger::{Address, Credential, KeyHash, bech32, hash_224};

pub fn name_of(key: &KeyHash) -> String {
    bech32::encode("addr_vkh", key.as_ref())
}

impl Blockfrost {
    /// The names under which the server lists what belongs to a key.
    pub(super) fn names_for(&self, key: &KeyHash, parts: &AddressParts) -> Vec<String> {
        if self.memory.searches_by_key.get() != Some(false) {
            return vec![name_of(key)];
        }
        let stake_parts = parts.stake.map(Some).into_iter().chain([None]);
        let addresses = stake_parts.map(|stake| Address::new(parts.network_id, Credential::Key(*key), stake));
        addresses.map(|address| address.to_string()).chain([name_of(key)]).collect()
    }

    /// Asks, once, about a key that no one can have paid.
    pub(super) async fn learn_how_it_searches(&self) -> Result<()> {
        if self.memory.searches_by_key.get().is_none() {
            let nobody = name_of(&hash_224(&self.client.clock.now_ms().to_be_bytes()));
            self.memory.searches_by_key.set(Some(self.listed_at(nobody).await?.is_none()));
        }
        Ok(())
    }

    /// Makes the call by key while the server's way is unknown, since a 404 among its answers settles that for free.
    async fn by_key_or_address<T>(
        &self,
        call: impl AsyncFn() -> Result<T>,
        has_unseen: impl Fn(&T) -> bool,
    ) -> Result<T> {
        let was_known = self.memory.searches_by_key.get().is_some();
        let answer = call().await?;
        if was_known {
            return Ok(answer);
        }
        if has_unseen(&answer) {
            self.memory.searches_by_key.set(Some(true));
        }
        self.learn_how_it_searches().await?;
        if self.memory.searches_by_key.get() == Some(true) { Ok(answer) } else { call().await }
    }

    pub(super) async fn scan_keys(&self, keys: &[KeyHash], parts: &AddressParts) -> Result<KeyScan> {
        let list_all = async || in_parallel(keys.iter().map(|key| self.outputs_of(key, parts))).await;
        let lists = self.by_key_or_address(list_all, |lists| lists.iter().any(Option::is_none)).await?;
        let keys_where = |holds: &dyn Fn(&Vec<_>) -> bool| -> Vec<KeyHash> {
            keys.iter().zip(&lists).filter(|(_, rows)| rows.as_ref().is_some_and(holds)).map(|(key, _)| *key).collect()
        };
        let (holding, empty) = (keys_where(&|rows| !rows.is_empty()), keys_where(&Vec::is_empty));
        let mut used = match self.memory.searches_by_key.get() {
            Some(false) => self.paid_among(&empty, parts).await?,
            _ => empty.into_iter().collect(),
        };
        used.extend(holding);
        let was_paged = lists.iter().flatten().any(|rows| rows.len() >= PAGE_ROWS);
        let utxos = self.utxos_from(&lists.into_iter().flatten().flatten().collect::<Vec<_>>()).await?;
        Ok(KeyScan { used, utxos, was_paged, latest_height: None })
    }

    pub(super) async fn paid_among(&self, keys: &[KeyHash], parts: &AddressParts) -> Result<BTreeSet<KeyHash>> {
        if keys.is_empty() {
            return Ok(BTreeSet::new());
        }
        let ask_all = async || in_parallel(keys.iter().map(|key| self.was_paid(key, parts))).await;
        let answers = self.by_key_or_address(ask_all, |answers| answers.contains(&None)).await?;
        Ok(keys.iter().zip(answers).filter(|(_, was_paid)| *was_paid == Some(true)).map(|(key, _)| *key).collect())
    }

    async fn outputs_of(&self, key: &KeyHash, parts: &AddressParts) -> Result<Option<Vec<OutputRow>>> {
        let mut all: Option<Vec<_>> = None;
        for name in self.names_for(key, parts) {
            if let Some(rows) = self.listed_at(name).await? {
                all.get_or_insert_default().extend(rows);
            }
        }
        Ok(all)
    }

    /// `None` where the server answers that it has never seen it.
    async fn was_paid(&self, key: &KeyHash, parts: &AddressParts) -> Result<Option<bool>> {
        let mut was_paid = None;
        for name in self.names_for(key, parts) {
            let rows = self.rows_if_known::<AnyRow>(&format!("/addresses/{name}/transactions?count=1")).await?;
            was_paid = was_paid.max(rows.map(|rows| !rows.is_empty()));
        }
        Ok(was_paid)
    }
}
