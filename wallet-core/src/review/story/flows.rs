//! Gains and losses over several transactions, kept apart: one that gains need never be submitted.

use crate::ledger::Value;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Flows {
    pub gains: Value,
    pub losses: Value,
}

impl Flows {
    /// `net` is that of one transaction.
    pub fn add(&mut self, net: &Value) {
        self.gains += &net.gains();
        self.losses += &net.losses();
    }

    pub fn is_zero(&self) -> bool {
        self.gains.is_zero() && self.losses.is_zero()
    }
}
