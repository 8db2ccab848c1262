//! An order in a prompt: what goes in, the least that comes out, who is paid and who can cancel.

use serde::Serialize;

use super::parties::capitalised;
use crate::ledger::{format_ada, format_quantity};
use crate::orders::{Fee, OrderKind, Pricing, UnnamedAsk, UnnamedAsset};
use crate::review::orders::{OrderParty, OrderPayout, PlacedOrder};
use crate::review::wording::{Amount, Names, Party};

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct OrderSummary {
    pub title: String,
    pub gives: Vec<Amount>,
    /// What to call `asks`, such as "You get at least".
    pub asks_title: String,
    pub asks: Vec<Amount>,
    /// What is asked and cannot be told as an amount.
    pub asks_in_words: Vec<String>,
    /// Who gets the proceeds, unless that is the user.
    pub paid_to: Option<Party>,
    /// Who is paid and who can cancel, where both are the user.
    pub assurance: Option<String>,
    /// Whoever else can cancel it, or gets its refund.
    pub strangers: Vec<OrderRole>,
    /// What a sale pays to others.
    pub payouts: Vec<PayoutSummary>,
    pub remarks: Vec<String>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct OrderRole {
    pub title: String,
    pub party: Option<Party>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct PayoutSummary {
    pub party: Party,
    pub amounts: Vec<Amount>,
    pub in_words: Vec<String>,
}

impl OrderSummary {
    pub(super) fn of(order: &PlacedOrder, names: &Names) -> Self {
        let last = order.steps().last().unwrap_or(order);
        let party = |party: &OrderParty| party.address.as_ref().map(|address| names.party(address));
        let mut strangers = Vec::new();
        for step in order.steps() {
            let roles = [
                (Some(&step.canceller), "Someone else can cancel it, and take what you give"),
                (step.refund.as_ref(), "If it is not filled, what you give goes to"),
            ];
            let foreign = roles.into_iter().filter_map(|(who, title)| Some((who.filter(|who| !who.is_ours)?, title)));
            strangers.extend(foreign.map(|(who, title)| OrderRole { title: title.into(), party: party(who) }));
        }
        let is_ours = last.receiver.is_ours;
        let assurance = match (is_ours, last.pricing) {
            (true, Pricing::Minimum | Pricing::ProRata) if strangers.is_empty() => {
                Some("The proceeds come to you, and only you can cancel.".into())
            }
            _ => None,
        };
        Self {
            title: capitalised(&in_words(order)),
            gives: names.tokens.amounts(&order.gives),
            asks_title: asks_title(last).into(),
            asks: names.tokens.amounts(&last.asks),
            asks_in_words: asks_in_words(last),
            paid_to: party(&last.receiver).filter(|_| !is_ours),
            payouts: order.steps().flat_map(|step| &step.payouts).map(|each| PayoutSummary::of(each, names)).collect(),
            remarks: remarks(order),
            assurance,
            strangers,
        }
    }

    /// Those that are in view without unfolding anything.
    pub(super) fn parties(&self) -> impl Iterator<Item = &Party> {
        self.paid_to.iter().chain(self.strangers.iter().flat_map(|role| &role.party))
    }
}

impl PayoutSummary {
    fn of(OrderPayout { address, value, unnamed }: &OrderPayout, names: &Names) -> Self {
        Self {
            party: names.party(address),
            amounts: names.tokens.amounts_without_pictures(value),
            in_words: unnamed.iter().map(unnamed_ask).collect(),
        }
    }
}

/// For a headline: "swap on Minswap".
pub(super) fn in_words(order: &PlacedOrder) -> String {
    let verb = match order.kind {
        _ if order.pricing == Pricing::Donation => "donate to a pool",
        OrderKind::Swap => "swap",
        OrderKind::Deposit => "add funds to a pool",
        OrderKind::Withdraw => "take funds out of a pool",
        OrderKind::Listing => "list for sale",
        OrderKind::Offer => "make an offer",
    };
    let mut places: Vec<_> = order.steps().map(|step| step.protocol.name).collect();
    places.dedup();
    format!("{verb} on {}", places.join(", then on "))
}

fn asks_title(order: &PlacedOrder) -> &'static str {
    let has_minimum = !order.asks.is_zero() || !order.unnamed_asks.is_empty();
    match (order.receiver.is_ours, order.kind) {
        (false, _) => "Someone else gets",
        (_, OrderKind::Listing) => "You get, if it sells",
        (_, OrderKind::Offer) => "You get, if it is accepted",
        _ if has_minimum => "You get at least",
        _ => "You get",
    }
}

fn asks_in_words(order: &PlacedOrder) -> Vec<String> {
    if !order.asks.is_zero() || !order.unnamed_asks.is_empty() {
        return order.unnamed_asks.iter().map(unnamed_ask).collect();
    }
    vec![String::from(match (order.pricing, order.kind) {
        (Pricing::Donation, _) => "Nothing: the pool keeps it",
        (Pricing::ProRata, OrderKind::Withdraw) => "That share of the pool's funds",
        (Pricing::ProRata, _) => "A share of the pool, in proportion",
        (Pricing::Minimum, _) => "No amount is promised",
    })]
}

fn unnamed_ask(ask: &UnnamedAsk) -> String {
    let count = format_quantity(ask.quantity, 0);
    let plural = if ask.quantity == 1 { "" } else { "s" };
    match ask.asset {
        UnnamedAsset::OfPool => format!("{count} smallest unit{plural} of an asset that the order does not name"),
        UnnamedAsset::PoolShares => format!("{count} share{plural} of the pool"),
        UnnamedAsset::OfPolicy(policy) => format!("Any {count} token{plural} of the collection {policy}"),
    }
}

/// What the costs leave unsaid.
fn remarks(order: &PlacedOrder) -> Vec<String> {
    let fee_remark = |(position, step): (usize, &PlacedOrder)| {
        let most = format_ada(step.fee.most().unwrap_or(0));
        Some(match step.fee {
            Fee::None => return None,
            Fee::Unstated => {
                format!("{} takes a fee from what you give. The order does not say how much.", step.protocol.name)
            }
            _ if position > 0 => format!("The proceeds go into a further order, with a fee of up to {most} ADA."),
            _ if step.is_fee_from_proceeds => format!("A fee of up to {most} ADA is taken from what you get."),
            Fee::Between { least, most: greatest } if greatest > least => format!("The fee can grow to {most} ADA."),
            _ => return None,
        })
    };
    let tip = order.expiry.filter(|expiry| expiry.tip > 0).map(|expiry| {
        format!("If it expires, whoever returns your funds may keep up to {} ADA.", format_ada(expiry.tip))
    });
    order.steps().enumerate().filter_map(fee_remark).chain(tip).collect()
}
