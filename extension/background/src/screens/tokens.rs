//! Tokens with their names, decimals and pictures.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::chain::TokenInfo;
use wallet_core::everyday::is_nft;
use wallet_core::ledger::{AssetId, Value};
use wallet_core::review::{Amount, Tokens};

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
    #[serde(flatten)]
    amount: Amount,
    /// False where it is to be looked up, for the first time or again.
    is_described: bool,
    is_nft: bool,
    is_hidden: bool,
}

/// From the cache alone, judged against the account's balance. Only the `shown` come with their pictures.
pub(super) async fn known_tokens(profiles: &Profiles, viewed: &Viewed, shown: &[AssetId]) -> Result<Tokens> {
    viewed.tokens.load().await;
    let holdings = viewed.account.last_holdings().await?;
    let tokens = viewed.tokens.known(shown, profiles.current().await?.get()?.gateway.as_deref());
    Ok(match holdings {
        Some(holdings) => tokens.holding(holdings.balance()),
        None => tokens,
    })
}

pub(super) fn token_views(held: &Value, infos: &TokenInfos, profile: &Profile) -> Vec<TokenView> {
    let assets: Vec<_> = held.assets().map(|(asset, _)| *asset).collect();
    let mut views = views_of(&assets, held, infos, profile);
    let mut picture_bytes = 0;
    for view in &mut views {
        picture_bytes += view.amount.picture.as_ref().map_or(0, String::len);
        if picture_bytes > PICTURE_BYTES_IN_A_LIST && view.amount.picture.take().is_some() {
            view.is_described = false;
        }
    }
    views
}

fn views_of(assets: &[AssetId], held: &Value, infos: &TokenInfos, profile: &Profile) -> Vec<TokenView> {
    let tokens: Tokens = infos.known(assets, profile.gateway.as_deref()).holding(held);
    let view = |asset: &AssetId| {
        let quantity = held.quantity_of(asset);
        let amount = tokens.amount(asset, quantity);
        TokenView {
            is_described: infos.is_current(asset),
            is_nft: is_nft(asset, quantity, tokens.info(asset).unwrap_or(&TokenInfo::default())),
            is_hidden: profile.hidden_tokens.contains(&amount.unit),
            amount,
        }
    };
    assets.iter().map(view).collect()
}

pub(super) async fn describe_tokens(profiles: &Profiles, viewed: &Viewed, units: &[String]) -> Result<Vec<TokenView>> {
    let Some(holdings) = viewed.account.last_holdings().await? else { return Ok(Vec::new()) };
    let held = holdings.balance();
    let assets =
        units.iter().filter_map(|unit| AssetId::from_unit(unit).ok()).filter(|asset| held.quantity_of(asset) > 0);
    let assets: Vec<_> = assets.take(LOOKED_UP_AT_ONCE).collect();
    viewed.tokens.look_up(&*viewed.lanes.slow, &assets).await?;
    let current = profiles.current().await?;
    Ok(views_of(&assets, held, &viewed.tokens, current.get()?))
}
