//! History and tokens, and how a list is read that a server may lack.

use async_trait::async_trait;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use super::api::{Blockfrost, PAGE_ROWS};
use crate::chain::backend::AddressParts;
use crate::chain::catalogue::{Catalogue, Flow, HistoryPage, TokenInfo, if_offered};
use crate::chain::cip68;
use crate::chain::client::in_parallel;
use crate::chain::error::{ChainError, Result};
use crate::chain::fields::{Whole, or_none};
use crate::chain::rows::HistoryRow;
use crate::chain::stake_catalogue::Lookup;
use crate::ledger::{Address, AssetId, KeyHash, TxId};

/// Mainnet has about 3,000 pools and half as many DReps.
pub(super) const MAX_LISTED: usize = 10_000;
/// Blockfrost itself answers 400 for a route that it lacks.
pub(super) const NO_ROUTE: &[u16] = &[400, 404, 501];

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

impl Blockfrost {
    /// `path` ends in `?` or `&`.
    pub(super) async fn first_rows<T: DeserializeOwned>(&self, path: &str, count: usize) -> Result<Vec<T>> {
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

    /// Every page of it. Some servers give a 404 for a list that they lack, and others for one with no row.
    pub(super) async fn whole_list<R: DeserializeOwned + Into<T>, T>(&self, path: &str) -> Result<Option<Vec<T>>> {
        self.all_pages::<R>(path).await.transpose().map_or(Ok(None), |rows| if_offered(rows, NO_ROUTE))
    }

    /// Only a 404 in Blockfrost's own form says that a thing is missing. Other servers give one for a missing route.
    pub(super) async fn look_up<T: DeserializeOwned>(&self, path: &str) -> Result<Lookup<T>> {
        let response = self.client.fetch(path, None).await?;
        if !NO_ROUTE.contains(&response.status) {
            return self.client.read_row(&response).map(Lookup::Found);
        }
        let json: Json = serde_json::from_slice(&response.body).unwrap_or_default();
        let is_missing = json.get("status_code").is_some_and(|status| status == 404);
        Ok(if is_missing { Lookup::Missing } else { Lookup::Unknown })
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
}
