//! Tokens with their names, decimals and pictures.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wallet_core::account::Holdings;
use wallet_core::everyday::{TokenKind, is_nft};
use wallet_core::ledger::AssetId;
use wallet_core::review::{Amount, Tokens, reveal};

use crate::accounts::Viewed;
use crate::error::Result;
use crate::profile::{Profile, Profiles};

const LOOKED_UP_AT_ONCE: usize = 50;
/// It fills a gallery of two, three, four or six columns.
const PAGE_SIZE: usize = 24;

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

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct TokenQuery {
    kind: TokenKind,
    #[serde(default)]
    search: String,
    /// Counted from 0. One past the end gives the last.
    #[serde(default)]
    page: usize,
}

#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct TokenPage {
    items: Vec<TokenView>,
    page: usize,
    pages: usize,
    /// How many there are of each kind, whatever is sought.
    token_count: usize,
    nft_count: usize,
    hidden_count: usize,
    /// How many were never looked up, and the units of the next to be.
    unknown_count: usize,
    next_unknown: Vec<String>,
}

/// For a token's own page. The description and the attributes are its maker's words.
#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct TokenProfile {
    token: TokenView,
    policy: String,
    description: Option<String>,
    attributes: Vec<(String, String)>,
}

/// From the cache alone, judged against the account's balance. Only the `shown` come with their pictures.
pub(super) async fn known_tokens(profiles: &Profiles, viewed: &Viewed, shown: &[AssetId]) -> Result<Tokens> {
    viewed.tokens.load().await;
    let (holdings, current) = (viewed.account.last_holdings().await?, profiles.current().await?);
    let gateway = current.get()?.gateway.as_deref();
    Ok(match holdings {
        Some(holdings) => viewed.tokens.known_beside(&holdings, shown, gateway),
        None => viewed.tokens.known(shown, gateway),
    })
}

fn views_of(assets: &[AssetId], holdings: &Rc<Holdings>, viewed: &Viewed, profile: &Profile) -> Vec<TokenView> {
    let tokens = viewed.tokens.known_beside(holdings, assets, profile.gateway.as_deref());
    let view = |asset: &AssetId| {
        let quantity = holdings.balance().quantity_of(asset);
        let amount = tokens.amount(asset, quantity);
        TokenView {
            is_described: viewed.tokens.is_current(asset),
            is_nft: is_nft(asset, quantity, tokens.info(asset)),
            is_hidden: profile.hidden_tokens.contains(&amount.unit),
            amount,
        }
    };
    assets.iter().map(view).collect()
}

/// From the cache alone.
pub(super) async fn token_page(profiles: &Profiles, viewed: &Viewed, query: TokenQuery) -> Result<TokenPage> {
    let Some(holdings) = viewed.account.shown_holdings().await?.filter(|some| !some.balance().is_ada_only()) else {
        return Ok(TokenPage::default());
    };
    viewed.tokens.load().await;
    let current = profiles.current().await?;
    let list = viewed.tokens.list(&holdings, &current.get()?.hidden_tokens);
    let sought = list.search(query.kind, &query.search);
    let mut pages = sought.as_deref().unwrap_or(list.of_kind(query.kind)).chunks(PAGE_SIZE);
    let page_count = pages.len();
    let page = query.page.min(page_count.saturating_sub(1));
    Ok(TokenPage {
        items: views_of(pages.nth(page).unwrap_or_default(), &holdings, viewed, current.get()?),
        page,
        pages: page_count,
        token_count: list.of_kind(TokenKind::Tokens).len(),
        nft_count: list.of_kind(TokenKind::Nfts).len(),
        hidden_count: list.of_kind(TokenKind::Hidden).len(),
        unknown_count: list.unknown().len(),
        next_unknown: list.unknown().iter().take(LOOKED_UP_AT_ONCE).map(AssetId::to_string).collect(),
    })
}

fn held_among(units: &[String], holdings: &Holdings) -> Vec<AssetId> {
    let assets = units.iter().filter_map(|unit| AssetId::from_unit(unit).ok());
    assets.filter(|asset| holdings.balance().quantity_of(asset) > 0).collect()
}

/// From the cache alone.
pub(super) async fn held_tokens(profiles: &Profiles, viewed: &Viewed, units: &[String]) -> Result<Vec<TokenView>> {
    let Some(holdings) = viewed.account.shown_holdings().await? else { return Ok(Vec::new()) };
    viewed.tokens.load().await;
    Ok(views_of(&held_among(units, &holdings), &holdings, viewed, profiles.current().await?.get()?))
}

pub(super) async fn describe_tokens(profiles: &Profiles, viewed: &Viewed, units: &[String]) -> Result<Vec<TokenView>> {
    let Some(holdings) = viewed.account.shown_holdings().await? else { return Ok(Vec::new()) };
    let mut assets = held_among(units, &holdings);
    assets.truncate(LOOKED_UP_AT_ONCE);
    viewed.tokens.look_up(&*viewed.lanes.slow, &assets).await?;
    Ok(views_of(&assets, &holdings, viewed, profiles.current().await?.get()?))
}

/// From the cache alone. `None` if the account does not hold it.
pub(super) async fn token_profile(profiles: &Profiles, viewed: &Viewed, unit: String) -> Result<Option<TokenProfile>> {
    let Ok(asset) = AssetId::from_unit(&unit) else { return Ok(None) };
    let Some(token) = held_tokens(profiles, viewed, &[unit]).await?.pop() else { return Ok(None) };
    let details = viewed.tokens.details(&asset).await;
    Ok(Some(TokenProfile {
        token,
        policy: asset.policy.to_string(),
        description: details.description.as_deref().map(reveal),
        attributes: details.attributes.iter().map(|(name, value)| (reveal(name), reveal(value))).collect(),
    }))
}
