//! History, tokens, pools and governance.

use async_trait::async_trait;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::Value as Json;

use super::api::Koios;
use super::query::{KEY_HISTORY, PAGE_ROWS, Query, texts};
use crate::chain::backend::AddressParts;
use crate::chain::catalogue::{Catalogue, Flow, HistoryPage, ListedDRep, ListedProposal, Pool, TokenInfo, if_offered};
use crate::chain::error::Result;
use crate::chain::fields::{Decimal, Whole, or_none};
use crate::chain::rows::{DRepRow, HistoryRow};
use crate::ledger::{Address, AssetId, KeyHash, TxId, encode_hex};

const MAX_LISTED: usize = 10_000;
const MAX_PROPOSALS: usize = 100;
const HISTORY_ROWS: usize = 200;
/// A 400 is a fault in the question, and must not pass for a missing list.
const NO_ROUTE: &[u16] = &[404, 501];
const DREPS: Query = Query { route: "/drep_info", list: "_drep_ids", arguments: "", order: "drep_id.asc" };

#[derive(Deserialize)]
struct HolderRow {
    payment_address: Address,
}

#[derive(Deserialize)]
struct PoolRow {
    pool_id_bech32: String,
    #[serde(default, deserialize_with = "or_none")]
    ticker: Option<String>,
    #[serde(default, deserialize_with = "or_none")]
    margin: Option<Decimal>,
    #[serde(default, deserialize_with = "or_none")]
    fixed_cost: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    pledge: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    active_stake: Option<Whole>,
}

impl From<PoolRow> for Pool {
    fn from(row: PoolRow) -> Self {
        Self {
            id: row.pool_id_bech32,
            ticker: row.ticker,
            name: None,
            margin: row.margin.unwrap_or_default().0,
            cost: row.fixed_cost.unwrap_or_default().0,
            pledge: row.pledge.unwrap_or_default().0,
            stake: row.active_stake.unwrap_or_default().0,
        }
    }
}

#[derive(Deserialize)]
struct DRepStatusRow {
    #[serde(default, deserialize_with = "or_none")]
    drep_status: Option<String>,
}

#[derive(Deserialize)]
struct ProposalRow {
    proposal_tx_hash: String,
    proposal_index: Whole,
    proposal_type: String,
    /// The proposer's own writing, in any shape.
    #[serde(default)]
    meta_json: Json,
    ratified_epoch: Option<IgnoredAny>,
    enacted_epoch: Option<IgnoredAny>,
    dropped_epoch: Option<IgnoredAny>,
    expired_epoch: Option<IgnoredAny>,
}

impl ProposalRow {
    fn is_open(&self) -> bool {
        self.ratified_epoch.or(self.enacted_epoch).or(self.dropped_epoch).or(self.expired_epoch).is_none()
    }
}

impl From<ProposalRow> for ListedProposal {
    fn from(row: ProposalRow) -> Self {
        Self {
            id: format!("{}#{}", row.proposal_tx_hash, row.proposal_index.0),
            kind: row.proposal_type,
            title: row.meta_json.pointer("/body/title").and_then(Json::as_str).map(str::to_owned),
        }
    }
}

impl Koios {
    /// `path` has a query already.
    async fn first_rows<T: DeserializeOwned>(&self, path: &str, count: usize) -> Result<Vec<T>> {
        let mut rows = Vec::new();
        while rows.len() < count {
            let size = PAGE_ROWS.min(count - rows.len());
            let more = self.client.rows(&format!("{path}&limit={size}&offset={}", rows.len()), None).await?;
            let is_last = more.len() < size;
            rows.extend(more);
            if is_last {
                break;
            }
        }
        Ok(rows)
    }
}

#[async_trait(?Send)]
impl Catalogue for Koios {
    async fn history(&self, keys: &[KeyHash], _: &AddressParts, up_to: u64) -> Result<HistoryPage> {
        let path = format!("/credential_txs?block_height=lte.{up_to}&order=block_height.desc,tx_hash.desc");
        let mut page = HistoryPage::default();
        for body in KEY_HISTORY.bodies(texts(keys)) {
            let page_at = async |number: usize| {
                let path = format!("{path}&limit={HISTORY_ROWS}&offset={}", number * HISTORY_ROWS);
                self.client.rows::<HistoryRow>(&path, Some(&body)).await
            };
            page.read_list(up_to, HISTORY_ROWS, page_at).await?;
        }
        Ok(page)
    }

    /// Koios keeps every transaction's bytes.
    async fn flow(&self, _: TxId) -> Result<Option<Flow>> {
        Ok(None)
    }

    async fn tokens(&self, assets: &[AssetId]) -> Result<Vec<TokenInfo>> {
        self.describe_tokens(assets).await
    }

    async fn holders(&self, asset: &AssetId) -> Result<Vec<Address>> {
        let path = format!("/asset_addresses?_asset_policy={}&_asset_name={}", asset.policy, encode_hex(asset.name()));
        Ok(self.first_rows::<HolderRow>(&path, PAGE_ROWS).await?.into_iter().map(|row| row.payment_address).collect())
    }

    async fn pools(&self) -> Result<Option<Vec<Pool>>> {
        let path = "/pool_list?pool_status=eq.registered&order=pool_id_bech32.asc&select=pool_id_bech32,ticker,margin,fixed_cost,pledge,active_stake";
        if_offered(self.first_rows::<PoolRow>(path, MAX_LISTED).await, NO_ROUTE)
    }

    async fn dreps(&self) -> Result<Option<Vec<ListedDRep>>> {
        let path = "/drep_list?registered=eq.true&order=drep_id.asc";
        if_offered(self.first_rows::<DRepRow>(path, MAX_LISTED).await, NO_ROUTE)
    }

    async fn is_registered_drep(&self, id: &str) -> Result<Option<bool>> {
        let rows = if_offered(DREPS.rows::<DRepStatusRow>(&self.client, vec![id.into()]).await, NO_ROUTE)?;
        let is_registered = |row: &DRepStatusRow| row.drep_status.as_deref() == Some("registered");
        Ok(rows.map(|rows| rows.iter().any(is_registered)))
    }

    async fn proposals(&self) -> Result<Option<Vec<ListedProposal>>> {
        let path = "/proposal_list?ratified_epoch=is.null&dropped_epoch=is.null&expired_epoch=is.null&order=block_time.desc&select=proposal_tx_hash,proposal_index,proposal_type,meta_json";
        let open = |rows: Vec<ProposalRow>| rows.into_iter().filter(ProposalRow::is_open).collect::<Vec<_>>();
        if_offered(self.first_rows(path, MAX_PROPOSALS).await.map(open), NO_ROUTE)
    }
}
