//! What Activity says of an order.

use super::follow::OrderNews;
use super::progress::{OrderState, Progress};
use crate::everyday::activity::Row;
use crate::orders::{OrderKind, Protocol};
use crate::review::{ActivityKind, Title};

/// The row's own title, unless it places an order or ends one.
pub fn title_of(row: &Row, news: &OrderNews) -> Title {
    let Row::Transaction(activity) = row else { return row.title(None) };
    let of_orders = match activity.effect.as_ref().map(|effect| effect.orders.as_slice()).unwrap_or_default() {
        [] => news.settled.get(&activity.id).and_then(|ended| settlement_title(ended, activity.flight.is_none())),
        [only] => Some(order_title(only.kind, only.protocol)),
        all @ [first, ..] if all.iter().all(|order| order.protocol.name == first.protocol.name) => {
            Some(format!("{} orders on {}", all.len(), first.protocol.name))
        }
        all => Some(format!("{} orders", all.len())),
    };
    row.title(of_orders.map(|text| Title::new(ActivityKind::Order, text)))
}

/// "Swap on Minswap".
pub fn order_title(kind: OrderKind, protocol: Protocol) -> String {
    format!("{} on {}", noun(kind), protocol.name)
}

/// For a transaction that ends these orders: "Swap filled on Minswap". `None` if it ends none.
pub fn settlement_title(settled: &[Progress], is_on_chain: bool) -> Option<String> {
    let Progress { state, order, .. } = settled.first()?;
    let verb = match state {
        _ if settled.iter().any(|other| other.state != *state) => "settled",
        OrderState::Cancelled if !is_on_chain => "being cancelled",
        OrderState::Cancelled => "cancelled",
        OrderState::Filled => "filled",
        OrderState::PartlyFilled => "partly filled",
        OrderState::Refunded => "refunded",
        _ => "closed",
    };
    Some(match settled.len() {
        1 => format!("{} {verb} on {}", noun(order.kind), order.protocol.name),
        count => format!("{count} orders {verb}"),
    })
}

/// `None` where the state says it all.
pub fn explain_order(Progress { state, order, was_partly_filled, came, .. }: &Progress) -> Option<String> {
    let venue = order.protocol.name;
    let rest = if *was_partly_filled { "Part was filled, and the rest" } else { "It" };
    Some(match state {
        OrderState::Waiting | OrderState::PartlyFilled => {
            format!("{rest} is waiting at {venue}. What is in it is not in your balance meanwhile.")
        }
        OrderState::Cancelling => {
            "You have sent a cancellation. The order can still be filled before it arrives.".into()
        }
        OrderState::Filled if came.is_zero() => "It was filled, but nothing came to this account.".into(),
        OrderState::Filled => return None,
        OrderState::Cancelled if !was_partly_filled => return None,
        OrderState::Cancelled => format!("{rest} was cancelled."),
        OrderState::Refunded => format!("{rest} was given back unfilled."),
        OrderState::Closed => format!(
            "{rest} was taken up by a transaction that is not in this account's history yet. It may have been filled \
             in part, or have paid another address. Check at {venue}."
        ),
        OrderState::Unknown => format!("Loupe has not been able to find out what became of it. Check at {venue}."),
    })
}

fn noun(kind: OrderKind) -> &'static str {
    match kind {
        OrderKind::Swap => "Swap",
        OrderKind::Deposit => "Pool deposit",
        OrderKind::Withdraw => "Pool withdrawal",
        OrderKind::Listing => "Listing",
        OrderKind::Offer => "Offer",
    }
}
