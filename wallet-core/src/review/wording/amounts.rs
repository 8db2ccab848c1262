//! Amounts as people read them.

use serde::Serialize;

use crate::ledger::{AssetId, Value, encode_hex, format_ada, format_quantity};
use crate::review::text::readable_text;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Amount {
    pub unit: String,
    /// A token's name is a stranger's text. Only the fingerprint identifies it.
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fingerprint: Option<String>,
    pub quantity: String,
}

impl Amount {
    /// ADA first, unless there is none.
    pub fn list(value: &Value) -> Vec<Self> {
        let ada = || Self {
            unit: "lovelace".into(),
            name: "ADA".into(),
            fingerprint: None,
            quantity: format_ada(value.lovelace),
        };
        (value.lovelace != 0).then(ada).into_iter().chain(Self::tokens(value)).collect()
    }

    pub fn tokens(value: &Value) -> impl Iterator<Item = Self> {
        value.assets().map(|(asset, quantity)| Self {
            unit: asset.to_string(),
            name: token_name(asset),
            fingerprint: Some(asset.fingerprint()),
            quantity: format_quantity(quantity, 0),
        })
    }
}

/// For a sentence of ours, so it holds no token's name.
pub fn describe_value(value: &Value) -> String {
    let tokens = match value.assets().collect::<Vec<_>>().as_slice() {
        [] => None,
        [(asset, quantity)] => Some(describe_token(asset, *quantity)),
        several => Some(format!("{} kinds of token", several.len())),
    };
    let coins = (value.lovelace != 0 || tokens.is_none()).then(|| ada(value.lovelace));
    coins.into_iter().chain(tokens).collect::<Vec<_>>().join(" and ")
}

pub fn describe_token(token: &AssetId, quantity: i128) -> String {
    format!("{} of the token {}", format_quantity(quantity, 0), token.fingerprint())
}

pub fn ada(lovelace: impl Into<i128>) -> String {
    format!("{} ADA", format_ada(lovelace))
}

/// A name is any bytes: it is shown as text where it is one line of text, else as hex.
pub fn token_name(asset: &AssetId) -> String {
    let name = asset.label().map_or(asset.name(), |(_, rest)| rest);
    match readable_text(name).filter(|text| !text.contains(['\n', '\t'])) {
        _ if asset.name().is_empty() => "(no name)".into(),
        Some(text) if !text.trim().is_empty() => text,
        _ => encode_hex(asset.name()),
    }
}
