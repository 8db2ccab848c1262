//! Tokens with their names, decimals and pictures. They are looked up as they come into view, and remembered.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wallet_core::chain::TokenInfo;
use wallet_core::everyday::picture_url;
use wallet_core::ledger::{AssetId, Value, format_quantity};
use wallet_core::review::{reveal, token_name};

use crate::State;
use crate::accounts::Viewed;
use crate::error::Result;
use crate::profile::Profile;
use crate::stored::Document;

const LOOKED_UP_AT_ONCE: usize = 50;
/// Session storage holds 10 MB in all.
const BYTES_KEPT: usize = 2 << 20;
const NFT_LABEL: u16 = 222;

/// By network and unit.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct KnownTokens(BTreeMap<String, TokenInfo>);

impl Document for KnownTokens {}

impl KnownTokens {
    pub(super) fn get(&self, network: &str, asset: &AssetId) -> Option<&TokenInfo> {
        self.0.get(&format!("{network} {asset}"))
    }
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct TokenView {
    unit: String,
    /// A stranger's words, as is the ticker. Only the fingerprint identifies a token.
    name: String,
    ticker: Option<String>,
    fingerprint: String,
    quantity: String,
    decimals: u32,
    /// False until it has been looked up. Till then the quantity is in the smallest unit.
    is_described: bool,
    is_nft: bool,
    is_hidden: bool,
    /// A `data:` URL, or one at the user's gateway.
    picture: Option<String>,
}

pub(super) fn token_view(
    asset: &AssetId,
    quantity: i128,
    known: &KnownTokens,
    network: &str,
    profile: &Profile,
) -> TokenView {
    let (unit, found) = (asset.to_string(), known.get(network, asset));
    let info = found.cloned().unwrap_or_default();
    let is_nft = asset.label().is_some_and(|(label, _)| label == NFT_LABEL)
        || quantity == 1 && info.decimals == 0 && info.image.is_some() && info.ticker.is_none();
    TokenView {
        name: info.name.as_deref().map_or_else(|| token_name(asset), reveal),
        ticker: info.ticker.as_deref().map(reveal),
        fingerprint: asset.fingerprint(),
        quantity: format_quantity(quantity, info.decimals),
        decimals: info.decimals,
        is_described: found.is_some(),
        is_hidden: profile.hidden_tokens.contains(&unit),
        picture: info.image.and_then(|image| picture_url(&image, profile.gateway.as_deref())),
        is_nft,
        unit,
    }
}

impl State {
    pub(super) async fn describe_tokens(&self, units: &[String], on_parent: bool) -> Result<Vec<TokenView>> {
        let viewed = if on_parent { self.viewed_parent().await? } else { self.viewed().await? };
        let held: Value =
            viewed.account.last_holdings().await?.map(|holdings| holdings.balance().clone()).unwrap_or_default();
        let assets =
            units.iter().filter_map(|unit| AssetId::from_unit(unit).ok()).filter(|asset| held.quantity_of(asset) > 0);
        let assets: Vec<_> = assets.take(LOOKED_UP_AT_ONCE).collect();
        let (known, current) = (self.look_up_tokens(&viewed, &assets).await?, self.current().await?);
        let profile = current.get()?;
        Ok(assets
            .iter()
            .map(|asset| token_view(asset, held.quantity_of(asset), &known, &viewed.target.network, profile))
            .collect())
    }

    /// Gives what is known of these assets, having asked for those that were not.
    pub(super) async fn look_up_tokens(&self, viewed: &Viewed, assets: &[AssetId]) -> Result<KnownTokens> {
        let (network, known) = (&viewed.target.network, self.known_tokens.get().await?);
        let key = |asset: &AssetId| format!("{network} {asset}");
        let unknown: Vec<_> = assets.iter().filter(|asset| known.get(network, asset).is_none()).copied().collect();
        let mut found: BTreeMap<_, _> = unknown.iter().map(key).zip(viewed.catalogue.tokens(&unknown).await?).collect();
        if !found.is_empty() {
            self.known_tokens
                .force(|known| {
                    let size = |(key, info): (&String, &TokenInfo)| {
                        key.len() + info.image.as_ref().map_or(0, String::len) + 100
                    };
                    if known.0.iter().chain(&found).map(size).sum::<usize>() > BYTES_KEPT {
                        known.0.clear();
                    }
                    known.0.extend(found.clone());
                })
                .await;
        }
        found.extend(assets.iter().filter_map(|asset| Some((key(asset), known.get(network, asset)?.clone()))));
        Ok(KnownTokens(found))
    }
}
