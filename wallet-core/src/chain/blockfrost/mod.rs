//! Blockfrost, and servers that copy its routes.

mod catalogue;
mod outputs;

use std::collections::BTreeSet;
use std::rc::Rc;

use async_trait::async_trait;
use futures_util::FutureExt;
use serde::de::DeserializeOwned;

use super::client::{Client, in_parallel, or_none_without_route};
use super::outputs::{Listed, with_scripts};
use super::paging::Pages;
use super::rate::RateLimit;
use super::{Backend, ChainError, ChainIndex, Endpoint, KeyScan, Row, StakeAccount, SubmitError, Tip, is_loopback};
use crate::collections::Gather;
use crate::host::{Clock, Transport};
use crate::ledger::{
    Address, KeyHash, Network, OutputRef, Parameters, ScriptHash, ScriptKind, Transaction, TxId, Utxo, bech32,
    decode_hex,
};

type Result<T> = std::result::Result<T, ChainError>;

const PAGE_ROWS: usize = 100;

pub struct Blockfrost(Client);

impl Blockfrost {
    pub fn new(endpoint: &Endpoint, transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Self {
        // The service allows a burst of 500, then 10 a second. A self-hosted server has no limit.
        let mut client = Client::new("Blockfrost", &endpoint.url, RateLimit::bucket(450, 100), transport, clock);
        client.is_paced.set(!is_loopback(&endpoint.url));
        client.authorisation = endpoint.token.clone().map(|token| ("project_id", token));
        Self(client)
    }

    /// `None` for something never seen on chain, as opposed to something that is empty now.
    async fn all_pages<T: DeserializeOwned>(&self, path: &str) -> Result<Option<Vec<T>>> {
        let mut pages = Pages::of(PAGE_ROWS);
        loop {
            let page = pages.rows.len() / PAGE_ROWS + 1;
            let response = self.0.fetch(&format!("{path}?count={PAGE_ROWS}&page={page}"), None).await?;
            let Some(more) = self.0.read_if_known(&response)? else {
                return if page == 1 { Ok(None) } else { Err(self.0.malformed("a list vanished while it was read")) };
            };
            if !pages.add(more, &response.body).map_err(|cause| self.0.malformed(cause))? {
                return Ok(Some(pages.rows));
            }
        }
    }

    async fn complete(&self, rows: &[outputs::Output]) -> Result<Vec<Utxo>> {
        let listed: std::result::Result<Vec<Listed>, _> = rows.iter().map(outputs::Output::read).collect();
        with_scripts(self, listed.map_err(|error| self.0.malformed(error))?).await
    }

    async fn listed_at(&self, owner: String) -> Result<Option<Vec<outputs::Output>>> {
        self.all_pages(&format!("/addresses/{owner}/utxos")).await
    }

    async fn listed_in(&self, id: TxId) -> Result<Vec<outputs::Output>> {
        let reply: Option<outputs::TransactionOutputs> =
            self.0.read_if_known(&self.0.fetch(&format!("/txs/{id}/utxos"), None).await?)?;
        let outputs = reply.into_iter().flat_map(|reply| reply.outputs);
        Ok(outputs.map(|output| outputs::Output { tx_hash: Some(id.to_string()), ..output }).collect())
    }

    async fn listed_as(&self, references: &[OutputRef]) -> Result<Vec<(OutputRef, outputs::Output)>> {
        let ids = references.iter().map(|reference| reference.transaction).into_set();
        let lists = in_parallel(ids.iter().map(|id| self.listed_in(*id).boxed_local()).collect()).await?;
        let named = ids.into_iter().zip(lists).flat_map(|(transaction, rows)| {
            rows.into_iter().map(move |row| (OutputRef { transaction, index: row.output_index }, row))
        });
        Ok(named.filter(|(reference, _)| references.contains(reference)).collect())
    }

    async fn stake_account(&self, address: &Address, row: Row) -> Result<StakeAccount> {
        // Older servers have only `active`, which means that it delegates.
        let is_registered = row.flag("registered active").ok_or_else(|| row.bad("registered"))?;
        let paid = self.0.rows(self.all_pages(&format!("/accounts/{address}/addresses")).await?.unwrap_or_default())?;
        Ok(StakeAccount {
            address: address.clone(),
            is_registered,
            rewards: row.whole("withdrawable_amount")?,
            deposit: if is_registered { self.deposit_of(address).await? } else { 0 },
            pool: row.text_if_any("pool_id")?.filter(|_| is_registered),
            drep: row.text_if_any("drep_id")?.filter(|_| is_registered),
            addresses: paid.iter().map(|row| row.address_in(row.field("address"))).collect::<Result<_>>()?,
        })
    }

    /// Older servers do not say what was paid, so today's deposit stands in.
    async fn deposit_of(&self, address: &Address) -> Result<u64> {
        let response = self.0.fetch(&format!("/accounts/{address}/registrations?order=desc&count=1"), None).await?;
        let latest = self.0.rows(self.0.read_if_known(&response)?.unwrap_or_default())?;
        match latest.first().and_then(|row| row.whole("deposit").ok()) {
            Some(deposit) => Ok(deposit),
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
        self.0.get("/epochs/latest/parameters").await?.parameters()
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
        self.0.get("/genesis").await?.genesis()
    }

    async fn tip(&self) -> Result<Tip> {
        let row = self.0.get("/blocks/latest").await?;
        // A chain's first block has neither.
        let (slot, height) = (row.optional_whole("slot")?.unwrap_or(0), row.optional_whole("height")?.unwrap_or(0));
        Ok(Tip { hash: row.text("hash")?.into(), slot, height })
    }

    async fn scan(&self, keys: &[KeyHash], _known_used: &BTreeSet<KeyHash>) -> Result<KeyScan> {
        let requests = keys.iter().map(|key| self.listed_at(bech32::encode("addr_vkh", key.as_ref())).boxed_local());
        let lists = in_parallel(requests.collect()).await?;
        let used = keys.iter().zip(&lists).filter(|(_, rows)| rows.is_some()).map(|(key, _)| *key).into_set();
        Ok(KeyScan { used, utxos: self.complete(&lists.into_iter().flatten().flatten().collect::<Vec<_>>()).await? })
    }

    async fn stake_accounts(&self, addresses: &[Address]) -> Result<Vec<StakeAccount>> {
        let rows = self.0.get_each(addresses.iter().map(|address| format!("/accounts/{address}")).collect()).await?;
        let mut accounts = Vec::new();
        for (address, row) in addresses.iter().zip(rows) {
            if let Some(row) = row {
                accounts.push(self.stake_account(address, row).await?);
            }
        }
        Ok(accounts)
    }

    async fn transactions(&self, ids: &[TxId]) -> Result<Vec<Vec<u8>>> {
        let rows = self.0.get_each(ids.iter().map(|id| format!("/txs/{id}/cbor")).collect()).await?;
        Ok(rows.iter().flatten().filter_map(|row| decode_hex(row.text("cbor").ok()?).ok()).collect())
    }

    async fn confirmed(&self, ids: &[TxId]) -> Result<BTreeSet<TxId>> {
        let rows = self.0.get_each(ids.iter().map(|id| format!("/txs/{id}")).collect()).await?;
        let found: Vec<&str> = rows.iter().flatten().map(|row| row.text("hash")).collect::<Result<_>>()?;
        Ok(ids.iter().filter(|id| found.contains(&id.to_string().as_str())).copied().into_set())
    }

    async fn spent(&self, references: &[OutputRef]) -> Result<BTreeSet<OutputRef>> {
        let rows = self.listed_as(references).await?;
        Ok(rows.into_iter().filter(|(_, row)| row.consumed_by_tx.is_some()).map(|(reference, _)| reference).into_set())
    }

    async fn script_kinds(&self, hashes: &[ScriptHash]) -> Result<Vec<(ScriptHash, ScriptKind)>> {
        let rows = self.0.get_each(hashes.iter().map(|hash| format!("/scripts/{hash}")).collect()).await;
        Ok(or_none_without_route(rows)?.iter().flatten().filter_map(Row::script_kind).collect())
    }

    async fn transaction_outputs(&self, id: TxId) -> Result<Vec<Utxo>> {
        let mut rows = self.listed_in(id).await?;
        // The collateral return is listed too, but exists only where a script failed.
        if rows.iter().any(|row| row.collateral) {
            let failed = self.0.get(&format!("/txs/{id}")).await?.flag("valid_contract") == Some(false);
            rows.retain(|row| row.collateral == failed);
        }
        self.complete(&rows).await
    }
}
