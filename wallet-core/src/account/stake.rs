//! Stake accounts. No poll shows rewards, or a certificate that other keys paid for, so they are read apart.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Account, Holdings, Keyring, Urgency};
use crate::chain::{ChainError, ChainIndex, LAG_BLOCKS, StakeAccount, Tip};
use crate::keys::Role;
use crate::ledger::{Address, StakeChange, Transaction, drep_id, pool_id};

/// For a screen or a site that keeps asking, on a backend with a quota.
const ROUTINE_LIFETIME_MS: u64 = 10 * 60 * 1000;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct StakeReading {
    /// The tip then. `None` where the accounts must be read before they are shown.
    tip: Option<Tip>,
    at_ms: u64,
    /// After a change, a server that lags can give the old figures. They are read once more from this height on.
    settles_at: Option<u64>,
}

impl StakeReading {
    pub fn at(tip: Tip, at_ms: u64) -> Self {
        Self { tip: Some(tip), at_ms, settles_at: None }
    }

    pub fn expire(&mut self) {
        self.tip = None;
    }

    pub fn unsettle(&mut self, height: u64) {
        self.settles_at = Some(height + LAG_BLOCKS);
    }

    fn is_due(&self, now: &Tip) -> bool {
        self.tip.as_ref().is_none_or(|then| epoch_of(then) != epoch_of(now))
            || self.settles_at.is_some_and(|at| at <= now.height)
    }
}

/// Where the backend does not say, each day is taken for one, as on the preview network.
fn epoch_of(tip: &Tip) -> u64 {
    tip.epoch.unwrap_or(tip.slot / 86_400)
}

/// What a withdrawal or a certificate does to one of our accounts.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct StakeEffect {
    address: Address,
    step: Step,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
enum Step {
    Withdraw(u64),
    /// With the deposit, where the certificate states it.
    Register(Option<u64>),
    Deregister,
    Pool(String),
    DRep(String),
}

impl StakeEffect {
    pub fn all_of(tx: &Transaction, keyring: &Keyring) -> Vec<Self> {
        let (body, mut steps) = (tx.body(), Vec::new());
        steps.extend(body.withdrawals.iter().map(|each| (each.credential, Step::Withdraw(each.lovelace))));
        for change in body.certificates.iter().filter_map(StakeChange::of) {
            let registration =
                change.registers.map(|on| if on { Step::Register(change.deposit) } else { Step::Deregister });
            let (pool, drep) = (change.pool.as_ref().map(pool_id), change.drep.as_ref().map(drep_id));
            let all = [registration, pool.map(Step::Pool), drep.map(Step::DRep)];
            steps.extend(all.into_iter().flatten().map(|step| (change.credential, step)));
        }
        let own = steps.into_iter().filter(|(credential, _)| tx.is_valid() && keyring.owns_stake(*credential));
        own.map(|(credential, step)| Self { address: Address::reward(keyring.network_id(), credential), step })
            .collect()
    }

    pub fn index_in(&self, keyring: &Keyring) -> Option<u32> {
        keyring.stake_index(self.address.stake()?)
    }

    pub fn address(&self) -> &Address {
        &self.address
    }

    /// Does nothing to another account.
    pub fn apply(&self, account: &mut StakeAccount, usual_deposit: u64) {
        match &self.step {
            _ if account.address != self.address => {}
            Step::Withdraw(lovelace) => {
                (account.rewards, account.withdrawn) = (0, account.withdrawn.saturating_add(*lovelace))
            }
            Step::Register(stated) => {
                (account.is_registered, account.deposit) = (true, stated.unwrap_or(usual_deposit))
            }
            Step::Deregister => {
                (account.is_registered, account.deposit, account.pool, account.drep) = (false, 0, None, None)
            }
            Step::Pool(pool) => account.pool = Some(pool.clone()),
            Step::DRep(drep) => account.drep = Some(drep.clone()),
        }
    }

    pub fn needs_usual_deposit(&self) -> bool {
        matches!(self.step, Step::Register(None))
    }
}

/// The accounts that the chain has seen, by their indices, among `indices`.
pub(super) async fn read_accounts(
    account: &Account,
    index: &dyn ChainIndex,
    indices: std::ops::Range<u32>,
) -> Result<BTreeMap<u32, StakeAccount>, ChainError> {
    account.keyring.borrow_mut().grow(Role::Stake, indices.end);
    let (indices, addresses): (Vec<u32>, Vec<Address>) =
        indices.filter_map(|index| Some((index, account.keyring().reward_address(index)?))).unzip();
    let found = index.stake_accounts(&addresses).await?;
    let find =
        |(index, address): (u32, &Address)| Some((index, found.iter().find(|each| each.address == *address)?.clone()));
    Ok(indices.into_iter().zip(&addresses).filter_map(find).collect())
}

