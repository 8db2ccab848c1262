//! Koios.

mod catalogue;
mod follow;
mod outputs;
mod query;

use std::collections::BTreeSet;
use std::rc::Rc;

use async_trait::async_trait;

use self::query::{PAGE_ROWS, Query};
use super::client::{Client, or_none_without_route};
use super::gate::Gate;
use super::outputs::{Listed, reference_of, with_scripts};
use super::rate::RateLimit;
use super::scripts::rebuilt;
use super::{
    Backend, ChainError, ChainIndex, Changes, Contents, Endpoint, KeyScan, Owner, Question, Row, StakeAccount,
    SubmitError, Tip, verified_outputs,
};
use crate::host::{Clock, Transport};
use crate::ledger::{
    Address, KeyHash, Network, OutputRef, Parameters, Script, ScriptHash, ScriptKind, Transaction, TxId, Utxo,
    decode_hex,
};

type Result<T> = std::result::Result<T, ChainError>;

/// Without `_extended`, an output with tokens looks like plain ADA.
const fn outputs_query(route: &'static str, list: &'static str) -> Query<'static> {
    Query { route, list, arguments: r#""_extended":true,"#, order: "tx_hash.asc,tx_index.asc" }
}

const fn transactions_query(route: &'static str, list: &'static str) -> Query<'static> {
    Query { route, list, arguments: "", order: "tx_hash.asc" }
}

const KEY_OUTPUTS: Query = outputs_query("/credential_utxos", "_payment_credentials");
const ADDRESS_OUTPUTS: Query = outputs_query("/address_utxos", "_addresses");
const OUTPUTS: Query = outputs_query("/utxo_info", "_utxo_refs");
const KEY_HISTORY: Query = transactions_query("/credential_txs", "_payment_credentials");
const BYTES: Query = transactions_query("/tx_cbor", "_tx_hashes");
const STATUS: Query = transactions_query("/tx_status", "_tx_hashes");
/// The other columns hold the whole script.
const SCRIPTS: Query = Query {
    route: "/script_info",
    list: "_script_hashes",
    arguments: "",
    order: "script_hash.asc&select=script_hash,type",
};
const ACCOUNTS: Query =
    Query { route: "/account_info", list: "_stake_addresses", arguments: "", order: "stake_address.asc" };
