//! What the wallet needs of a chain service.

use std::collections::{BTreeMap, BTreeSet};

use async_trait::async_trait;
use futures_util::future::try_join_all;
use serde::{Deserialize, Serialize};

use super::error::{Result, SubmitError};
use super::follow::{Changes, Contents, Position, Sighting, Tip};
use super::hydra::Hydra;
use crate::ledger::{
    Address, Credential, KeyHash, Network, Output, OutputRef, Parameters, Script, ScriptHash, ScriptKind, Transaction,
    TxId, Utxo, outputs_of,
};

/// The least that a wallet can work with. All that it says rests on its word.
#[async_trait(?Send)]
pub trait Backend {
    async fn address_utxos(&self, address: &Address) -> Result<Vec<Utxo>>;
    /// Leaves out those that it does not know, and may give their siblings.
    async fn resolve(&self, references: &[OutputRef]) -> Result<Vec<Utxo>>;
    async fn parameters(&self) -> Result<Parameters>;
    /// Sends the transaction's own bytes.
    async fn submit(&self, tx: &Transaction) -> Result<(), SubmitError>;

    /// The outputs at all these addresses. A caller that still `has_last` answer may get `None`, if it stands.
    async fn utxos_if_changed(&self, addresses: &[Address], _has_last: bool) -> Result<Option<Vec<Utxo>>> {
        let lists = try_join_all(addresses.iter().map(|address| self.address_utxos(address))).await?;
        Ok(Some(lists.into_iter().flatten().collect()))
    }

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

    /// Whether its parameters are the chain's own, which change only with the epoch.
    fn has_chain_parameters(&self) -> bool {
        self.index().is_some()
    }

    /// Whether a second backend has taken over from the first.
    fn is_on_second(&self) -> bool {
        false
    }
}

/// What a full index of the chain adds: enough to discover addresses, to follow them and to verify outputs.
///
/// Each reply may come from another server, and so be older than the one before.
#[async_trait(?Send)]
pub trait ChainIndex {
    fn keys_per_request(&self) -> usize;
    /// How long to leave between polls of so many keys, for a whole day of them to stay well within the free quota.
    fn poll_interval_ms(&self, key_count: usize) -> u64;

    async fn genesis(&self) -> Result<Network>;
    async fn tip(&self) -> Result<Tip>;
    /// The block's hash. `None` from a server that has not got so far.
    async fn block_at(&self, height: u64) -> Result<Option<String>>;
    /// The outputs of these payment keys. `known_used` saves asking whether those keys were ever paid.
    async fn scan(&self, keys: &[KeyHash], parts: &AddressParts, known_used: &BTreeSet<KeyHash>) -> Result<KeyScan>;
    async fn ever_paid(&self, keys: &[KeyHash], parts: &AddressParts) -> Result<BTreeSet<KeyHash>>;
    /// The outputs under a reward address, whoever holds their payment keys. `None` where that is no quick question.
    async fn stake_utxos(&self, address: &Address) -> Result<Option<Vec<Utxo>>>;
    /// `None` where it cannot tell, so that the keys must be scanned again.
    async fn changes(&self, query: &ChangesQuery<'_>) -> Result<Option<Changes>>;
    /// Of those that it has. Without the bytes, it gives only the outputs of `keys`.
    async fn contents(&self, ids: &[TxId], keys: &[KeyHash]) -> Result<Vec<Contents>>;
    /// One for each of these reward addresses that the chain has seen.
    async fn stake_accounts(&self, addresses: &[Address]) -> Result<Vec<StakeAccount>>;
    /// Every address ever paid under these reward addresses, whoever holds its payment key.
    async fn addresses_under(&self, stakes: &[Address]) -> Result<Vec<Address>>;
    /// The bytes of those that it has, unchecked.
    async fn transactions(&self, ids: &[TxId]) -> Result<Vec<Vec<u8>>>;
    async fn confirmed(&self, ids: &[TxId]) -> Result<BTreeSet<TxId>>;
    async fn spent(&self, references: &[OutputRef]) -> Result<BTreeSet<OutputRef>>;
    /// The kinds of those scripts that have been seen on chain. A server without the route knows none.
    async fn script_kinds(&self, hashes: &[ScriptHash]) -> Result<Vec<(ScriptHash, ScriptKind)>>;
    /// The script itself, where what the backend says of it gives back its hash.
    async fn script(&self, hash: ScriptHash) -> Result<Option<Script>>;
    /// Every output of a transaction, spent or not.
    async fn transaction_outputs(&self, id: TxId) -> Result<Vec<Utxo>>;
}

/// The rest of an account's addresses, for a server that cannot search by key.
#[derive(Debug, Clone, Copy)]
pub struct AddressParts {
    pub network_id: u8,
    pub stake: Option<Credential>,
}

/// Asks what has happened to these payment keys.
pub struct ChangesQuery<'a> {
    pub keys: &'a [KeyHash],
    pub since: &'a Position,
    /// The transactions that a rollback could still undo.
    pub known: &'a [Sighting],
    /// False where the tip may stay as it is, if that saves a request.
    pub needs_tip: bool,
}

#[derive(Debug, Default)]
pub struct KeyScan {
    /// The keys that were ever paid.
    pub used: BTreeSet<KeyHash>,
    pub utxos: Vec<Utxo>,
    /// A list took several pages. If it changed between two of them, a row may have slipped through.
    pub was_paged: bool,
    /// The height of the latest output, where the backend gives heights.
    pub latest_height: Option<u64>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct StakeAccount {
    pub address: Address,
    pub is_registered: bool,
    pub rewards: u64,
    /// All that was ever withdrawn. It tells an old reply from a new one.
    pub withdrawn: u64,
    /// What registering cost, while it is registered.
    pub deposit: u64,
    pub pool: Option<String>,
    pub drep: Option<String>,
}

impl StakeAccount {
    pub fn is_used(&self) -> bool {
        self.is_registered || self.rewards > 0
    }

    pub fn unseen(address: Address) -> Self {
        Self { address, is_registered: false, rewards: 0, withdrawn: 0, deposit: 0, pool: None, drep: None }
    }
}

/// The outputs of these transactions, read from bytes that hash to their ids. A backend cannot alter them.
pub async fn verified_outputs(index: &dyn ChainIndex, ids: BTreeSet<TxId>) -> Result<BTreeMap<TxId, Vec<Output>>> {
    let transactions = index.transactions(&ids.iter().copied().collect::<Vec<_>>()).await?;
    Ok(transactions.iter().filter_map(|bytes| outputs_of(bytes).ok()).filter(|(id, _)| ids.contains(id)).collect())
}
