//! One page of the list.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::account::Urgency;
use wallet_core::chain::Provider;
use wallet_core::everyday::{Naming, Row, activity, follow_orders};
use wallet_core::ledger::AssetId;
use wallet_core::web::iso_date;

use super::view::{ActivityView, views_of};
use crate::accounts::{Accounts, Viewed};
use crate::error::Result;
use crate::people::{Look, known_on};
use crate::profile::Profiles;
use crate::screens::intents::read_id;
use crate::screens::tokens::known_tokens;

const PAGE_SIZE: usize = 20;
/// One reading looks up no more tokens than this. The next goes on with the rest.
const MAX_LOOKED_UP: usize = 78;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct ActivityPage {
    entries: Vec<ActivityView>,
    has_more: bool,
    /// ISO 8601: when the list was last known to be true. Null if the account was never read.
    read_at: Option<String>,
    /// Records of sent transactions that are damaged, or from a later version. They are kept as they are.
    unreadable_records: usize,
    /// The same, among the addresses that the account has paid.
    unreadable_payees: usize,
    /// Some token could not be looked up, so its quantity is in the smallest unit.
    lacks_decimals: bool,
}

/// With no urgency, from the cache alone.
pub async fn activity_page(
    profiles: &Profiles,
    accounts: &Accounts,
    number: usize,
    urgency: Option<Urgency>,
) -> Result<ActivityPage> {
    let viewed = accounts.viewed().await?;
    let account = &viewed.account;
    if let Some(urgency) = urgency {
        account.refresh(urgency).await?;
    }
    let provider: Option<&dyn Provider> = urgency.map(|_| &*viewed.lanes.slow);
    let start = number.saturating_mul(PAGE_SIZE);
    let positions = start..start.saturating_add(PAGE_SIZE);
    let mut naming = naming(profiles, accounts, &viewed).await?;
    let mut page = activity(account, provider, positions.clone(), &naming).await?;
    let news = follow_orders(account, provider, &page, urgency.unwrap_or(Urgency::Routine)).await?;

    let came = news.placed.values().flat_map(|progress| progress.came.assets()).map(|(asset, _)| *asset);
    let mut shown: Vec<AssetId> = page.tokens();
    shown.splice(..0, came.filter(|asset| !shown.contains(asset)).collect::<Vec<_>>());
    let due = due_for_look_up(&viewed, &shown);
    if let Some(provider) = provider.filter(|_| !due.is_empty()) {
        _ = viewed.tokens.look_up(provider, &due).await;
        // Sentences were made without what has just been learned.
        if page.rows.iter().filter_map(Row::effect).any(|effect| !effect.actions.is_empty()) {
            naming.tokens = known_tokens(profiles, &viewed, &[]).await?;
            page = activity(account, Some(provider), positions, &naming).await?;
        }
    }
    let tokens = known_tokens(profiles, &viewed, &shown).await?;
    Ok(ActivityPage {
        entries: views_of(page.rows, account, &tokens, &news),
        has_more: page.has_more,
        read_at: account.read_at_ms().and_then(iso_date),
        unreadable_records: account.journal().await?.1,
        unreadable_payees: account.count_unreadable_payees(),
        lacks_decimals: shown.iter().any(|asset| tokens.info(asset).is_none()),
    })
}

pub async fn dismiss(viewed: &Viewed, id: &str) -> Result<()> {
    Ok(viewed.account.dismiss(read_id(id)?).await?)
}

pub(super) async fn naming(profiles: &Profiles, accounts: &Accounts, viewed: &Viewed) -> Result<Naming> {
    let people = known_on(profiles, accounts, &viewed.target, Look::Full).await?;
    Ok(Naming { people, tokens: known_tokens(profiles, viewed, &[]).await? })
}

pub(super) fn due_for_look_up(viewed: &Viewed, tokens: &[AssetId]) -> Vec<AssetId> {
    tokens.iter().filter(|each| !viewed.tokens.is_current(each)).take(MAX_LOOKED_UP).copied().collect()
}