/// Without `_empty`, an address that was emptied is left out.
const ACCOUNT_ADDRESSES: Query = Query { route: "/account_addresses", arguments: r#""_empty":true,"#, ..ACCOUNTS };

/// As many as fit a body.
const KEYS_PER_REQUEST: usize = 85;

pub struct Koios(Client);

impl Koios {
    pub fn new(endpoint: &Endpoint, transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Self {
        // The service allows 100 in 10 seconds, and then shuts the caller out for a minute.
        let gate = Gate::new(RateLimit::window(90, 10_000), RateLimit::window(60, 10_000), true);
        let mut client = Client::new("Koios", &endpoint.url, gate, transport, clock);
        client.submit_url = endpoint.submit_url.clone();
        client.authorisation = endpoint.token.as_ref().map(|token| ("authorization", format!("Bearer {token}")));
        Self(client)
    }

    pub fn in_slow_lane(&self) -> Self {
        Self(self.0.in_slow_lane())
    }

    async fn outputs(&self, query: &Query<'_>, items: Vec<String>) -> Result<Vec<Utxo>> {
        self.complete(&query.read(&self.0, items).await?).await
    }

    async fn complete(&self, rows: &[outputs::Output]) -> Result<Vec<Utxo>> {
        let listed: std::result::Result<Vec<Listed>, _> = rows.iter().map(outputs::Output::read).collect();
        with_scripts(self, listed.map_err(|error| self.0.malformed(error))?).await
    }
}

fn stake_account(row: &Row) -> Result<StakeAccount> {
    let mut account = StakeAccount::unseen(row.address_in(row.field("stake_address"))?);
    (account.rewards, account.withdrawn) = (row.whole("rewards_available")?, row.whole("withdrawals").unwrap_or(0));
    account.is_registered = match row.text("status")? {
        "registered" => true,
        "not registered" => false,
        _ => return Err(row.bad("status")),
    };
    if account.is_registered {
        account.deposit = row.whole("deposit")?;
        (account.pool, account.drep) = (row.text_or_null("delegated_pool")?, row.text_or_null("delegated_drep")?);
    }
    Ok(account)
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
        self.0.get("/epoch_params?order=epoch_no.desc&limit=1").await?.parameters()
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
    fn keys_per_request(&self) -> usize {
        KEYS_PER_REQUEST
    }

    fn poll_interval_ms(&self, key_count: usize) -> u64 {
        follow::poll_interval_ms(&self.0, key_count.div_ceil(KEYS_PER_REQUEST))
    }

    async fn genesis(&self) -> Result<Network> {
        self.0.get("/genesis").await?.genesis()
    }

    async fn tip(&self) -> Result<Tip> {
        let row = self.0.get("/tip").await?;
        Ok(Tip {
            hash: row.text("hash")?.into(),
            slot: row.whole("abs_slot")?,
            height: row.whole("block_height block_no")?,
            epoch: row.optional_whole("epoch_no")?,
            seconds: row.optional_whole("block_time")?,
        })
    }

    async fn block_at(&self, height: u64) -> Result<Option<String>> {
        let reply = self.0.fetch(&format!("/blocks?block_height=eq.{height}&select=hash"), None).await?;
        self.0.rows(self.0.read(&reply)?)?.first().map(|row| row.text("hash").map(str::to_owned)).transpose()
    }

    async fn scan(&self, keys: &[KeyHash], owner: &Owner, known_used: &BTreeSet<KeyHash>) -> Result<KeyScan> {
        let rows = KEY_OUTPUTS.read(&self.0, texts(keys)).await?;
        let utxos = self.complete(&rows).await?;
        let latest_height = Some(rows.iter().filter_map(|row| row.block_height).max().unwrap_or(0));
        let holding: BTreeSet<_> = utxos.iter().filter_map(|utxo| utxo.output.address().payment()?.key()).collect();
        let (known, unknown): (Vec<_>, Vec<_>) =
            keys.iter().partition(|key| holding.contains(*key) || known_used.contains(*key));
        let mut used = self.ever_paid(&unknown, owner).await?;
        used.extend(known);
        Ok(KeyScan { used, was_paged: utxos.len() >= PAGE_ROWS, utxos, latest_height })
    }

    /// The history of several keys does not say which of them it belongs to, so a set with any is halved.
    async fn ever_paid(&self, keys: &[KeyHash], _: &Owner) -> Result<BTreeSet<KeyHash>> {
        let (mut paid, mut waiting) = (BTreeSet::new(), vec![keys]);
        while let Some(keys) = waiting.pop() {
            match keys {
                _ if !KEY_HISTORY.has_rows(&self.0, texts(keys)).await? => {}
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

    async fn changes(&self, question: &Question<'_>) -> Result<Option<Changes>> {
        self.poll(question).await
    }

    async fn contents(&self, ids: &[TxId], _: &[KeyHash]) -> Result<Vec<Contents>> {
        let read = |row: &Row| {
            let contents = Contents::of(decode_hex(row.text("cbor").ok()?).ok()?)?;
            Some(Contents { block: row.optional_text("block_hash"), ..contents })
        };
        Ok(BYTES.rows(&self.0, texts(ids)).await?.iter().filter_map(read).collect())
    }

    async fn stake_accounts(&self, addresses: &[Address]) -> Result<Vec<StakeAccount>> {
        ACCOUNTS.rows(&self.0, texts(addresses)).await?.iter().map(stake_account).collect()
    }

    async fn addresses_under(&self, stakes: &[Address]) -> Result<Vec<Address>> {
        let mut addresses = Vec::new();
        for row in ACCOUNT_ADDRESSES.rows(&self.0, texts(stakes)).await? {
            let Some(paid) = row.field("addresses") else { continue };
            for address in paid.as_array().ok_or_else(|| row.bad("addresses"))? {
                addresses.push(row.address_in(Some(address))?);
            }
        }
        Ok(addresses)
    }

    async fn transactions(&self, ids: &[TxId]) -> Result<Vec<Vec<u8>>> {
        Ok(BYTES
            .rows(&self.0, texts(ids))
            .await?
            .iter()
            .filter_map(|row| decode_hex(row.text("cbor").ok()?).ok())
            .collect())
    }

    async fn confirmed(&self, ids: &[TxId]) -> Result<BTreeSet<TxId>> {
        let rows = STATUS.rows(&self.0, texts(ids)).await?;
        let mut found = Vec::new();
        for row in &rows {
            if row.optional_whole("num_confirmations")?.is_some() {
                found.push(row.text("tx_hash")?);
            }
        }
        Ok(ids.iter().filter(|id| found.contains(&id.to_string().as_str())).copied().collect())
    }

    async fn spent(&self, references: &[OutputRef]) -> Result<BTreeSet<OutputRef>> {
        let rows: Vec<outputs::Output> = OUTPUTS.read(&self.0, texts(references)).await?;
        Ok(rows
            .iter()
            .filter(|row| row.is_spent)
            .filter_map(|row| reference_of(&row.tx_hash, row.tx_index).ok())
            .collect())
    }

    async fn script_kinds(&self, hashes: &[ScriptHash]) -> Result<Vec<(ScriptHash, ScriptKind)>> {
        Ok(or_none_without_route(SCRIPTS.rows(&self.0, texts(hashes)).await)?
            .iter()
            .filter_map(Row::script_kind)
            .collect())
    }

    async fn script(&self, hash: ScriptHash) -> Result<Option<Script>> {
        let rows = Query { order: "script_hash.asc", ..SCRIPTS }.rows(&self.0, texts(&[hash])).await;
        Ok(or_none_without_route(rows)?
            .first()
            .and_then(|row| rebuilt(hash, row.text("bytes").ok(), row.field("value"))))
    }

    /// The bytes say how many outputs there can be, and the index which of them came to exist.
    async fn transaction_outputs(&self, id: TxId) -> Result<Vec<Utxo>> {
        let count = verified_outputs(self, std::iter::once(id).collect()).await?.get(&id).map_or(0, Vec::len);
        self.resolve(&(0..count as u64).map(|index| OutputRef { transaction: id, index }).collect::<Vec<_>>()).await
    }
}
