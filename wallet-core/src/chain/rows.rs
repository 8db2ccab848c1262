//! The rows that Blockfrost and Koios give alike.

use serde::Deserialize;

use super::fields::{Whole, or_none};
use super::follow::Sighting;
use crate::ledger::{ScriptHash, ScriptKind, TxId, decode_hex};

/// Where it only matters that there is one.
#[derive(Deserialize)]
pub struct AnyRow {}

/// A block's or a transaction's.
#[derive(Deserialize)]
pub struct HashRow {
    pub hash: String,
}

/// One of an address's transactions.
#[derive(Deserialize)]
pub struct HistoryRow {
    tx_hash: TxId,
    tx_index: Option<Whole>,
    block_height: Whole,
    block_time: Whole,
}

impl From<HistoryRow> for Sighting {
    fn from(row: HistoryRow) -> Self {
        Self {
            height: row.block_height.0,
            position: row.tx_index.unwrap_or_default().0,
            id: row.tx_hash,
            time_ms: row.block_time.0.saturating_mul(1000),
            block: None,
        }
    }
}

/// A transaction's bytes. A server that has pruned them sends the row all the same.
#[derive(Deserialize)]
pub struct CborRow {
    #[serde(default, deserialize_with = "or_none")]
    cbor: Option<String>,
    #[serde(default, deserialize_with = "or_none")]
    pub block_hash: Option<String>,
}

impl CborRow {
    pub fn bytes(&self) -> Option<Vec<u8>> {
        decode_hex(self.cbor.as_ref()?).ok()
    }
}

#[derive(Deserialize)]
pub struct ScriptKindRow {
    #[serde(default, deserialize_with = "or_none")]
    script_hash: Option<ScriptHash>,
    #[serde(default, deserialize_with = "or_none", rename = "type")]
    kind: Option<String>,
}

impl ScriptKindRow {
    pub fn read(self) -> Option<(ScriptHash, ScriptKind)> {
        let kind = match self.kind?.as_str() {
            "plutusV1" => ScriptKind::PlutusV1,
            "plutusV2" => ScriptKind::PlutusV2,
            "plutusV3" => ScriptKind::PlutusV3,
            _ => ScriptKind::Native,
        };
        Some((self.script_hash?, kind))
    }
}
