//! Addresses that are made to pass for others.

use std::cell::LazyCell;

use crate::ledger::Address;
use crate::review::finding::{Finding, Payment};
use crate::review::subject::Subject;

const CHECKSUM_LETTERS: usize = 6;

pub fn address(Subject { context, effect, .. }: &Subject) -> Option<Finding> {
    let known: LazyCell<Vec<(&Address, String)>, _> = LazyCell::new(|| {
        context.addresses.iter().chain(&context.payees.paid).map(|address| (address, address.to_string())).collect()
    });
    effect.recipients.iter().filter(|to| !context.payees.paid.contains(&to.address)).find_map(|to| {
        let text = to.address.to_string();
        // With the same payment part, the same party gets the funds.
        let differs = |other: &Address| other.payment().is_none() || other.payment() != to.address.payment();
        let (original, _) = known
            .iter()
            .find(|(other, other_text)| differs(other) && *other_text != text && resembles(&text, other_text))?;
        Some(Finding::LookalikeAddress {
            payment: Payment { value: to.value.clone(), address: to.address.clone() },
            original: (*original).clone(),
            is_ours: context.addresses.contains(original),
        })
    })
}

/// The letters after the prefix are compared. The first of them is the same in most addresses.
fn resembles(text: &str, other: &str) -> bool {
    let prefix =
        if text.starts_with("addr") { text.find('1').map_or(0, |position| position + 1) } else { "DdzFFzCqr".len() };
    let start = text.bytes().zip(other.bytes()).take_while(|(a, b)| a == b).count().saturating_sub(prefix);
    let end = |skipped| text.bytes().rev().zip(other.bytes().rev()).skip(skipped).take_while(|(a, b)| a == b).count();
    // One wallet's addresses all end alike before the checksum, so there more of the start must agree.
    start >= 3 && end(0) >= 3 && start + end(0) >= 7 || start >= 8 && end(CHECKSUM_LETTERS) >= 4
}
