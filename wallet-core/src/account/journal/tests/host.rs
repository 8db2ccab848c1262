//! A node, a disk and a clock that do as a test says.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};

use async_trait::async_trait;

use crate::account::{Batch, Record, Store};
use crate::chain::{
    AddressParts, Backend, ChainError, ChainIndex, Changes, ChangesQuery, Contents, KeyScan, StakeAccount, SubmitError,
    Tip,
};
use crate::host::Clock;
use crate::ledger::{
    Address, KeyHash, Network, OutputRef, Parameters, Script, ScriptHash, ScriptKind, Transaction, TxId, Utxo,
};

type Result<T, E = ChainError> = std::result::Result<T, E>;

#[derive(Default)]
pub struct Host {
    pub now_ms: Cell<u64>,

    /// How the node answers a submission. With none, it takes it.
    pub refusal: RefCell<Option<SubmitError>>,
    /// Each with its record as the disk held it at that moment.
    pub received: RefCell<Vec<(Transaction, Option<String>)>>,
    pub confirmed: RefCell<BTreeSet<TxId>>,
    pub spent: RefCell<BTreeSet<OutputRef>>,
    /// How often it was asked about either.
    pub lookups: Cell<usize>,
    pub is_index_down: Cell<bool>,

    pub records: RefCell<BTreeMap<TxId, String>>,
    pub former_list: RefCell<Option<String>>,
    pub is_disk_full: Cell<bool>,
}

/// The tests move the account's state by hand, so it has nothing else to ask.
fn not_served<T>() -> Result<T> {
    Err(ChainError::Other("not served".into()))
}

impl Host {
    fn look_up<T: Ord + Copy>(&self, asked: &[T], known: &RefCell<BTreeSet<T>>) -> Result<BTreeSet<T>> {
        self.lookups.set(self.lookups.get() + usize::from(!asked.is_empty()));
        if self.is_index_down.get() {
            return not_served();
        }
        Ok(asked.iter().copied().filter(|each| known.borrow().contains(each)).collect())
    }
}

#[async_trait(?Send)]
impl Clock for Host {
    fn now_ms(&self) -> u64 {
        self.now_ms.get()
    }

    async fn sleep(&self, _: u64) {}
}

#[async_trait(?Send)]
impl Store for Host {
    async fn load(&self, record: Record) -> Result<Option<String>, String> {
        Ok(self.former_list.borrow().clone().filter(|_| record == Record::Submitted))
    }

    async fn save(&self, record: Record, text: Option<String>) -> Result<(), String> {
        match (record, text) {
            (_, Some(_)) if self.is_disk_full.get() => return Err("The disk is full.".into()),
            (Record::Journal(id), Some(text)) => _ = self.records.borrow_mut().insert(id, text),
            (Record::Journal(id), None) => _ = self.records.borrow_mut().remove(&id),
            (Record::Submitted, text) => _ = self.former_list.replace(text),
            _ => {}
        }
        Ok(())
    }

    async fn load_journal(&self) -> Result<Vec<String>, String> {
        Ok(self.records.borrow().values().cloned().collect())
    }

    async fn read_cache(&self, _: &[String]) -> Result<Vec<String>, String> {
        Ok(Vec::new())
    }

    async fn write_cache(&self, _: Batch) -> Result<(), String> {
        Ok(())
    }
}

#[async_trait(?Send)]
impl Backend for Host {
    async fn submit(&self, tx: &Transaction) -> Result<(), SubmitError> {
        self.received.borrow_mut().push((tx.clone(), self.records.borrow().get(&tx.id()).cloned()));
        self.refusal.borrow().clone().map_or(Ok(()), Err)
    }

    fn index(&self) -> Option<&dyn ChainIndex> {
        Some(self)
    }

    async fn address_utxos(&self, _: &Address) -> Result<Vec<Utxo>> {
        not_served()
    }

    async fn resolve(&self, _: &[OutputRef]) -> Result<Vec<Utxo>> {
        not_served()
    }

    async fn parameters(&self) -> Result<Parameters> {
        not_served()
    }
}

#[async_trait(?Send)]
impl ChainIndex for Host {
    async fn confirmed(&self, ids: &[TxId]) -> Result<BTreeSet<TxId>> {
        self.look_up(ids, &self.confirmed)
    }

    async fn spent(&self, references: &[OutputRef]) -> Result<BTreeSet<OutputRef>> {
        self.look_up(references, &self.spent)
    }

    fn keys_per_request(&self) -> usize {
        1
    }

    fn poll_interval_ms(&self, _: usize) -> u64 {
        0
    }

    async fn genesis(&self) -> Result<Network> {
        not_served()
    }

    async fn tip(&self) -> Result<Tip> {
        not_served()
    }

    async fn block_at(&self, _: u64) -> Result<Option<String>> {
        not_served()
    }

    async fn scan(&self, _: &[KeyHash], _: &AddressParts, _: &BTreeSet<KeyHash>) -> Result<KeyScan> {
        not_served()
    }

    async fn ever_paid(&self, _: &[KeyHash], _: &AddressParts) -> Result<BTreeSet<KeyHash>> {
        not_served()
    }

    async fn stake_utxos(&self, _: &Address) -> Result<Option<Vec<Utxo>>> {
        not_served()
    }

    async fn changes(&self, _: &ChangesQuery<'_>) -> Result<Option<Changes>> {
        not_served()
    }

    async fn contents(&self, _: &[TxId], _: &[KeyHash]) -> Result<Vec<Contents>> {
        not_served()
    }

    async fn stake_accounts(&self, _: &[Address]) -> Result<Vec<StakeAccount>> {
        not_served()
    }

    async fn addresses_under(&self, _: &[Address]) -> Result<Vec<Address>> {
        not_served()
    }

    async fn transactions(&self, _: &[TxId]) -> Result<Vec<Vec<u8>>> {
        not_served()
    }

    async fn script_kinds(&self, _: &[ScriptHash]) -> Result<Vec<(ScriptHash, ScriptKind)>> {
        not_served()
    }

    async fn script(&self, _: ScriptHash) -> Result<Option<Script>> {
        not_served()
    }

    async fn transaction_outputs(&self, _: TxId) -> Result<Vec<Utxo>> {
        not_served()
    }
}
