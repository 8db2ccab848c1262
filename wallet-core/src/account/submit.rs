//! Sends a transaction, once the journal holds it.

use std::rc::Rc;

use futures_util::future::join;

use super::{Account, Cause, Entry, Fate, Kind, Urgency};
use crate::chain::{ChainError, HeadStatus, Hydra, SubmitError};
use crate::ledger::{Certificate, OutputRef, Transaction, TxId, Utxo};

/// About a minute in all, which is three blocks.
const LOOK_UP_WAITS_MS: [u64; 7] = [0, 1000, 2000, 4000, 8000, 15_000, 30_000];
/// A site could submit any number that no node takes.
const UNACCEPTED_KEPT: usize = 20;

impl Account {
    /// `may_be_repeat` is for a call that was cut off before, and so may have been carried out.
    pub async fn submit(&self, tx: &Transaction, may_be_repeat: bool) -> Result<TxId, SubmitError> {
        self.send(tx, Kind::Own, may_be_repeat).await
    }

    /// Takes the transaction's outputs out of the head that this account is in.
    pub async fn decommit(&self, tx: &Transaction, may_be_repeat: bool) -> Result<TxId, SubmitError> {
        self.send(tx, Kind::Decommit, may_be_repeat).await
    }

    pub fn is_submitting(&self) -> bool {
        !self.submissions.borrow().is_empty()
    }

    /// Calls for the same transaction take turns, or the later one's answer would overwrite the earlier one's.
    async fn send(&self, tx: &Transaction, kind: Kind, may_be_repeat: bool) -> Result<TxId, SubmitError> {
        let turns = self.submissions.borrow_mut().entry(tx.id()).or_default().clone();
        let outcome = {
            let _turn = turns.lock().await;
            self.send_in_turn(tx, kind, may_be_repeat).await
        };
        drop(turns);
        self.submissions.borrow_mut().retain(|_, turns| Rc::strong_count(turns) > 1);
        outcome
    }

    async fn send_in_turn(&self, tx: &Transaction, kind: Kind, may_be_repeat: bool) -> Result<TxId, SubmitError> {
        self.restore().await.map_err(SubmitError::Refused)?;
        self.restore_signed().await;
        let id = tx.id();
        let earlier = self.journal_entry(id).filter(|entry| !matches!(entry.fate, Fate::Failed { .. }));
        let was_contested = earlier.as_ref().is_some_and(|entry| entry.is_contested);
        let has_arrived =
            earlier.as_ref().is_some_and(|entry| matches!(entry.fate, Fate::Waiting | Fate::Confirmed { .. }));
        let was_in_doubt = earlier.as_ref().is_some_and(|entry| entry.was_in_doubt);
        if has_arrived && (may_be_repeat || was_in_doubt) {
            return Ok(id);
        }
        if earlier.is_none() {
            self.record(tx, kind).await?;
        }

        let (outcome, stake_deposit) = join(self.hand_over(tx, kind), self.prepare_to_follow(tx)).await;
        self.journal.borrow_mut().sending.remove(&id);
        let outcome = match outcome {
            Err(error) if has_arrived => return Err(error),
            Err(SubmitError::Rejected(reason)) if was_contested => self.settle_contest(tx, reason).await,
            // A node refuses what it has, so only the chain can tell.
            Err(error) if earlier.is_some() || matches!(error, SubmitError::Uncertain(_)) => {
                self.look_up(tx, error).await
            }
            Err(error) => match error.contested_reason().filter(|_| self.could_have_been_taken(tx)) {
                Some(reason) => self.settle_contest(tx, reason.into()).await,
                None => Err(self.note_unaccepted(id, error)),
            },
            Ok(()) => Ok(()),
        };
        if outcome.is_ok() {
            self.note_accepted(tx, stake_deposit);
        }
        self.save_journal().await;
        outcome.map(|()| id)
    }

    async fn record(&self, tx: &Transaction, kind: Kind) -> Result<(), SubmitError> {
        let id = tx.id();
        let entry = self.entry_for(tx.clone(), kind, Fate::InDoubt);
        self.journal.borrow_mut().add(entry);
        self.journal.borrow_mut().sending.insert(id);
        self.save_entry(id).await.map_err(|cause| {
            let mut journal = self.journal.borrow_mut();
            journal.sending.remove(&id);
            journal.remove(id);
            SubmitError::Refused(ChainError::Storage(format!(
                "Loupe sends nothing that it cannot keep track of. {cause}"
            )))
        })
    }

