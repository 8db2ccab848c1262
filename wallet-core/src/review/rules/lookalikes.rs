//! Addresses that are made to pass for others.

use std::cell::LazyCell;

use crate::ledger::Address;
use crate::review::evidence::Context;
use crate::review::finding::{Finding, Payment};
use crate::review::subject::Subject;

const CHECKSUM_LETTERS: usize = 6;

pub fn address(Subject { context, effect, .. }: &Subject) -> Option<Finding> {
    let Context { addresses, people, payees, .. } = context;
    let trusted: LazyCell<Vec<_>, _> = LazyCell::new(|| {
        let of_accounts = people.accounts.iter().flat_map(|account| &account.addresses);
        let of_contacts = people.contacts.iter().map(|contact| &contact.address);
        addresses.iter().chain(of_accounts).chain(of_contacts).chain(&payees.paid).map(with_text).collect()
    });
    // A signature that was never sent earns no trust, but the payment may lie beyond the history that was read.
    let signed_for: LazyCell<Vec<_>, _> = LazyCell::new(|| {
        payees.signed_for.iter().filter(|address| !payees.paid.contains(address)).map(with_text).collect()
    });
    let is_familiar = |address| payees.paid.contains(address) || people.account_at(address).is_some();
    effect.recipients.iter().filter(|to| !is_familiar(&to.address)).find_map(|to| {
        let is_contact = people.contact_at(&to.address).is_some();
        let original =
            imitated(&to.address, &trusted).or_else(|| imitated(&to.address, &signed_for).filter(|_| !is_contact))?;
        Some(Finding::LookalikeAddress {
            payment: Payment { value: to.value.clone(), address: to.address.clone() },
            original: original.clone(),
        })
    })
}

fn with_text(address: &Address) -> (&Address, String) {
    (address, address.to_string())
}

fn imitated<'a>(address: &Address, known: &[(&'a Address, String)]) -> Option<&'a Address> {
    let text = address.to_string();
    // With the same payment part, the same party gets the funds.
    let differs =
        |other: &Address| other != address && (other.payment().is_none() || other.payment() != address.payment());
    known.iter().find(|(other, other_text)| resembles(&text, other_text) && differs(other)).map(|(other, _)| *other)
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
