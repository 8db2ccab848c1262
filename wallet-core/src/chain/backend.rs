//! What the wallet needs of a chain service.

use std::collections::{BTreeMap, BTreeSet};

use async_trait::async_trait;
use serde::{Deserialize, Serialize};

use super::{ChainError, Hydra, SubmitError};
use crate::collections::Gather;
use crate::ledger::{
    Address, KeyHash, Network, Output, OutputRef, Parameters, ScriptHash, ScriptKind, Transaction, TxId, Utxo,
    outputs_of,
};

type Result<T> = std::result::Result<T, ChainError>;

/// The least that a wallet can work with. All that it says rests on its word.
#[async_trait(?Send)]
pub trait Backend {
    async fn address_utxos(&self, address: &Address) -> Result<Vec<Utxo>>;
    /// Leaves out those that it does not know, and may give their siblings.
    async fn resolve(&self, references: &[OutputRef]) -> Result<Vec<Utxo>>;
    async fn parameters(&self) -> Result<Parameters>;
    /// Sends the transaction's own bytes.
    async fn submit(&self, tx: &Transaction) -> std::result::Result<(), SubmitError>;

    fn index(&self) -> Option<&dyn ChainIndex> {
        None
    }

    fn head(&self) -> Option<&Hydra> {
        None
    }

    /// Whether it can find the outputs of every key, and not only of those addresses that it is asked about.
    fn finds_all_keys(&self) -> bool {
        self.index().is_some() || self.head().is_some()
    }
}

/// What a full index of the chain adds: enough to discover addresses and to verify outputs.
#[async_trait(?Send)]
pub trait ChainIndex {
    async fn genesis(&self) -> Result<Network>;
    async fn tip(&self) -> Result<Tip>;
    /// The outputs of these payment keys. `known_used` saves asking whether those keys were ever paid.
    async fn scan(&self, keys: &[KeyHash], known_used: &BTreeSet<KeyHash>) -> Result<KeyScan>;
    /// One for each of these reward addresses that the chain has seen.
    async fn stake_accounts(&self, addresses: &[Address]) -> Result<Vec<StakeAccount>>;
    /// The bytes of those that it has, unchecked.
    async fn transactions(&self, ids: &[TxId]) -> Result<Vec<Vec<u8>>>;
    async fn confirmed(&self, ids: &[TxId]) -> Result<BTreeSet<TxId>>;
    async fn spent(&self, references: &[OutputRef]) -> Result<BTreeSet<OutputRef>>;
    /// The kinds of those scripts that have been seen on chain. A server without the route knows none.
    async fn script_kinds(&self, hashes: &[ScriptHash]) -> Result<Vec<(ScriptHash, ScriptKind)>>;
    /// Every output of a transaction, spent or not.
    async fn transaction_outputs(&self, id: TxId) -> Result<Vec<Utxo>>;
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tip {
    pub hash: String,
    pub slot: u64,
    pub height: u64,
}

#[derive(Debug, Default)]
pub struct KeyScan {
    /// The keys that were ever paid.
    pub used: BTreeSet<KeyHash>,
    pub utxos: Vec<Utxo>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct StakeAccount {
    pub address: Address,
    pub is_registered: bool,
    pub rewards: u64,
    /// What registering cost, while it is registered.
    pub deposit: u64,
    pub pool: Option<String>,
    pub drep: Option<String>,
    /// Every address ever paid with this stake part, whoever holds its payment key.
    pub addresses: Vec<Address>,
}

impl StakeAccount {
    pub fn is_used(&self) -> bool {
        self.is_registered || self.rewards > 0 || !self.addresses.is_empty()
    }

    pub fn unseen(address: Address) -> Self {
        Self { address, is_registered: false, rewards: 0, deposit: 0, pool: None, drep: None, addresses: Vec::new() }
    }
}

/// The outputs of these transactions, read from bytes that hash to their ids. A backend cannot alter them.
pub async fn verified_outputs(index: &dyn ChainIndex, ids: BTreeSet<TxId>) -> Result<BTreeMap<TxId, Vec<Output>>> {
    let transactions = index.transactions(&ids.iter().copied().collect::<Vec<_>>()).await?;
    Ok(transactions.iter().filter_map(|bytes| outputs_of(bytes).ok()).filter(|(id, _)| ids.contains(id)).into_map())
}
