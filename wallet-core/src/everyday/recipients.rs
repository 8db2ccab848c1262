//! From typed recipients and amounts to payments.

use serde::Deserialize;

use super::send::Sending;
use crate::builder::Payment;
use crate::entry::{AmountError, Payee, PayeeError, parse_ada, parse_amount, trim_pasted};
use crate::ledger::{Address, AssetId, Value};
use crate::review::{NamedAddress, Tokens};

const MOST: &str = "max";

/// Amounts are as typed, or "max". With tokens, an empty amount of ADA means the minimum.
#[derive(Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct RecipientEntry {
    /// The address that `readPayee` gave and the user saw, never a handle.
    pub address: String,
    /// What the user typed for it.
    #[serde(default)]
    #[cfg_attr(feature = "web", tsify(optional))]
    pub typed: Option<String>,
    pub ada: String,
    pub tokens: Vec<TokenEntry>,
}

#[derive(Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct TokenEntry {
    pub unit: String,
    pub quantity: String,
    /// As the screen showed it, so that the amount means what the user saw.
    pub decimals: u32,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum RecipientError {
    #[error("Name a recipient.")]
    NoRecipient,
    #[error("Only one recipient can get the most ADA.")]
    MostTwice,
    #[error("The handle has not been looked up yet.")]
    Handle,
    #[error("There is no such token.")]
    NoSuchToken,
    #[error("The account does not hold that much of the token {}.", .0.fingerprint())]
    NotHeld(AssetId),
    /// One of several, counted from 1.
    #[error("Recipient {0}: {1}")]
    Among(usize, Box<Self>),
    #[error(transparent)]
    Payee(#[from] PayeeError),
    #[error(transparent)]
    Amount(#[from] AmountError),
    #[error("{1}")]
    TokenAmount(AssetId, AmountError),
}

impl RecipientError {
    /// As it is displayed, but with a token called what the screens call it.
    pub fn naming(&self, tokens: &Tokens) -> String {
        match self {
            Self::NotHeld(asset) => format!("The account does not hold that much of {}.", tokens.describe_token(asset)),
            Self::Among(number, error) => format!("Recipient {number}: {}", error.naming(tokens)),
            other => other.to_string(),
        }
    }

    /// The recipient's position and a dot, and then "address", "ada" or a token's unit.
    pub fn field(&self) -> Option<String> {
        let (position, error) = match self {
            Self::Among(number, error) => (number.saturating_sub(1), &**error),
            error => (0, error),
        };
        match error {
            Self::Handle | Self::Payee(_) => Some(format!("{position}.address")),
            Self::Amount(_) | Self::MostTwice => Some(format!("{position}.ada")),
            Self::NotHeld(asset) | Self::TokenAmount(asset, _) => Some(format!("{position}.{asset}")),
            Self::NoRecipient | Self::NoSuchToken | Self::Among(..) => None,
        }
    }
}

impl RecipientEntry {
    /// The handle that was typed, if one was, with the address that is paid for it.
    pub fn handle(&self, network_id: u8) -> Option<NamedAddress> {
        match (Payee::parse(self.typed.as_ref()?, network_id).ok()?, Payee::parse(&self.address, network_id).ok()?) {
            (Payee::Handle(name), Payee::Address(address, _)) => Some(NamedAddress { name, address }),
            _ => None,
        }
    }
}

impl Sending {
    /// The most of a token is what the recipients before have left of `balance`.
    pub fn read(
        recipients: &[RecipientEntry],
        note: String,
        balance: &Value,
        network_id: u8,
    ) -> Result<Self, RecipientError> {
        let mut unspoken_for = balance.clone();
        let mut sending = Self { payments: Vec::new(), takes_most: None, note, chosen: Vec::new() };
        for (position, recipient) in recipients.iter().enumerate() {
            let whose =
                |error| if recipients.len() > 1 { RecipientError::Among(position + 1, Box::new(error)) } else { error };
            let payment = payment_to(recipient, network_id, &unspoken_for).map_err(whose)?;
            if recipient.ada == MOST && sending.takes_most.replace(position).is_some() {
                return Err(whose(RecipientError::MostTwice));
            }
            unspoken_for -= &payment.value;
            sending.payments.push(payment);
        }
        if sending.payments.is_empty() { Err(RecipientError::NoRecipient) } else { Ok(sending) }
    }
}

/// One that `readPayee` gave, so never a handle.
pub fn read_address(text: &str, network_id: u8) -> Result<Address, RecipientError> {
    match Payee::parse(text, network_id)? {
        Payee::Address(address, _) => Ok(address),
        Payee::Handle(_) => Err(RecipientError::Handle),
    }
}

fn payment_to(recipient: &RecipientEntry, network_id: u8, unspoken_for: &Value) -> Result<Payment, RecipientError> {
    let address = read_address(&recipient.address, network_id)?;
    let names_lovelace =
        recipient.ada != MOST && (recipient.tokens.is_empty() || !trim_pasted(&recipient.ada).is_empty());
    let mut value = Value::from_lovelace(if names_lovelace { parse_ada(&recipient.ada)? } else { 0 });
    for TokenEntry { unit, quantity, decimals } in &recipient.tokens {
        let asset = AssetId::from_unit(unit).map_err(|_| RecipientError::NoSuchToken)?;
        let rest = unspoken_for.quantity_of(&asset) - value.quantity_of(&asset);
        let quantity = match quantity.as_str() {
            MOST => rest,
            typed => parse_amount(typed, *decimals).map_err(|error| RecipientError::TokenAmount(asset, error))?,
        };
        if !(1..=rest).contains(&quantity) {
            return Err(RecipientError::NotHeld(asset));
        }
        value.add_asset(asset, quantity);
    }
    Ok(Payment { address, value, names_lovelace, datum: None, script: None })
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;
    use crate::account::fixtures::stranger;

    fn token() -> AssetId {
        AssetId::from_unit(&"ab".repeat(29)).unwrap()
    }

    /// The token has two decimals.
    fn to(ada: &str, quantities: &[&str]) -> RecipientEntry {
        let entry =
            |quantity: &&str| TokenEntry { unit: token().to_string(), quantity: (*quantity).into(), decimals: 2 };
        RecipientEntry {
            address: stranger().to_string(),
            typed: None,
            ada: ada.into(),
            tokens: quantities.iter().map(entry).collect(),
        }
    }

    /// The account holds 10.00 of the token.
    fn read(recipients: &[RecipientEntry]) -> Result<Sending, RecipientError> {
        let mut balance = Value::from_lovelace(100_000_000);
        balance.add_asset(token(), 1000);
        Sending::read(recipients, String::new(), &balance, 0)
    }

    fn figures(sending: &Sending) -> Vec<(Option<i128>, i128)> {
        let of = |Payment { value, names_lovelace, .. }: &Payment| {
            (names_lovelace.then_some(value.lovelace), value.quantity_of(&token()))
        };
        sending.payments.iter().map(of).collect()
    }

    #[test]
    fn amounts_are_read_in_their_own_decimals() {
        assert_eq!(figures(&read(&[to("1,5", &["2.5"])]).unwrap()), [(Some(1_500_000), 250)]);
        assert_eq!(
            read(&[to("1", &["0.0001"])]).err(),
            Some(RecipientError::TokenAmount(token(), AmountError::TooManyDecimals(2)))
        );
    }

    #[test]
    fn ada_may_be_left_out_only_beside_a_token() {
        assert_eq!(figures(&read(&[to(" ", &["1"])]).unwrap()), [(None, 100)]);
        assert_eq!(read(&[to(" ", &[])]).err(), Some(AmountError::Empty.into()));
    }

    #[test]
    fn the_most_of_a_token_is_what_is_left() {
        let sending = read(&[to("", &["3"]), to("max", &["1", "max"])]).unwrap();
        assert_eq!((figures(&sending), sending.takes_most), (vec![(None, 300), (None, 700)], Some(1)));
    }

    #[test]
    fn no_token_is_promised_twice() {
        let not_held = RecipientError::NotHeld(token());
        assert_eq!(read(&[to("", &["6", "5"])]).err(), Some(not_held.clone()));
        let second = read(&[to("", &["max"]), to("", &["max"])]).err().unwrap();
        assert_eq!(second.to_string(), format!("Recipient 2: {not_held}"));
        assert_eq!(second.field(), Some(format!("1.{}", token())));
    }

    #[test]
    fn what_cannot_be_paid_is_refused() {
        assert_eq!(read(&[]).err(), Some(RecipientError::NoRecipient));
        assert_eq!(
            read(&[to("max", &[]), to("max", &[])]).err(),
            Some(RecipientError::Among(2, RecipientError::MostTwice.into()))
        );
        let to_handle = RecipientEntry { address: "$shop".into(), ..to("1", &[]) };
        assert_eq!(read(&[to_handle]).err(), Some(RecipientError::Handle));
        let mut endless = to("", &["2"]);
        endless.tokens[0].decimals = u32::MAX;
        assert_eq!(read(&[endless]).err(), Some(RecipientError::NotHeld(token())));
    }
}
