//! Orders that the user funds: whom they pay, and on what terms.

use crate::ledger::Value;
use crate::review::finding::Finding;
use crate::review::order_flaws::{OrderFinding, flaws};
use crate::review::subject::Subject;
use crate::review::warning::WarningCode;

pub fn pays_stranger(subject: &Subject) -> Option<Finding> {
    with_code(subject, WarningCode::OrderPaysStranger)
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
    let mut found: Option<OrderFinding> = None;
    for order in subject.orders.iter().filter(|order| order.is_funded_by_us) {
        let Some(flaw) = flaws(order).find(|flaw| flaw.code_and_severity().0 == code) else { continue };
        let first =
            OrderFinding { flaw, kind: order.kind, venue: order.protocol.name, count: 0, locked: Value::default() };
        let finding = found.get_or_insert(first);
        finding.count += 1;
        finding.locked += subject.body.outputs.get(order.output)?.value();
    }
    found.map(Finding::Order)
}
