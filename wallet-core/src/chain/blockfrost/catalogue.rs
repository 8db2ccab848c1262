//! History, tokens, pools and governance.

use async_trait::async_trait;
use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::Value as Json;

use super::api::{Blockfrost, PAGE_ROWS};
use crate::chain::backend::AddressParts;
use crate::chain::catalogue::{Catalogue, Flow, HistoryPage, ListedDRep, ListedProposal, Pool, TokenInfo, if_offered};
use crate::chain::cip68;
use crate::chain::client::in_parallel;
use crate::chain::error::{ChainError, Result};
use crate::chain::fields::{Decimal, Whole, or_none};
use crate::chain::rows::{DRepRow, HistoryRow};
use crate::ledger::{Address, AssetId, KeyHash, TxId};

/// Mainnet has about 3,000 pools and half as many DReps.
const MAX_LISTED: usize = 10_000;
const PROPOSALS_AT_ONCE: usize = 8;
/// Blockfrost itself answers 400 for a route that it lacks.
const NO_ROUTE: &[u16] = &[400, 404, 501];

#[derive(Deserialize)]
struct TokenRow {
    metadata: Option<Json>,
    onchain_metadata: Option<Json>,
}

#[derive(Deserialize)]
struct HolderRow {
    address: Address,
    #[serde(default, deserialize_with = "or_none")]
    quantity: Option<Whole>,
}

#[derive(Deserialize)]
struct PoolRow {
    pool_id: String,
    #[serde(default, deserialize_with = "or_none")]
    margin_cost: Option<Decimal>,
    #[serde(default, deserialize_with = "or_none")]
    fixed_cost: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    declared_pledge: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    active_stake: Option<Whole>,
    #[serde(default)]
    metadata: Json,
}

impl From<PoolRow> for Pool {
    fn from(row: PoolRow) -> Self {
        let described = |name| Some(row.metadata.get(name)?.as_str()?.to_owned());
        Self {
            id: row.pool_id,
            ticker: described("ticker"),
            name: described("name"),
            margin: row.margin_cost.unwrap_or_default().0,
            cost: row.fixed_cost.unwrap_or_default().0,
            pledge: row.declared_pledge.unwrap_or_default().0,
            stake: row.active_stake.unwrap_or_default().0,
        }
    }
}

#[derive(Deserialize)]
struct DRepStatusRow {
    #[serde(default, deserialize_with = "or_none")]
    retired: Option<bool>,
}

#[derive(Deserialize)]
struct ProposalRow {
    tx_hash: String,
    cert_index: Whole,
    governance_type: String,
}

impl From<ProposalRow> for ListedProposal {
    fn from(row: ProposalRow) -> Self {
        Self { id: format!("{}#{}", row.tx_hash, row.cert_index.0), kind: row.governance_type, title: None }
    }
}

#[derive(Deserialize)]
struct ProposalStatusRow {
    ratified_epoch: Option<IgnoredAny>,
    enacted_epoch: Option<IgnoredAny>,
    dropped_epoch: Option<IgnoredAny>,
    expired_epoch: Option<IgnoredAny>,
}

impl ProposalStatusRow {
    fn is_open(&self) -> bool {
        self.ratified_epoch.or(self.enacted_epoch).or(self.dropped_epoch).or(self.expired_epoch).is_none()
    }
}

impl Blockfrost {
    /// `path` ends in `?` or `&`.
    async fn first_rows<T: DeserializeOwned>(&self, path: &str, count: usize) -> Result<Vec<T>> {
        let (mut rows, size) = (Vec::new(), count.clamp(1, PAGE_ROWS));
        for page in 1..=count.div_ceil(size) {
            let more = self.client.rows(&format!("{path}count={size}&page={page}"), None).await?;
            let is_last = more.len() < size;
            rows.extend(more);
            if is_last {
                break;
            }
        }
        Ok(rows)
    }

