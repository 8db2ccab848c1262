//! The addresses that an account has signed a payment to, so that an imitation of one stands out.

use std::collections::VecDeque;

use serde_json::value::{RawValue, to_raw_value};

use super::{Account, Record};
use crate::ledger::{Address, Transaction};

const PAYEES_KEPT: usize = 1000;

#[derive(Debug, Default)]
pub(super) struct Payees {
    /// The latest first.
    addresses: VecDeque<Address>,
    /// Stored entries that this version cannot read. They are written back as they are.
    unreadable: Vec<Box<RawValue>>,
}

impl Payees {
    /// A text that is no list at all is kept as one entry.
    pub(super) fn read(text: &str) -> Self {
        let Ok(entries) = serde_json::from_str::<Vec<Box<RawValue>>>(text) else {
            return Self { unreadable: Vec::from_iter(to_raw_value(&[text]).ok()), ..Self::default() };
        };
        let mut payees = Self::default();
        for entry in entries {
            match serde_json::from_str(entry.get()) {
                Ok(address) => payees.addresses.push_back(address),
                Err(_) => payees.unreadable.push(entry),
            }
        }
        payees
    }

    fn to_text(&self) -> String {
        let addresses = self.addresses.iter().map(|address| format!("\"{}\"", address.to_hex()));
        let entries: Vec<String> = addresses.chain(self.unreadable.iter().map(|entry| entry.get().into())).collect();
        format!("[{}]", entries.join(","))
    }

    /// Says whether it was new.
    fn add(&mut self, address: &Address) -> bool {
        let is_new = !self.addresses.contains(address);
        if is_new {
            self.addresses.push_front(address.clone());
            self.addresses.truncate(PAYEES_KEPT);
        }
        is_new
    }

    pub(super) fn add_earlier(&mut self, earlier: Self) {
        for address in earlier.addresses {
            if self.addresses.len() < PAYEES_KEPT && !self.addresses.contains(&address) {
                self.addresses.push_back(address);
            }
        }
        for entry in earlier.unreadable {
            if self.unreadable.iter().all(|own| own.get() != entry.get()) {
                self.unreadable.push(entry);
            }
        }
    }
}

impl Account {
    pub(super) fn payees(&self) -> Vec<Address> {
        self.payees.borrow().addresses.iter().cloned().collect()
    }

    pub fn count_unreadable_payees(&self) -> usize {
        self.payees.borrow().unreadable.len()
    }

    /// Call it only for a transaction that one of our payment keys signs: anyone can ask for a signature that pays nothing.
    pub async fn remember_payees(&self, tx: &Transaction) {
        // A list that has not been read must not be written over.
        if self.restore().await.is_err() {
            return;
        }
        let mut has_changed = false;
        for address in tx.body().outputs.iter().map(|output| output.address()) {
            has_changed |= self.keyring().spender_of(address).is_none() && self.payees.borrow_mut().add(address);
        }
        if has_changed {
            self.save_payees().await;
        }
    }

    /// Says whether they are stored.
    pub(super) async fn save_payees(&self) -> bool {
        let Some(store) = &self.store else { return true };
        let text = self.payees.borrow().to_text();
        store.save(Record::Payees, Some(text)).await.is_ok()
    }
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn any_address_that_is_written_is_read_back(all in vec(vec(any::<u8>(), 0..70), 0..8)) {
            let mut payees = Payees::default();
            for bytes in all.iter().chain([&vec![0]]) {
                payees.add(&Address::from_bytes(bytes));
            }
            let read = Payees::read(&payees.to_text());
            prop_assert_eq!(read.addresses, payees.addresses);
            prop_assert!(read.unreadable.is_empty());
        }
    }

    #[test]
    fn an_unreadable_entry_is_kept_beside_the_others() {
        let mut payees = Payees::read(r#"["00", {"a": 1e999}, "zz", "61"]"#);
        assert_eq!(payees.addresses, [[0], [0x61]].map(|bytes| Address::from_bytes(&bytes)));
        payees.add(&Address::from_bytes(&[7]));
        assert_eq!(payees.to_text(), r#"["07","00","61",{"a": 1e999},"zz"]"#);
    }

    #[test]
    fn a_text_that_is_no_list_is_kept_whole() {
        let text = Payees::read(r#"["00", "6"#).to_text();
        assert_eq!(text, r#"[["[\"00\", \"6"]]"#);
        assert_eq!(Payees::read(&text).to_text(), text);
    }

    #[test]
    fn earlier_payees_go_behind_once() {
        let mut payees = Payees::read(r#"["01","02",5]"#);
        for _ in 0..2 {
            payees.add_earlier(Payees::read(r#"["02","03",5,6]"#));
        }
        assert_eq!(payees.to_text(), r#"["01","02","03",5,6]"#);
    }
}
