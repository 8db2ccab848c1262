//! Fetches what the transactions that a poll names did.

use std::collections::{BTreeMap, BTreeSet};

use super::Account;
use super::stake::StakeEffect;
use super::state::State;
use crate::chain::{ChainError, ChainIndex, Contents, Sighting};
use crate::ledger::{KeyHash, OutputRef, Transaction, TxId};

type Result<T> = std::result::Result<T, ChainError>;

/// Syncs in which a transaction that was withheld is asked for again.
pub(super) const TRIES_FOR_WITHHELD: u8 = 8;

/// A transaction's place, with what it did.
pub(super) struct Found {
    pub sighting: Sighting,
    pub contents: Contents,
    pub stake: Vec<StakeEffect>,
}

impl Account {
    /// What these did, parents first, and those that no server would give. One that is missing is asked for after each wait.
    pub(super) async fn contents_of(
        &self,
        index: &dyn ChainIndex,
        keys: &[KeyHash],
        sightings: Vec<Sighting>,
        waits_ms: &[u64],
    ) -> Result<(Vec<Found>, Vec<Sighting>)> {
        let mut wanted: BTreeMap<TxId, Sighting> =
            sightings.into_iter().map(|sighting| (sighting.id, sighting)).collect();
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
    pub(super) async fn ask_again_for_withheld(&self, index: &dyn ChainIndex, keys: &[KeyHash]) -> Result<()> {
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
}

/// In the chain's order, as far as heights and inputs show it.
fn parents_first(mut found: Vec<Found>) -> Vec<Found> {
    let inputs_of: BTreeMap<TxId, Vec<OutputRef>> =
        found.iter().map(|each| (each.sighting.id, each.contents.movement.spent.clone())).collect();
    let mut depths: BTreeMap<TxId, usize> = BTreeMap::new();
    let mut waiting: Vec<TxId> = inputs_of.keys().copied().collect();
    // An id is the hash of its inputs, so these cannot form a circle unless the backend made them up.
    let mut entered = BTreeSet::new();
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
    found.sort_by_key(|each| (each.sighting.height, each.sighting.position, depths.get(&each.sighting.id).copied()));
    found
}
