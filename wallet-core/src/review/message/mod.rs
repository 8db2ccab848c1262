//! A message that a site asks to have signed: how it is shown, and what is wrong with it.

mod blanks;
mod json;
mod sign_in;
mod site;

use serde::Serialize;

use self::site::{Kinship, SiteName};
use super::text::{as_text, is_hidden, reveal};
use super::warning::Warning;
use super::wording::messages;
use crate::ledger::{decode_hex, encode_hex};

/// Of a key or a script; of a transaction or a document; and SHA-512's.
const HASH_SIZES: [usize; 3] = [28, 32, 64];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum MessageForm {
    Text,
    Json,
    Binary,
}

#[derive(Debug, Clone)]
pub struct MessageReview {
    pub form: MessageForm,
    /// All of it, fit to read. Binary is in hex.
    pub shown: String,
    /// The worst first.
    pub warnings: Vec<Warning>,
}

/// `origin` is that of the frame that asks, since it gets the signature, whatever site is around it.
pub fn review_message(payload: &[u8], origin: &str) -> MessageReview {
    let (form, shown) = match as_text(payload) {
        Some(text) => lay_out(text),
        None => (MessageForm::Binary, encode_hex(payload)),
    };
    let seen = as_seen(payload);
    let spelled = decode_hex(seen.strip_prefix("0x").or(seen.strip_prefix("0X")).unwrap_or(&seen)).ok();
    // Some sites put their message into hex once too often.
    let words = spelled.as_deref().map_or_else(|| seen.clone(), as_seen);
    let size = if form == MessageForm::Binary { Some(payload.len()) } else { spelled.map(|bytes| bytes.len()) };
    let hash_like = size.filter(|size| HASH_SIZES.contains(size)).map(|_| messages::hash_like());
    MessageReview { form, shown, warnings: foreign_sign_in(&words, origin).into_iter().chain(hash_like).collect() }
}

fn lay_out(text: &str) -> (MessageForm, String) {
    let body = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mark = text.strip_suffix(body).unwrap_or_default();
    let (form, laid_out) = match json::lay_out(body) {
        Some(laid_out) => (MessageForm::Json, reveal(&format!("{mark}{laid_out}"))),
        None => (MessageForm::Text, reveal(text)),
    };
    (form, blanks::mark_runs(&laid_out))
}

/// Without what cannot be seen, so that no stray byte keeps a sign-in from being judged.
fn as_seen(payload: &[u8]) -> String {
    let text = String::from_utf8_lossy(payload).replace('\r', "\n");
    text.replace(|letter| is_hidden(letter) || letter == char::REPLACEMENT_CHARACTER, "").trim().into()
}

fn foreign_sign_in(text: &str, origin: &str) -> Option<Warning> {
    let asking = SiteName::of_origin(origin);
    let named = sign_in::sites_named(text);
    let (kinship, site) =
        named.iter().rev().map(|site| (site.kinship(&asking), site)).max_by_key(|(kinship, _)| *kinship)?;
    match kinship {
        Kinship::Same => None,
        Kinship::Related => Some(messages::related_sign_in(&site.to_string(), &asking.to_string())),
        Kinship::Unrelated => Some(messages::foreign_sign_in(&site.to_string(), &asking.to_string())),
    }
}
