//! What the prompt for a message shows.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::ledger::encode_hex;
use wallet_core::review::{MessageForm, MessageReview, Warning, readable_text, review_message};
use wallet_core::signing::MessageSigner;

#[derive(Serialize, Tsify)]
pub struct MessageView {
    signer: String,
    key: String,
    form: MessageForm,
    /// All of it, fit to read.
    shown: String,
    /// As it came, but for hidden characters, which are spelled out. Absent if it is binary.
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    hex: String,
    warnings: Vec<Warning>,
}

impl MessageView {
    pub(super) fn of(payload: &[u8], origin: &str, signer: &MessageSigner, key: String) -> Self {
        let MessageReview { form, shown, warnings } = review_message(payload, origin);
        let (text, hex) = (readable_text(payload), encode_hex(payload));
        Self { signer: signer.to_string(), key, form, shown, text, hex, warnings }
    }
}
