//! Asks the backend what changed, and applies it.

use std::collections::BTreeSet;

use super::contents::Found;
use super::stake::StakeEffect;
use super::state::State;
use super::window::hashes_between;
use super::{Account, Urgency};
use crate::chain::{ChainError, ChainIndex, Changes, ChangesQuery, Contents, PATIENT_WAITS_MS, Sighting, StakeAccount};
use crate::ledger::KeyHash;

type Result<T> = std::result::Result<T, ChainError>;

/// Each listing after the first in one sync means that the one before was overtaken.
const MOST_LISTINGS: usize = 4;
/// Ends a sync with a backend that always has more.
pub(super) const MOST_POLLS: usize = 1000;
/// A poll that can do without the tip asks for it this often, for the epoch and for what expires.
const TIP_LIFETIME_MS: u64 = 5 * 60 * 1000;

impl State {
    pub(super) fn sightings(&self) -> Vec<Sighting> {
        self.recent().values().map(|applied| applied.sighting.clone()).collect()
    }

    pub(super) fn needs_listing(&self) -> bool {
        self.tip().is_none_or(|tip| tip.height >= self.point.list_from)
    }
}

impl Account {
    pub(super) async fn follow(&self, index: &dyn ChainIndex, urgency: Urgency) -> Result<()> {
        let needs_listing = || self.read_state(State::needs_listing) != Some(false);
        if !needs_listing() {
            self.catch_up(index, urgency).await?;
        }
        for _ in 0..MOST_LISTINGS {
            if needs_listing() {
                self.list(index).await?;
            }
            if !needs_listing() {
                self.check_new_keys(index).await?;
            }
            if !needs_listing() {
                return Ok(());
            }
        }
        Err(ChainError::Unsettled)
    }

    pub(super) fn list_again_from(&self, height: u64) {
        self.edit_point(|point| point.list_from = point.list_from.min(height));
    }

    async fn catch_up(&self, index: &dyn ChainIndex, urgency: Urgency) -> Result<()> {
        for _ in 0..MOST_POLLS {
            let Some((point, known)) = self.read_state(|state| (state.point.clone(), state.sightings())) else { break };
            let Some(since) = &point.position else { break };
            let (keys, now) = (hashes_between(&self.keyring(), [0, 0], point.checked_keys), self.clock.now_ms());
            let needs_tip = !self.saves_quota
                || urgency == Urgency::Urgent
                || now.abs_diff(point.tip_read_at_ms) >= TIP_LIFETIME_MS;
            let changes = index.changes(&ChangesQuery { keys: &keys, since, known: &known, needs_tip }).await?;

            // Our own transaction on chain shows that the chain is ours.
            let is_news = |seen: &Sighting| {
                self.read_state(|state| state.recent().contains_key(&seen.id)) != Some(true)
                    && self.journal.borrow().get(seen.id).is_none()
            };
            let needs_check = |changes: &Changes| {
                changes.is_suspect || !changes.orphaned.is_empty() || changes.seen.iter().any(is_news)
            };
            if changes.as_ref().is_none_or(needs_check) && Some(self.check_network(index).await?) != point.network {
                // A private chain was begun anew under the same magic.
                self.forget_chain_in_turn().await;
                return Ok(());
            }
            let Some(changes) = changes else {
                self.list_again_from(0);
                return Ok(());
            };
            let has_more = changes.has_more;
            let has_tip = needs_tip || changes.position.tip != since.tip;
            if !self.take_changes(index, &keys, changes).await? {
                self.list_again_from(0);
                return Ok(());
            }
            self.edit_point(|point| point.tip_read_at_ms = if has_tip { now } else { point.tip_read_at_ms });
            if !has_more {
                return self.ask_again_for_withheld(index, &keys).await;
            }
            self.save_state().await;
        }
        Err(ChainError::Unsettled)
    }

    /// False if the outputs cannot be kept right, and must be listed again.
    async fn take_changes(&self, index: &dyn ChainIndex, keys: &[KeyHash], changes: Changes) -> Result<bool> {
        let Changes { position, seen, unlisted, orphaned, .. } = changes;
        let doomed = self.read_state(|state| state.with_descendants(&orphaned)).unwrap_or_default();
        let is_new = |sighting: &Sighting| {
            doomed.contains(&sighting.id)
                || self.read_state(|state| state.recent().contains_key(&sighting.id)) != Some(true)
        };
        let is_unlisted: BTreeSet<_> = unlisted.iter().map(|sighting| sighting.id).collect();
        let new = seen.into_iter().chain(unlisted).filter(is_new).collect();
        let (found, missing) = self.contents_of(index, keys, new, &PATIENT_WAITS_MS).await?;
        let usual_deposit = match found.iter().flat_map(|found| &found.stake).any(StakeEffect::needs_usual_deposit) {
            true => self.parameters().await?.stake_deposit,
            false => 0,
        };

        // Nothing is awaited from here until the position is stored, so no one sees half a block.
        let mut is_exact = missing.is_empty();
        if !orphaned.is_empty() {
            is_exact &= self.change_state(|state| state.undo(&orphaned, &self.keyring())) == Some(true);
        }
        if !is_exact {
            return Ok(false);
        }
        for found in found {
            if !is_unlisted.contains(&found.sighting.id)
                || self.read_state(|state| self.is_touched(state, &found)) == Some(true)
            {
                is_exact &= self.change_state(|state| self.apply(state, found, usual_deposit)) == Some(true);
            }
        }
        let settled = self.state.borrow_mut().as_mut().map(|state| {
            let settled = state.settle_below(position.settled_below(), &self.keyring());
            state.point.position = Some(position);
            settled
        });
        self.add_to_history(settled.unwrap_or_default());
        Ok(is_exact)
    }

    pub(super) fn is_touched(&self, state: &State, Found { contents: Contents { movement, .. }, .. }: &Found) -> bool {
        movement.spent.iter().any(|input| state.outputs().holds(input))
            || movement.made.iter().any(|utxo| self.keyring().holder_of(utxo.output.address()).is_some())
    }

    fn apply(&self, state: &mut State, Found { sighting, contents, stake }: Found, usual_deposit: u64) -> bool {
        for effect in &stake {
            let Some(index) = effect.index_in(&self.keyring()) else { continue };
            let known = state.stake().get(&index).cloned();
            let mut account = known.unwrap_or_else(|| StakeAccount::unseen(effect.address().clone()));
            effect.apply(&mut account, usual_deposit);
            state.set_stake(index, account);
            state.point.stake.unsettle(sighting.height);
        }
        // Without the bytes, what it did to a stake account is unknown.
        if contents.bytes.is_none() {
            state.point.stake.expire();
        }
        state.apply(sighting, &contents.movement, stake, &self.keyring()).is_some()
    }
}