impl Account {
    /// The holdings, with rewards and delegations that are as new as the outputs.
    pub async fn refresh_with_stake(&self, urgency: Urgency) -> Result<Rc<Holdings>, ChainError> {
        self.refresh(urgency).await?;
        self.refresh_stake(urgency).await?;
        self.known_holdings().await
    }

    /// For an account that has just been synced.
    pub async fn refresh_stake(&self, urgency: Urgency) -> Result<(), ChainError> {
        let Some(index) = self.backend.index() else { return Ok(()) };
        let _turn = self.last_sync.lock().await;
        let Some((reading, tip)) = self.read_state(|state| state.point.stake.clone()).zip(self.tip()) else {
            return Ok(());
        };
        let age_ms = self.clock.now_ms().abs_diff(reading.at_ms);
        let is_fresh = match self.saves_quota {
            true if urgency == Urgency::Routine => age_ms < ROUTINE_LIFETIME_MS,
            true => age_ms < super::sync::URGENT_LIFETIME_MS,
            false => reading.tip.as_ref() == Some(&tip) && reading.settles_at.is_none(),
        };
        if !is_fresh {
            self.read_stake(index, tip).await?;
            self.save_state().await;
        }
        Ok(())
    }

    pub(super) async fn read_stake_if_due(&self, index: &dyn ChainIndex) -> Result<(), ChainError> {
        match self.tip().filter(|tip| self.read_state(|state| state.point.stake.is_due(tip)) == Some(true)) {
            Some(tip) => self.read_stake(index, tip).await,
            None => Ok(()),
        }
    }

    async fn read_stake(&self, index: &dyn ChainIndex, tip: Tip) -> Result<(), ChainError> {
        let before = self.read_state(|state| state.point.stake.clone()).unwrap_or_default();
        let is_new_epoch = before.tip.as_ref().is_some_and(|then| epoch_of(then) != epoch_of(&tip));
        let settles_at =
            if is_new_epoch { Some(tip.height + LAG_BLOCKS) } else { before.settles_at.filter(|at| *at > tip.height) };
        let mut asked = 0;
        while let Some(window) =
            self.read_state(|state| state.usage().window(Role::Stake)).filter(|window| *window > asked)
        {
            let mut found = read_accounts(self, index, asked..window).await?;
            for position in asked..window {
                // A rollback can take an account's very first record away.
                let unseen = || {
                    self.read_state(|state| Some(StakeAccount::unseen(state.stake().get(&position)?.address.clone())))?
                };
                if let Some(account) = found.remove(&position).or_else(unseen) {
                    self.take_stake(position, account, settles_at.is_some());
                }
            }
            asked = window;
        }
        self.edit_point(|point| {
            point.stake = StakeReading { settles_at, ..StakeReading::at(tip, self.clock.now_ms()) }
        });
        Ok(())
    }

    /// For a listing, whose accounts were read before the latest blocks were.
    pub(super) fn correct_listed_stake(&self) {
        let recent = self
            .read_state(|state| state.recent().values().flat_map(|applied| applied.stake.clone()).collect::<Vec<_>>());
        for effect in recent.unwrap_or_default() {
            let Some(index) = effect.index_in(&self.keyring()) else { continue };
            let listed = self.read_state(|state| state.stake().get(&index).cloned()).flatten();
            self.take_stake(index, listed.unwrap_or_else(|| StakeAccount::unseen(effect.address)), false);
        }
    }

    /// What the latest blocks did to the account counts for more than a reading that may be older than they are.
    fn take_stake(&self, index: u32, mut account: StakeAccount, may_be_older: bool) {
        let known = self.read_state(|state| {
            let tip_height = state.tip().map_or(0, |tip| tip.height);
            let mut latest: Vec<_> =
                state.recent().values().filter(|each| each.sighting.height + LAG_BLOCKS > tip_height).collect();
            latest.sort_by_key(|applied| applied.sighting.clone());
            let effects = latest.into_iter().flat_map(|applied| &applied.stake);
            let known = state.stake().get(&index).cloned();
            let deposit = account.deposit.max(known.as_ref().map_or(0, |known| known.deposit));
            effects
                .filter(|effect| !matches!(effect.step, Step::Withdraw(_)))
                .for_each(|effect| effect.apply(&mut account, deposit));
            known
        });
        let known = known.flatten();
        let ever_earned = |account: &StakeAccount| account.rewards.saturating_add(account.withdrawn);
        if let Some(known) = known.as_ref().filter(|_| may_be_older)
            && (account.withdrawn < known.withdrawn || ever_earned(&account) < ever_earned(known))
        {
            (account.rewards, account.withdrawn) = (known.rewards, known.withdrawn);
        }
        if known.as_ref() != Some(&account) {
            self.change_state(|state| state.set_stake(index, account));
        }
    }
}