    fn entry_for(&self, tx: Transaction, kind: Kind, fate: Fate) -> Entry {
        let mut entry = Entry::new(tx, kind, fate, self.this_try());
        entry.watch(|input| self.own_output(input));
        entry
    }

    /// One that the account holds, or that a transaction in flight pays it.
    fn own_output(&self, reference: &OutputRef) -> Option<Utxo> {
        let in_flight = || {
            let output = self.journal.borrow().get(reference.transaction)?.transaction.output_at(reference)?.clone();
            self.keyring().holder_of(output.address()).map(|_| Utxo { reference: *reference, output })
        };
        self.read_state(|state| state.outputs().get(reference).cloned()).flatten().or_else(in_flight)
    }

    async fn hand_over(&self, tx: &Transaction, kind: Kind) -> Result<(), SubmitError> {
        match (self.backend.head(), kind) {
            (None, Kind::Decommit) => {
                Err(SubmitError::Refused(ChainError::Other("This network is not a Hydra head.".into())))
            }
            (None, _) => self.backend.submit(tx).await.or_else(SubmitError::unless_duplicate),
            (Some(head), _) => {
                require_open(head).await?;
                if kind == Kind::Decommit { head.decommit(tx).await } else { self.backend.submit(tx).await }
            }
        }
    }

    /// Reads what following a transaction takes: the state of inputs not seen yet, and the deposit that an old-style
    /// registration leaves unstated. Nothing here holds the submission back, or fails it.
    async fn prepare_to_follow(&self, tx: &Transaction) -> Option<u64> {
        let is_known = |input: &OutputRef| {
            self.own_output(input).is_some() || self.journal.borrow().get(input.transaction).is_some()
        };
        let is_worth_reading = self.backend.index().is_some() || !self.signed.borrow().ancestors_of(tx).is_empty();
        if is_worth_reading && !tx.spent().iter().all(is_known) {
            _ = self.refresh(Urgency::Routine).await;
        }
        let certificates = &tx.body().certificates;
        certificates.iter().find(|certificate| matches!(certificate, Certificate::StakeRegistration(_)))?;
        self.parameters().await.ok().map(|parameters| parameters.stake_deposit)
    }

    fn note_accepted(&self, tx: &Transaction, stake_deposit: Option<u64>) {
        let id = tx.id();
        // The node took the child, so it has the parents, which the dApp must have sent some other way.
        for ancestor in self.unsettled_ancestors(tx) {
            let entry = Entry {
                stake_deposit: stake_deposit.unwrap_or(0),
                ..self.entry_for(ancestor, Kind::Foreign, Fate::Waiting)
            };
            self.journal.borrow_mut().add(entry);
        }
        let Some(mut entry) = self.journal_entry(id) else { return };
        entry.watch(|input| self.own_output(input));
        // These bytes are the ones that a node took, with whatever witnesses an earlier try lacked.
        (entry.transaction, entry.was_in_doubt, entry.last_try) = (tx.clone(), false, self.this_try());
        entry.stake_deposit = stake_deposit.unwrap_or(entry.stake_deposit);
        if entry.kind == Kind::Foreign {
            entry.kind = Kind::Own;
        }
        let mut journal = self.journal.borrow_mut();
        journal.add(entry);
        journal.accept(id);
        // A head answers only once it is final.
        if self.backend.head().is_some() {
            journal.set_fate(id, Fate::Confirmed { height: 0, at_ms: self.clock.now_ms(), is_followed: false });
        }
    }

    /// It stays to be seen only if it would have spent something of ours.
    fn note_unaccepted(&self, id: TxId, error: SubmitError) -> SubmitError {
        let mut journal = self.journal.borrow_mut();
        if journal.get(id).is_none_or(|entry| entry.inputs.is_empty()) {
            journal.remove(id);
            return error;
        }
        let was_judged = matches!(error, SubmitError::Rejected(_));
        // Activity shows the reason of one that no node judged.
        let reason = error.advice().filter(|_| !was_judged).unwrap_or_else(|| error.to_string());
        let cause = Cause::NotAccepted { reason, was_judged };
        journal.set_fate(id, Fate::Failed { cause, at_ms: self.clock.now_ms() });
        let unaccepted = journal
            .entries()
            .rev()
            .filter(|entry| matches!(entry.fate, Fate::Failed { cause: Cause::NotAccepted { .. }, .. }));
        let old: Vec<TxId> = unaccepted.skip(UNACCEPTED_KEPT).map(Entry::id).collect();
        old.into_iter().for_each(|id| journal.remove(id));
        error
    }

