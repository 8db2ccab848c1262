//! Blockfrost, and servers that copy its routes.

mod blocks;
mod catalogue;
mod follow;
mod keys;
mod outputs;
mod stake;
mod transactions;

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use async_trait::async_trait;
use futures_util::FutureExt;
use serde::de::DeserializeOwned;

use super::client::{Client, in_parallel, or_none_without_route};
use super::gate::Gate;
use super::outputs::{Listed, with_scripts};
use super::paging::Pages;
use super::rate::RateLimit;
use super::scripts::rebuilt;
use super::{
    Backend, ChainError, ChainIndex, Changes, Contents, Endpoint, KeyScan, Owner, PATIENT_WAITS_MS, Question, Row,
    StakeAccount, SubmitError, Tip, is_loopback,
};
use crate::host::{Clock, Transport};
use crate::ledger::{
    Address, KeyHash, Network, OutputRef, Parameters, Script, ScriptHash, ScriptKind, Transaction, TxId, Utxo,
};

type Result<T> = std::result::Result<T, ChainError>;

const PAGE_ROWS: usize = 100;

pub struct Blockfrost(Client, Rc<Learnt>);

/// What earlier replies showed.
#[derive(Default)]
struct Learnt {
    searches_by_key: Cell<Option<bool>>,
    parties: RefCell<blocks::KeptParties>,
}

