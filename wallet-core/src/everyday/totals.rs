//! What several accounts hold together, and how often those out of view are read.

use std::collections::BTreeSet;

use crate::account::Urgency;
use crate::ledger::Address;

/// Between them, the accounts out of view are polled this often, however many they are.
const POLL_INTERVAL_MS: u64 = 10 * 60 * 1000;

pub struct AccountBalance {
    /// Two entries with the same one are the same account.
    pub main_address: Address,
    pub is_watch_only: bool,
    /// With its rewards. `None` if it was never read.
    pub lovelace: Option<i128>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Sum {
    pub accounts: usize,
    pub lovelace: i128,
    /// Some account in it was never read.
    pub is_partial: bool,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Totals {
    pub own: Sum,
    /// What is only watched may be someone else's.
    pub watched: Sum,
}

impl Totals {
    /// An account counts once, and as the user's own if any of its entries can sign.
    pub fn of(balances: &[AccountBalance]) -> Self {
        let mut in_order: Vec<_> = balances.iter().collect();
        in_order.sort_by_key(|balance| (balance.is_watch_only, balance.lovelace.is_none()));
        let (mut totals, mut counted) = (Self::default(), BTreeSet::new());
        for balance in in_order.into_iter().filter(|balance| counted.insert(&balance.main_address)) {
            let sum = if balance.is_watch_only { &mut totals.watched } else { &mut totals.own };
            sum.accounts += 1;
            sum.lovelace += balance.lovelace.unwrap_or(0);
            sum.is_partial |= balance.lovelace.is_none();
        }
        totals
    }
}

/// Whether to read one of so many accounts that are out of view. One that was never read has no age.
pub fn is_due_out_of_view(age_ms: Option<u64>, accounts: usize, urgency: Urgency) -> bool {
    urgency == Urgency::Urgent || age_ms.is_none_or(|age| age >= POLL_INTERVAL_MS.saturating_mul(accounts as u64))
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;
    use crate::ledger::{Credential, Hash};

    fn balance(key: u8, is_watch_only: bool, lovelace: Option<i128>) -> AccountBalance {
        let main_address = Address::new(0, Credential::Key(Hash::new([key; 28])), None);
        AccountBalance { main_address, is_watch_only, lovelace }
    }

    #[test]
    fn an_account_counts_once_and_what_is_only_watched_counts_apart() {
        let balances = [
            balance(1, true, Some(5)),
            balance(1, false, None),
            balance(1, false, Some(5)),
            balance(2, false, Some(30)),
            balance(3, true, Some(700)),
            balance(4, true, None),
        ];
        let Totals { own, watched } = Totals::of(&balances);
        assert_eq!(own, Sum { accounts: 2, lovelace: 35, is_partial: false });
        assert_eq!(watched, Sum { accounts: 2, lovelace: 700, is_partial: true });
    }

    #[test]
    fn more_accounts_cost_no_more_polls() {
        let is_due = |age_ms, accounts| is_due_out_of_view(age_ms, accounts, Urgency::Routine);
        assert!(is_due(None, 9) && is_due(Some(POLL_INTERVAL_MS), 1) && is_due(Some(9 * POLL_INTERVAL_MS), 9));
        assert!(!is_due(Some(8 * POLL_INTERVAL_MS), 9));
        assert!(is_due_out_of_view(Some(0), 9, Urgency::Urgent));
    }
}
