//! What is known of a token: from the registry, its reference datum, or the transaction that minted it.

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::api::Koios;
use crate::chain::catalogue::TokenInfo;
use crate::chain::cip68;
use crate::chain::error::{ChainError, Result};
use crate::ledger::{AssetId, encode_hex};

/// As many as fit a body at the longest.
const ASSETS_AT_ONCE: usize = 39;

#[derive(Default, Deserialize)]
#[serde(default)]
struct TokenRow {
    policy_id: Option<String>,
    asset_name: Option<String>,
    token_registry_metadata: Option<Json>,
    minting_tx_metadata: Json,
    cip68_metadata: Json,
}

impl TokenRow {
    fn unit(&self) -> String {
        [&self.policy_id, &self.asset_name].into_iter().flatten().map(String::as_str).collect()
    }
}

impl Koios {
    pub(super) async fn describe_tokens(&self, assets: &[AssetId]) -> Result<Vec<TokenInfo>> {
        let (mut rows, mut waiting) = (Vec::new(), assets.chunks(ASSETS_AT_ONCE).collect::<Vec<_>>());
        while let Some(some) = waiting.pop() {
            match self.token_rows(some).await {
                // Anyone can write metadata that is too deep to read, and that must not hide the others'.
                Err(ChainError::Malformed { .. }) => waiting.extend(some.chunks(1).filter(|_| some.len() > 1)),
                more => rows.extend(more?),
            }
        }
        let describe = |asset: &AssetId| {
            let unit = asset.to_string();
            let row = rows.iter().find(|row| row.unit() == unit)?;
            let datum = row
                .cip68_metadata
                .as_object()
                .and_then(|by_label| cip68::from_node_json(by_label.values().next()?, asset));
            Some(TokenInfo::new(
                row.token_registry_metadata.as_ref(),
                datum.as_ref().or_else(|| minted_with(row, asset)),
            ))
        };
        Ok(assets.iter().map(|asset| describe(asset).unwrap_or_default()).collect())
    }

    async fn token_rows(&self, assets: &[AssetId]) -> Result<Vec<TokenRow>> {
        let pairs: Vec<_> = assets.iter().map(|asset| [asset.policy.to_string(), encode_hex(asset.name())]).collect();
        self.client.rows("/asset_info", Some(&json!({ "_asset_list": pairs }).to_string())).await
    }
}

/// CIP-25. Its first version has the name as text, and its second has both keys as bytes.
fn minted_with<'a>(row: &'a TokenRow, asset: &AssetId) -> Option<&'a Json> {
    let under = |json: &'a Json, hex: String| json.get(&hex).or_else(|| json.get(format!("0x{hex}")));
    let names = under(row.minting_tx_metadata.get("721")?, asset.policy.to_string())?;
    std::str::from_utf8(asset.name())
        .ok()
        .and_then(|name| names.get(name))
        .or_else(|| under(names, encode_hex(asset.name())))
}
