//! Blockfrost as a backend, and as an index of the chain.

use std::collections::BTreeSet;

use async_trait::async_trait;
use serde::Deserialize;
use serde_json::Value as Json;

use super::api::Blockfrost;
use super::follow::POLL_INTERVAL_MS;
use crate::chain::backend::{AddressParts, Backend, ChainIndex, ChangesQuery, KeyScan, StakeAccount};
use crate::chain::client::{in_parallel, or_none_without_route};
use crate::chain::error::{Result, SubmitError};
use crate::chain::fields::{Decimal, Whole, or_none};
use crate::chain::follow::{Changes, Contents, Tip};
use crate::chain::rows::{HashRow, ScriptKindRow};
use crate::chain::scripts::script_from;
use crate::ledger::{
    Address, KeyHash, Network, OutputRef, Parameters, Script, ScriptHash, ScriptKind, Transaction, TxId, Utxo,
};

#[derive(Deserialize)]
struct GenesisRow {
    network_magic: Whole,
    system_start: Whole,
    slot_length: Decimal,
}

/// A Plutus script comes as the one, and a native script as the other.
#[derive(Deserialize)]
struct ScriptRow {
    #[serde(default, deserialize_with = "or_none")]
    cbor: Option<String>,
    json: Option<Json>,
}

#[async_trait(?Send)]
impl Backend for Blockfrost {
    async fn address_utxos(&self, address: &Address) -> Result<Vec<Utxo>> {
        self.utxos_from(&self.listed_at(address.to_string()).await?.unwrap_or_default()).await
    }

    async fn resolve(&self, references: &[OutputRef]) -> Result<Vec<Utxo>> {
        self.utxos_from(&self.listed_as(references).await?.into_iter().map(|(_, row)| row).collect::<Vec<_>>()).await
    }

    async fn parameters(&self) -> Result<Parameters> {
        self.latest_parameters().await
    }

    async fn submit(&self, tx: &Transaction) -> Result<(), SubmitError> {
        self.client.submit("/tx/submit", tx).await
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
        POLL_INTERVAL_MS * self.client.throttle.pollers()
    }

    /// Yaci Store has no such route, so there the time of the latest block tells the chain.
    async fn genesis(&self) -> Result<Network> {
        match self.client.row::<GenesisRow>("/genesis").await {
            Err(error) if error.is_missing_route() => {
                let tip = self.tip().await.map_err(|_| error.clone())?;
                Ok(Network::by_clock(tip.slot, tip.seconds.ok_or(error)?))
            }
            row => {
                let row = row?;
                let magic =
                    row.network_magic.0.try_into().map_err(|_| self.client.malformed("network_magic is too large"))?;
                Ok(Network::from_genesis(magic, row.system_start.0, row.slot_length.0))
            }
        }
    }

    async fn tip(&self) -> Result<Tip> {
        self.latest_block().await
    }

    async fn block_at(&self, height: u64) -> Result<Option<String>> {
        match self.row_if_known::<HashRow>(format!("/blocks/{height}")).await {
            // Dolos calls a height past its tip malformed, and Yaci Store gives a bare 404.
            Err(error) if error.is_missing_route() => Ok(None),
            row => Ok(row?.map(|row| row.hash)),
        }
    }

    async fn scan(&self, keys: &[KeyHash], parts: &AddressParts, _known_used: &BTreeSet<KeyHash>) -> Result<KeyScan> {
        self.scan_keys(keys, parts).await
    }

    async fn ever_paid(&self, keys: &[KeyHash], parts: &AddressParts) -> Result<BTreeSet<KeyHash>> {
        self.paid_among(keys, parts).await
    }

    async fn stake_utxos(&self, address: &Address) -> Result<Option<Vec<Utxo>>> {
        match self.first_utxos_under(address).await {
            Err(error) if error.is_missing_route() => Ok(None),
            utxos => utxos,
        }
    }

    async fn changes(&self, query: &ChangesQuery<'_>) -> Result<Option<Changes>> {
        self.poll(query).await
    }

    async fn contents(&self, ids: &[TxId], keys: &[KeyHash]) -> Result<Vec<Contents>> {
        let found = in_parallel(ids.iter().map(|id| self.contents_of(*id, keys))).await?;
        Ok(found.into_iter().flatten().collect())
    }

    async fn addresses_under(&self, stakes: &[Address]) -> Result<Vec<Address>> {
        self.paid_under(stakes).await
    }

    async fn stake_accounts(&self, addresses: &[Address]) -> Result<Vec<StakeAccount>> {
        self.accounts_of(addresses).await
    }

    async fn transactions(&self, ids: &[TxId]) -> Result<Vec<Vec<u8>>> {
        let found = in_parallel(ids.iter().map(|id| self.bytes_of(*id))).await?;
        Ok(found.into_iter().flatten().collect())
    }

    async fn confirmed(&self, ids: &[TxId]) -> Result<BTreeSet<TxId>> {
        let rows = self.row_of_each::<HashRow>(ids.iter().map(|id| format!("/txs/{id}")).collect()).await?;
        let found: Vec<String> = rows.into_iter().flatten().map(|row| row.hash).collect();
        Ok(ids.iter().filter(|id| found.contains(&id.to_string())).copied().collect())
    }

    async fn spent(&self, references: &[OutputRef]) -> Result<BTreeSet<OutputRef>> {
        let rows = self.listed_as(references).await?;
        Ok(rows.into_iter().filter(|(_, row)| row.consumed_by_tx.is_some()).map(|(reference, _)| reference).collect())
    }

    async fn script_kinds(&self, hashes: &[ScriptHash]) -> Result<Vec<(ScriptHash, ScriptKind)>> {
        let rows = self.row_of_each(hashes.iter().map(|hash| format!("/scripts/{hash}")).collect()).await;
        Ok(or_none_without_route(rows)?.into_iter().flatten().filter_map(ScriptKindRow::read).collect())
    }

    async fn script(&self, hash: ScriptHash) -> Result<Option<Script>> {
        let forms = self.row_of_each(["cbor", "json"].map(|form| format!("/scripts/{hash}/{form}")).into()).await;
        let forms: Vec<Option<ScriptRow>> = or_none_without_route(forms)?;
        Ok(forms.iter().flatten().find_map(|row| script_from(hash, row.cbor.as_deref(), row.json.as_ref())))
    }

    async fn transaction_outputs(&self, id: TxId) -> Result<Vec<Utxo>> {
        self.outputs_made_by(id).await
    }
}
