//! The fees and deposits that stand between what is given and what leaves.

use serde::Serialize;

use crate::ledger::format_ada;
use crate::orders::Fee;
use crate::review::orders::PlacedOrder;
use crate::review::story::Story;

const DEPOSIT: &str = "Deposit, comes back";
const FOREIGN_DEPOSIT: &str = "Deposit, goes to someone else";

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Cost {
    pub label: String,
    pub ada: String,
}

/// Those of one name are summed.
pub(super) fn costs(Story { orders, costs, .. }: &Story) -> Vec<Cost> {
    let of_orders = orders.iter().filter_map(locked_fee).chain(orders.iter().map(deposit));
    let of_ledger = [
        (DEPOSIT, costs.own_deposit),
        (FOREIGN_DEPOSIT, costs.foreign_deposit),
        ("Donation to the Cardano treasury", costs.donation),
        ("Network fee", costs.fee),
        ("Network fee, any part of yours is counted above", costs.shared_fee),
        ("Network fee, paid by someone else", costs.others_fee),
    ];
    let mut sums: Vec<(&str, i128)> = Vec::new();
    for (label, lovelace) in of_orders.chain(of_ledger).filter(|(_, lovelace)| *lovelace != 0) {
        match sums.iter_mut().find(|(known, _)| *known == label) {
            Some((_, sum)) => *sum += lovelace,
            None => sums.push((label, lovelace)),
        }
    }
    sums.into_iter().map(|(label, lovelace)| Cost { label: label.into(), ada: format_ada(lovelace) }).collect()
}

/// It goes with the proceeds.
fn deposit(order: &PlacedOrder) -> (&'static str, i128) {
    (if order.receiver.is_ours { DEPOSIT } else { FOREIGN_DEPOSIT }, order.deposit)
}

fn locked_fee(order: &PlacedOrder) -> Option<(&'static str, i128)> {
    let label = match order.fee {
        Fee::AtMost(_) => "Exchange's fee, at most",
        Fee::Between { .. } => "Exchange's fee, at least",
        Fee::WithDeposit(_) => "Exchange's fee, with a deposit that comes back",
        Fee::Exactly(_) | Fee::None | Fee::Unstated => "Exchange's fee",
    };
    Some((label, order.fee.stated().filter(|_| !order.is_fee_from_proceeds)?))
}
