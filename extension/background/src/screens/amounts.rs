//! Hands what was typed to the core, with the balance of the account in view.

use wallet_core::account::Holdings;
use wallet_core::everyday::Sending;
pub use wallet_core::everyday::{RecipientEntry, TokenEntry};
use wallet_core::review::Tokens;

use crate::accounts::Viewed;
use crate::error::{Error, Result};

pub async fn sending_to_self(viewed: &Viewed, ada: String, tokens: Vec<TokenEntry>) -> Result<Sending> {
    let address = viewed.account.keyring().main_address().to_string();
    sending(viewed, &[RecipientEntry { address, typed: None, ada, tokens }], String::new()).await
}

pub async fn sending(viewed: &Viewed, recipients: &[RecipientEntry], note: String) -> Result<Sending> {
    let holdings = viewed.account.known_holdings().await?;
    let network_id = viewed.account.keyring().network_id();
    let refusal = match Sending::read(recipients, note, holdings.balance(), network_id) {
        Ok(sending) => return Ok(sending),
        Err(refusal) => refusal,
    };
    let error = Error::from(refusal.naming(&held_tokens(viewed, &holdings).await));
    Err(match refusal.field() {
        Some(field) => error.at(field),
        None => error,
    })
}

/// Their names and decimals, as far as they have been looked up.
pub async fn held_tokens(viewed: &Viewed, holdings: &Holdings) -> Tokens {
    viewed.tokens.load().await;
    viewed.tokens.known(&[], None).holding(holdings.balance())
}
