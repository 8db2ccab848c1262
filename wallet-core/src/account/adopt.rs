//! Takes over the records that the same account kept under another id, before a password was forgotten.

use std::rc::Rc;

use super::{Account, AccountSetup, Entry, Fate, Store};
use crate::chain::ChainError;

impl Account {
    /// Says whether all that `former` has is now stored here too. Doing it again changes nothing.
    pub async fn adopt_records(&self, former: Rc<dyn Store>) -> Result<bool, ChainError> {
        let keyring = self.keyring().clone();
        let former = Self::new(AccountSetup {
            keyring,
            expected_network: self.expected_network,
            backend: self.backend.clone(),
            clock: self.clock.clone(),
            store: Some(former),
            saves_quota: self.saves_quota,
            parent: self.parent.clone(),
        });
        let (earlier, unreadable) = former.journal().await?;
        self.restore().await?;
        self.put_first(earlier);
        self.payees.borrow_mut().add_earlier(former.payees.take());
        Ok(self.save_journal_from_the_end().await && self.save_payees().await && unreadable == 0)
    }

    /// So that a stop halfway leaves no adopted entry standing after one of our own.
    async fn save_journal_from_the_end(&self) -> bool {
        let ids: Vec<_> = self.journal.borrow().entries().rev().map(Entry::id).collect();
        for id in ids {
            if self.save_entry(id).await.is_err() {
                return false;
            }
        }
        self.forget_holdings();
        true
    }

    /// The user could not see these, and may have paid again. One that is in doubt, and stands before such a
    /// payment, is never sent again.
    fn put_first(&self, mut earlier: Vec<Entry>) {
        let mut journal = self.journal.borrow_mut();
        earlier.retain(|entry| journal.get(entry.id()).is_none());
        if earlier.is_empty() {
            return;
        }
        for entry in earlier.iter_mut().filter(|entry| entry.fate == Fate::Waiting) {
            (entry.fate, entry.was_in_doubt) = (Fate::InDoubt, true);
        }
        let own: Vec<Entry> = journal.entries().cloned().collect();
        earlier.into_iter().chain(own).for_each(|entry| journal.add(entry));
    }
}
