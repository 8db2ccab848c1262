//! Koios as a backend, and as an index of the chain.

use std::collections::BTreeSet;

use async_trait::async_trait;
use serde::Deserialize;
use serde_json::Value as Json;

use super::api::Koios;
use super::follow::poll_interval_ms;
use super::outputs::OutputRow;
use super::query::{
    ADDRESS_OUTPUTS, BYTES, KEY_HISTORY, KEY_OUTPUTS, OUTPUTS, PAGE_ROWS, Query, SCRIPTS, STATUS, texts,
};
use crate::chain::backend::{AddressParts, Backend, ChainIndex, ChangesQuery, KeyScan, StakeAccount, verified_outputs};
use crate::chain::client::or_none_without_route;
use crate::chain::error::{Result, SubmitError};
use crate::chain::fields::{Decimal, Whole, or_none};
use crate::chain::follow::{Changes, Contents, Tip};
use crate::chain::outputs::reference_of;
use crate::chain::rows::{CborRow, ScriptKindRow};
use crate::chain::scripts::script_from;
use crate::ledger::{
    Address, KeyHash, Network, OutputRef, Parameters, Script, ScriptHash, ScriptKind, Transaction, TxId, Utxo,
};

/// As many as fit a body.
const KEYS_PER_REQUEST: usize = 85;

#[derive(Deserialize)]
struct StatusRow {
    tx_hash: String,
    /// Null unless it is on chain.
    num_confirmations: Option<Whole>,
}

#[derive(Deserialize)]
struct GenesisRow {
    networkmagic: Whole,
    systemstart: Whole,
    slotlength: Decimal,
}

/// A Plutus script comes as the one, and a native script as the other.
#[derive(Deserialize)]
struct ScriptRow {
    #[serde(default, deserialize_with = "or_none")]
    bytes: Option<String>,
    value: Option<Json>,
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
        self.client.parameters("/epoch_params?order=epoch_no.desc&limit=1").await
    }

    async fn submit(&self, tx: &Transaction) -> Result<(), SubmitError> {
        self.client.submit("/submittx", tx).await
    }

    fn index(&self) -> Option<&dyn ChainIndex> {
        Some(self)
    }
}

#[async_trait(?Send)]
impl ChainIndex for Koios {
    fn keys_per_request(&self) -> usize {
        KEYS_PER_REQUEST
    }

    fn poll_interval_ms(&self, key_count: usize) -> u64 {
        poll_interval_ms(&self.client, key_count.div_ceil(KEYS_PER_REQUEST))
    }

    async fn genesis(&self) -> Result<Network> {
        let row: GenesisRow = self.client.row("/genesis").await?;
        let magic = row.networkmagic.0.try_into().map_err(|_| self.client.malformed("networkmagic is too large"))?;
        Ok(Network::from_genesis(magic, row.systemstart.0, row.slotlength.0))
    }

    async fn tip(&self) -> Result<Tip> {
        self.latest_block().await
    }

    async fn block_at(&self, height: u64) -> Result<Option<String>> {
        self.hash_at(height).await
    }

    async fn scan(&self, keys: &[KeyHash], parts: &AddressParts, known_used: &BTreeSet<KeyHash>) -> Result<KeyScan> {
        let rows = KEY_OUTPUTS.rows(&self.client, texts(keys)).await?;
        let utxos = self.utxos_from(&rows).await?;
        let latest_height = Some(rows.iter().filter_map(|row| row.block_height).max().unwrap_or(0));
        let holding: BTreeSet<_> = utxos.iter().filter_map(|utxo| utxo.output.address().payment()?.key()).collect();
        let (known, unknown): (Vec<_>, Vec<_>) =
            keys.iter().partition(|key| holding.contains(*key) || known_used.contains(*key));
        let mut used = self.ever_paid(&unknown, parts).await?;
        used.extend(known);
        Ok(KeyScan { used, was_paged: utxos.len() >= PAGE_ROWS, utxos, latest_height })
    }

