//! The list of an account's transactions, and its export.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::account::{Entry, Urgency};
use wallet_core::chain::Provider;
use wallet_core::everyday::{Activity, Flight, activity, explain_flight, to_csv};
use wallet_core::ledger::{AssetId, Value, format_ada};
use wallet_core::review::{Amount, Tokens};
use wallet_core::web::iso_date;

use super::intents::read_id;
use crate::accounts::Viewed;
use crate::error::Result;

const PAGE_SIZE: usize = 20;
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
    actions: Vec<String>,
    /// Anyone's words.
    note: Option<String>,
    /// An input could not be verified, so the figures may be wrong.
    is_doubtful: bool,
}

pub(super) async fn activity_page(viewed: &Viewed, page: usize, urgency: Urgency) -> Result<ActivityPage> {
    viewed.account.refresh(urgency).await?;
    page_of(viewed, Some(&*viewed.lanes.slow), page).await
}

pub(super) async fn cached_activity_page(viewed: &Viewed, page: usize) -> Result<ActivityPage> {
    page_of(viewed, None, page).await
}

pub(super) async fn dismiss(viewed: &Viewed, id: &str) -> Result<()> {
    Ok(viewed.account.dismiss(read_id(id)?).await?)
}

pub(super) async fn export_activity(viewed: &Viewed) -> Result<String> {
    viewed.account.holdings().await?;
    let (all, has_more) = activity(&viewed.account, Some(&*viewed.lanes.slow), 0..MAX_EXPORTED).await?;
    if has_more {
        return Err(format!("This account has more transactions than the {MAX_EXPORTED} that can be exported.").into());
    }
    // A file cannot say that its amounts lack their decimals, so here a failure counts.
    viewed.tokens.look_up(&*viewed.lanes.slow, &tokens_in(&all)).await?;
    // Spreadsheets read this form as a date, and ISO's as text.
    let date_of = |time_ms| iso_date(time_ms).unwrap_or_default().replace('T', " ").chars().take(19).collect();
    Ok(to_csv(&all, &date_of, &viewed.tokens.known(&[], None)))
}

/// With no provider, from the cache alone.
async fn page_of(viewed: &Viewed, provider: Option<&dyn Provider>, page: usize) -> Result<ActivityPage> {
    let (account, start) = (&viewed.account, page.saturating_mul(PAGE_SIZE));
    let (listed, has_more) = activity(account, provider, start..start.saturating_add(PAGE_SIZE)).await?;
    let tokens = tokens_in(&listed);
    viewed.tokens.load().await;
    if let Some(provider) = provider {
        _ = viewed.tokens.look_up(provider, &tokens).await;
    }
    let known = viewed.tokens.known(&[], None);
    Ok(ActivityPage {
        entries: listed.into_iter().map(|entry| view_of(entry, viewed, &known)).collect(),
        read_at: account.read_at_ms().and_then(iso_date),
        unreadable_records: account.journal().await?.1,
        unreadable_payees: account.count_unreadable_payees(),
        lacks_decimals: tokens.iter().any(|asset| known.info(asset).is_none()),
        has_more,
    })
}

fn tokens_in(listed: &[Activity]) -> Vec<AssetId> {
    let moved = listed.iter().flat_map(|entry| &entry.effect).flat_map(|effect| effect.net.assets());
    moved.map(|(asset, _)| *asset).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

fn view_of(Activity { id, time_ms, flight, effect }: Activity, viewed: &Viewed, tokens: &Tokens) -> ActivityView {
    let amounts = |value: Value| tokens.amounts(&value);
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
        leaves: amounts(effect.net.losses()),
        arrives: amounts(effect.net.gains()),
        fee: effect.fee.map(format_ada),
        recipients: effect.recipients.iter().map(|to| to.address.to_string()).collect(),
        actions: effect.actions,
        note: effect.note,
        is_doubtful: effect.is_doubtful,
        status,
    }
}
