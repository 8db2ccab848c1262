//! What an account has on chain, as of one point. It changes one transaction at a time, and can take the latest back.

mod outputs;
mod records;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests;
mod usage;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

pub use self::outputs::Outputs;
pub use self::records::{LATEST_PREFIX, PAST_PREFIX, Past, STATE_PREFIX};
use self::records::{Part, Unsaved};
pub use self::usage::{MAX_KEYS, Usage};
use super::Keyring;
use super::stake::{StakeEffect, StakeReading};
use crate::chain::{Position, Sighting, StakeAccount, Tip};
use crate::ledger::{Address, KeyHash, Movement, Network, Output, OutputRef, TxId, Utxo};

/// How far the account has been read, and what is due to be read again.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Point {
    pub network: Option<Network>,
    /// `None` from a backend with no index.
    pub position: Option<Position>,
    pub read_at_ms: u64,
    /// A later sync has failed, so not even a restarted host may take that reading for a recent one.
    pub has_failed_since: bool,
    pub tip_read_at_ms: u64,
    /// The tip at which the outputs were last listed. Its hash names that listing.
    pub listed_at: Option<Tip>,
    /// From this height on, the outputs are to be listed again.
    pub list_from: u64,
    /// How many receiving and change keys are known to have no past that we lack.
    pub checked_keys: [u32; 2],
    /// A server that lags can call a new key unused. From this height on, those from these counts are asked about again.
    pub doubted_keys: Option<(u64, [u32; 2])>,
    pub stake: StakeReading,
}

/// A transaction that a rollback could still undo.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Applied {
    pub sighting: Sighting,
    /// All its inputs, since the transaction that made one of ours may come to light after it.
    spent: Vec<OutputRef>,
    made: Vec<OutputRef>,
    paid: Vec<Address>,
    /// The other keys that it pays. One of them may be ours, and come into the window later.
    pub other_payees: Vec<KeyHash>,
    /// The outputs that it took. `None` if it came before they were listed, so that it cannot be undone.
    removed: Option<Vec<Utxo>>,
    pub stake: Vec<StakeEffect>,
    /// Above zero while what it did is unknown, and worth asking for.
    pub tries_left: u8,
}

#[derive(Debug, Default)]
pub struct State {
    pub point: Point,
    outputs: Outputs,
    /// Without what the recent transactions add to it.
    settled_usage: Usage,
    stake: BTreeMap<u32, StakeAccount>,
    recent: BTreeMap<TxId, Applied>,
    /// Which recent transaction spent each input.
    spenders: BTreeMap<OutputRef, TxId>,
    usage: Usage,
    unsaved: Unsaved,
}

impl State {
    pub fn new(point: Point, outputs: Outputs, usage: Usage, stake: BTreeMap<u32, StakeAccount>) -> Self {
        let unsaved = Unsaved::everything();
        Self { point, outputs, settled_usage: usage.clone(), usage, stake, unsaved, ..Self::default() }
    }

    pub fn tip(&self) -> Option<&Tip> {
        self.point.position.as_ref().map(|position| &position.tip)
    }

    pub fn outputs(&self) -> &Outputs {
        &self.outputs
    }

    pub fn usage(&self) -> &Usage {
        &self.usage
    }

    pub fn stake(&self) -> &BTreeMap<u32, StakeAccount> {
        &self.stake
    }

    pub fn set_stake(&mut self, index: u32, account: StakeAccount) {
        if account.is_used() && self.settled_usage.stakes.insert(index) {
            self.usage.stakes.insert(index);
            self.unsaved.note(Part::StakeKey(index));
        }
        self.stake.insert(index, account);
        self.unsaved.note(Part::Stake(index));
    }

    pub fn recent(&self) -> &BTreeMap<TxId, Applied> {
        &self.recent
    }

    pub fn spender_of(&self, reference: &OutputRef) -> Option<TxId> {
        self.spenders.get(reference).copied()
    }

    /// Transactions may come in any order. Gives the outputs that are new, or `None` if a rival of it cannot be undone.
    pub fn apply(
        &mut self,
        sighting: Sighting,
        movement: &Movement,
        stake: Vec<StakeEffect>,
        keyring: &Keyring,
    ) -> Option<Vec<OutputRef>> {
        let id = movement.id;
        let rivals = movement.spent.iter().filter_map(|input| self.spender_of(input)).filter(|other| *other != id);
        let rivals: Vec<TxId> = rivals.collect();
        let is_exact = rivals.is_empty() || self.undo(&rivals, keyring);

        let removed = movement.spent.iter().filter_map(|input| self.release(input)).collect();
        self.spenders.extend(movement.spent.iter().map(|input| (*input, id)));
        let (own, others): (Vec<&Utxo>, Vec<&Utxo>) =
            movement.made.iter().partition(|utxo| keyring.holder_of(utxo.output.address()).is_some());
        let added = self.hold(own.iter().map(|utxo| as_listed(utxo)).collect());
        let paid: BTreeSet<_> = own.iter().map(|utxo| utxo.output.address().clone()).collect();
        paid.iter().for_each(|address| self.usage.note_paid(address, keyring));

        let was_listed = self.recent.contains_key(&id);
        let applied = Applied {
            spent: movement.spent.clone(),
            made: own.iter().map(|utxo| utxo.reference).collect(),
            paid: paid.into_iter().collect(),
            other_payees: others.iter().filter_map(|utxo| utxo.output.address().payment()?.key()).collect(),
            removed: (!was_listed).then_some(removed),
            tries_left: 0,
            sighting,
            stake,
        };
        self.keep(applied);
        is_exact.then_some(added)
    }

