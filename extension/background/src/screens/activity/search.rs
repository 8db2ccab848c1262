//! A search of the whole history, a stretch at a time. The screen holds its place, so a stop loses nothing.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::account::Urgency;
use wallet_core::everyday::{Place, Query, Stretch, follow_orders, settlements, stretch, title_of};
use wallet_core::web::iso_date;

use super::page::{due_for_look_up, naming};
use super::view::{ActivityView, views_of};
use crate::accounts::Accounts;
use crate::error::Result;
use crate::profile::Profiles;
use crate::screens::tokens::known_tokens;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct SearchStep {
    /// Those that this step found.
    entries: Vec<ActivityView>,
    /// How many transactions all the steps have looked at.
    searched: usize,
    /// ISO 8601: nothing earlier has been looked at. Null at the end, as is `next`.
    back_to: Option<String>,
    next: Option<String>,
    /// Some token could not be looked up, so its name and its decimals were not searched.
    lacks_tokens: bool,
    /// Some transaction could not be read, so only its id was searched.
    has_unreadable: bool,
}

pub async fn search_step(
    profiles: &Profiles,
    accounts: &Accounts,
    query: &Query,
    from: Option<String>,
) -> Result<SearchStep> {
    let from = match from {
        Some(text) => serde_json::from_str(&text).map_err(|_| "This search cannot go on. Start it again.")?,
        None => Place::START,
    };
    let viewed = accounts.viewed().await?;
    let (account, provider) = (&viewed.account, &*viewed.lanes.slow);
    account.known_holdings().await?;
    // The list above the search has just read them.
    let rewards = account.last_rewards().await.unwrap_or_default();
    let naming = naming(profiles, accounts, &viewed).await?;
    let Stretch { mut page, passed, next } = stretch(account, provider, from, rewards, &naming).await?;

    let named = page.tokens();
    _ = viewed.tokens.look_up(provider, &due_for_look_up(&viewed, &named)).await;
    let (tokens, ended) =
        (known_tokens(profiles, &viewed, &named).await?, settlements(account, provider, &page).await?);
    let has_unreadable = page.transactions().any(|row| row.effect.is_none());
    page.rows.retain(|row| query.matches(row, &title_of(row, &ended), &tokens));
    let news = follow_orders(account, Some(provider), &page, Urgency::Routine).await?;
    Ok(SearchStep {
        entries: views_of(page.rows, account, &tokens, &news),
        searched: passed,
        back_to: next.and_then(|place| iso_date(place.time_ms())),
        next: next.and_then(|place| serde_json::to_string(&place).ok()),
        lacks_tokens: named.iter().any(|asset| tokens.info(asset).is_none()),
        has_unreadable,
    })
}
