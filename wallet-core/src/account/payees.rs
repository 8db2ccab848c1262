//! The addresses that an account has paid, so that an imitation of one stands out.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::{Account, Record};
use crate::ledger::{Address, Transaction};

const PAYEES_KEPT: usize = 1000;

/// The latest first.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Payees(VecDeque<Address>);

impl Account {
    /// As far as this wallet has signed for them. The chain's history is not read.
    pub fn payees(&self) -> Vec<Address> {
        self.payees.borrow().0.iter().cloned().collect()
    }

    /// Call it only for a transaction that one of our payment keys signs: anyone can ask for a signature that pays nothing.
    pub async fn remember_payees(&self, tx: &Transaction) {
        let is_new = |address: &&Address| {
            self.keyring().spender_of(address).is_none() && !self.payees.borrow().0.contains(address)
        };
        let mut has_changed = false;
        for address in tx.body().outputs.iter().map(|output| output.address()).filter(is_new) {
            let payees = &mut self.payees.borrow_mut().0;
            payees.push_front(address.clone());
            payees.truncate(PAYEES_KEPT);
            has_changed = true;
        }
        if let Some(store) = self.store.as_ref().filter(|_| has_changed) {
            let text = serde_json::to_string(&*self.payees.borrow()).ok();
            _ = store.save(Record::Payees, text).await;
        }
    }
}
