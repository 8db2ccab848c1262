//! What is wrong with an order, for someone who has only ever pressed "Swap".

use super::names::Names;
use crate::ledger::{Address, Credential, Value};
use crate::orders::OrderKind;
use crate::review::order_flaws::{Flaw, FlawedOrders, OrderFinding, Part};
use crate::review::warning::Warning;

pub fn warning(finding: &OrderFinding, names: &Names) -> Warning {
    match finding {
        OrderFinding::Flawed(orders) => flawed(orders, names),
        OrderFinding::DivertedRefund { value, is_known_ours } => {
            let (code, severity) = finding.code_and_severity();
            let amount = names.value(value);
            let (title, message) = match is_known_ours {
                true => (
                    "Your refund goes to someone else",
                    format!("It cancels an order of yours, and {amount} from it does not come back to you."),
                ),
                false => (
                    "Your refund may go to someone else",
                    format!("It empties an order, and hides whose that is. If it is yours, you lose {amount}."),
                ),
            };
            Warning::new(code, severity, title, message).with_amount(value.clone())
        }
    }
}

fn flawed(FlawedOrders { flaw, kind, venue, count, locked }: &FlawedOrders, names: &Names) -> Warning {
    let noun = noun(*kind);
    let ada = |lovelace: &i128| names.value(&Value::from_lovelace(*lovelace));
    let (title, consequence) = match flaw {
        Flaw::Strangers(parts) => (strangers_title(parts, noun), strangers(parts, *kind, names)),
        Flaw::NoMinimum => (
            format!("This {noun} sets no minimum"),
            "It accepts any price, so you could get almost nothing back.".into(),
        ),
        Flaw::TokenMinimum(least) => (
            format!("This {noun} asks for almost nothing"),
            match least.is_zero() {
                true => "Its minimum is so low that you could get almost nothing back.".into(),
                false => format!("You could get as little as {} for it.", names.value(least)),
            },
        ),
        Flaw::Surplus => (
            format!("This {noun} holds more than it trades"),
            "Its minimum does not cover all of that, and whoever fills it may keep the rest.".into(),
        ),
        Flaw::Donation => {
            ("This order is a donation".into(), "The pool keeps it, and you get nothing in return.".into())
        }
        Flaw::HighFee(fee) => (
            format!("This {noun} has a very high fee"),
            format!("Whoever handles it may keep {}. Up to 2.5 ADA is usual.", ada(fee)),
        ),
        Flaw::HighPayouts { to_others, price } => (
            "Others get much of this sale".into(),
            format!(
                "Of its price of {}, others get {}. Royalties and fees are rarely that high.",
                ada(price),
                ada(to_others)
            ),
        ),
    };
    let message = match (count, *kind == OrderKind::Offer) {
        (1, true) => format!("You put {} into an offer on {venue}. {consequence}", names.value(locked)),
        (1, false) => format!("You put {} into a {noun} on {venue}. {consequence}", names.value(locked)),
        _ => {
            format!("You put {} into {count} such orders. The first is on {venue}. {consequence}", names.value(locked))
        }
    };
    let (code, severity) = flaw.code_and_severity();
    let mut warning = Warning::new(code, severity, title, message).with_amount(locked.clone());
    if let Flaw::Strangers(parts) = flaw {
        let mut listed: Vec<&Address> = Vec::new();
        for (part, address) in parts {
            if let Some(address) = address.as_ref().filter(|address| !listed.contains(address)) {
                listed.push(address);
                warning = warning.with_address(label(*part), address);
            }
        }
    }
    warning
}

fn noun(kind: OrderKind) -> &'static str {
    match kind {
        OrderKind::Swap => "swap",
        OrderKind::Deposit => "deposit",
        OrderKind::Withdraw => "withdrawal",
        OrderKind::Listing => "listing",
        OrderKind::Offer => "offer",
    }
}

fn label(part: Part) -> &'static str {
    match part {
        Part::Proceeds | Part::Payout => "Pays",
        Part::Refund => "Refunds",
        Part::Cancelling => "Can be cancelled by",
    }
}

fn strangers_title(parts: &[(Part, Option<Address>)], noun: &str) -> String {
    match parts.first() {
        Some((Part::Refund, _)) => format!("This {noun} refunds someone else"),
        Some((Part::Cancelling, _)) => format!("Someone else controls this {noun}"),
        _ => format!("This {noun} pays someone else"),
    }
}

fn strangers(parts: &[(Part, Option<Address>)], kind: OrderKind, names: &Names) -> String {
    let proceeds = match kind {
        OrderKind::Swap | OrderKind::Offer => "What it buys",
        OrderKind::Deposit => "The share of the pool",
        OrderKind::Withdraw => "What it takes out of the pool",
        OrderKind::Listing => "The price",
    };
    let sentence = |(part, address): &(Part, Option<Address>)| {
        let whither = address.as_ref().map_or("to someone else", |address| whither(address, names));
        match (part, kind) {
            (Part::Proceeds, _) => format!("{proceeds} goes {whither}."),
            (Part::Payout, OrderKind::Listing) => "Most of the price goes to others.".into(),
            (Part::Payout, _) => format!("Some of what it buys goes {whither}."),
            (Part::Refund, _) => format!("A refund would go {whither}."),
            (Part::Cancelling, _) => "Someone else decides whether it is cancelled, and could take it all.".into(),
        }
    };
    parts.iter().map(sentence).collect::<Vec<_>>().join(" ")
}

fn whither(address: &Address, names: &Names) -> &'static str {
    match address.payment() {
        Some(Credential::Script(_)) => "to a contract, and Loupe cannot tell who gets it from there",
        _ if names.keyring.spender_of(address).is_some() => {
            "to you under the stake key of someone else, who gets its rewards and votes"
        }
        _ => "to someone else",
    }
}
