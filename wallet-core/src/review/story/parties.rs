//! What each other party gains or gives up, net of its own inputs. A pool's own money passing through is no payment.

use std::collections::BTreeMap;

use super::flows::Flows;
use crate::ledger::{Address, Credential, Value};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PartyChange {
    pub address: Address,
    pub flows: Flows,
}

/// In the order in which they were first named.
#[derive(Default)]
pub struct Parties {
    changes: Vec<PartyChange>,
    by_address: BTreeMap<Address, usize>,
}

impl Parties {
    /// Of one transaction. Every address that is paid is a party of its own, so that each is shown.
    pub fn add(&mut self, paid: &[(&Address, &Value)], put_in: &[(&Address, Value)]) {
        let mut nets: BTreeMap<&Address, Value> = BTreeMap::new();
        let mut by_payment: BTreeMap<Credential, &Address> = BTreeMap::new();
        for (address, value) in paid {
            self.at(address);
            *nets.entry(address).or_default() += value;
            if let Some(payment) = address.payment() {
                by_payment.entry(payment).or_insert(address);
            }
        }
        for (address, value) in put_in {
            // Whoever can spend from one address can spend from any other with the same payment part.
            let payment = address.payment().filter(|_| !nets.contains_key(address));
            let party = payment.map_or(*address, |payment| *by_payment.entry(payment).or_insert(address));
            *nets.entry(party).or_default() -= value;
        }
        for (address, net) in nets {
            if let Some(change) = self.at(address) {
                change.flows.add(&net);
            }
        }
    }

    fn at(&mut self, address: &Address) -> Option<&mut PartyChange> {
        let next = self.changes.len();
        let position = *self.by_address.entry(address.clone()).or_insert(next);
        if position == next {
            self.changes.push(PartyChange { address: address.clone(), flows: Flows::default() });
        }
        self.changes.get_mut(position)
    }

    pub fn list(&self) -> &[PartyChange] {
        &self.changes
    }
}
