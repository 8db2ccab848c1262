use async_trait::async_trait;
use futures_util::FutureExt;

use super::{Blockfrost, PAGE_ROWS, Result};
use crate::chain::catalogue::if_offered;
use crate::chain::client::in_parallel;
use crate::chain::{Catalogue, ChainError, ListedDRep, ListedProposal, Pool, Recorded, Row, TokenInfo};
use crate::ledger::{Address, AssetId, KeyHash, bech32};

/// Mainnet has about 3,000 pools and half as many DReps.
const MAX_LISTED: usize = 10_000;

impl Blockfrost {
    /// `path` ends in `?` or `&`.
    async fn first_rows(&self, path: String, count: usize) -> Result<Vec<Row>> {
        let (mut rows, size) = (Vec::new(), count.clamp(1, PAGE_ROWS));
        for page in 1..=count.div_ceil(size) {
            let more =
                self.0.rows(self.0.read(&self.0.fetch(&format!("{path}count={size}&page={page}"), None).await?)?)?;
            let is_last = more.len() < size;
            rows.extend(more);
            if is_last {
                break;
            }
        }
        Ok(rows)
    }

    /// For something that the chain may never have seen.
    async fn first_rows_if_seen(&self, path: String, count: usize) -> Result<Vec<Row>> {
        match self.first_rows(path, count).await {
            Err(ChainError::Status { status: 404, .. }) => Ok(Vec::new()),
            rows => rows,
        }
    }
}

#[async_trait(?Send)]
impl Catalogue for Blockfrost {
    async fn history(&self, keys: &[KeyHash], count: usize) -> Result<Vec<Recorded>> {
        let path_of =
            |key: &KeyHash| format!("/addresses/{}/transactions?order=desc&", bech32::encode("addr_vkh", key.as_ref()));
        let lists =
            in_parallel(keys.iter().map(|key| self.first_rows_if_seen(path_of(key), count).boxed_local()).collect())
                .await?;
        lists.iter().flatten().map(Row::recorded).collect()
    }

    async fn tokens(&self, assets: &[AssetId]) -> Result<Vec<TokenInfo>> {
        let mut requests = Vec::new();
        for asset in assets {
            requests.push(
                async move {
                    match self.0.get_if_known(format!("/assets/{asset}")).await {
                        Ok(Some(row)) => Ok(TokenInfo::new(row.field("metadata"), row.field("onchain_metadata"))),
                        // Anyone can write metadata that is too deep to read.
                        Ok(None) | Err(ChainError::Malformed { .. }) => Ok(TokenInfo::default()),
                        Err(error) => Err(error),
                    }
                }
                .boxed_local(),
            );
        }
        in_parallel(requests).await
    }

    async fn holders(&self, asset: &AssetId) -> Result<Vec<Address>> {
        let rows = self.first_rows_if_seen(format!("/assets/{asset}/addresses?"), PAGE_ROWS).await?;
        rows.iter()
            .filter(|row| row.whole("quantity") != Ok(0))
            .map(|row| row.address_in(row.field("address")))
            .collect()
    }

    async fn pools(&self) -> Result<Option<Vec<Pool>>> {
        if_offered(self.first_rows("/pools/extended?".into(), MAX_LISTED).await, Row::pool)
    }

    async fn dreps(&self) -> Result<Option<Vec<ListedDRep>>> {
        if_offered(
            self.first_rows("/governance/dreps?order_by=amount&order=desc&retired=false&".into(), MAX_LISTED).await,
            Row::listed_drep,
        )
    }

    async fn is_registered_drep(&self, id: &str) -> Result<Option<bool>> {
        match self.0.get_if_known(format!("/governance/dreps/{id}")).await {
            Err(ChainError::Status { status: 400 | 404 | 501, .. }) => Ok(None),
            row => Ok(Some(row?.is_some_and(|row| row.flag("retired") != Some(true)))),
        }
    }

    async fn proposals(&self) -> Result<Option<Vec<ListedProposal>>> {
        if_offered(self.first_rows("/governance/proposals?order=desc&".into(), PAGE_ROWS).await, Row::listed_proposal)
    }
}
