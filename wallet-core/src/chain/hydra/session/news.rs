//! The parts of a node's messages that bear on a command. The fields have the node's names.

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::chain::hydra::envelope::TextEnvelope;
use crate::chain::hydra::state::HeadStatus;

pub enum News {
    Greetings(Greetings),
    CommandFailed(CommandFailed),
    Unsynced(Unsynced),
    InvalidInput(InvalidInput),
    PostingFailed(PostingFailed),
    Contested,
    Committed(Committed),
    TxValid(TxValid),
    TxInvalid(TxInvalid),
    SnapshotConfirmed(SnapshotConfirmed),
    DecommitRequested(DecommitRequested),
    DecommitApproved(DecommitApproved),
    DecommitInvalid(DecommitInvalid),
    DecommitFinalized,
    DepositExpired(Deposit),
    CommitFinalized(Deposit),
    CommitRecovered(CommitRecovered),
    Other,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Status {
    Known(HeadStatus),
    /// A node may greet with a name of its own, as the specification of 1.x allows "Final".
    Unknown(String),
}

impl Status {
    pub fn is_among(&self, statuses: &[HeadStatus]) -> bool {
        matches!(self, Self::Known(status) if statuses.contains(status))
    }
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Greetings {
    pub head_status: Status,
    pub hydra_node_version: Option<String>,
    pub me: Option<Party>,
}

#[derive(Clone, PartialEq, Eq, Deserialize)]
pub struct Party {
    pub vkey: String,
}

/// A command as it is sent, and as a refusal quotes it.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ClientInput {
    pub tag: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transaction: Option<TextEnvelope>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decommit_tx: Option<TextEnvelope>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recover_tx_id: Option<String>,
}

impl ClientInput {
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.tag == other.tag && self.subject() == other.subject()
    }

    fn subject(&self) -> Option<String> {
        let tx = self.transaction.as_ref().or(self.decommit_tx.as_ref());
        tx.map_or_else(|| self.recover_tx_id.clone(), TextEnvelope::stated_id)
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct CommandFailed {
    pub client_input: ClientInput,
    pub state: Option<Tagged>,
}

#[derive(Deserialize)]
pub struct Tagged {
    pub tag: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Unsynced {
    pub client_input: ClientInput,
    /// In seconds.
    pub drift: Option<f64>,
}

#[derive(Deserialize)]
pub struct InvalidInput {
    pub reason: String,
    pub input: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PostingFailed {
    pub post_chain_tx: Posting,
    pub post_tx_error: PostingError,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Posting {
    pub tag: String,
    pub recover_tx_id: Option<String>,
    pub deposit_tx_id: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PostingError {
    #[serde(default)]
    pub tag: String,
    pub failure_reason: Option<Json>,
    pub reason: Option<Json>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Committed {
    pub head_id: Option<String>,
    pub party: Party,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TxValid {
    pub transaction_id: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TxInvalid {
    pub transaction: TextEnvelope,
    pub validation_error: ValidationError,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct ValidationError {
    pub reason: String,
}

#[derive(Deserialize)]
pub struct SnapshotConfirmed {
    pub snapshot: Snapshot,
}

#[derive(Deserialize)]
pub struct Snapshot {
    pub confirmed: Vec<TextEnvelope>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DecommitRequested {
    pub decommit_tx: TextEnvelope,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DecommitApproved {
    pub decommit_tx_id: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DecommitInvalid {
    pub decommit_tx: TextEnvelope,
    pub decommit_invalid_reason: DecommitFault,
}

/// Either the ledger refused it, or another decommit is in flight.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DecommitFault {
    #[serde(default)]
    pub validation_error: ValidationError,
    pub other_decommit_tx_id: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Deposit {
    pub deposit_tx_id: String,
    #[serde(default)]
    pub deadline: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct CommitRecovered {
    pub recovered_tx_id: String,
}
