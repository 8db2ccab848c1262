//! What can be wrong with an order. docs/orders.md gives the thresholds.

use super::orders::{OrderParty, PlacedOrder};
use super::warning::{Severity, WarningCode};
use crate::ledger::{Address, Value};
use crate::orders::{OrderKind, Pricing};

const ADA: i128 = 1_000_000;
/// Twice the highest that is usual.
pub const USUAL_FEE: i128 = 5 * ADA;
/// What an order of tokens may carry for a fee and a deposit that it does not state.
pub const USUAL_SPARE: i128 = 5 * ADA;
/// Royalties and the market's fee are each about 1 ADA at the least, and together rarely above 15%.
const USUAL_PAYOUTS: i128 = 3 * ADA;
pub const USUAL_PAYOUTS_PERCENT: i128 = 25;
/// The least that counts as asking for ADA, in a trade and in a sale.
const LEAST_PROCEEDS: i128 = ADA / 100;
pub const LEAST_PRICE: i128 = 2 * ADA;
/// For one smallest unit of a token.
const HIGHEST_UNIT_PRICE: i128 = 100 * ADA;

#[derive(Debug, Clone)]
pub enum Flaw {
    /// Each part that is not the user's, with its address if it has one.
    Strangers(Vec<(Part, Option<Address>)>),
    NoMinimum,
    TokenMinimum(Value),
    /// It holds more than its kind of order can trade, so no minimum covers all of it.
    Surplus,
    Donation,
    HighFee(i128),
    HighPayouts {
        to_others: i128,
        price: i128,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Proceeds,
    /// Most of a sale's price, or some of what an offer buys.
    Payout,
    Refund,
    Cancelling,
}

#[derive(Debug)]
pub enum OrderFinding {
    Flawed(FlawedOrders),
    /// What the user's cancelled orders held, and does not come back.
    DivertedRefund {
        value: Value,
        is_known_ours: bool,
    },
}

impl OrderFinding {
    pub fn code_and_severity(&self) -> (WarningCode, Severity) {
        match self {
            Self::Flawed(orders) => orders.flaw.code_and_severity(),
            Self::DivertedRefund { .. } => (WarningCode::OrderPaysStranger, Severity::Danger),
        }
    }
}

/// The orders that share a code. The kind, the venue and the flaw are the first one's.
#[derive(Debug)]
pub struct FlawedOrders {
    pub flaw: Flaw,
    pub kind: OrderKind,
    pub venue: &'static str,
    pub count: usize,
    /// All that is in them.
    pub locked: Value,
}

impl Flaw {
    pub fn code_and_severity(&self) -> (WarningCode, Severity) {
        match self {
            Self::Strangers(_) => (WarningCode::OrderPaysStranger, Severity::Danger),
            Self::NoMinimum | Self::TokenMinimum(_) | Self::Surplus => (WarningCode::OrderNoMinimum, Severity::Caution),
            Self::Donation => (WarningCode::OrderDonation, Severity::Caution),
            Self::HighFee(_) | Self::HighPayouts { .. } => (WarningCode::OrderHighFee, Severity::Caution),
        }
    }
}

/// Those of the order, and of the orders that it pays into.
pub fn flaws(order: &PlacedOrder) -> impl Iterator<Item = Flaw> {
    order.steps().flat_map(|step| [strangers(step), weak_terms(step), high_cost(step)]).flatten()
}

/// What of an order's funds is still the user's: none if it pays a stranger, or promises nothing for some of them.
///
/// A very low minimum does not count against a trade. Real ones have it, and a thief could as well ask for much of a
/// worthless token. But an NFT trades at no pool, so only a price in ADA pays for it.
pub fn kept(order: &PlacedOrder) -> Value {
    let is_forfeit = |step: &PlacedOrder| {
        let has_no_floor = match weak_terms(step) {
            Some(Flaw::TokenMinimum(_)) => step.kind == OrderKind::Listing || has_surplus(step),
            other => other.is_some(),
        };
        has_no_floor || strangers(step).is_some()
    };
    if order.steps().any(is_forfeit) {
        return Value::default();
    }
    let mut kept = order.gives.clone();
    let set_aside = order.fee.stated().filter(|_| !order.is_fee_from_proceeds).unwrap_or(0);
    let further_fees = (order.steps().filter_map(outsize_fee).sum::<i128>() - set_aside).max(0);
    kept.lovelace = (kept.lovelace + order.deposit - further_fees).max(0);
    let nfts: Vec<_> = order.gives.assets().filter(|(_, quantity)| *quantity == 1).collect();
    if order.asks.lovelace < LEAST_PRICE * nfts.len() as i128 {
        nfts.into_iter().for_each(|(nft, _)| kept.add_asset(*nft, -1));
    }
    kept
}

/// The most that it can cost in fees, or as a tip, if that is outsize.
fn outsize_fee(order: &PlacedOrder) -> Option<i128> {
    order.fee.most().max(order.expiry.map(|expiry| expiry.tip)).filter(|fee| *fee > USUAL_FEE)
}

fn strangers(order: &PlacedOrder) -> Option<Flaw> {
    let foreign = |part, party: &OrderParty| (!party.is_ours).then(|| (part, party.address.clone()));
    let parts = [
        // A following order answers for itself.
        foreign(Part::Proceeds, &order.receiver).filter(|_| order.next.is_none()),
        diverted_payout(order).filter(|_| order.receiver.is_ours).map(|address| (Part::Payout, Some(address.clone()))),
        order.refund.as_ref().and_then(|refund| foreign(Part::Refund, refund)),
        foreign(Part::Cancelling, &order.canceller),
    ];
    let parts: Vec<_> = parts.into_iter().flatten().collect();
    (!parts.is_empty()).then_some(Flaw::Strangers(parts))
}

/// Others are paid in every sale. But not in tokens, and not more than the seller, however that is split.
fn diverted_payout(order: &PlacedOrder) -> Option<&Address> {
    let in_tokens = order.payouts.iter().find(|payout| !payout.value.is_ada_only() || !payout.unnamed.is_empty());
    let largest = order.payouts.iter().max_by_key(|payout| payout.value.lovelace);
    let takes_most = paid_to_others(order) > order.asks.lovelace.max(USUAL_PAYOUTS);
    in_tokens.or(largest.filter(|_| takes_most)).map(|payout| &payout.address)
}

/// An offer's payouts cost its maker nothing more.
fn paid_to_others(order: &PlacedOrder) -> i128 {
    order.payouts.iter().filter(|_| order.kind == OrderKind::Listing).map(|payout| payout.value.lovelace).sum()
}

fn weak_terms(order: &PlacedOrder) -> Option<Flaw> {
    match order.pricing {
        Pricing::Donation => Some(Flaw::Donation),
        Pricing::Minimum if order.asks.is_zero() && order.unnamed_asks.is_empty() => Some(Flaw::NoMinimum),
        Pricing::Minimum if !asks_something(order) => Some(Flaw::TokenMinimum(order.asks.clone())),
        _ => has_surplus(order).then_some(Flaw::Surplus),
    }
}

/// Loupe knows no prices, so this finds only a minimum that is as good as none.
fn asks_something(order: &PlacedOrder) -> bool {
    let fee = order.fee.stated().filter(|_| order.is_fee_from_proceeds).unwrap_or(0);
    let named = order.asks.assets().map(|(_, quantity)| quantity);
    let mut quantities = named.chain(order.unnamed_asks.iter().map(|ask| ask.quantity));
    match order.kind {
        OrderKind::Offer => true,
        OrderKind::Listing => order.asks.lovelace >= LEAST_PRICE * order.gives.assets().count().max(1) as i128,
        OrderKind::Swap | OrderKind::Deposit | OrderKind::Withdraw => {
            order.asks.lovelace - fee >= LEAST_PROCEEDS
                || quantities.any(|quantity| quantity > 1 && order.gives.lovelace / quantity <= HIGHEST_UNIT_PRICE)
        }
    }
}

fn has_surplus(PlacedOrder { kind, gives, asks, .. }: &PlacedOrder) -> bool {
    let tokens = gives.assets().count();
    let has_spare_ada = gives.lovelace > USUAL_SPARE + asks.lovelace;
    let asks_for_less_of_it = gives.assets().any(|(token, given)| (1..given).contains(&asks.quantity_of(token)));
    asks_for_less_of_it
        || match kind {
            OrderKind::Swap => tokens > 1 || has_spare_ada && (tokens == 1 || asks.lovelace > 0),
            OrderKind::Deposit => tokens > 2 || has_spare_ada && tokens == 2,
            OrderKind::Withdraw => tokens > 1 || has_spare_ada,
            OrderKind::Listing => has_spare_ada,
            OrderKind::Offer => tokens > 0,
        }
}

fn high_cost(order: &PlacedOrder) -> Option<Flaw> {
    let to_others = paid_to_others(order);
    let price = to_others + order.asks.lovelace;
    let are_payouts_high = to_others > USUAL_PAYOUTS && to_others * 100 > price * USUAL_PAYOUTS_PERCENT;
    outsize_fee(order).map(Flaw::HighFee).or(are_payouts_high.then_some(Flaw::HighPayouts { to_others, price }))
}
