//! Tokens in a sentence of ours, where a stranger's name must never pass for ADA or for our own words.

use crate::ledger::{AssetId, Value, format_ada, format_quantity};
use crate::review::tokens::{TokenStanding, Tokens};
use crate::review::warning::{Severity, Warning, WarningCode};

/// The registry's own limit for a ticker.
const LONGEST_TICKER: usize = 9;
const LONGEST_QUOTATION: usize = 32;

impl Tokens {
    /// "12 ADA and 1,234.5 DEMO". Several tokens are only counted.
    pub fn describe(&self, value: &Value) -> String {
        let tokens = match value.assets().collect::<Vec<_>>().as_slice() {
            [] => None,
            [(asset, quantity)] => Some(self.describe_quantity(asset, *quantity)),
            several => Some(format!("{} kinds of token", several.len())),
        };
        let coins = (value.lovelace != 0 || tokens.is_none()).then(|| format!("{} ADA", format_ada(value.lovelace)));
        coins.into_iter().chain(tokens).collect::<Vec<_>>().join(" and ")
    }

    /// "1,234.5 DEMO", or "3 “Claim” (unverified, asset1pj2yab…3kvnal)".
    pub fn describe_quantity(&self, asset: &AssetId, quantity: i128) -> String {
        let plural = if quantity.unsigned_abs() == 1 { "" } else { "s" };
        let units = format!("{} smallest unit{plural}", format_quantity(quantity, 0));
        match self.decimals(asset) {
            None => format!("{units} of {}", self.describe_token(asset)),
            Some(decimals) => {
                let exact = self.has_own_decimals(asset).then_some(units);
                format!("{} {}", format_quantity(quantity, decimals), self.marked_label(asset, exact))
            }
        }
    }

    /// "DEMO", or "“Claim” (unverified, asset1pj2yab…3kvnal)".
    pub fn describe_token(&self, asset: &AssetId) -> String {
        self.marked_label(asset, None)
    }

    fn marked_label(&self, asset: &AssetId, exact: Option<String>) -> String {
        let (label, standing) = (self.label(asset), self.standing(asset));
        let is_bare = standing == TokenStanding::Registered && reads_as_ticker(&label);
        let mark = match standing {
            TokenStanding::Lookalike => Some("look-alike".into()),
            TokenStanding::Unverified => Some("unverified".into()),
            TokenStanding::Ada | TokenStanding::Registered => None,
        };
        let fingerprint = (!is_bare).then(|| short_fingerprint(&asset.fingerprint()));
        let remarks: Vec<String> = [mark, fingerprint, exact].into_iter().flatten().collect();
        let label = if is_bare { label } else { quoted(&label) };
        if remarks.is_empty() { label } else { format!("{label} ({})", remarks.join(", ")) }
    }
}

/// With no `original`, it imitates ADA.
pub(super) fn lookalike_warning(
    token: &AssetId,
    quantity: i128,
    original: Option<&AssetId>,
    tokens: &Tokens,
) -> Warning {
    let (title, likeness) = match original {
        None => ("This token is not ADA", "ADA, but it is only a token".into()),
        Some(other) => {
            let whose = if tokens.is_held(other) { "your token" } else { "the registered token" };
            let label = quoted(&tokens.label(other));
            (
                "This token may be an imitation",
                format!("{whose} {label} ({}), but it is a different one", short_fingerprint(&other.fingerprint())),
            )
        }
    };
    let amount = tokens.describe_quantity(token, quantity);
    let message = format!("You would get {amount}. It is named like {likeness}, and may be worthless.");
    Warning::new(WarningCode::LookalikeToken, Severity::Caution, title, message)
}

/// Sixty bits of it, which are too many to match by trial.
pub(super) fn short_fingerprint(fingerprint: &str) -> String {
    let start = fingerprint.get(.."asset1".len() + 6).unwrap_or_default();
    let end = fingerprint.get(fingerprint.len().saturating_sub(6)..).unwrap_or_default();
    format!("{start}…{end}")
}

/// One word with a capital in it, so neither a figure nor a word of the sentence.
fn reads_as_ticker(label: &str) -> bool {
    let word = label.strip_prefix('$').unwrap_or(label);
    label.len() <= LONGEST_TICKER
        && word.starts_with(|first: char| first.is_ascii_alphabetic())
        && word.chars().all(|letter| letter.is_ascii_alphanumeric())
        && word.chars().any(|letter| letter.is_ascii_uppercase())
}

pub fn quoted(name: &str) -> String {
    let kept = name.chars().take(LONGEST_QUOTATION);
    let text: String = kept.map(|letter| if cannot_close_quotation(letter) { letter } else { '_' }).collect();
    let cut = if name.chars().count() > LONGEST_QUOTATION { "…" } else { "" };
    format!("“{}{cut}”", text.replace("''", "__"))
}

/// Dozens of characters look like a quotation mark, so this lists those that do not.
fn cannot_close_quotation(letter: char) -> bool {
    match letter {
        '"' | '`' => false,
        ' '..='~' | '⟨' | '⟩' | '₳' | '\u{1f300}'..='\u{1f64f}' | '\u{1f680}'..='\u{1faff}' => true,
        // Letters by Unicode's count, but drawn as ticks: modifiers, Hebrew's double yod, saltillos, voicing marks.
        '\u{2b0}'..='\u{37a}' | '\u{5f2}' | '\u{1425}' | '\u{a78b}' | '\u{a78c}' | '\u{ff9e}' => false,
        _ => letter.is_alphanumeric(),
    }
}
