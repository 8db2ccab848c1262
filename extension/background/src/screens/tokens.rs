//! Tokens with their names, decimals and pictures.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::everyday::{is_nft, picture_url};
use wallet_core::ledger::{AssetId, Value, format_quantity};
use wallet_core::review::{reveal, token_name};

use crate::accounts::Viewed;
use crate::error::Result;
use crate::profile::{Profile, Profiles};
use crate::token_infos::TokenInfos;

const LOOKED_UP_AT_ONCE: usize = 50;
/// A picture can be in the metadata itself. Past this, a list leaves the rest to be asked for as they come into view.
const PICTURE_BYTES_IN_A_LIST: usize = 2 << 20;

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
    /// False where it is to be looked up. If it never was, the quantity is in the smallest unit.
    is_described: bool,
    is_nft: bool,
    is_hidden: bool,
    /// A `data:` URL, or one at the user's gateway.
    picture: Option<String>,
}

pub(super) fn token_views(held: &Value, known: &TokenInfos, profile: &Profile) -> Vec<TokenView> {
    let mut picture_bytes = 0;
    let view = |(asset, quantity)| {
        let view = token_view(asset, quantity, known, profile);
        picture_bytes += view.picture.as_ref().map_or(0, String::len);
        let is_too_much = picture_bytes > PICTURE_BYTES_IN_A_LIST && view.picture.is_some();
        if is_too_much { TokenView { picture: None, is_described: false, ..view } } else { view }
    };
    held.assets().map(view).collect()
}

fn token_view(asset: &AssetId, quantity: i128, known: &TokenInfos, profile: &Profile) -> TokenView {
    let (unit, info) = (asset.to_string(), known.get(asset).unwrap_or_default());
    let is_nft = is_nft(asset, quantity, &info);
    TokenView {
        name: info.name.as_deref().map_or_else(|| token_name(asset), reveal),
        ticker: info.ticker.as_deref().map(reveal),
        fingerprint: asset.fingerprint(),
        quantity: format_quantity(quantity, info.decimals),
        decimals: info.decimals,
        is_described: known.is_current(asset),
        is_hidden: profile.hidden_tokens.contains(&unit),
        picture: info.image.and_then(|image| picture_url(&image, profile.gateway.as_deref())),
        is_nft,
        unit,
    }
}

pub(super) async fn describe_tokens(profiles: &Profiles, viewed: &Viewed, units: &[String]) -> Result<Vec<TokenView>> {
    let Some(holdings) = viewed.account.last_holdings().await? else { return Ok(Vec::new()) };
    let held = holdings.balance();
    let assets =
        units.iter().filter_map(|unit| AssetId::from_unit(unit).ok()).filter(|asset| held.quantity_of(asset) > 0);
    let assets: Vec<_> = assets.take(LOOKED_UP_AT_ONCE).collect();
    viewed.tokens.look_up(&*viewed.lanes.slow, &assets).await?;
    let current = profiles.current().await?;
    let profile = current.get()?;
    Ok(assets.iter().map(|asset| token_view(asset, held.quantity_of(asset), &viewed.tokens, profile)).collect())
}
