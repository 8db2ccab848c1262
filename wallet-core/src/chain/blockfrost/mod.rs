//! Blockfrost, and servers that copy its routes.

mod rows;

use std::collections::BTreeSet;
use std::rc::Rc;

use async_trait::async_trait;
use futures_util::FutureExt;
use serde::de::DeserializeOwned;

use super::client::{Client, MAX_ROWS, in_parallel};
use super::rate::RateLimit;
use super::rows::{Listed, ParametersRow, with_scripts};
use super::{Backend, ChainError, ChainIndex, Endpoint, KeyScan, StakeAccount, SubmitError, Tip, is_loopback};
use crate::collections::Gather;
use crate::host::{Clock, Transport};
use crate::ledger::{Address, KeyHash, Network, OutputRef, Parameters, Transaction, TxId, Utxo, bech32, decode_hex};

type Result<T> = std::result::Result<T, ChainError>;

const PAGE_ROWS: usize = 100;

pub struct Blockfrost(Client);

impl Blockfrost {
    pub fn new(endpoint: &Endpoint, transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Self {
        Self(Client {
            service: "Blockfrost",
            url: endpoint.url.clone(),
            authorisation: endpoint.token.clone().map(|token| ("project_id", token)),
            transport,
            clock,
            // The service allows a burst of 500, then 10 a second. A self-hosted server has no limit.
            limit: RateLimit::bucket(450, 100).into(),
            is_paced: (!is_loopback(&endpoint.url)).into(),
            paused_until_ms: 0.into(),
        })
    }

    /// `None` for something never seen on chain, as opposed to something that is empty now.
    async fn all_pages<T: DeserializeOwned>(&self, path: &str) -> Result<Option<Vec<T>>> {
        let mut rows = Vec::new();
        for page in 1..=MAX_ROWS / PAGE_ROWS {
            let Some(more) = self.0.get_if_known::<Vec<T>>(&format!("{path}?count={PAGE_ROWS}&page={page}")).await?
            else {
                return if page == 1 { Ok(None) } else { Err(self.0.malformed("a list vanished while it was read")) };
            };
            let is_last = more.len() < PAGE_ROWS;
            rows.extend(more);
            if is_last {
                return Ok(Some(rows));
            }
        }
        Err(self.0.malformed("a list has no end"))
    }

    async fn complete(&self, rows: &[rows::Output]) -> Result<Vec<Utxo>> {
        let listed: std::result::Result<Vec<Listed>, _> = rows.iter().map(rows::Output::read).collect();
        with_scripts(self, listed.map_err(|error| self.0.malformed(error))?).await
    }

    async fn listed_at(&self, owner: String) -> Result<Option<Vec<rows::Output>>> {
        self.all_pages(&format!("/addresses/{owner}/utxos")).await
    }

    async fn listed_in(&self, id: TxId) -> Result<Vec<rows::Output>> {
        let reply: Option<rows::TransactionOutputs> = self.0.get_if_known(&format!("/txs/{id}/utxos")).await?;
        let outputs = reply.into_iter().flat_map(|reply| reply.outputs);
        Ok(outputs.map(|output| rows::Output { tx_hash: Some(id.to_string()), ..output }).collect())
    }

    async fn listed_as(&self, references: &[OutputRef]) -> Result<Vec<(OutputRef, rows::Output)>> {
        let ids = references.iter().map(|reference| reference.transaction).into_set();
        let lists = in_parallel(ids.iter().map(|id| self.listed_in(*id).boxed_local()).collect()).await?;
        let named = ids.into_iter().zip(lists).flat_map(|(transaction, rows)| {
            rows.into_iter().map(move |row| (OutputRef { transaction, index: row.output_index }, row))
        });
        Ok(named.filter(|(reference, _)| references.contains(reference)).collect())
    }

    async fn summary(&self, id: TxId) -> Result<Option<rows::TransactionSummary>> {
        self.0.get_if_known(&format!("/txs/{id}")).await
    }

    async fn bytes_of(&self, id: TxId) -> Result<Option<rows::TransactionBytes>> {
        self.0.get_if_known(&format!("/txs/{id}/cbor")).await
    }

    async fn stake_account(&self, address: &Address) -> Result<Option<StakeAccount>> {
        let path = format!("/accounts/{address}");
        let Some(row) = self.0.get_if_known::<rows::Account>(&path).await? else { return Ok(None) };
        let is_registered = row.registered.unwrap_or(row.active);
        let addresses: Vec<rows::AccountAddress> =
            self.all_pages(&format!("{path}/addresses")).await?.unwrap_or_default();
        Ok(Some(StakeAccount {
            address: address.clone(),
            is_registered,
            rewards: row.withdrawable_amount.0,
            deposit: if is_registered { self.deposit_of(&path).await? } else { 0 },
            pool: row.pool_id.filter(|_| is_registered),
            drep: row.drep_id.filter(|_| is_registered),
            addresses: addresses.into_iter().map(|row| row.address).collect(),
        }))
    }

    /// Older servers do not say what was paid, so today's deposit stands in.
    async fn deposit_of(&self, account_path: &str) -> Result<u64> {
        let path = format!("{account_path}/registrations?order=desc&count=1");
        let latest: Option<Vec<rows::Registration>> = self.0.get_if_known(&path).await?;
        match latest.and_then(|rows| rows.first()?.deposit) {
            Some(deposit) => Ok(deposit.0),
            None => Ok(self.parameters().await?.stake_deposit),
        }
    }
}

#[async_trait(?Send)]
impl Backend for Blockfrost {
    async fn address_utxos(&self, address: &Address) -> Result<Vec<Utxo>> {
        self.complete(&self.listed_at(address.to_string()).await?.unwrap_or_default()).await
    }