    /// The history of several keys does not say which of them it belongs to, so a set with any is halved.
    async fn ever_paid(&self, keys: &[KeyHash], _: &AddressParts) -> Result<BTreeSet<KeyHash>> {
        let (mut paid, mut waiting) = (BTreeSet::new(), vec![keys]);
        while let Some(keys) = waiting.pop() {
            match keys {
                _ if !KEY_HISTORY.has_rows(&self.client, texts(keys)).await? => {}
                [key] => _ = paid.insert(*key),
                _ => waiting.extend(keys.chunks(keys.len().div_ceil(2))),
            }
        }
        Ok(paid)
    }

    /// A whole scan is hardly slower.
    async fn stake_utxos(&self, _: &Address) -> Result<Option<Vec<Utxo>>> {
        Ok(None)
    }

    async fn changes(&self, query: &ChangesQuery<'_>) -> Result<Option<Changes>> {
        self.poll(query).await
    }

    async fn contents(&self, ids: &[TxId], _: &[KeyHash]) -> Result<Vec<Contents>> {
        let read = |row: CborRow| Some(Contents { block: row.block_hash.clone(), ..Contents::of(row.bytes()?)? });
        Ok(BYTES.rows(&self.client, texts(ids)).await?.into_iter().filter_map(read).collect())
    }

    async fn stake_accounts(&self, addresses: &[Address]) -> Result<Vec<StakeAccount>> {
        self.accounts_of(addresses).await
    }

    async fn addresses_under(&self, stakes: &[Address]) -> Result<Vec<Address>> {
        self.paid_under(stakes).await
    }

    async fn transactions(&self, ids: &[TxId]) -> Result<Vec<Vec<u8>>> {
        Ok(BYTES.rows(&self.client, texts(ids)).await?.iter().filter_map(CborRow::bytes).collect())
    }

    async fn confirmed(&self, ids: &[TxId]) -> Result<BTreeSet<TxId>> {
        let rows: Vec<StatusRow> = STATUS.rows(&self.client, texts(ids)).await?;
        let found: Vec<_> =
            rows.into_iter().filter(|row| row.num_confirmations.is_some()).map(|row| row.tx_hash).collect();
        Ok(ids.iter().filter(|id| found.contains(&id.to_string())).copied().collect())
    }

    async fn spent(&self, references: &[OutputRef]) -> Result<BTreeSet<OutputRef>> {
        let rows: Vec<OutputRow> = OUTPUTS.rows(&self.client, texts(references)).await?;
        Ok(rows
            .iter()
            .filter(|row| row.is_spent)
            .filter_map(|row| reference_of(&row.tx_hash, row.tx_index).ok())
            .collect())
    }

    async fn script_kinds(&self, hashes: &[ScriptHash]) -> Result<Vec<(ScriptHash, ScriptKind)>> {
        let rows = or_none_without_route(SCRIPTS.rows(&self.client, texts(hashes)).await)?;
        Ok(rows.into_iter().filter_map(ScriptKindRow::read).collect())
    }

    async fn script(&self, hash: ScriptHash) -> Result<Option<Script>> {
        let rows = Query { order: "script_hash.asc", ..SCRIPTS }.rows(&self.client, texts(&[hash])).await;
        let rows: Vec<ScriptRow> = or_none_without_route(rows)?;
        Ok(rows.first().and_then(|row| script_from(hash, row.bytes.as_deref(), row.value.as_ref())))
    }

    /// The bytes say how many outputs there can be, and the index which of them came to exist.
    async fn transaction_outputs(&self, id: TxId) -> Result<Vec<Utxo>> {
        let count = verified_outputs(self, std::iter::once(id).collect()).await?.get(&id).map_or(0, Vec::len);
        self.resolve(&(0..count as u64).map(|index| OutputRef { transaction: id, index }).collect::<Vec<_>>()).await
    }
}