    /// For one that the listing is taken to reflect, as its contents could not be had.
    pub fn note_unread(&mut self, sighting: Sighting, tries_left: u8) {
        let (spent, made, paid, other_payees, stake) = Default::default();
        self.keep(Applied { sighting, spent, made, paid, other_payees, removed: None, stake, tries_left });
    }

    /// A listing does not show what the transactions before it took.
    pub fn forget_how_to_undo(&mut self) {
        self.recent.values_mut().for_each(|applied| applied.removed = None);
    }

    /// These, and those that build on them.
    pub fn with_descendants(&self, ids: &[TxId]) -> BTreeSet<TxId> {
        let (mut all, mut waiting) = (BTreeSet::new(), ids.to_vec());
        while let Some(id) = waiting.pop() {
            if let Some(applied) = self.recent.get(&id).filter(|_| all.insert(id)) {
                waiting.extend(applied.made.iter().filter_map(|output| self.spender_of(output)));
            }
        }
        all
    }

    /// Takes them back with their descendants. False if that left the outputs wrong, so that they must be listed again.
    pub fn undo(&mut self, ids: &[TxId], keyring: &Keyring) -> bool {
        let doomed = self.with_descendants(ids);
        let undone: Vec<Applied> = doomed.iter().filter_map(|id| self.drop_recent(*id)).collect();
        for applied in &undone {
            applied.made.iter().for_each(|output| _ = self.release(output));
            let taken = applied.removed.iter().flatten().filter(|utxo| !doomed.contains(&utxo.reference.transaction));
            self.hold(taken.cloned().collect());
            if !applied.stake.is_empty() {
                self.point.stake = StakeReading::default();
            }
        }
        self.usage = self.settled_usage.clone();
        for address in self.recent.values().flat_map(|applied| &applied.paid) {
            self.usage.note_paid(address, keyring);
        }
        undone.iter().all(|applied| applied.removed.is_some())
    }

    /// Those too deep for a rollback go over to the history. Gives their sightings.
    pub fn settle_below(&mut self, height: u64, keyring: &Keyring) -> Vec<Sighting> {
        let deep = self.recent.values().filter(|applied| applied.sighting.height < height);
        let deep: Vec<TxId> = deep.map(|applied| applied.sighting.id).collect();
        let mut settled = Vec::new();
        for Applied { sighting, paid, .. } in deep.into_iter().filter_map(|id| self.drop_recent(id)).collect::<Vec<_>>()
        {
            for address in paid {
                self.settled_usage.note_paid(&address, keyring);
                self.unsaved.note_paid(&address, keyring);
            }
            self.unsaved.past.push(sighting.clone());
            settled.push(sighting);
        }
        settled
    }

    /// For a backend that gives all the outputs at each reading. Gives those gained and those lost.
    pub fn replace_outputs(&mut self, outputs: Outputs, keyring: &Keyring) -> (Vec<Utxo>, Vec<Utxo>) {
        let (gained, lost) = (outputs.without(&self.outputs), self.outputs.without(&outputs));
        for utxo in gained.iter().chain(&lost) {
            self.unsaved.note(Part::Output(utxo.reference));
        }
        for address in gained.iter().map(|utxo| utxo.output.address()) {
            self.settled_usage.note_paid(address, keyring);
            self.usage.note_paid(address, keyring);
            self.unsaved.note_paid(address, keyring);
        }
        self.outputs = outputs;
        (gained, lost)
    }

    pub fn release(&mut self, reference: &OutputRef) -> Option<Utxo> {
        let utxo = self.outputs.remove(reference)?;
        self.unsaved.note(Part::Output(*reference));
        Some(utxo)
    }

    /// Gives those that are new, and unspent.
    fn hold(&mut self, mut utxos: Vec<Utxo>) -> Vec<OutputRef> {
        utxos.sort_by_key(|utxo| utxo.reference);
        utxos.dedup_by_key(|utxo| utxo.reference);
        utxos.retain(|utxo| {
            let spender = self.spender_of(&utxo.reference);
            let removed = spender.and_then(|spender| self.recent.get_mut(&spender)?.removed.as_mut());
            removed.into_iter().for_each(|removed| removed.push(utxo.clone()));
            self.unsaved.note(spender.map_or(Part::Output(utxo.reference), Part::Recent));
            spender.is_none()
        });
        self.outputs.insert(utxos)
    }

    /// Where the backend does not give a place in the block, one still comes after those that it spends from.
    fn keep(&mut self, mut applied: Applied) {
        let Sighting { id, height, .. } = applied.sighting;
        let parents = applied.spent.iter().filter_map(|input| self.recent.get(&input.transaction));
        let after =
            parents.filter(|parent| parent.sighting.height == height).map(|parent| parent.sighting.position + 1);
        applied.sighting.position = after.max().unwrap_or(0).max(applied.sighting.position);
        self.recent.insert(id, applied);
        self.unsaved.note(Part::Recent(id));
    }

    fn drop_recent(&mut self, id: TxId) -> Option<Applied> {
        let applied = self.recent.remove(&id)?;
        applied.spent.iter().for_each(|input| _ = self.spenders.remove(input));
        self.unsaved.note(Part::Recent(id));
        Some(applied)
    }
}

/// Encoded as a listed output is, so that a dApp gets the same bytes whichever way it was learnt.
fn as_listed(Utxo { reference, output }: &Utxo) -> Utxo {
    let plain = || Output::new(output.address().clone(), output.value().clone(), output.datum().cloned(), None);
    Utxo { reference: *reference, output: if output.script().is_some() { output.clone() } else { plain() } }
}
