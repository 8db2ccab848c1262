//! From typed recipients and amounts to payments.

use serde::Deserialize;
use tsify::Tsify;
use wallet_core::builder::Payment;
use wallet_core::entry::{Payee, parse_amount, trim_pasted};
use wallet_core::everyday::Sending;
use wallet_core::ledger::{Address, AssetId, Value};

use crate::accounts::Viewed;
use crate::error::{Error, Result};

const ADA_DECIMALS: u32 = 6;
const MOST: &str = "max";

/// Amounts are as typed, or "max". With tokens, an empty amount of ADA means the minimum.
#[derive(Deserialize, Tsify)]
pub struct RecipientEntry {
    /// The address that `readPayee` gave and the user saw, never a handle.
    address: String,
    ada: String,
    tokens: Vec<TokenEntry>,
}

#[derive(Deserialize, Tsify)]
pub struct TokenEntry {
    unit: String,
    quantity: String,
    /// As the screen showed it, so that the amount means what the user saw.
    decimals: u32,
}

pub async fn sending_to_self(viewed: &Viewed, ada: String, tokens: Vec<TokenEntry>) -> Result<Sending> {
    let address = viewed.account.keyring().main_address().to_string();
    sending(viewed, &[RecipientEntry { address, ada, tokens }], String::new()).await
}

pub async fn sending(viewed: &Viewed, recipients: &[RecipientEntry], note: String) -> Result<Sending> {
    let mut unspoken_for = viewed.account.known_holdings().await?.balance().clone();
    let network_id = viewed.account.keyring().network_id();
    let mut sending = Sending { payments: Vec::new(), takes_most: None, note };
    for (position, recipient) in recipients.iter().enumerate() {
        let whose = |error: Error| {
            if recipients.len() > 1 { format!("Recipient {}: {error}", position + 1).into() } else { error }
        };
        let payment = payment_to(recipient, network_id, &unspoken_for).map_err(whose)?;
        if recipient.ada == MOST && sending.takes_most.replace(position).is_some() {
            return Err("Only one recipient can get the most ADA.".into());
        }
        unspoken_for -= &payment.value;
        sending.payments.push(payment);
    }
    if sending.payments.is_empty() { Err("Name a recipient.".into()) } else { Ok(sending) }
}

fn payment_to(recipient: &RecipientEntry, network_id: u8, unspoken_for: &Value) -> Result<Payment> {
    let address: Address = match Payee::parse(&recipient.address, network_id)? {
        Payee::Address(address, _) => address,
        Payee::Handle(_) => return Err("The handle has not been looked up yet.".into()),
    };
    let names_lovelace =
        recipient.ada != MOST && (recipient.tokens.is_empty() || !trim_pasted(&recipient.ada).is_empty());
    let mut value = Value::from_lovelace(if names_lovelace { parse_amount(&recipient.ada, ADA_DECIMALS)? } else { 0 });
    for TokenEntry { unit, quantity, decimals } in &recipient.tokens {
        let asset = AssetId::from_unit(unit).map_err(|_| "There is no such token.")?;
        let rest = unspoken_for.quantity_of(&asset) - value.quantity_of(&asset);
        match if quantity == MOST { rest } else { parse_amount(quantity, (*decimals).min(19))?.into() } {
            quantity if quantity > 0 && quantity <= rest => value.add_asset(asset, quantity),
            _ => {
                return Err(format!("The account does not hold that much of the token {}.", asset.fingerprint()).into());
            }
        }
    }
    Ok(Payment { address, value, names_lovelace, datum: None, script: None })
}
