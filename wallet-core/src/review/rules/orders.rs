//! Orders that the user funds: whom they pay, and on what terms.

use crate::ledger::{Output, Value};
use crate::review::finding::Finding;
use crate::review::order_flaws::{FlawedOrders, LEAST_PRICE, OrderFinding, USUAL_PAYOUTS_PERCENT, USUAL_SPARE, flaws};
use crate::review::subject::Subject;
use crate::review::warning::WarningCode;

pub fn pays_stranger(subject: &Subject) -> Option<Finding> {
    with_code(subject, WarningCode::OrderPaysStranger).or_else(|| diverted_refund(subject))
}

pub fn no_minimum(subject: &Subject) -> Option<Finding> {
    with_code(subject, WarningCode::OrderNoMinimum)
}

pub fn donation(subject: &Subject) -> Option<Finding> {
    with_code(subject, WarningCode::OrderDonation)
}

pub fn high_fee(subject: &Subject) -> Option<Finding> {
    with_code(subject, WarningCode::OrderHighFee)
}

fn with_code(subject: &Subject, code: WarningCode) -> Option<Finding> {
    let mut found: Option<FlawedOrders> = None;
    for order in subject.orders.iter().filter(|order| order.is_funded_by_us) {
        let Some(flaw) = flaws(order).find(|flaw| flaw.code_and_severity().0 == code) else { continue };
        let first =
            FlawedOrders { flaw, kind: order.kind, venue: order.protocol.name, count: 0, locked: Value::default() };
        let finding = found.get_or_insert(first);
        finding.count += 1;
        finding.locked += subject.body.outputs.get(order.output)?.value();
    }
    found.map(OrderFinding::Flawed).map(Finding::Order)
}

/// A cancellation may send the funds anywhere. They are in no balance, so `net` shows no loss.
fn diverted_refund(subject: &Subject) -> Option<Finding> {
    let Subject { released, perhaps_released, effect, .. } = subject;
    let finding = |is_known_ours| move |value| Finding::Order(OrderFinding::DivertedRefund { value, is_known_ours });
    diverted(subject, released, USUAL_SPARE).map(finding(true)).or_else(|| {
        // If the user gives a token, the order may be another's offer for it, which also pays royalties.
        let gives_a_token = !effect.net.losses().is_ada_only();
        let royalties = if gives_a_token { perhaps_released.lovelace * USUAL_PAYOUTS_PERCENT / 100 } else { 0 };
        diverted(subject, &[released, perhaps_released].into_iter().sum(), USUAL_SPARE.max(royalties))
            .map(finding(false))
    })
}

/// What of `released` goes neither to the user, nor to the fee, nor into a new order.
fn diverted(Subject { body, effect, orders, .. }: &Subject, released: &Value, tolerated: i128) -> Option<Value> {
    let mut missing = released.clone();
    missing -= &effect.net_with_deposits();
    missing -= &orders.iter().filter_map(|order| body.outputs.get(order.output)).map(Output::value).sum();
    missing.lovelace -= i128::from(body.fee);
    let kinds_missing = released.assets().filter(|(token, _)| missing.quantity_of(token) > 0).count();
    // Accepting an offer for a listed token cancels the listing.
    let is_sale = -missing.lovelace >= LEAST_PRICE * kinds_missing as i128;

    let mut diverted = Value::from_lovelace(missing.lovelace.min(released.lovelace).max(0));
    for (token, held) in released.assets().filter(|_| !is_sale) {
        diverted.add_asset(*token, missing.quantity_of(token).min(held).max(0));
    }
    (diverted.lovelace > tolerated || !diverted.is_ada_only()).then_some(diverted)
}
