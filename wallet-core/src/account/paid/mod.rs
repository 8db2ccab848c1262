//! Whom the account has paid, as its history on chain shows. It is an index in the cache, which a restore builds again.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::store::Batch;
use super::{Account, Fate, Keyring};
use crate::chain::{ChainError, Provider, Sighting};
use crate::keys::Role;
use crate::ledger::{Address, KeyWitness, Transaction, TxId};

const ADDRESSES_KEY: &str = "paid/addresses";
const EXAMINED_KEY: &str = "paid/examined";
/// The latest so many are read. On Blockfrost each takes a request.
const MAX_TRANSACTIONS: usize = 500;
const MAX_ADDRESSES: usize = 1000;
const TRANSACTIONS_AT_ONCE: usize = 76;

#[derive(Debug, Clone, Default)]
pub struct PastPayees {
    /// By transactions that were sent, and that the account's payment keys signed.
    pub paid: BTreeSet<Address>,
    /// By transactions that were signed here, which may never have been sent.
    pub signed_for: Vec<Address>,
    /// Whether `paid` rests on all of the history.
    pub is_whole: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct PaidIndex {
    /// Each with the height at which it was last paid.
    addresses: BTreeMap<Address, u64>,
    /// A transaction could not be read, or an address had to make room.
    has_gaps: bool,
    is_whole: bool,
}

impl PaidIndex {
    fn add(&mut self, tx: &Transaction, height: u64, keyring: &Keyring) {
        for address in payees_of(tx, keyring) {
            let last = self.addresses.entry(address.clone()).or_default();
            *last = height.max(*last);
        }
        if self.addresses.len() > MAX_ADDRESSES {
            let mut all = Vec::from_iter(std::mem::take(&mut self.addresses));
            all.sort_by_key(|(_, height)| std::cmp::Reverse(*height));
            self.addresses = all.into_iter().take(MAX_ADDRESSES).collect();
            self.has_gaps = true;
        }
    }
}

/// None unless one of our payment keys signed it: anyone can put an address into a transaction that sends us dust.
/// The id does not cover the witnesses, so a backend could add one, and the signature is verified.
fn payees_of<'a>(tx: &'a Transaction, keyring: &Keyring) -> Vec<&'a Address> {
    let is_ours = tx.is_valid() && own_witnesses(tx, keyring).any(|witness| witness.signs(tx.id().as_ref()));
    if is_ours { others_paid_by(tx, keyring) } else { Vec::new() }
}

fn own_witnesses<'a>(tx: &'a Transaction, keyring: &Keyring) -> impl Iterator<Item = &'a KeyWitness> {
    tx.witnesses().keys.iter().filter(|witness| keyring.find_as(&witness.key_hash(), &Role::PAYMENT).is_some())
}

fn others_paid_by<'a>(tx: &'a Transaction, keyring: &Keyring) -> Vec<&'a Address> {
    let addresses = tx.body().outputs.iter().map(|output| output.address());
    addresses.filter(|address| keyring.spender_of(address).is_none()).collect()
}

impl Account {
    /// As far as [`Self::read_payees`] has come, with what was sent from here since. A head's include its parent's.
    pub fn past_payees(&self) -> PastPayees {
        let mut payees = self.parent.as_ref().map(|parent| parent.past_payees()).unwrap_or_default();
        let (index, keyring, journal) = (self.paid.borrow(), self.keyring(), self.journal.borrow());
        payees.paid.extend(index.addresses.keys().cloned());
        let sent = journal.entries().filter(|entry| matches!(entry.fate, Fate::Waiting | Fate::Confirmed { .. }));
        // A node took these, and so has verified their signatures.
        for tx in sent.map(|entry| &entry.transaction).filter(|tx| own_witnesses(tx, &keyring).next().is_some()) {
            payees.paid.extend(others_paid_by(tx, &keyring).into_iter().cloned());
        }
        payees.signed_for.extend(self.payees());
        PastPayees { is_whole: index.is_whole, ..payees }
    }

