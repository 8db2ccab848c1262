use async_trait::async_trait;
use futures_util::FutureExt;

use super::{Blockfrost, PAGE_ROWS, Result};
use crate::chain::catalogue::if_offered;
use crate::chain::client::in_parallel;
use crate::chain::{Catalogue, ChainError, Flow, HistoryPage, ListedDRep, ListedProposal, Owner, Pool, Row, TokenInfo};
use crate::ledger::{Address, AssetId, KeyHash, TxId};

/// Mainnet has about 3,000 pools and half as many DReps.
const MAX_LISTED: usize = 10_000;
const PROPOSALS_AT_ONCE: usize = 8;
/// Blockfrost itself answers 400 for a route that it lacks.
const NO_ROUTE: &[u16] = &[400, 404, 501];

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
    async fn history(&self, keys: &[KeyHash], owner: &Owner, up_to: u64) -> Result<HistoryPage> {
        self.learn_how_it_searches().await?;
        let mut page = HistoryPage::default();
        for name in keys.iter().flat_map(|key| self.names_for(key, owner)) {
            let list = format!("/addresses/{name}/transactions?order=desc&to={up_to}&count={PAGE_ROWS}");
            let page_at = async |number: usize| {
                Ok(self.rows_if_known(&format!("{list}&page={}", number + 1)).await?.unwrap_or_default())
            };
            page.read_list(up_to, PAGE_ROWS, page_at).await?;
        }
        Ok(page)
    }

    async fn flow(&self, id: TxId) -> Result<Option<Flow>> {
        self.flow_of(id).await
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
        if_offered(self.first_rows("/pools/extended?".into(), MAX_LISTED).await, NO_ROUTE, Row::pool)
    }

    async fn dreps(&self) -> Result<Option<Vec<ListedDRep>>> {
        if_offered(
            self.first_rows("/governance/dreps?order_by=amount&order=desc&retired=false&".into(), MAX_LISTED).await,
            NO_ROUTE,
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
        let all = self.first_rows("/governance/proposals?order=desc&".into(), PAGE_ROWS).await;
        let Some(all) = if_offered(all, NO_ROUTE, Row::listed_proposal)? else { return Ok(None) };
        // The list has closed ones too, and only each one's own page tells.
        let mut open = Vec::new();
        for some in all.chunks(PROPOSALS_AT_ONCE) {
            let paths = some.iter().map(|proposal| format!("/governance/proposals/{}", proposal.id.replace('#', "/")));
            let details = self.0.get_each(paths.collect()).await?;
            let is_open = |(_, detail): &(_, &Option<Row>)| detail.as_ref().is_none_or(Row::is_open_proposal);
            open.extend(some.iter().zip(&details).filter(is_open).map(|(proposal, _)| proposal.clone()));
            // All have the same lifetime, so those before one that expired are closed too.
            if details.last().and_then(Option::as_ref).is_some_and(|row| row.field("expired_epoch").is_some()) {
                break;
            }
        }
        Ok(Some(open))
    }
}
