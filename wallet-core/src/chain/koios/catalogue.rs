//! History and tokens, and how a list is read that a server may lack.

use async_trait::async_trait;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::api::Koios;
use super::query::{KEY_HISTORY, PAGE_ROWS, texts};
use crate::chain::backend::AddressParts;
use crate::chain::catalogue::{Catalogue, Flow, HistoryPage, TokenInfo};
use crate::chain::error::Result;
use crate::chain::rows::HistoryRow;
use crate::ledger::{Address, AssetId, KeyHash, TxId, encode_hex};

pub(super) const MAX_LISTED: usize = 10_000;
const HISTORY_ROWS: usize = 200;
/// A 400 is a fault in the question, and must not pass for a missing list.
pub(super) const NO_ROUTE: &[u16] = &[404, 501];

#[derive(Deserialize)]
struct HolderRow {
    payment_address: Address,
}

impl Koios {
    /// `path` has a query already.
    pub(super) async fn first_rows<T: DeserializeOwned>(&self, path: &str, count: usize) -> Result<Vec<T>> {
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
}
