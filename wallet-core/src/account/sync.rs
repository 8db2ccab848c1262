//! Keeps the account's holdings in step with the tip.

use std::collections::BTreeSet;
use std::rc::Rc;

use futures_util::future::try_join;

use super::discovery::{Snapshot, discover, pick_own, read_first_addresses};
use super::pending::News;
use super::{Account, Holdings, Record};
use crate::chain::{ChainError, ChainIndex, Tip};
use crate::ledger::{KeyHash, Transaction};

const SCAN_ATTEMPTS: usize = 4;

#[derive(Debug, Default)]
pub(super) struct LastSync {
    number: u64,
    ended_at_ms: u64,
    failure: Option<ChainError>,
}

impl Account {
    /// The holdings as of the tip. A backend's failure is an error, never an older or an empty answer.
    pub async fn holdings(&self) -> Result<Rc<Holdings>, ChainError> {
        let syncs_before_call = self.syncs_begun.get();
        self.restore().await?;
        let mut last = self.last_sync.lock().await;
        let age_ms = self.clock.now_ms().abs_diff(last.ended_at_ms);
        let is_recent = last.number > 0 && last.failure.is_none() && age_ms < self.tip_lifetime_ms;
        // Calls that wait together share one sync, as long as it began after they did.
        if last.number <= syncs_before_call && !is_recent {
            let number = self.syncs_begun.get() + 1;
            self.syncs_begun.set(number);
            let failure = self.sync().await.err();
            *last = LastSync { number, ended_at_ms: self.clock.now_ms(), failure };
        }
        match &last.failure {
            Some(failure) => Err(failure.clone()),
            None => self.cached_holdings().ok_or(ChainError::Unsettled),
        }
    }

    /// The holdings as last read, however long ago, with no call to the backend.
    pub async fn last_holdings(&self) -> Result<Option<Rc<Holdings>>, ChainError> {
        self.restore().await?;
        Ok(self.cached_holdings())
    }

    /// Every payment key that was ever paid.
    pub async fn used_payment_keys(&self) -> Result<Vec<KeyHash>, ChainError> {
        self.holdings().await?;
        let snapshot = self.snapshot.borrow();
        Ok(snapshot.iter().flat_map(|snapshot| &snapshot.used_keys).filter_map(|id| self.keyring().hash(*id)).collect())
    }

    /// What was submitted and is not on chain yet, parents first.
    pub fn pending_transactions(&self) -> Vec<Transaction> {
        self.submitted.borrow().transactions().cloned().collect()
    }

    /// Brings the keyring up to date, where the backend can show keys that it does not have yet.
    pub async fn discover_keys(&self) -> Result<(), ChainError> {
        if self.backend.finds_all_keys() && self.keyring().can_grow() {
            self.holdings().await?;
        }
        Ok(())
    }

    fn cached_holdings(&self) -> Option<Rc<Holdings>> {
        let snapshot = self.snapshot.borrow().clone()?;
        let work_out = || Rc::new(Holdings::new(&self.keyring(), &snapshot, &self.submitted.borrow()));
        Some(self.holdings.borrow_mut().get_or_insert_with(work_out).clone())
    }

    async fn sync(&self) -> Result<(), ChainError> {
        let known = self.snapshot.borrow().clone();
        let (snapshot, news) = match (self.backend.index(), self.backend.head()) {
            (_, Some(head)) => {
                let all = head.utxos().await?;
                (Rc::new(pick_own(all, &mut self.keyring.borrow_mut(), known.as_deref())), News::default())
            }
            (None, _) => (Rc::new(read_first_addresses(&*self.backend, &self.keyring).await?), News::default()),
            (Some(index), _) => {
                let tip = index.tip().await?;
                match &known {
                    // The hash changes with a rollback as it does with a new block.
                    Some(known) if known.tip.as_ref() == Some(&tip) => (known.clone(), News::default()),
                    _ => self.read_chain(index, tip, known.as_deref()).await?,
                }
            }
        };

        let is_new = known.is_none_or(|known| !Rc::ptr_eq(&known, &snapshot));
        let has_settled = self.submitted.borrow_mut().settle(&snapshot, &news, self.clock.now_ms());
        if is_new || has_settled {
            self.snapshot.replace(Some(snapshot));
            self.holdings.take();
        }
        if is_new {
            self.save(Record::Snapshot).await;
        }
        if has_settled {
            self.save(Record::Submitted).await;
        }
        Ok(())
    }

    /// Makes the next read ask for the tip, however recent the last one was.
    pub(super) async fn expire_tip(&self) {
        self.last_sync.lock().await.ended_at_ms = 0;
    }

    /// Many requests make one snapshot. It holds together if no block came meanwhile, or if two readings agree.
    async fn read_chain(
        &self,
        index: &dyn ChainIndex,
        mut tip: Tip,
        known: Option<&Snapshot>,
    ) -> Result<(Rc<Snapshot>, News), ChainError> {
        self.check_network_again(index).await?;
        let has_advanced =
            |known: &&Snapshot| known.tip.as_ref().is_some_and(|old| old.height < tip.height || *old == tip);
        let mut known_used = known.filter(has_advanced).map(|known| known.used_keys.clone()).unwrap_or_default();
        let mut earlier: Option<Snapshot> = None;
        for _ in 0..SCAN_ATTEMPTS {
            // Asked first, so that the outputs read afterwards include whatever is called confirmed.
            let (ids, inputs) = {
                let submitted = self.submitted.borrow();
                (submitted.transactions().map(Transaction::id).collect::<Vec<_>>(), submitted.unwatched_inputs())
            };
            let (confirmed, spent) = try_join(index.confirmed(&ids), index.spent(&inputs)).await?;
            let Some(snapshot) = discover(index, &self.keyring, &known_used).await? else { continue };
            let (tip_now, _) = try_join(index.tip(), self.check_network_again(index)).await?;
            if tip_now == tip || earlier.is_some_and(|earlier| earlier.utxos == snapshot.utxos) {
                return Ok((Rc::new(Snapshot { tip: Some(tip), ..snapshot }), News { confirmed, spent }));
            }
            known_used = if tip_now.height > tip.height { snapshot.used_keys.clone() } else { BTreeSet::new() };
            (tip, earlier) = (tip_now, Some(snapshot));
        }
        Err(ChainError::Unsettled)
    }
}
