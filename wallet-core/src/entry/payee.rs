//! Whom to pay: an address, a payment link (CIP-13), or an ADA Handle.

use super::handle::is_handle;
use crate::ledger::{Address, decode_hex};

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
    #[error("A handle has only letters, digits and the marks - _ . after its $. A subhandle is written $name@handle.")]
    BadHandle,
    #[error("This is a link for delegating, not for paying. Paste it under Staking.")]
    DelegationLink,
    #[error("This link does not ask for a payment. Ask for an address.")]
    OtherLink,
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
            return is_handle(handle).then(|| Self::Handle(handle.into())).ok_or(PayeeError::BadHandle);
        }
        let link = text
            .get(LINK_SCHEME.len()..)
            .filter(|_| lower.starts_with(LINK_SCHEME))
            .map(|link| link.trim_start_matches('/'));
        let (spelled, query) = link.map_or((text.as_str(), ""), |link| link.split_once('?').unwrap_or((link, "")));
        if link.is_some() {
            check_is_for_paying(spelled)?;
        }
        let amount = query.split('&').find_map(|field| field.strip_prefix("amount=")).map(link_amount);
        Ok(Self::Address(read_address(spelled, network_id)?, amount))
    }
}

/// CIP-13 and its extensions name a link's purpose where a payment link has its address.
fn check_is_for_paying(path: &str) -> Result<(), PayeeError> {
    match path.split('/').next().unwrap_or_default().to_ascii_lowercase().as_str() {
        "stake" | "drep" => Err(PayeeError::DelegationLink),
        "claim" | "browse" | "block" | "transaction" | "connect" => Err(PayeeError::OtherLink),
        _ => Ok(()),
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

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;

    #[test]
    fn a_subhandle_has_one_at_sign_between_two_names() {
        assert_eq!(Payee::parse(" $Till@Orchard", 0), Ok(Payee::Handle("till@orchard".into())));
        for text in ["$", "$@orchard", "$till@", "$a@b@c", "$tïll", &format!("${}@b", "a".repeat(27))] {
            assert_eq!(Payee::parse(text, 0), Err(PayeeError::BadHandle), "{text}");
        }
    }

    #[test]
    fn a_link_for_delegating_is_told_from_a_broken_address() {
        for text in ["web+cardano://stake?PLUM", "WEB+CARDANO://stake/?a=1&b=2", "web+cardano://drep/drep1abc"] {
            assert_eq!(Payee::parse(text, 0), Err(PayeeError::DelegationLink), "{text}");
        }
        assert_eq!(Payee::parse("web+cardano://claim/v1?code=1", 0), Err(PayeeError::OtherLink));
        assert_eq!(Payee::parse("web+cardano://addr1abc", 0), Err(PayeeError::Malformed));
    }
}
