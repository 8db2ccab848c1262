//! Sends transactions, and remembers what was sent and what was signed.

use futures_util::future::join;

use super::{Account, Record};
use crate::chain::{ChainError, SubmitError};
use crate::ledger::{Certificate, Transaction, TxId};

/// About a minute in all, which is three blocks.
const LOOK_UP_WAITS_MS: [u64; 7] = [0, 1000, 2000, 4000, 8000, 15_000, 30_000];

impl Account {
    /// `may_be_repeat` is for a call that was cut off before: the node may refuse it because it has it.
    pub async fn submit(&self, tx: &Transaction, may_be_repeat: bool) -> Result<TxId, SubmitError> {
        self.restore().await.map_err(SubmitError::Refused)?;
        let may_be_repeat = may_be_repeat || self.signed.borrow().is_in_doubt(tx.id());
        if may_be_repeat && self.is_pending(tx.id()) {
            return Ok(tx.id());
        }
        let (outcome, stake_deposit) = join(self.backend.submit(tx), self.prepare_to_follow(tx)).await;
        if let Err(error) = outcome {
            let may_have_arrived = may_be_repeat || matches!(error, SubmitError::Uncertain(_));
            return if may_have_arrived { self.look_up(tx, error).await } else { Err(error) };
        }

        // A head answers only once it is final, so there is nothing to follow.
        if self.backend.head().is_some() {
            self.expire_tip().await;
            return Ok(tx.id());
        }

        // The node took the child, so it has the parents, which the dApp must have sent some other way.
        let ancestors = self.unsettled_ancestors(tx);
        for sent in ancestors.iter().chain([tx]) {
            self.submitted.borrow_mut().add(
                sent,
                self.snapshot.borrow().as_deref(),
                self.clock.now_ms(),
                stake_deposit,
            );
        }
        self.holdings.take();
        self.save(Record::Submitted).await;
        Ok(tx.id())
    }

    pub fn is_pending(&self, id: TxId) -> bool {
        self.submitted.borrow().transactions().any(|sent| sent.id() == id)
    }

    /// Takes the transaction's outputs out of the head that this account is in.
    pub async fn decommit(&self, tx: &Transaction) -> Result<TxId, SubmitError> {
        let not_a_head = || SubmitError::Refused(ChainError::Other("This network is not a Hydra head.".into()));
        self.backend.head().ok_or_else(not_a_head)?.decommit(tx).await?;
        self.expire_tip().await;
        Ok(tx.id())
    }

    pub async fn remember_signed(&self, transactions: impl IntoIterator<Item = Transaction>) {
        if self.restore().await.is_ok() {
            transactions.into_iter().for_each(|tx| self.signed.borrow_mut().add(tx));
            self.save(Record::Signed).await;
        }
    }

    /// Reads what following a transaction takes: the state of inputs not seen yet, and the deposit that an old-style
    /// registration leaves unstated. Nothing here holds the submission back, or fails it.
    async fn prepare_to_follow(&self, tx: &Transaction) -> u64 {
        let is_known = |input| {
            self.snapshot.borrow().as_ref().is_some_and(|snapshot| snapshot.holds(input))
                || self.submitted.borrow().transactions().any(|sent| sent.output_at(input).is_some())
        };
        let is_worth_reading = self.backend.index().is_some() || !self.signed.borrow().ancestors_of(tx).is_empty();
        if is_worth_reading && !tx.spent().iter().all(is_known) {
            _ = self.holdings().await;
        }
        if !tx.body().certificates.iter().any(|certificate| matches!(certificate, Certificate::StakeRegistration(_))) {
            return 0;
        }
        self.backend.parameters().await.map_or(0, |parameters| parameters.stake_deposit)
    }

    /// The signed ancestors from the first that spends an output still held. Earlier ones are on chain.
    fn unsettled_ancestors(&self, tx: &Transaction) -> Vec<Transaction> {
        let snapshot = self.snapshot.borrow();
        let mut unsettled: Vec<Transaction> = Vec::new();
        for ancestor in self.signed.borrow().ancestors_of(tx) {
            let is_waiting = |id| unsettled.iter().any(|other| other.id() == id) || self.is_pending(id);
            if ancestor
                .spent()
                .iter()
                .any(|input| snapshot.as_ref().is_some_and(|held| held.holds(input)) || is_waiting(input.transaction))
            {
                unsettled.push(ancestor);
            }
        }
        unsettled
    }

    async fn look_up(&self, tx: &Transaction, error: SubmitError) -> Result<TxId, SubmitError> {
        self.signed.borrow_mut().doubt(tx);
        self.save(Record::Signed).await;
        if self.appears_on_chain(tx.id()).await {
            self.expire_tip().await;
            return Ok(tx.id());
        }
        Err(match error {
            SubmitError::Uncertain(_) => error,
            later => SubmitError::Uncertain(format!("On a later attempt: {later}")),
        })
    }

    async fn appears_on_chain(&self, id: TxId) -> bool {
        let Some(index) = self.backend.index() else { return false };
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