    async fn resolve(&self, references: &[OutputRef]) -> Result<Vec<Utxo>> {
        self.complete(&self.listed_as(references).await?.into_iter().map(|(_, row)| row).collect::<Vec<_>>()).await
    }

    async fn parameters(&self) -> Result<Parameters> {
        self.0.get::<ParametersRow>("/epochs/latest/parameters").await.map(Parameters::from)
    }

    async fn submit(&self, tx: &Transaction) -> std::result::Result<(), SubmitError> {
        self.0.submit("/tx/submit", tx).await
    }

    fn index(&self) -> Option<&dyn ChainIndex> {
        Some(self)
    }
}

#[async_trait(?Send)]
impl ChainIndex for Blockfrost {
    async fn genesis(&self) -> Result<Network> {
        let genesis: rows::Genesis = self.0.get("/genesis").await?;
        Ok(Network::from_genesis(genesis.network_magic, genesis.system_start.0, genesis.slot_length))
    }

    async fn tip(&self) -> Result<Tip> {
        let rows::Block { hash, slot, height } = self.0.get("/blocks/latest").await?;
        Ok(Tip { hash, slot: slot.unwrap_or_default().0, height: height.unwrap_or_default().0 })
    }

    async fn scan(&self, keys: &[KeyHash], _known_used: &BTreeSet<KeyHash>) -> Result<KeyScan> {
        let requests = keys.iter().map(|key| self.listed_at(bech32::encode("addr_vkh", key.as_ref())).boxed_local());
        let lists = in_parallel(requests.collect()).await?;
        let used = keys.iter().zip(&lists).filter(|(_, rows)| rows.is_some()).map(|(key, _)| *key).into_set();
        Ok(KeyScan { used, utxos: self.complete(&lists.into_iter().flatten().flatten().collect::<Vec<_>>()).await? })
    }

    async fn stake_accounts(&self, addresses: &[Address]) -> Result<Vec<StakeAccount>> {
        let accounts = in_parallel(addresses.iter().map(|address| self.stake_account(address).boxed_local()).collect());
        Ok(accounts.await?.into_iter().flatten().collect())
    }

    async fn transactions(&self, ids: &[TxId]) -> Result<Vec<Vec<u8>>> {
        let rows = in_parallel(ids.iter().map(|id| self.bytes_of(*id).boxed_local()).collect()).await?;
        Ok(rows.into_iter().filter_map(|row| decode_hex(&row?.cbor).ok()).collect())
    }

    async fn confirmed(&self, ids: &[TxId]) -> Result<BTreeSet<TxId>> {
        let rows = in_parallel(ids.iter().map(|id| self.summary(*id).boxed_local()).collect()).await?;
        let is_found = |id: &TxId, row: &Option<rows::TransactionSummary>| {
            row.as_ref().is_some_and(|row| row.hash == id.to_string())
        };
        Ok(ids.iter().zip(rows).filter(|(id, row)| is_found(id, row)).map(|(id, _)| *id).into_set())
    }

    async fn spent(&self, references: &[OutputRef]) -> Result<BTreeSet<OutputRef>> {
        let rows = self.listed_as(references).await?;
        Ok(rows.into_iter().filter(|(_, row)| row.consumed_by_tx.is_some()).map(|(reference, _)| reference).into_set())
    }

    async fn transaction_outputs(&self, id: TxId) -> Result<Vec<Utxo>> {
        let mut rows = self.listed_in(id).await?;
        // The collateral return is listed too, but exists only where a script failed.
        if rows.iter().any(|row| row.collateral) {
            let failed = self.summary(id).await?.is_some_and(|summary| summary.valid_contract == Some(false));
            rows.retain(|row| row.collateral == failed);
        }
        self.complete(&rows).await
    }
}
