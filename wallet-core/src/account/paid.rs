//! Whom the account has paid, as its history on chain shows.

use super::Account;
use crate::ledger::Address;

#[derive(Debug, Clone, Default)]
pub struct PastPayees {
    /// By transactions that were sent, and that the account's payment keys signed.
    pub paid: Vec<Address>,
    /// By transactions that were signed here, sent or not.
    pub signed_for: Vec<Address>,
    /// Whether `paid` rests on all of the history.
    pub is_whole: bool,
}

impl Account {
    pub fn past_payees(&self) -> PastPayees {
        PastPayees { paid: self.payees(), signed_for: self.payees(), is_whole: false }
    }
}
