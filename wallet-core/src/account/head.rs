//! An account in a Hydra head. The node lists everyone's outputs and keeps no history, so we note what changes.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::journal::HeadView;
use super::state::{Outputs, Point, State};
use super::store::Batch;
use super::{Account, Entry, Fate, Kind};
use crate::chain::{ChainError, HeadStatus, Hydra};
use crate::ledger::{TxId, Utxo};

const PREFIX: &str = "change/";

/// What came or went between two readings, other than by a transaction in the journal.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct HeadChange {
    /// The transaction that made its first output, gained or else lost.
    pub id: TxId,
    pub seen_at_ms: u64,
    pub gained: Vec<Utxo>,
    pub lost: Vec<Utxo>,
}

impl Account {
    /// The oldest first.
    pub async fn head_changes(&self) -> Vec<HeadChange> {
        self.read_cache_leniently(&[PREFIX.into()]).await
    }

    pub(super) async fn read_head(&self, head: &Hydra) -> Result<(), ChainError> {
        // Asked first: if the head has closed, the outputs read afterwards are its last.
        let has_open = self.journal.borrow().entries().any(Entry::is_open);
        let is_open = !has_open || head.state().await?.status == HeadStatus::Open;
        let all = head.utxos().await?;
        let (references, now) = (all.iter().map(|utxo| utxo.reference).collect(), self.this_try());

        // A key stays used only as long as we remember it.
        let mut usage = self.read_state(|state| state.usage().clone()).unwrap_or_default();
        usage.note_all_paid(all.iter().map(|utxo| utxo.output.address()), &mut self.keyring.borrow_mut());
        let outputs = Outputs::own_among(all, &self.keyring());
        self.state
            .borrow_mut()
            .get_or_insert_with(|| State::new(Point::default(), Outputs::default(), usage, Default::default()));
        let mut moved = Default::default();
        if self.read_state(|state| state.outputs().all() != outputs.all()) == Some(true) {
            moved = self.change_state(|state| state.replace_outputs(outputs, &self.keyring())).unwrap_or_default();
        }

        let view = HeadView { outputs: &references, has_confirmed: &|id| head.has_confirmed(id), is_open };
        self.read_state(|state| self.journal.borrow_mut().settle_in_head(state, &view, now.at_ms));
        self.write_cache(|| self.record_of(moved, now.at_ms)).await;

        let mut just_sent = BTreeSet::new();
        loop {
            let Some(entry) = self.journal.borrow().next_to_resend(&now, &just_sent) else { return Ok(()) };
            let was_taken = head.offer_again(&entry.transaction, entry.kind == Kind::Decommit).await;
            self.journal.borrow_mut().note_resent(entry.id(), now, was_taken);
            just_sent.insert(entry.id());
        }
    }

    fn record_of(&self, (mut gained, mut lost): (Vec<Utxo>, Vec<Utxo>), seen_at_ms: u64) -> Batch {
        let journal = self.journal.borrow();
        let ours =
            || journal.entries().filter(|entry| !matches!(entry.fate, Fate::Failed { .. } | Fate::Lapsed { .. }));
        let (ids, spent): (BTreeSet<_>, BTreeSet<_>) =
            (ours().map(Entry::id).collect(), ours().flat_map(|entry| entry.transaction.spent()).collect());
        gained.retain(|utxo| !ids.contains(&utxo.reference.transaction));
        lost.retain(|utxo| !spent.contains(&utxo.reference));
        gained.sort_by_key(|utxo| utxo.reference);

        // Where something left, what came may be its change, so the two are one row.
        let changes: Vec<(Vec<Utxo>, Vec<Utxo>)> = match lost.is_empty() {
            true => gained
                .chunk_by(|a, b| a.reference.transaction == b.reference.transaction)
                .map(|run| (run.to_vec(), Vec::new()))
                .collect(),
            false => vec![(gained, lost)],
        };
        let mut batch = Batch::default();
        for (gained, lost) in changes {
            let Some(id) = gained.iter().chain(&lost).next().map(|utxo| utxo.reference.transaction) else { continue };
            let key = format!("{PREFIX}{seen_at_ms:020}/{}/{id}", lost.len());
            batch.put(key, Some(&HeadChange { id, seen_at_ms, gained, lost }));
        }
        batch
    }
}
