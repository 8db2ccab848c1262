//! A page's call, as the bridge delivers it.

use serde::Deserialize;
use wallet_core::ledger::hash_256;

#[derive(Debug, Clone, Deserialize)]
pub struct PageCall {
    /// The bridge sends a call again, under the same id, until it has an answer.
    pub id: String,
    /// Random, and new each time that the page is shown.
    #[serde(default)]
    pub visit: String,
    pub method: String,
    /// A JSON array.
    pub args: String,
    pub session: Option<String>,
}

impl PageCall {
    /// Covers every byte, so that a changed call is a new call.
    pub fn fingerprint(&self) -> String {
        hash_256(&serde_json::to_vec(&(&self.id, &self.method, &self.args, &self.session)).unwrap_or_default())
            .to_string()
    }
}
