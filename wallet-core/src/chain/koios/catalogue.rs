use async_trait::async_trait;
use serde_json::Value as Json;

use super::query::{PAGE_ROWS, Query};
use super::{KEY_HISTORY, Koios, Result, texts};
use crate::chain::catalogue::if_offered;
use crate::chain::{Catalogue, ChainError, ListedDRep, ListedProposal, Pool, Recorded, Row, TokenInfo};
use crate::ledger::{Address, AssetId, KeyHash, decode_hex, encode_hex};

const MAX_LISTED: usize = 10_000;
const MAX_PROPOSALS: usize = 100;
/// As many as fit a body of 1 kB at the longest.
const ASSETS_AT_ONCE: usize = 7;
const DREPS: Query = Query { route: "/drep_info", list: "_drep_ids", flag: None, order: "drep_id.asc" };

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
    async fn history(&self, keys: &[KeyHash], count: usize) -> Result<Vec<Recorded>> {
        let mut rows = Vec::new();
        for body in KEY_HISTORY.bodies(&self.0, texts(keys)) {
            rows.extend(
                self.first_rows("/credential_txs?order=block_height.desc,tx_hash.desc", Some(&body), count).await?,
            );
        }
        rows.iter().map(Row::recorded).collect()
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
        if_offered(self.first_rows(path, None, MAX_LISTED).await, Row::pool)
    }

    async fn dreps(&self) -> Result<Option<Vec<ListedDRep>>> {
        if_offered(
            self.first_rows("/drep_list?drep_status=eq.registered&order=drep_id.asc", None, MAX_LISTED).await,
            Row::listed_drep,
        )
    }

    async fn is_registered_drep(&self, id: &str) -> Result<Option<bool>> {
        let states = if_offered(DREPS.rows(&self.0, vec![id.into()]).await, |row| {
            Ok(row.text("drep_status") == Ok("registered"))
        })?;
        Ok(states.map(|states| states.contains(&true)))
    }

    async fn proposals(&self) -> Result<Option<Vec<ListedProposal>>> {
        let path = "/proposal_list?order=block_time.desc&select=proposal_tx_hash,proposal_index,proposal_type,meta_json,ratified_epoch,dropped_epoch,expired_epoch";
        let is_open = |row: &Row| row.field("ratified_epoch dropped_epoch expired_epoch").is_none();
        if_offered(
            self.first_rows(path, None, MAX_PROPOSALS).await.map(|rows| rows.into_iter().filter(is_open).collect()),
            Row::listed_proposal,
        )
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
