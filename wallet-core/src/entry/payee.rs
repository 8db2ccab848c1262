//! Whom to pay: an address, a payment link (CIP-13), or an ADA Handle.

use crate::ledger::{Address, AssetId, Hash, decode_hex, hex_array};

/// The same on mainnet and on the public test networks.
const HANDLE_POLICY: &str = "f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a";
const LINK_SCHEME: &str = "web+cardano:";

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Payee {
    /// With the amount of ADA that a link asks for, as a plain decimal.
    Address(Address, Option<String>),
    /// In lower case, without its `$`.
    Handle(String),
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum PayeeError {
    #[error("Enter an address or a $handle.")]
    Empty,
    #[error("This is not a Cardano address. Check that all of it was copied.")]
    Malformed,
    #[error("This is a stake address, which cannot receive a payment. Ask for an address that starts with “addr”.")]
    StakeAddress,
    #[error("This is a mainnet address, and the wallet is on a test network.")]
    Mainnet,
    #[error("This is a test network's address, and the wallet is on mainnet.")]
    TestNetwork,
    #[error("A handle has only letters, digits and the marks - _ . after its $.")]
    BadHandle,
}

fn is_padding(letter: char) -> bool {
    letter.is_whitespace()
        || matches!(letter, '\u{feff}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}')
}

pub fn trim_pasted(text: &str) -> &str {
    text.trim_matches(is_padding)
}

impl Payee {
    pub fn parse(text: &str, network_id: u8) -> Result<Self, PayeeError> {
        let text: String = text.chars().filter(|letter| !is_padding(*letter)).collect();
        let lower = text.to_ascii_lowercase();
        if let Some(handle) = lower.strip_prefix('$') {
            let is_plain = (1..=28).contains(&handle.len())
                && handle.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
            return is_plain.then(|| Self::Handle(handle.into())).ok_or(PayeeError::BadHandle);
        }
        let link = text
            .get(LINK_SCHEME.len()..)
            .filter(|_| lower.starts_with(LINK_SCHEME))
            .map(|link| link.trim_start_matches('/'));
        let (spelled, query) = link.map_or((text.as_str(), ""), |link| link.split_once('?').unwrap_or((link, "")));
        let amount = query.split('&').find_map(|field| field.strip_prefix("amount=")).map(link_amount);
        Ok(Self::Address(read_address(spelled, network_id)?, amount))
    }
}

/// A link always has a full stop for its point, so "1.234" is written in a way that leaves no doubt.
fn link_amount(amount: &str) -> String {
    if amount.split_once('.').is_some_and(|(_, fraction)| fraction.len() == 3) {
        format!("{amount}0")
    } else {
        amount.into()
    }
}

/// Hex is refused, since it has no checksum to catch a slip.
fn read_address(text: &str, network_id: u8) -> Result<Address, PayeeError> {
    let lower = text.to_ascii_lowercase();
    let is_bech32 = lower.starts_with("addr") || lower.starts_with("stake");
    let address = match Address::parse(if is_bech32 { &lower } else { text }) {
        _ if text.is_empty() => return Err(PayeeError::Empty),
        Ok(address) if is_bech32 || address.is_byron() && decode_hex(text).is_err() => address,
        _ => return Err(PayeeError::Malformed),
    };
    match address.network_id() {
        _ if address.is_reward() => Err(PayeeError::StakeAddress),
        Some(id) if id == network_id => Ok(address),
        Some(1) => Err(PayeeError::Mainnet),
        Some(0) => Err(PayeeError::TestNetwork),
        _ => Err(PayeeError::Malformed),
    }
}

/// A handle's token has CIP-68's label, or none if it is an early one.
pub fn handle_assets(handle: &str) -> Vec<AssetId> {
    let names = [[&AssetId::label_prefix(222), handle.as_bytes()].concat(), handle.into()];
    names.iter().filter_map(|name| AssetId::new(Hash::new(hex_array(HANDLE_POLICY).ok()?), name).ok()).collect()
}
