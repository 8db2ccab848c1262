//! Asks the backend what changed, and applies it.

use std::collections::BTreeMap;

use super::stake::StakeEffect;
use super::state::State;
use super::{Account, Keyring, Urgency};
use crate::chain::{
    ChainError, ChainIndex, Changes, Contents, LAG_BLOCKS, PATIENT_WAITS_MS, Position, Question, Sighting,
    StakeAccount, Tip,
};
use crate::collections::{Gather, sort_by_key};
use crate::keys::{KeyId, Role};
use crate::ledger::{KeyHash, OutputRef, Transaction, TxId};

type Result<T> = std::result::Result<T, ChainError>;

/// Each listing after the first in one sync means that the one before was overtaken.
const MOST_LISTINGS: usize = 4;
/// Ends a sync with a backend that always has more.
pub(super) const MOST_POLLS: usize = 1000;
/// A poll that can do without the tip asks for it this often, for the epoch and for what expires.
const TIP_LIFETIME_MS: u64 = 5 * 60 * 1000;
/// Syncs in which a transaction that was withheld is asked for again.
pub(super) const TRIES_FOR_WITHHELD: u8 = 8;

/// A transaction's place, with what it did.
pub(super) struct Found {
    pub sighting: Sighting,
    pub contents: Contents,
    pub stake: Vec<StakeEffect>,
}

/// The receiving and the change keys from one pair of counts to another.
pub(super) fn keys_between(keyring: &Keyring, from: [u32; 2], to: [u32; 2]) -> Vec<(KeyId, KeyHash)> {
    let ranges = Role::PAYMENT.into_iter().zip(from.into_iter().zip(to));
    let ids = ranges.flat_map(|(role, (from, to))| (from..to).map(move |index| KeyId { role, index }));
    ids.filter_map(|id| Some((id, keyring.hash(id)?))).collect()
}

