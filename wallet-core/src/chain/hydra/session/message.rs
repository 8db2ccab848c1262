//! What a hydra-node sends over its WebSocket.
//!
//! Each kind is read into a struct of its own. Unknown fields are then skipped at any depth, where an enum that serde
//! tells apart by its tag would be held whole first, and a stranger's deep datum would break it.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::exact::{HostValue, entries_of, is_key, object_of};
use super::news::{Greetings, News, Status};
use crate::chain::hydra::state::HeadStatus;

/// The specification gives InvalidInput a tag, and the node's encoder does not.
const TAG_IF_NONE: &str = "InvalidInput";

/// What every message may have, even one that we do not know.
#[derive(Deserialize)]
pub struct Header {
    tag: Option<String>,
    /// Its place in the node's history.
    pub seq: Option<u64>,
    pub timestamp: Option<String>,
}

pub struct Message {
    pub tag: String,
    /// The head's status after it, if it tells.
    pub status: Option<Status>,
    pub news: News,
}

/// Which fields a message has. Null counts as absent.
struct Fields(BTreeMap<String, Option<IgnoredAny>>);

impl Fields {
    fn of(text: &str) -> Option<Self> {
        read(text).map(Self)
    }

    fn has(&self, name: &str) -> bool {
        self.0.get(name).is_some_and(Option::is_some)
    }
}

fn read<T: DeserializeOwned>(text: &str) -> Option<T> {
    serde_json::from_str(text).ok()
}

impl Header {
    pub fn of(text: &str) -> Option<Self> {
        read(text)
    }
}

impl Message {
    /// `None` for a kind that we do not know, or one that lacks what it is about.
    pub fn read(header: &Header, text: &str) -> Option<Self> {
        let (tag, fields) = (header.tag.as_deref().unwrap_or(TAG_IF_NONE), Fields::of(text)?);
        if !is_complete(tag, &fields) {
            return None;
        }
        // One that is malformed within still reaches listeners, but answers no command.
        let news = news_in(tag, text).unwrap_or(News::Other);
        let status = match &news {
            News::Greetings(Greetings { head_status, .. }) => Some(head_status.clone()),
            _ => status_after(tag).map(Status::Known),
        };
        Some(Self { tag: tag.into(), status, news })
    }
}

/// The node's own object, with exact numbers, and with the names that are the same for every version of the node.
pub fn for_listener<V: HostValue>(text: &str) -> Option<V> {
    let (header, fields, mut entries) = (Header::of(text)?, Fields::of(text)?, entries_of::<V>(text)?);
    match header.tag.as_deref() {
        None => entries.push((r#""tag""#, V::from_literal(&format!(r#""{TAG_IF_NONE}""#)))),
        // Before 2.2.0.
        Some("HeadIsFinalized") if !fields.has("finalizedUTxO") => {
            let (_, utxo) = entries.iter().rfind(|(key, _)| is_key(key, "utxo"))?;
            entries.push((r#""finalizedUTxO""#, utxo.clone()));
        }
        Some(_) => {}
    }
    Some(object_of(entries))
}

fn is_complete(tag: &str, fields: &Fields) -> bool {
    let needed: &[&str] = match tag {
        "Greetings" => &["headStatus"],
        "CommandFailed" | "RejectedInputBecauseUnsynced" => &["clientInput"],
        "PostTxOnChainFailed" => &["postChainTx", "postTxError"],
        "InvalidInput" => &["reason", "input"],
        "NodeSynced" | "NodeUnsynced" | "NetworkConnected" | "NetworkDisconnected" => &[],
        "PeerConnected" | "PeerDisconnected" => &["peer"],
        "HeadIsInitializing" | "HeadIsAborted" | "HeadIsOpen" | "HeadIsClosed" | "HeadIsContested"
        | "ReadyToFanout" | "DecommitFinalized" => &["headId"],
        "HeadIsFinalized" if fields.has("utxo") => &[],
        "HeadIsFinalized" => &["finalizedUTxO"],
        "Committed" => &["party", "utxo"],
        "TxValid" => &["transactionId"],
        "TxInvalid" => &["transaction", "validationError"],
        "SnapshotConfirmed" => &["snapshot"],
        "SnapshotSideLoaded" => &["snapshotNumber"],
        "DecommitRequested" => &["decommitTx"],
        "DecommitApproved" => &["decommitTxId"],
        "DecommitInvalid" => &["decommitTx", "decommitInvalidReason"],
        "CommitRecorded" => &["pendingDeposit"],
        "DepositActivated" | "DepositExpired" | "CommitFinalized" => &["depositTxId"],
        "CommitApproved" => &["utxoToCommit"],
        "CommitRecovered" => &["recoveredTxId"],
        _ => return false,
    };
    needed.iter().all(|name| fields.has(name))
}

fn news_in(tag: &str, text: &str) -> Option<News> {
    Some(match tag {
        "Greetings" => News::Greetings(read(text)?),
        "CommandFailed" => News::CommandFailed(read(text)?),
        "RejectedInputBecauseUnsynced" => News::Unsynced(read(text)?),
        "InvalidInput" => News::InvalidInput(read(text)?),
        "PostTxOnChainFailed" => News::PostingFailed(read(text)?),
        "HeadIsContested" => News::Contested,
        "Committed" => News::Committed(read(text)?),
        "TxValid" => News::TxValid(read(text)?),
        "TxInvalid" => News::TxInvalid(read(text)?),
        "SnapshotConfirmed" => News::SnapshotConfirmed(read(text)?),
        "DecommitRequested" => News::DecommitRequested(read(text)?),
        "DecommitApproved" => News::DecommitApproved(read(text)?),
        "DecommitInvalid" => News::DecommitInvalid(read(text)?),
        "DecommitFinalized" => News::DecommitFinalized,
        "DepositExpired" => News::DepositExpired(read(text)?),
        "CommitFinalized" => News::CommitFinalized(read(text)?),
        "CommitRecovered" => News::CommitRecovered(read(text)?),
        _ => News::Other,
    })
}

fn status_after(tag: &str) -> Option<HeadStatus> {
    Some(match tag {
        "HeadIsInitializing" => HeadStatus::Initializing,
        "HeadIsOpen" => HeadStatus::Open,
        "HeadIsClosed" | "HeadIsContested" => HeadStatus::Closed,
        "ReadyToFanout" => HeadStatus::FanoutPossible,
        "HeadIsAborted" | "HeadIsFinalized" => HeadStatus::Idle,
        _ => return None,
    })
}