impl Blockfrost {
    pub fn new(endpoint: &Endpoint, transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Self {
        // The service allows a burst of 500, then 10 a second. A self-hosted server has no limit.
        let gate = Gate::new(RateLimit::bucket(450, 100), RateLimit::bucket(300, 140), !is_loopback(&endpoint.url));
        let mut client = Client::new("Blockfrost", &endpoint.url, gate, transport, clock);
        client.authorisation = endpoint.token.clone().map(|token| ("project_id", token));
        client.submit_url = endpoint.submit_url.clone();
        Self(client, Rc::default())
    }

    pub fn in_slow_lane(&self) -> Self {
        Self(self.0.in_slow_lane(), self.1.clone())
    }

    async fn rows_if_known(&self, path: &str) -> Result<Option<Vec<Row>>> {
        self.0.read_if_known(path, &self.0.fetch(path, None).await?)?.map(|rows| self.0.rows(rows)).transpose()
    }

    /// `None` for something never seen on chain, as opposed to something that is empty now.
    async fn all_pages<T: DeserializeOwned>(&self, list: &str) -> Result<Option<Vec<T>>> {
        self.pages(list, &[]).await
    }

    /// With `waits_ms`, a page that is not found is asked for again after each, and then the list is `None`.
    async fn pages<T: DeserializeOwned>(&self, list: &str, waits_ms: &[u64]) -> Result<Option<Vec<T>>> {
        let (mut pages, mut waits) = (Pages::of(PAGE_ROWS), waits_ms.iter());
        loop {
            let (joint, page) = (if list.contains('?') { '&' } else { '?' }, pages.rows.len() / PAGE_ROWS + 1);
            let path = format!("{list}{joint}count={PAGE_ROWS}&page={page}");
            let response = self.0.fetch(&path, None).await?;
            match (self.0.read_if_known(&path, &response)?, waits.next()) {
                (Some(more), _) => {
                    if !pages.add(more, &response.body).map_err(|cause| self.0.malformed(cause))? {
                        return Ok(Some(pages.rows));
                    }
                    // The next page may come from a server that has not seen the list's first row yet.
                    waits = PATIENT_WAITS_MS.iter();
                }
                (None, Some(0)) => {}
                (None, Some(wait)) => self.0.clock.sleep(*wait).await,
                (None, None) if page == 1 || !waits_ms.is_empty() => return Ok(None),
                (None, None) => return Err(self.0.malformed("a list vanished while it was read")),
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
    fn keys_per_request(&self) -> usize {
        1
    }

    fn poll_interval_ms(&self, _: usize) -> u64 {
        follow::POLL_INTERVAL_MS * self.0.gate.pollers()
    }

    /// Yaci Store has no such route, so there the time of the latest block tells the chain.
    async fn genesis(&self) -> Result<Network> {
        match self.0.get("/genesis").await {
            Err(error) if error.is_missing_route() => {
                let tip = self.tip().await.map_err(|_| error.clone())?;
                Ok(Network::by_clock(tip.slot, tip.seconds.ok_or(error)?))
            }
            row => row?.genesis(),
        }
    }

    async fn tip(&self) -> Result<Tip> {
        blocks::tip_of(&self.0.get("/blocks/latest").await?)
    }

    async fn block_at(&self, height: u64) -> Result<Option<String>> {
        match self.0.get_if_known(format!("/blocks/{height}")).await {
            // Dolos calls a height past its tip malformed, and Yaci Store gives a bare 404.
            Err(error) if error.is_missing_route() => Ok(None),
            row => row?.map(|row| row.text("hash").map(str::to_owned)).transpose(),
        }
    }

    async fn scan(&self, keys: &[KeyHash], owner: &Owner, _known_used: &BTreeSet<KeyHash>) -> Result<KeyScan> {
        self.scan_keys(keys, owner).await
    }

    async fn ever_paid(&self, keys: &[KeyHash], owner: &Owner) -> Result<BTreeSet<KeyHash>> {
        self.paid_among(keys, owner).await
    }

    async fn stake_utxos(&self, address: &Address) -> Result<Option<Vec<Utxo>>> {
        match self.first_utxos_under(address).await {
            Err(error) if error.is_missing_route() => Ok(None),
            utxos => utxos,
        }
    }

    async fn changes(&self, question: &Question<'_>) -> Result<Option<Changes>> {
        self.poll(question).await
    }

    async fn contents(&self, ids: &[TxId], keys: &[KeyHash]) -> Result<Vec<Contents>> {
        let found = in_parallel(ids.iter().map(|id| self.contents_of(*id, keys).boxed_local()).collect()).await?;
        Ok(found.into_iter().flatten().collect())
    }

    async fn addresses_under(&self, stakes: &[Address]) -> Result<Vec<Address>> {
        let mut addresses = Vec::new();
        for stake in stakes {
            let rows = self.all_pages(&format!("/accounts/{stake}/addresses")).await.map(Option::unwrap_or_default);
            for row in self.0.rows(or_none_without_route(rows)?)? {
                addresses.push(row.address_in(row.field("address"))?);
            }
        }
        Ok(addresses)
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
        let found = in_parallel(ids.iter().map(|id| self.bytes_of(*id).boxed_local()).collect()).await?;
        Ok(found.into_iter().flatten().collect())
    }

    async fn confirmed(&self, ids: &[TxId]) -> Result<BTreeSet<TxId>> {
        let rows = self.0.get_each(ids.iter().map(|id| format!("/txs/{id}")).collect()).await?;
        let found: Vec<&str> = rows.iter().flatten().map(|row| row.text("hash")).collect::<Result<_>>()?;
        Ok(ids.iter().filter(|id| found.contains(&id.to_string().as_str())).copied().collect())
    }

    async fn spent(&self, references: &[OutputRef]) -> Result<BTreeSet<OutputRef>> {
        let rows = self.listed_as(references).await?;
        Ok(rows.into_iter().filter(|(_, row)| row.consumed_by_tx.is_some()).map(|(reference, _)| reference).collect())
    }

    async fn script_kinds(&self, hashes: &[ScriptHash]) -> Result<Vec<(ScriptHash, ScriptKind)>> {
        let rows = self.0.get_each(hashes.iter().map(|hash| format!("/scripts/{hash}")).collect()).await;
        Ok(or_none_without_route(rows)?.iter().flatten().filter_map(Row::script_kind).collect())
    }

    async fn script(&self, hash: ScriptHash) -> Result<Option<Script>> {
        let forms = self.0.get_each(["cbor", "json"].map(|form| format!("/scripts/{hash}/{form}")).into()).await;
        Ok(or_none_without_route(forms)?
            .iter()
            .flatten()
            .find_map(|row| rebuilt(hash, row.text("cbor").ok(), row.field("json"))))
    }

    async fn transaction_outputs(&self, id: TxId) -> Result<Vec<Utxo>> {
        self.outputs_made_by(id).await
    }
}