pub(super) fn hashes_between(keyring: &Keyring, from: [u32; 2], to: [u32; 2]) -> Vec<KeyHash> {
    keys_between(keyring, from, to).into_iter().map(|(_, hash)| hash).collect()
}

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
            let changes = index.changes(&Question { keys: &keys, since, known: &known, needs_tip }).await?;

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
        let is_unlisted = unlisted.iter().map(|sighting| sighting.id).into_set();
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

    /// What these did, parents first, and those that no server would give. One that is missing is asked for after each wait.
    pub(super) async fn contents_of(
        &self,
        index: &dyn ChainIndex,
        keys: &[KeyHash],
        sightings: Vec<Sighting>,
        waits_ms: &[u64],
    ) -> Result<(Vec<Found>, Vec<Sighting>)> {
        let mut wanted: BTreeMap<TxId, Sighting> =
            sightings.into_iter().map(|sighting| (sighting.id, sighting)).into_map();
        // Where the block is not known, it comes with the contents.
        let placed: Vec<TxId> =
            wanted.values().filter(|sighting| sighting.block.is_some()).map(|sighting| sighting.id).collect();
        let mut arrived: Vec<Contents> =
            self.cached_bytes(&placed).await.into_values().filter_map(|bytes| Contents::of(bytes.to_vec())).collect();
        let (mut found, mut waits) = (Vec::new(), waits_ms.iter());
        loop {
            for contents in arrived {
                let Some(mut sighting) = wanted.remove(&contents.movement.id) else { continue };
                sighting.block = sighting.block.or_else(|| contents.block.clone());
                let tx = contents.bytes.clone().and_then(|bytes| Transaction::from_bytes(bytes).ok());
                let stake = tx.map(|tx| StakeEffect::all_of(&tx, &self.keyring())).unwrap_or_default();
                found.push(Found { sighting, contents, stake });
            }
            let Some(wait) = waits.next().filter(|_| !wanted.is_empty()) else { break };
            if *wait > 0 {
                self.clock.sleep(*wait).await;
            }
            arrived = index.contents(&wanted.keys().copied().collect::<Vec<_>>(), keys).await?;
            self.keep_bytes(
                arrived.iter().filter_map(|contents| Some((contents.movement.id, contents.bytes.clone()?))),
                true,
            )
            .await;
        }
        Ok((parents_first(found), wanted.into_values().collect()))
    }

    /// The listing may be older than a transaction that could not be read then.
    async fn ask_again_for_withheld(&self, index: &dyn ChainIndex, keys: &[KeyHash]) -> Result<()> {
        let withheld = |state: &State| -> Vec<(Sighting, u8)> {
            let unread = state.recent().values().filter(|applied| applied.tries_left > 0);
            unread.map(|applied| (applied.sighting.clone(), applied.tries_left)).collect()
        };
        let withheld = self.read_state(withheld).unwrap_or_default();
        if withheld.is_empty() {
            return Ok(());
        }
        let sightings = withheld.iter().map(|(sighting, _)| sighting.clone()).collect();
        if self.contents_of(index, keys, sightings, &[0]).await?.0.is_empty() {
            self.change_state(|state| {
                withheld.into_iter().for_each(|(sighting, tries)| state.note_unread(sighting, tries - 1))
            });
        } else {
            self.list_again_from(0);
        }
        Ok(())
    }

    /// A key that has just come into the window may have been paid while it was outside.
    async fn check_new_keys(&self, index: &dyn ChainIndex) -> Result<()> {
        let Some((point, windows)) = self.read_state(|state| (state.point.clone(), state.usage().windows())) else {
            return Ok(());
        };
        let Some(Position { tip: Tip { height, .. }, trail }) = point.position else { return Ok(()) };
        // Without a trail, each poll covers the last blocks again, and so mends a wrong answer by itself.
        let (checked, reads_blocks_once) = (point.checked_keys, !trail.is_empty());
        let doubted = point.doubted_keys.filter(|(from_height, _)| *from_height <= height).map(|(_, counts)| counts);
        let windows = [windows[0].max(checked[0]), windows[1].max(checked[1])];
        if windows == checked && doubted.is_none() {
            return Ok(());
        }
        let keys = self.read_state(|state| {
            state.usage().derive_window(&mut self.keyring.borrow_mut());
            let keys = keys_between(&self.keyring(), doubted.unwrap_or(checked), windows);
            // One that was paid since it was checked has been followed.
            let is_followed = |id: &KeyId| {
                state.usage().keys.contains(id) && id.index < checked[usize::from(id.role == Role::Change)]
            };
            keys.into_iter().filter(|(id, _)| !is_followed(id)).map(|(_, hash)| hash).collect::<Vec<_>>()
        });
        let owner = self.keyring().owner();
        let keys = keys.unwrap_or_default();
        let was_paid_lately = |state: &State| {
            state.recent().values().flat_map(|applied| &applied.other_payees).any(|key| keys.contains(key))
        };
        if self.read_state(was_paid_lately) == Some(true) || !index.ever_paid(&keys, &owner).await?.is_empty() {
            self.list_again_from(0);
            return Ok(());
        }
        self.forget_holdings();
        self.edit_point(|point| {
            let still_doubted = point.doubted_keys.filter(|_| doubted.is_none()).map(|(_, counts)| counts);
            point.doubted_keys = (windows != checked && reads_blocks_once)
                .then(|| (height + LAG_BLOCKS, still_doubted.unwrap_or(checked)));
            point.checked_keys = windows;
        });
        Ok(())
    }
}

/// In the chain's order, as far as heights and inputs show it.
fn parents_first(mut found: Vec<Found>) -> Vec<Found> {
    let inputs_of: BTreeMap<TxId, Vec<OutputRef>> =
        found.iter().map(|each| (each.sighting.id, each.contents.movement.spent.clone())).into_map();
    let mut depths: BTreeMap<TxId, usize> = BTreeMap::new();
    let mut waiting: Vec<TxId> = inputs_of.keys().copied().collect();
    // An id is the hash of its inputs, so these cannot form a circle unless the backend made them up.
    let mut entered = std::collections::BTreeSet::new();
    while let Some(id) = waiting.pop() {
        let parents = || {
            inputs_of
                .get(&id)
                .into_iter()
                .flatten()
                .map(|input| input.transaction)
                .filter(|parent| inputs_of.contains_key(parent))
        };
        if entered.insert(id) {
            waiting.push(id);
            waiting.extend(parents().filter(|parent| !entered.contains(parent)));
        } else if !depths.contains_key(&id) {
            depths.insert(id, parents().filter_map(|parent| depths.get(&parent)).max().map_or(0, |depth| depth + 1));
        }
    }
    sort_by_key(&mut found, |each| {
        (each.sighting.height, each.sighting.position, depths.get(&each.sighting.id).copied())
    });
    found
}