    async fn token(&self, asset: &AssetId) -> Result<TokenInfo> {
        match self.row_if_known::<TokenRow>(format!("/assets/{asset}")).await {
            Ok(Some(TokenRow { metadata, onchain_metadata })) => {
                let datum = onchain_metadata.as_ref().and_then(|fields| cip68::from_blockfrost(fields, asset));
                Ok(TokenInfo::new(metadata.as_ref(), datum.or(onchain_metadata).as_ref()))
            }
            // Anyone can write metadata that is too deep to read.
            Ok(None) | Err(ChainError::Malformed { .. }) => Ok(TokenInfo::default()),
            Err(error) => Err(error),
        }
    }
}

#[async_trait(?Send)]
impl Catalogue for Blockfrost {
    async fn history(&self, keys: &[KeyHash], parts: &AddressParts, up_to: u64) -> Result<HistoryPage> {
        self.learn_how_it_searches().await?;
        let mut page = HistoryPage::default();
        for name in keys.iter().flat_map(|key| self.names_for(key, parts)) {
            let list = format!("/addresses/{name}/transactions?order=desc&to={up_to}&count={PAGE_ROWS}");
            let page_at = async |number: usize| {
                Ok(self.rows_if_known::<HistoryRow>(&format!("{list}&page={}", number + 1)).await?.unwrap_or_default())
            };
            page.read_list(up_to, PAGE_ROWS, page_at).await?;
        }
        Ok(page)
    }

    async fn flow(&self, id: TxId) -> Result<Option<Flow>> {
        self.flow_of(id).await
    }

    async fn tokens(&self, assets: &[AssetId]) -> Result<Vec<TokenInfo>> {
        in_parallel(assets.iter().map(|asset| self.token(asset))).await
    }

    async fn holders(&self, asset: &AssetId) -> Result<Vec<Address>> {
        let rows: Vec<HolderRow> = match self.first_rows(&format!("/assets/{asset}/addresses?"), PAGE_ROWS).await {
            // The chain has never seen the token.
            Err(ChainError::Status { status: 404, .. }) => Vec::new(),
            rows => rows?,
        };
        Ok(rows.into_iter().filter(|row| !matches!(row.quantity, Some(Whole(0)))).map(|row| row.address).collect())
    }

    async fn pools(&self) -> Result<Option<Vec<Pool>>> {
        if_offered(self.first_rows::<PoolRow>("/pools/extended?", MAX_LISTED).await, NO_ROUTE)
    }

    async fn dreps(&self) -> Result<Option<Vec<ListedDRep>>> {
        let path = "/governance/dreps?order_by=amount&order=desc&retired=false&";
        if_offered(self.first_rows::<DRepRow>(path, MAX_LISTED).await, NO_ROUTE)
    }

    async fn is_registered_drep(&self, id: &str) -> Result<Option<bool>> {
        match self.row_if_known::<DRepStatusRow>(format!("/governance/dreps/{id}")).await {
            Err(ChainError::Status { status, .. }) if NO_ROUTE.contains(&status) => Ok(None),
            row => Ok(Some(row?.is_some_and(|row| row.retired != Some(true)))),
        }
    }

    async fn proposals(&self) -> Result<Option<Vec<ListedProposal>>> {
        let rows = self.first_rows::<ProposalRow>("/governance/proposals?order=desc&", PAGE_ROWS).await;
        let Some(all) = if_offered::<_, ListedProposal>(rows, NO_ROUTE)? else { return Ok(None) };
        // The list has closed ones too, and only each one's own page tells.
        let mut open = Vec::new();
        for some in all.chunks(PROPOSALS_AT_ONCE) {
            let paths = some.iter().map(|proposal| format!("/governance/proposals/{}", proposal.id.replace('#', "/")));
            let statuses: Vec<Option<ProposalStatusRow>> = self.row_of_each(paths.collect()).await?;
            for (proposal, status) in some.iter().zip(&statuses) {
                if status.as_ref().is_none_or(ProposalStatusRow::is_open) {
                    open.push(proposal.clone());
                }
            }
            // All have the same lifetime, so those before one that expired are closed too.
            if statuses.last().and_then(Option::as_ref).is_some_and(|row| row.expired_epoch.is_some()) {
                break;
            }
        }
        Ok(Some(open))
    }
}