    /// False where we know of another transaction that has one of its inputs, or could never find out.
    fn could_have_been_taken(&self, tx: &Transaction) -> bool {
        let journal = self.journal.borrow();
        let is_ahead = |entry: &Entry| entry.fate == Fate::Waiting || journal.sending.contains(&entry.id());
        self.backend.finds_all_keys() && !journal.entries().any(|entry| is_ahead(entry) && entry.conflicts_with(tx))
    }

    /// For one whose inputs a node calls taken. The chain may say by what; if it does not yet, the journal waits.
    async fn settle_contest(&self, tx: &Transaction, reason: String) -> Result<(), SubmitError> {
        let id = tx.id();
        if let Some(index) = self.backend.index()
            && index.spent(tx.spent()).await.is_ok_and(|spent| tx.spent().iter().any(|input| spent.contains(input)))
            && let Ok(confirmed) = index.confirmed(&[id]).await
        {
            self.outdate();
            return if confirmed.contains(&id) {
                Ok(())
            } else {
                Err(self.note_unaccepted(id, SubmitError::Rejected(reason)))
            };
        }
        if self.journal_entry(id).is_none_or(|entry| entry.inputs.is_empty()) {
            return Err(self.note_unaccepted(id, SubmitError::Rejected(reason)));
        }
        self.journal.borrow_mut().edit(id, |entry| entry.is_contested = true);
        Err(SubmitError::Contested(reason))
    }

    /// The signed ancestors that the journal lacks, from the first that spends an output still held.
    fn unsettled_ancestors(&self, tx: &Transaction) -> Vec<Transaction> {
        let mut unsettled: Vec<Transaction> = Vec::new();
        for ancestor in self.signed.borrow().ancestors_of(tx) {
            let is_waiting = |id| unsettled.iter().any(|other| other.id() == id) || self.is_pending(id);
            let is_unspent = |input: &OutputRef| {
                self.read_state(|state| state.outputs().holds(input)) == Some(true) || is_waiting(input.transaction)
            };
            if self.backend.head().is_none()
                && self.journal.borrow().get(ancestor.id()).is_none()
                && ancestor.spent().iter().any(is_unspent)
            {
                unsettled.push(ancestor);
            }
        }
        unsettled
    }

    async fn look_up(&self, tx: &Transaction, error: SubmitError) -> Result<(), SubmitError> {
        self.outdate();
        if self.appears_on_chain(tx.id()).await {
            return Ok(());
        }
        Err(match (self.journal_entry(tx.id()).map(|entry| entry.fate), error) {
            // A sync, or a child that the node took, has shown it meanwhile.
            (Some(Fate::Waiting | Fate::Confirmed { .. }), _) => return Ok(()),
            (Some(Fate::Failed { .. }), error @ (SubmitError::Rejected(_) | SubmitError::Refused(_))) => error,
            (_, error @ SubmitError::Uncertain(_)) => error,
            (_, later) => SubmitError::Uncertain(format!("On a later attempt: {later}")),
        })
    }

    async fn appears_on_chain(&self, id: TxId) -> bool {
        let Some(index) = self.backend.index() else {
            // A head's latest snapshot tells.
            _ = self.holdings().await;
            return false;
        };
        let mut failures = 0;
        for wait in LOOK_UP_WAITS_MS {
            self.clock.sleep(wait).await;
            match index.confirmed(&[id]).await {
                Ok(confirmed) if confirmed.contains(&id) => return true,
                Ok(_) => {}
                // A backend that stays down has nothing to tell, so the caller is not kept waiting.
                Err(_) if failures == 1 => return false,
                Err(_) => failures += 1,
            }
        }
        false
    }
}

/// A request that gets no reply may still have had its effect. Asking first shows when none can have been sent.
async fn require_open(head: &Hydra) -> Result<(), SubmitError> {
    match head.state().await.map_err(SubmitError::Refused)?.status {
        HeadStatus::Open => Ok(()),
        _ => Err(SubmitError::Rejected("the head is not open.".into())),
    }
}
