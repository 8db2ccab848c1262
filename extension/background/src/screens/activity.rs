//! The list of an account's transactions, and its export.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::account::{Entry, Urgency};
use wallet_core::chain::Provider;
use wallet_core::everyday::{
    Activity, Flight, Naming, OrderNews, activity, explain_flight, follow_orders, settlement_title, to_csv,
};
use wallet_core::ledger::{AssetId, OutputRef, format_ada};
use wallet_core::review::{Amount, Party, PlacedOrder, Tokens};
use wallet_core::web::iso_date;

use super::activity_orders::OrderStatus;
use super::intents::read_id;
use super::tokens::known_tokens;
use crate::accounts::{Accounts, Viewed};
use crate::error::Result;
use crate::people::{Look, known_on};
use crate::profile::Profiles;

const PAGE_SIZE: usize = 20;
/// One reading looks up no more tokens than this. The next goes on with the rest.
const MAX_LOOKED_UP: usize = 78;
const MAX_EXPORTED: usize = 10_000;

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

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct ActivityView {
    id: String,
    /// "failed" moved nothing, unless `tookCollateral`. "unreadable" is on chain, and has no figures.
    #[tsify(type = r#""pending" | "inDoubt" | "confirmed" | "failed" | "unreadable""#)]
    status: &'static str,
    /// It is on chain, and a script in it failed.
    took_collateral: bool,
    /// For one that is not on chain: what is happening to it, or why it failed. Its figures are what it would move.
    explanation: Option<String>,
    was_sent_again: bool,
    can_cancel: bool,
    can_dismiss: bool,
    /// ISO 8601: when it got on chain, or else when it was sent.
    date: Option<String>,
    leaves: Vec<Amount>,
    arrives: Vec<Amount>,
    /// In ADA, where this account put funds in.
    fee: Option<String>,
    recipients: Vec<String>,
    parties: Vec<Party>,
    /// Those that it placed.
    orders: Vec<OrderStatus>,
    /// Where it ends an order of the account's: "Swap filled on Minswap".
    settles: Option<String>,
    actions: Vec<String>,
    /// Anyone's words.
    note: Option<String>,
    /// An input could not be verified, so the figures may be wrong.
    is_doubtful: bool,
}

/// With no urgency, from the cache alone.
pub(super) async fn activity_page(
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
    let people = known_on(profiles, accounts, &viewed.target, Look::Full).await?;
    let mut naming = Naming { people, tokens: known_tokens(profiles, &viewed, &[]).await? };
    let mut page = activity(account, provider, positions.clone(), &naming).await?;
    let news = follow_orders(account, provider, &page, urgency.unwrap_or(Urgency::Routine)).await?;

    let came = news.placed.values().flat_map(|progress| progress.came.assets()).map(|(asset, _)| *asset);
    let mut shown: Vec<AssetId> = page.tokens();
    shown.splice(..0, came.filter(|asset| !shown.contains(asset)).collect::<Vec<_>>());
    let due: Vec<_> =
        shown.iter().filter(|each| !viewed.tokens.is_current(each)).take(MAX_LOOKED_UP).copied().collect();
    if let Some(provider) = provider.filter(|_| !due.is_empty()) {
        _ = viewed.tokens.look_up(provider, &due).await;
        // Sentences were made without what has just been learned.
        if page.rows.iter().flat_map(|row| &row.effect).any(|effect| !effect.actions.is_empty()) {
            naming.tokens = known_tokens(profiles, &viewed, &[]).await?;
            page = activity(account, Some(provider), positions, &naming).await?;
        }
    }
    let tokens = known_tokens(profiles, &viewed, &shown).await?;
    let mut entries: Vec<_> = page.rows.into_iter().map(|row| view_of(row, &viewed, &tokens, &news)).collect();
    Amount::limit_pictures(entries.iter_mut().flat_map(ActivityView::amounts));
    Ok(ActivityPage {
        entries,
        has_more: page.has_more,
        read_at: account.read_at_ms().and_then(iso_date),
        unreadable_records: account.journal().await?.1,
        unreadable_payees: account.count_unreadable_payees(),
        lacks_decimals: shown.iter().any(|asset| tokens.info(asset).is_none()),
    })
}

pub(super) async fn dismiss(viewed: &Viewed, id: &str) -> Result<()> {
    Ok(viewed.account.dismiss(read_id(id)?).await?)
}

pub(super) async fn export_activity(profiles: &Profiles, viewed: &Viewed) -> Result<String> {
    viewed.account.holdings().await?;
    let all = activity(&viewed.account, Some(&*viewed.lanes.slow), 0..MAX_EXPORTED, &Naming::default()).await?;
    if all.has_more {
        return Err(format!("This account has more transactions than the {MAX_EXPORTED} that can be exported.").into());
    }
    // A file cannot say that its amounts lack their decimals, so here a failure counts.
    viewed.tokens.look_up(&*viewed.lanes.slow, &all.tokens()).await?;
    // Spreadsheets read this form as a date, and ISO's as text.
    let date_of = |time_ms| iso_date(time_ms).unwrap_or_default().replace('T', " ").chars().take(19).collect();
    Ok(to_csv(&all.rows, &date_of, &known_tokens(profiles, viewed, &[]).await?))
}

impl ActivityView {
    fn amounts(&mut self) -> impl Iterator<Item = &mut Amount> {
        self.orders.iter_mut().flat_map(OrderStatus::amounts).chain(&mut self.leaves).chain(&mut self.arrives)
    }
}

fn view_of(
    Activity { id, time_ms, flight, effect }: Activity,
    viewed: &Viewed,
    tokens: &Tokens,
    news: &OrderNews,
) -> ActivityView {
    let status_of = |order: &PlacedOrder| {
        OrderStatus::new(order, news.placed.get(&OutputRef { transaction: id, index: order.output as u64 }), tokens)
    };
    let status = match (flight.as_ref().map(Flight::of), &effect) {
        (Some(Flight::Pending), _) => "pending",
        (Some(Flight::InDoubt), _) => "inDoubt",
        (Some(Flight::Failed), _) => "failed",
        (_, None) => "unreadable",
        (_, Some(effect)) if effect.has_failed => "failed",
        _ => "confirmed",
    };
    let effect = effect.unwrap_or_default();
    ActivityView {
        id: id.to_string(),
        took_collateral: flight.is_none() && effect.has_failed,
        explanation: flight.as_ref().map(|entry| explain_flight(entry, viewed.account.parent().is_some())),
        was_sent_again: flight.as_ref().is_some_and(|entry| entry.resends > 0),
        can_cancel: flight.as_ref().is_some_and(Entry::can_be_cancelled),
        can_dismiss: flight.as_ref().is_some_and(|entry| entry.can_be_dismissed(viewed.account.parent().is_some())),
        date: iso_date(time_ms),
        leaves: tokens.amounts(&effect.net.losses()),
        arrives: tokens.amounts(&effect.net.gains()),
        fee: effect.fee.map(format_ada),
        recipients: effect.recipients.iter().map(|to| to.address.to_string()).collect(),
        parties: effect.parties,
        orders: effect.orders.iter().map(status_of).collect(),
        settles: news.settled.get(&id).and_then(|settled| settlement_title(settled, flight.is_none())),
        actions: effect.actions,
        note: effect.note,
        is_doubtful: effect.is_doubtful,
        status,
    }
}
