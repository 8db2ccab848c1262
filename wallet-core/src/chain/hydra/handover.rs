//! Hands a transaction to the node, once, and follows the snapshots until one holds it.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value as Json;

use super::envelope::{TRANSACTION_TYPE, TextEnvelope};
use super::node::Hydra;
use super::outputs::{Entries, read_reference};
use super::state::HeadStatus;
use crate::chain::{ChainError, SubmitError};
use crate::host::HttpResponse;
use crate::ledger::{Transaction, encode_hex};

const OFFER_PATIENCE_MS: u64 = 2000;
const FIRST_WAIT_MS: u64 = 5;
const LONGEST_WAIT_MS: u64 = 500;
/// Looks in a row that fail, or that find the head closed.
const DOUBTS_ALLOWED: u32 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Transaction,
    Decommit,
}

enum Fate {
    Held,
    Waiting,
    /// Its inputs are not in the snapshot, and neither are its outputs.
    Untraced,
}

#[derive(Default, Deserialize)]
struct ConfirmedSnapshot {
    /// Absent before the first transaction.
    snapshot: Option<Snapshot>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Snapshot {
    confirmed: Vec<TextEnvelope>,
    utxo: Entries<IgnoredAny>,
    utxo_to_commit: Option<Entries<IgnoredAny>>,
    utxo_to_decommit: Option<Entries<IgnoredAny>>,
}

fn is_confirmation(answer: &HttpResponse) -> bool {
    let json: Json = serde_json::from_slice(&answer.body).unwrap_or_default();
    json == "OK" || json.get("tag").is_some_and(|tag| tag == "SubmitTxConfirmed")
}

impl Hydra {
    /// Asks that all the transaction's outputs leave for the parent chain, and ends once the head has agreed.
    pub async fn decommit(&self, tx: &Transaction) -> Result<(), SubmitError> {
        self.hand_over(Kind::Decommit, tx).await
    }

    /// Hands over again what no snapshot has held, and waits only a moment. Says whether the node took it as new.
    pub async fn offer_again(&self, tx: &Transaction, is_decommit: bool) -> bool {
        let kind = if is_decommit { Kind::Decommit } else { Kind::Transaction };
        let answer = self.post(kind, tx, OFFER_PATIENCE_MS).await;
        if answer.as_ref().is_ok_and(is_confirmation) {
            self.note_confirmed(tx.id());
        }
        answer.is_ok_and(|answer| answer.status < 300)
    }

    async fn post(&self, kind: Kind, tx: &Transaction, patience_ms: u64) -> Result<HttpResponse, ChainError> {
        let envelope =
            format!(r#"{{"type":"{TRANSACTION_TYPE}","description":"","cborHex":"{}"}}"#, encode_hex(tx.as_bytes()));
        let path = if kind == Kind::Decommit { "/decommit" } else { "/transaction" };
        self.client.post_once(path, &envelope, Some(patience_ms)).await
    }

    pub(super) async fn hand_over(&self, kind: Kind, tx: &Transaction) -> Result<(), SubmitError> {
        let deadline_ms = self.client.clock.now_ms().saturating_add(self.patience_ms);
        let Ok(answer) = self.post(kind, tx, self.patience_ms).await else {
            return self.follow(kind, tx, deadline_ms).await;
        };
        match answer.status {
            // A proxy's page can have this status too.
            200 if is_confirmation(&answer) => {
                self.note_confirmed(tx.id());
                Ok(())
            }
            // A node refuses what it already has, and a browser may have sent the request twice.
            400..=499 | 503 if matches!(self.fate_of(tx).await, Ok(Fate::Held)) => Ok(()),
            400 => Err(SubmitError::Rejected(self.reason_in(&answer))),
            401..=499 | 503 => {
                let reason = format!("The Hydra node answered {}: {}", answer.status, self.reason_in(&answer));
                Err(SubmitError::Refused(ChainError::HeadRefused(reason)))
            }
            _ => self.follow(kind, tx, deadline_ms).await,
        }
    }

    async fn follow(&self, kind: Kind, tx: &Transaction, deadline_ms: u64) -> Result<(), SubmitError> {
        let (mut wait_ms, mut doubts) = (FIRST_WAIT_MS, 0);
        loop {
            let doubt = match self.fate_of(tx).await {
                Ok(Fate::Held) => return Ok(()),
                // What is decommitted leaves no trace in later snapshots.
                Ok(Fate::Untraced) if kind == Kind::Decommit && self.is_open().await => return Ok(()),
                Ok(Fate::Waiting) => None,
                // Its parent may be waiting for a snapshot too, so this proves nothing before the deadline.
                Ok(Fate::Untraced) if self.is_open().await => None,
                Ok(Fate::Untraced) => Some("The head is no longer open.".into()),
                Err(error) => Some(error.to_string()),
            };
            doubts = if doubt.is_some() { doubts + 1 } else { 0 };
            if doubts >= DOUBTS_ALLOWED || self.client.clock.now_ms() >= deadline_ms {
                let late = || format!("No snapshot held it before the time-out of {} ms.", self.patience_ms);
                return Err(SubmitError::Uncertain(doubt.unwrap_or_else(late)));
            }
            self.client.clock.sleep(wait_ms).await;
            wait_ms = LONGEST_WAIT_MS.min(wait_ms * 2);
        }
    }

    async fn is_open(&self) -> bool {
        self.state().await.is_ok_and(|state| state.status == HeadStatus::Open)
    }

    async fn fate_of(&self, tx: &Transaction) -> Result<Fate, ChainError> {
        let is_noted = || self.has_confirmed(tx.id());
        if is_noted() {
            return Ok(Fate::Held);
        }
        let Some(latest) = self.once_open::<ConfirmedSnapshot>("/snapshot").await? else { return Ok(Fate::Untraced) };
        let Some(snapshot) = latest.snapshot else { return Ok(Fate::Waiting) };
        snapshot.confirmed.iter().filter_map(TextEnvelope::id).for_each(|id| self.note_confirmed(id));

        let sets = [Some(snapshot.utxo), snapshot.utxo_to_commit, snapshot.utxo_to_decommit];
        let references: Vec<_> =
            sets.iter().flatten().flat_map(|set| &set.0).filter_map(|(text, _)| read_reference(text).ok()).collect();
        Ok(if is_noted() || references.iter().any(|reference| reference.transaction == tx.id()) {
            Fate::Held
        } else if tx.spent().iter().any(|input| references.contains(input)) {
            Fate::Waiting
        } else {
            Fate::Untraced
        })
    }
}
