use async_trait::async_trait;
use serde_json::Value as Json;

use super::query::{PAGE_ROWS, Query};
use super::{KEY_HISTORY, Koios, Result, texts};
use crate::chain::catalogue::if_offered;
use crate::chain::{Catalogue, ChainError, Flow, HistoryPage, ListedDRep, ListedProposal, Owner, Pool, Row, TokenInfo};
use crate::ledger::{Address, AssetId, KeyHash, TxId, decode_hex, encode_hex};

const MAX_LISTED: usize = 10_000;
const MAX_PROPOSALS: usize = 100;
/// As many as fit a body at the longest.
const ASSETS_AT_ONCE: usize = 39;
const HISTORY_ROWS: usize = 200;
/// A 400 is a fault in the question, and must not pass for a missing list.
const NO_ROUTE: &[u16] = &[404, 501];
const DREPS: Query = Query { route: "/drep_info", list: "_drep_ids", arguments: "", order: "drep_id.asc" };

impl Koios {
    /// `path` has a query already.
    async fn first_rows(&self, path: &str, body: Option<&str>, count: usize) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        while rows.len() < count {
            let size = PAGE_ROWS.min(count - rows.len());
            let more = self.0.rows(
                self.0.read(&self.0.fetch(&format!("{path}&limit={size}&offset={}", rows.len()), body).await?)?,
            )?;
            let is_last = more.len() < size;
            rows.extend(more);
            if is_last {
                break;
            }
        }
        Ok(rows)
    }

    async fn token_rows(&self, assets: &[AssetId]) -> Result<Vec<Row>> {
        let pairs: Vec<_> = assets.iter().map(|asset| [asset.policy.to_string(), encode_hex(asset.name())]).collect();
        self.0.rows(self.0.read(
            &self.0.fetch("/asset_info", Some(&serde_json::json!({ "_asset_list": pairs }).to_string())).await?,
        )?)
    }
}

#[async_trait(?Send)]
impl Catalogue for Koios {
    async fn history(&self, keys: &[KeyHash], _: &Owner, up_to: u64) -> Result<HistoryPage> {
        let path = format!("/credential_txs?block_height=lte.{up_to}&order=block_height.desc,tx_hash.desc");
        let mut page = HistoryPage::default();
        for body in KEY_HISTORY.bodies(texts(keys)) {
            let page_at = async |number: usize| {
                let path = format!("{path}&limit={HISTORY_ROWS}&offset={}", number * HISTORY_ROWS);
                self.0.rows(self.0.read(&self.0.fetch(&path, Some(&body)).await?)?)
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
        let (mut rows, mut waiting): (Vec<Row>, Vec<&[AssetId]>) =
            (Vec::new(), assets.chunks(ASSETS_AT_ONCE).collect());
        while let Some(some) = waiting.pop() {
            match self.token_rows(some).await {
                // Anyone can write metadata that is too deep to read, and that must not hide the others'.
                Err(ChainError::Malformed { .. }) => waiting.extend(some.chunks(1).filter(|_| some.len() > 1)),
                more => rows.extend(more?),
            }
        }
        let describe = |asset: &AssetId| {
            let unit_of = |row: &Row| {
                format!("{}{}", row.text("policy_id").unwrap_or_default(), row.text("asset_name").unwrap_or_default())
            };
            let row = rows.iter().find(|row| unit_of(row) == asset.to_string())?;
            Some(TokenInfo::new(
                row.field("token_registry_metadata"),
                reference_datum(row).as_ref().or_else(|| minted_with(row, asset)),
            ))
        };
        Ok(assets.iter().map(|asset| describe(asset).unwrap_or_default()).collect())
    }

    async fn holders(&self, asset: &AssetId) -> Result<Vec<Address>> {
        let path = format!("/asset_addresses?_asset_policy={}&_asset_name={}", asset.policy, encode_hex(asset.name()));
        self.first_rows(&path, None, PAGE_ROWS)
            .await?
            .iter()
            .map(|row| row.address_in(row.field("payment_address")))
            .collect()
    }

    async fn pools(&self) -> Result<Option<Vec<Pool>>> {
        let path = "/pool_list?pool_status=eq.registered&order=pool_id_bech32.asc&select=pool_id_bech32,ticker,margin,fixed_cost,pledge,active_stake";
        if_offered(self.first_rows(path, None, MAX_LISTED).await, NO_ROUTE, Row::pool)
    }

    async fn dreps(&self) -> Result<Option<Vec<ListedDRep>>> {
        if_offered(
            self.first_rows("/drep_list?registered=eq.true&order=drep_id.asc", None, MAX_LISTED).await,
            NO_ROUTE,
            Row::listed_drep,
        )
    }

    async fn is_registered_drep(&self, id: &str) -> Result<Option<bool>> {
        let states = if_offered(DREPS.rows(&self.0, vec![id.into()]).await, NO_ROUTE, |row| {
            Ok(row.text("drep_status") == Ok("registered"))
        })?;
        Ok(states.map(|states| states.contains(&true)))
    }

    async fn proposals(&self) -> Result<Option<Vec<ListedProposal>>> {
        let path = "/proposal_list?ratified_epoch=is.null&dropped_epoch=is.null&expired_epoch=is.null&order=block_time.desc&select=proposal_tx_hash,proposal_index,proposal_type,meta_json";
        let open = |rows: Vec<Row>| rows.into_iter().filter(Row::is_open_proposal).collect();
        if_offered(self.first_rows(path, None, MAX_PROPOSALS).await.map(open), NO_ROUTE, Row::listed_proposal)
    }
}

/// CIP-25. Its first version has the name as text, and its second has both keys as bytes.
fn minted_with<'a>(row: &'a Row, asset: &AssetId) -> Option<&'a Json> {
    let under = |json: &'a Json, hex: String| json.get(&hex).or_else(|| json.get(format!("0x{hex}")));
    let names = under(row.field("minting_tx_metadata")?.get("721")?, asset.policy.to_string())?;
    std::str::from_utf8(asset.name())
        .ok()
        .and_then(|name| names.get(name))
        .or_else(|| under(names, encode_hex(asset.name())))
}

/// CIP-68's map of texts and numbers, out of the node's JSON for a datum.
fn reference_datum(row: &Row) -> Option<Json> {
    let text = |data: &Json| String::from_utf8(decode_hex(data.get("bytes")?.as_str()?).ok()?).ok();
    let plain = |data: &Json| {
        let pieces = || data.get("list")?.as_array()?.iter().map(text).collect::<Option<String>>();
        text(data).or_else(pieces).map(Json::from).or_else(|| data.get("int").cloned())
    };
    let entries = row.field("cip68_metadata")?.as_object()?.values().next()?.pointer("/fields/0/map")?.as_array()?;
    Some(Json::Object(
        entries.iter().filter_map(|entry| Some((text(entry.get("k")?)?, plain(entry.get("v")?)?))).collect(),
    ))
}
