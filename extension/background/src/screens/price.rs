//! ADA's price, for a user who has asked for it. Nothing but Home reads it.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::account::Batch;
use wallet_core::everyday::PriceFeed;
use wallet_core::host::Clock;
use wallet_core::ledger::Network;
use wallet_core::profile::{PriceSettings, ProfileError};
use wallet_core::web::{Fetch, SystemClock, iso_date};

use crate::account_store::cache_of_network;
use crate::accounts::Viewed;
use crate::browser::Browser;
use crate::error::{Error, Result};
use crate::profile::Profiles;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct PriceView {
    currency: String,
    of_one_ada: String,
    /// Of the ADA on Home. Null if the account was never read.
    worth: Option<String>,
    /// ISO 8601.
    updated_at: Option<String>,
}

/// `None` where it is turned off, where there is no recent price, and on a test network, whose ADA has none.
pub(super) async fn price(
    browser: &Browser,
    profiles: &Profiles,
    viewed: &Viewed,
    may_ask: bool,
) -> Result<Option<PriceView>> {
    let current = profiles.current().await?;
    let network = current.get()?.network(&viewed.target.network)?;
    let Some(settings) = current.get()?.price.as_ref().filter(|_| network.chain == Network::MAINNET) else {
        return Ok(None);
    };
    let key = format!("{}price/", cache_of_network(&network.id));
    let kept = browser.read_cache(vec![key.clone()]).await.unwrap_or_default();
    let mut feed = PriceFeed::resume(kept.first().and_then(|text| serde_json::from_str(text).ok()), settings);
    if may_ask && feed.is_due(SystemClock.now_ms()) {
        feed.ask(&Fetch, SystemClock.now_ms()).await;
        let mut batch = Batch::default();
        batch.put(key, Some(&feed));
        _ = browser.write_cache(&batch).await;
    }
    let holdings = viewed.account.last_holdings().await?;
    Ok(feed.price(SystemClock.now_ms()).map(|price| PriceView {
        currency: settings.currency.clone(),
        of_one_ada: price.of_one_ada(),
        worth: holdings.and_then(|holdings| price.worth_of(holdings.balance().lovelace, &settings.currency)),
        updated_at: iso_date(price.updated_at_ms),
    }))
}

pub(super) async fn set_price(profiles: &Profiles, typed: Option<PriceSettings>) -> Result<()> {
    let at_field = |error| match error {
        ProfileError::PriceProxy => Error::from(error).at("proxy"),
        _ => error.into(),
    };
    profiles.change(|profile| profile.set_price(typed).map_err(at_field)).await
}
