//! A page's call, as the bridge delivers it.

use serde::{Deserialize, Serialize};
use wallet_core::ledger::hash_256;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct PageCall {
    /// The bridge sends a call again, under the same id, until it has an answer.
    pub id: String,
    pub method: String,
    /// A JSON array.
    pub args: String,
    pub session: Option<String>,
}

impl PageCall {
    /// Covers every byte, so that a changed call is a new call.
    pub fn fingerprint(&self) -> String {
        hash_256(&serde_json::to_vec(self).unwrap_or_default()).to_string()
    }
}
