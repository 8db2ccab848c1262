//! Asks about the transactions that the account's own reading cannot explain, and sends dropped ones again.

use std::collections::BTreeSet;

use super::entry::{Cause, Fate, Try};
use crate::account::Account;
use crate::chain::{ChainIndex, LAG_BLOCKS, SubmitError};
use crate::ledger::{OutputRef, TxId};

impl Account {
    /// A failure here fails no read: a transaction whose inputs are gone has stopped counting already.
    pub(in crate::account) async fn tend_journal(&self, index: &dyn ChainIndex) {
        let (Some(tip), now) = (self.tip(), self.this_try()) else { return };
        let settle = || self.read_state(|state| self.journal.borrow_mut().settle(state, now.at_ms)).unwrap_or_default();
        let mut doubtful = settle();

        let is_held = |input: &OutputRef| self.read_state(|state| state.outputs().holds(input)) == Some(true);
        let looks = self.journal.borrow_mut().next_to_look_at(tip.height, is_held);
        let inputs: Vec<OutputRef> = looks.iter().flat_map(|(_, inputs)| inputs.clone()).collect();
        let spent = index.spent(&inputs).await.unwrap_or_default();
        let with_input_spent = looks.into_iter().filter(|(_, inputs)| inputs.iter().any(|input| spent.contains(input)));
        doubtful.extend(
            with_input_spent.map(|(id, _)| (id, Fate::Lapsed { cause: Cause::OtherPartyLeft, slot: tip.slot })),
        );

        if !doubtful.is_empty() {
            let ids: Vec<TxId> = doubtful.iter().map(|(id, _)| *id).collect::<BTreeSet<_>>().into_iter().collect();
            let Ok(confirmed) = index.confirmed(&ids).await else { return };
            for (id, fate) in doubtful {
                let on_chain = Fate::Confirmed { height: tip.height, at_ms: now.at_ms, is_followed: false };
                let is_unread = confirmed.contains(&id) && self.still_holds_input_of(id);
                match is_unread {
                    // The reading will show it. If it does not, the backend left it out.
                    true => self.list_again_from(tip.height + LAG_BLOCKS),
                    false => {
                        self.journal.borrow_mut().set_fate(id, if confirmed.contains(&id) { on_chain } else { fate })
                    }
                }
            }
            // Their children share their fates.
            settle();
        }
        self.resend_dropped(index, now).await;
    }

    fn still_holds_input_of(&self, id: TxId) -> bool {
        let journal = self.journal.borrow();
        let holds = |input| self.read_state(|state| state.outputs().holds(input)) == Some(true);
        journal.get(id).is_some_and(|entry| entry.watched.iter().any(holds))
    }

    async fn resend_dropped(&self, index: &dyn ChainIndex, now: Try) {
        let mut just_sent = BTreeSet::new();
        loop {
            let Some(entry) = self.journal.borrow().next_to_resend(&now, &just_sent) else { return };
            let (id, outcome) = (entry.id(), self.backend.submit(&entry.transaction).await);
            self.journal.borrow_mut().note_resent(id, now, outcome.is_ok());
            match outcome {
                Ok(()) => {
                    self.journal.borrow_mut().accept(id);
                    just_sent.insert(id);
                }
                Err(SubmitError::Duplicate) => self.journal.borrow_mut().accept(id),
                Err(error) if entry.last_try.count > 0 => self.explain_refusal(index, id, error, now).await,
                Err(_) => {}
            }
        }
    }

    /// For one that has been refused more than once.
    async fn explain_refusal(&self, index: &dyn ChainIndex, id: TxId, error: SubmitError, now: Try) {
        let Ok(confirmed) = index.confirmed(&[id]).await else { return };
        if confirmed.contains(&id) {
            let on_chain = Fate::Confirmed { height: now.height.unwrap_or(0), at_ms: now.at_ms, is_followed: false };
            self.journal.borrow_mut().set_fate(id, on_chain);
            // The polls have had time to show it, so the backend left it out.
            if self.still_holds_input_of(id) {
                self.list_again_from(0);
            }
        } else if matches!(error, SubmitError::Rejected(_)) && error.contested_reason().is_none() {
            let cause = Cause::NotAccepted { reason: error.to_string(), was_judged: true };
            self.journal.borrow_mut().set_fate(id, Fate::Lapsed { cause, slot: now.slot.unwrap_or(0) });
        }
    }
}
