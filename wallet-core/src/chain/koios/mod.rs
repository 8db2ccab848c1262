//! Koios.

mod query;
mod rows;

use std::collections::BTreeSet;
use std::rc::Rc;

use async_trait::async_trait;
use futures_util::future::try_join;
use serde::de::DeserializeOwned;

use self::query::Query;
use super::client::Client;
use super::rate::RateLimit;
use super::rows::{Listed, ParametersRow, reference_of, with_scripts};
use super::{Backend, ChainError, ChainIndex, Endpoint, KeyScan, StakeAccount, SubmitError, Tip, verified_outputs};
use crate::collections::Gather;
use crate::host::{Clock, Transport};
use crate::ledger::{Address, KeyHash, Network, OutputRef, Parameters, Transaction, TxId, Utxo, decode_hex};

type Result<T> = std::result::Result<T, ChainError>;

/// Without `_extended`, an output with tokens looks like plain ADA.
const fn outputs_query(route: &'static str, list: &'static str) -> Query {
    Query { route, list, flag: Some("_extended"), order: "tx_hash.asc,tx_index.asc" }
}

const fn transactions_query(route: &'static str, list: &'static str) -> Query {
    Query { route, list, flag: None, order: "tx_hash.asc" }
}

const KEY_OUTPUTS: Query = outputs_query("/credential_utxos", "_payment_credentials");
const ADDRESS_OUTPUTS: Query = outputs_query("/address_utxos", "_addresses");
const OUTPUTS: Query = outputs_query("/utxo_info", "_utxo_refs");
const KEY_HISTORY: Query = transactions_query("/credential_txs", "_payment_credentials");
const BYTES: Query = transactions_query("/tx_cbor", "_tx_hashes");
const STATUS: Query = transactions_query("/tx_status", "_tx_hashes");
const ACCOUNTS: Query =
    Query { route: "/account_info", list: "_stake_addresses", flag: None, order: "stake_address.asc" };
/// Without `_empty`, an address that was emptied is left out.
const ACCOUNT_ADDRESSES: Query = Query { route: "/account_addresses", flag: Some("_empty"), ..ACCOUNTS };

pub struct Koios(Client);

impl Koios {
    pub fn new(endpoint: &Endpoint, transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Self {
        Self(Client {
            service: "Koios",
            url: endpoint.url.clone(),
            authorisation: endpoint.token.as_ref().map(|token| ("authorization", format!("Bearer {token}"))),
            transport,
            clock,
            // The service allows 100 in 10 seconds, and then shuts the caller out for a minute.
            limit: RateLimit::window(90, 10_000).into(),
            is_paced: true.into(),
            paused_until_ms: 0.into(),
        })
    }

    async fn one_row<T: DeserializeOwned>(&self, path: &str) -> Result<T> {
        self.0.get::<Vec<T>>(path).await?.into_iter().next().ok_or_else(|| self.0.malformed("it has no row"))
    }

    async fn outputs(&self, query: &Query, items: Vec<String>) -> Result<Vec<Utxo>> {
        let rows: Vec<rows::Output> = query.rows(&self.0, &items).await?;
        let listed: std::result::Result<Vec<Listed>, _> = rows.iter().map(rows::Output::read).collect();
        with_scripts(self, listed.map_err(|error| self.0.malformed(error))?).await
    }

    /// The history of several keys does not say which of them it belongs to, so a set with any is halved.
    async fn ever_paid(&self, keys: &[KeyHash]) -> Result<BTreeSet<KeyHash>> {
        let (mut paid, mut waiting) = (BTreeSet::new(), vec![keys]);
        while let Some(keys) = waiting.pop() {
            match keys {
                _ if !KEY_HISTORY.has_rows(&self.0, keys).await? => {}
                [key] => _ = paid.insert(*key),
                _ => waiting.extend(keys.chunks(keys.len().div_ceil(2))),
            }
        }
        Ok(paid)
    }
}

fn texts(items: &[impl ToString]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}

#[async_trait(?Send)]
impl Backend for Koios {
    async fn address_utxos(&self, address: &Address) -> Result<Vec<Utxo>> {
        self.outputs(&ADDRESS_OUTPUTS, vec![address.to_string()]).await
    }

    async fn resolve(&self, references: &[OutputRef]) -> Result<Vec<Utxo>> {
        self.outputs(&OUTPUTS, texts(references)).await
    }

    async fn parameters(&self) -> Result<Parameters> {
        self.one_row::<ParametersRow>("/epoch_params?order=epoch_no.desc&limit=1").await.map(Parameters::from)
    }

