//! What each other party gains or gives up, net of its own inputs. A pool's own money passing through is no payment.

use std::collections::BTreeMap;

use crate::ledger::{Address, Credential, Value};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PartyChange {
    pub address: Address,
    pub net: Value,
}

/// In the order in which they were first named.
#[derive(Default)]
pub struct Parties {
    changes: Vec<PartyChange>,
    by_address: BTreeMap<Vec<u8>, usize>,
    by_payment: BTreeMap<Credential, usize>,
}

impl Parties {
    /// Every address that is paid is a party of its own, so that each is shown.
    pub fn add(&mut self, address: &Address, value: &Value) {
        if let Some(change) = self.at(address) {
            change.net += value;
        }
    }

    /// Whoever can spend from one address can spend from any other with the same payment part.
    pub fn take(&mut self, address: &Address, value: &Value) {
        let same_payment = address.payment().and_then(|payment| self.by_payment.get(&payment));
        let change = match self.by_address.get(address.as_bytes()).or(same_payment) {
            Some(position) => self.changes.get_mut(*position),
            None => self.at(address),
        };
        if let Some(change) = change {
            change.net -= value;
        }
    }

    fn at(&mut self, address: &Address) -> Option<&mut PartyChange> {
        let next = self.changes.len();
        let position = *self.by_address.entry(address.as_bytes().to_vec()).or_insert(next);
        if position == next {
            self.changes.push(PartyChange { address: address.clone(), net: Value::default() });
            if let Some(payment) = address.payment() {
                self.by_payment.entry(payment).or_insert(next);
            }
        }
        self.changes.get_mut(position)
    }

    pub fn list(&self) -> &[PartyChange] {
        &self.changes
    }
}
