//! A row of Activity, as the screens get it.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::account::{Account, Entry, PaidReward};
use wallet_core::everyday::{
    Activity, Flight, OrderNews, Row, explain_flight, explorer_link, settlement_title, title_of,
};
use wallet_core::ledger::{OutputRef, format_ada};
use wallet_core::review::{ActivityKind, Amount, Party, PlacedOrder, Title, Tokens};
use wallet_core::web::iso_date;

use super::orders::OrderStatus;

#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct ActivityView {
    /// A transaction's id. A reward has none, and this only tells it from the other rows.
    id: String,
    kind: ActivityKind,
    title: String,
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
    /// In ADA. The figures above count rewards as the account's, and deposits not.
    rewards_withdrawn: Option<String>,
    deposit: Option<String>,
    refund: Option<String>,
    /// Only a contact or an account of the user's: a stranger may pay a little to get an address copied from here.
    sender: Option<Party>,
    /// The id of the pool that a reward came through.
    pool: Option<String>,
    /// Its page at Cardanoscan, once it is on a public chain.
    explorer_url: Option<String>,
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

pub(super) fn views_of(rows: Vec<Row>, account: &Account, tokens: &Tokens, news: &OrderNews) -> Vec<ActivityView> {
    let view_of = |row: Row| {
        let (Title { kind, text, .. }, net, date) = (title_of(&row, news), row.net(), iso_date(row.time_ms()));
        let (leaves, arrives) = (tokens.amounts(&net.losses()), tokens.amounts(&net.gains()));
        let view = match row {
            Row::Transaction(activity) => transaction_view(*activity, account, tokens, news),
            Row::Reward(reward) => reward_view(reward),
        };
        ActivityView { kind, title: text, date, leaves, arrives, ..view }
    };
    let mut views: Vec<_> = rows.into_iter().map(view_of).collect();
    Amount::limit_pictures(views.iter_mut().flat_map(ActivityView::amounts));
    views
}

impl ActivityView {
    fn amounts(&mut self) -> impl Iterator<Item = &mut Amount> {
        self.orders.iter_mut().flat_map(OrderStatus::amounts).chain(&mut self.leaves).chain(&mut self.arrives)
    }
}

fn reward_view(PaidReward { epoch, lovelace, kind, pool, .. }: PaidReward) -> ActivityView {
    let id = format!("reward-{epoch}-{}-{lovelace}", kind as u8);
    ActivityView { id, status: "confirmed", pool, ..ActivityView::default() }
}

fn transaction_view(
    Activity { id, flight, effect, .. }: Activity,
    account: &Account,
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
    let (effect, is_in_head) = (effect.unwrap_or_default(), account.parent().is_some());
    let ada_if_any = |lovelace: i128| (lovelace != 0).then(|| format_ada(lovelace));
    let chain = account.last_network().filter(|_| !is_in_head && flight.is_none());
    ActivityView {
        id: id.to_string(),
        took_collateral: flight.is_none() && effect.has_failed,
        explanation: flight.as_ref().map(|entry| explain_flight(entry, is_in_head)),
        was_sent_again: flight.as_ref().is_some_and(|entry| entry.resends > 0),
        can_cancel: flight.as_ref().is_some_and(Entry::can_be_cancelled),
        can_dismiss: flight.as_ref().is_some_and(|entry| entry.can_be_dismissed(is_in_head)),
        rewards_withdrawn: ada_if_any(effect.rewards_withdrawn),
        deposit: ada_if_any(effect.deposit),
        refund: ada_if_any(effect.refund),
        sender: effect.sender.as_ref().and_then(|sender| sender.party()).filter(|party| party.name.is_some()).cloned(),
        explorer_url: chain.and_then(|chain| explorer_link(chain, id)),
        fee: effect.fee.map(format_ada),
        recipients: effect.recipients.iter().map(|to| to.address.to_string()).collect(),
        parties: effect.parties,
        orders: effect.orders.iter().map(status_of).collect(),
        settles: news.settled.get(&id).and_then(|settled| settlement_title(settled, flight.is_none())),
        actions: effect.actions,
        note: effect.note,
        is_doubtful: effect.is_doubtful,
        status,
        ..ActivityView::default()
    }
}