    /// Reads on in the history, for about so many requests. Says whether it is done, and then asks nothing of the
    /// backend until the history grows.
    pub async fn read_payees(&self, provider: &dyn Provider, requests: usize) -> Result<bool, ChainError> {
        let account = self.parent.as_deref().unwrap_or(self);
        if account.last_holdings().await?.is_none() {
            return Ok(true);
        }
        let outcome = account.index_history(provider, requests).await;
        if outcome.is_err() {
            account.paid.borrow_mut().is_whole = false;
        }
        outcome
    }

    async fn index_history(&self, provider: &dyn Provider, mut requests: usize) -> Result<bool, ChainError> {
        self.restore_examined().await;
        let mut put_off = BTreeSet::new();
        loop {
            let known = self.known_history().await;
            let latest = known.sightings.get(..MAX_TRANSACTIONS).unwrap_or(&known.sightings);
            let is_waiting = |seen: &&Sighting| {
                self.examined.borrow().as_ref().is_none_or(|ids| !ids.contains(&seen.id)) && !put_off.contains(&seen.id)
            };
            let waiting: Vec<&Sighting> = latest.iter().filter(is_waiting).take(TRANSACTIONS_AT_ONCE).collect();
            let is_done = waiting.is_empty() && (known.is_whole || known.unbroken >= MAX_TRANSACTIONS);
            if is_done || requests == 0 || waiting.is_empty() && known.is_busy {
                let is_all = known.is_whole && latest.len() == known.sightings.len();
                self.conclude(is_done && is_all && put_off.is_empty(), latest).await;
                return Ok(is_done);
            }
            let cost = if waiting.is_empty() {
                self.deepen_history(provider).await?.max(1)
            } else {
                put_off.extend(self.examine(provider, &waiting).await?);
                waiting.len().div_ceil(provider.keys_per_request().max(1))
            };
            requests = requests.saturating_sub(cost);
        }
    }

    /// Gives those of the latest blocks whose bytes the backend does not have yet.
    async fn examine(&self, provider: &dyn Provider, sightings: &[&Sighting]) -> Result<Vec<TxId>, ChainError> {
        let ids: Vec<TxId> = sightings.iter().map(|seen| seen.id).collect();
        self.past_bytes(provider, &ids).await?;
        let (bytes, mut put_off) = (self.cached_bytes(&ids).await, Vec::new());
        for Sighting { id, height, .. } in sightings {
            match bytes.get(id).map(|bytes| Transaction::from_bytes(bytes.to_vec())) {
                Some(Ok(tx)) => self.paid.borrow_mut().add(&tx, *height, &self.keyring()),
                None if self.read_state(|state| state.recent().contains_key(id)) == Some(true) => {
                    put_off.push(*id);
                    continue;
                }
                _ => self.paid.borrow_mut().has_gaps = true,
            }
            self.examined.borrow_mut().get_or_insert_default().insert(*id);
        }
        self.save_paid().await;
        Ok(put_off)
    }

    async fn conclude(&self, has_read_all: bool, latest: &[Sighting]) {
        let is_whole = has_read_all && !self.paid.borrow().has_gaps;
        let latest: BTreeSet<TxId> = latest.iter().map(|seen| seen.id).collect();
        if let Some(examined) = self.examined.borrow_mut().as_mut().filter(|ids| ids.len() > MAX_TRANSACTIONS) {
            examined.retain(|id| latest.contains(id));
        }
        if std::mem::replace(&mut self.paid.borrow_mut().is_whole, is_whole) != is_whole {
            self.save_paid().await;
        }
    }

    async fn save_paid(&self) {
        let batch =
            || Batch::default().with(ADDRESSES_KEY, &*self.paid.borrow()).with(EXAMINED_KEY, &*self.examined.borrow());
        self.write_cache(batch).await;
    }

    pub(super) async fn stored_paid_index(&self) -> PaidIndex {
        self.read_cache_leniently(&[ADDRESSES_KEY.into()]).await.pop().unwrap_or_default()
    }

    /// Without its index the list would keep those transactions from being read again.
    async fn restore_examined(&self) {
        if self.examined.borrow().is_none() {
            let has_index = !self.read_cache_leniently::<PaidIndex>(&[ADDRESSES_KEY.into()]).await.is_empty();
            let stored = self.read_cache_leniently(&[EXAMINED_KEY.into()]).await.pop().filter(|_| has_index);
            self.examined.borrow_mut().get_or_insert(stored.unwrap_or_default());
        }
    }
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests;
