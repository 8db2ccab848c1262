//! What an account tells of its journal.

use super::entry::{Entry, Fate, Try};
use crate::account::Account;
use crate::chain::ChainError;
use crate::ledger::{Transaction, TxId};

impl Account {
    /// The journal, the oldest first, and how many of its records cannot be read.
    pub async fn journal(&self) -> Result<(Vec<Entry>, usize), ChainError> {
        self.restore().await?;
        let journal = self.journal.borrow();
        Ok((journal.entries().cloned().collect(), journal.unreadable))
    }

    /// Those that are being sent at this moment are left out.
    pub fn count_entries(&self, is_counted: impl Fn(&Entry) -> bool) -> usize {
        let journal = self.journal.borrow();
        journal.entries().filter(|entry| is_counted(entry) && !journal.sending.contains(&entry.id())).count()
    }

    pub fn journal_entry(&self, id: TxId) -> Option<Entry> {
        self.journal.borrow().get(id).cloned()
    }

    /// Those whose senders were not told that they went, and that have not failed.
    pub fn doubted_entries(&self) -> Vec<Entry> {
        let journal = self.journal.borrow();
        let is_doubted = |entry: &&Entry| {
            entry.was_in_doubt && !matches!(entry.fate, Fate::Failed { .. }) && !journal.sending.contains(&entry.id())
        };
        journal.entries().filter(is_doubted).cloned().collect()
    }

    /// What counts as if it were on chain, parents first.
    pub fn pending_transactions(&self) -> Vec<Transaction> {
        let journal = self.journal.borrow();
        let pending = self
            .read_state(|state| journal.counting(state).into_iter().map(|entry| entry.transaction.clone()).collect());
        pending.unwrap_or_default()
    }

    pub fn is_pending(&self, id: TxId) -> bool {
        self.journal.borrow().get(id).is_some_and(|entry| entry.fate == Fate::Waiting)
    }

    /// Takes a transaction out of the journal.
    pub async fn dismiss(&self, id: TxId) -> Result<(), ChainError> {
        self.restore().await?;
        if self.journal_entry(id).is_some_and(|entry| !entry.can_be_dismissed(self.parent.is_some())) {
            return Err(ChainError::Other("Only a transaction that has failed can be removed from the list.".into()));
        }
        self.journal.borrow_mut().remove(id);
        self.save_journal().await;
        Ok(())
    }

    /// Now, by our clock and by the last tip.
    pub(in crate::account) fn this_try(&self) -> Try {
        let tip = self.tip();
        Try {
            at_ms: self.clock.now_ms(),
            slot: tip.as_ref().map(|tip| tip.slot),
            height: tip.map(|tip| tip.height),
            count: 0,
        }
    }
}