    async fn submit(&self, tx: &Transaction) -> std::result::Result<(), SubmitError> {
        self.0.submit("/submittx", tx).await
    }

    fn index(&self) -> Option<&dyn ChainIndex> {
        Some(self)
    }
}

#[async_trait(?Send)]
impl ChainIndex for Koios {
    async fn genesis(&self) -> Result<Network> {
        let genesis: rows::Genesis = self.one_row("/genesis").await?;
        let magic =
            u32::try_from(genesis.networkmagic.0).map_err(|_| self.0.malformed("the network magic is too large"))?;
        Ok(Network::from_genesis(magic, genesis.systemstart.0, genesis.slotlength.0.to_decimal()))
    }

    async fn tip(&self) -> Result<Tip> {
        let tip: rows::Tip = self.one_row("/tip").await?;
        Ok(Tip {
            hash: tip.hash,
            slot: tip.abs_slot.0,
            height: tip.block_height.or(tip.block_no).unwrap_or_default().0,
        })
    }

    async fn scan(&self, keys: &[KeyHash], known_used: &BTreeSet<KeyHash>) -> Result<KeyScan> {
        let utxos = self.outputs(&KEY_OUTPUTS, texts(keys)).await?;
        let holding = utxos.iter().filter_map(|utxo| utxo.output.address().payment()?.key()).into_set();
        let (known, unknown): (Vec<_>, Vec<_>) =
            keys.iter().partition(|key| holding.contains(*key) || known_used.contains(*key));
        let mut used = self.ever_paid(&unknown).await?;
        used.extend(known);
        Ok(KeyScan { used, utxos })
    }

    async fn stake_accounts(&self, addresses: &[Address]) -> Result<Vec<StakeAccount>> {
        let (states, lists): (Vec<rows::Account>, Vec<rows::AccountAddresses>) =
            try_join(ACCOUNTS.rows(&self.0, addresses), ACCOUNT_ADDRESSES.rows(&self.0, addresses)).await?;
        let account_at = |address: &Address| {
            let state = states.iter().find(|row| row.stake_address == *address);
            let paid = lists.iter().find(|row| row.stake_address == *address).and_then(|row| row.addresses.clone());
            let registered = state.filter(|row| row.status == "registered");
            (state.is_some() || paid.is_some()).then(|| StakeAccount {
                address: address.clone(),
                is_registered: registered.is_some(),
                rewards: state.and_then(|row| row.rewards_available).unwrap_or_default().0,
                deposit: registered.and_then(|row| row.deposit).unwrap_or_default().0,
                pool: registered.and_then(|row| row.delegated_pool.clone()),
                drep: registered.and_then(|row| row.delegated_drep.clone()),
                addresses: paid.unwrap_or_default(),
            })
        };
        Ok(addresses.iter().filter_map(account_at).collect())
    }

    async fn transactions(&self, ids: &[TxId]) -> Result<Vec<Vec<u8>>> {
        let rows: Vec<rows::TransactionBytes> = BYTES.rows(&self.0, ids).await?;
        Ok(rows.into_iter().filter_map(|row| decode_hex(&row.cbor?).ok()).collect())
    }

    async fn confirmed(&self, ids: &[TxId]) -> Result<BTreeSet<TxId>> {
        let rows: Vec<rows::TransactionStatus> = STATUS.rows(&self.0, ids).await?;
        let found = rows.into_iter().filter(|row| row.num_confirmations.is_some()).map(|row| row.tx_hash).into_set();
        Ok(ids.iter().filter(|id| found.contains(&id.to_string())).copied().into_set())
    }

    async fn spent(&self, references: &[OutputRef]) -> Result<BTreeSet<OutputRef>> {
        let rows: Vec<rows::Output> = OUTPUTS.rows(&self.0, &texts(references)).await?;
        Ok(rows
            .iter()
            .filter(|row| row.is_spent)
            .filter_map(|row| reference_of(&row.tx_hash, row.tx_index).ok())
            .into_set())
    }

    /// The bytes say how many outputs there can be, and the index which of them came to exist.
    async fn transaction_outputs(&self, id: TxId) -> Result<Vec<Utxo>> {
        let count = verified_outputs(self, std::iter::once(id).into_set()).await?.get(&id).map_or(0, Vec::len);
        self.resolve(&(0..count as u64).map(|index| OutputRef { transaction: id, index }).collect::<Vec<_>>()).await
    }
}
