//! Keeps the account in step with its backend: one sync at a time, shared by all who wait for it.

use std::rc::Rc;

use super::state::{Outputs, Point, State, Usage};
use super::{Account, Holdings};
use crate::chain::ChainError;

/// On a backend with a quota. It is a quarter of the usual time between blocks.
pub(super) const URGENT_LIFETIME_MS: u64 = 5000;
/// Polls come this much faster while a payment is on its first blocks.
const HASTE_WHILE_WAITING: u64 = 2;
/// With no quota to count, the time of a reading that changed nothing is stored only this often.
const IDLE_SAVE_MS: u64 = 60_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Urgency {
    /// A screen's or a site's repeated read. It may be answered from the last poll, for as long as the quota demands.
    Routine,
    /// Something that the user does now.
    Urgent,
}

#[derive(Debug, Default)]
pub(super) struct LastSync {
    number: u64,
    ended_at_ms: u64,
    failure: Option<ChainError>,
    saved_at_ms: u64,
}

impl Account {
    /// The holdings as of the tip. A backend's failure is an error, never an older or an empty answer.
    pub async fn holdings(&self) -> Result<Rc<Holdings>, ChainError> {
        self.refresh(Urgency::Urgent).await
    }

    pub async fn refresh(&self, urgency: Urgency) -> Result<Rc<Holdings>, ChainError> {
        let syncs_before_call = self.syncs_begun.get();
        self.restore().await?;
        let mut last = self.last_sync.lock().await;
        // Calls that wait together share one sync, as long as it began after they did.
        if last.number <= syncs_before_call && !self.is_recent(&last, urgency) {
            last.number = self.syncs_begun.get() + 1;
            self.syncs_begun.set(last.number);
            self.is_outdated.set(false);
            let before = (self.tip(), self.revision());
            last.failure = self.sync(urgency).await.err();
            self.edit_point(|point| point.has_failed_since = last.failure.is_some());
            last.ended_at_ms = self.clock.now_ms();
            self.progress.take();
            let is_idle =
                before == (self.tip(), self.revision()) && last.ended_at_ms.abs_diff(last.saved_at_ms) < IDLE_SAVE_MS;
            if self.saves_quota || !is_idle {
                last.saved_at_ms = last.ended_at_ms;
                self.save_state().await;
            }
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

    /// For the later steps of one piece of work, whose first step has synced. It reads only if nothing was ever read.
    pub async fn known_holdings(&self) -> Result<Rc<Holdings>, ChainError> {
        match self.last_holdings().await? {
            Some(holdings) => Ok(holdings),
            None => self.holdings().await,
        }
    }

    /// For what is still of use when it is old. Gives the reason too, if the backend could not be read.
    pub async fn best_holdings(&self, urgency: Urgency) -> Result<(Rc<Holdings>, Option<ChainError>), ChainError> {
        match self.refresh(urgency).await {
            Ok(holdings) => Ok((holdings, None)),
            Err(error) => Ok((self.cached_holdings().ok_or_else(|| error.clone())?, Some(error))),
        }
    }

    /// When the holdings were last known to be true.
    pub fn read_at_ms(&self) -> Option<u64> {
        self.read_state(|state| state.point.read_at_ms)
    }

    /// Brings the keyring up to date, where the backend can show keys that it does not have yet.
    /// With no backend, those that it has must do.
    pub async fn discover_keys(&self) -> Result<(), ChainError> {
        if self.backend.finds_all_keys() && self.keyring().can_grow() {
            self.best_holdings(Urgency::Urgent).await?;
        }
        Ok(())
    }

    /// Makes the next read ask the backend, however recent the last one was.
    pub(super) fn outdate(&self) {
        self.is_outdated.set(true);
    }

    fn is_recent(&self, last: &LastSync, urgency: Urgency) -> bool {
        let (Some(index), true, false) = (self.backend.index(), self.saves_quota, self.is_outdated.get()) else {
            return false;
        };
        let now = self.clock.now_ms();
        if last.failure.is_some() {
            return urgency == Urgency::Routine && now.abs_diff(last.ended_at_ms) < URGENT_LIFETIME_MS;
        }
        let is_recent = |state: &State| {
            let interval_ms = || index.poll_interval_ms(state.point.checked_keys.iter().sum::<u32>() as usize);
            let lifetime_ms = match urgency {
                Urgency::Urgent => URGENT_LIFETIME_MS,
                Urgency::Routine if self.journal.borrow().awaits_first_blocks(now) => {
                    interval_ms() / HASTE_WHILE_WAITING
                }
                Urgency::Routine => interval_ms(),
            };
            now.abs_diff(state.point.read_at_ms) < lifetime_ms
                && !state.point.has_failed_since
                && !state.needs_listing()
        };
        self.read_state(is_recent) == Some(true)
    }

    fn cached_holdings(&self) -> Option<Rc<Holdings>> {
        let (state, journal) = (self.state.borrow(), self.journal.borrow());
        let state = state.as_ref()?;
        let work_out = || Rc::new(Holdings::new(&self.keyring(), state, &journal.counting(state)));
        Some(self.holdings.borrow_mut().get_or_insert_with(work_out).clone())
    }

    async fn sync(&self, urgency: Urgency) -> Result<(), ChainError> {
        match (self.backend.index(), self.backend.head()) {
            (_, Some(head)) => self.read_head(head).await?,
            (None, _) => self.read_first_addresses().await?,
            (Some(index), _) => {
                self.follow(index, urgency).await?;
                self.read_stake_if_due(index).await?;
                self.tend_journal(index).await;
            }
        }
        self.edit_point(|point| point.read_at_ms = self.clock.now_ms());
        self.save_journal().await;
        Ok(())
    }

    /// All that a backend with no index can tell: the outputs at the first key's addresses.
    async fn read_first_addresses(&self) -> Result<(), ChainError> {
        let addresses = self.keyring().first_addresses();
        let last = self.read_state(|state| state.outputs().clone());
        let outputs = match self.backend.utxos_if_changed(&addresses, last.is_some()).await? {
            Some(utxos) => Outputs::own_among(utxos, &self.keyring()),
            None => last.unwrap_or_default(),
        };
        let state = State::new(Point::default(), outputs, Usage::default(), Default::default());
        self.journal.borrow_mut().settle_blind(&state, self.clock.now_ms());
        self.forget_holdings();
        self.state.replace(Some(state));
        Ok(())
    }
}
