//! Hands what was typed to the core, with the balance of the account in view.

use wallet_core::everyday::Sending;
pub use wallet_core::everyday::{RecipientEntry, TokenEntry};

use crate::accounts::Viewed;
use crate::error::Result;

pub async fn sending_to_self(viewed: &Viewed, ada: String, tokens: Vec<TokenEntry>) -> Result<Sending> {
    let address = viewed.account.keyring().main_address().to_string();
    sending(viewed, &[RecipientEntry { address, typed: None, ada, tokens }], String::new()).await
}

pub async fn sending(viewed: &Viewed, recipients: &[RecipientEntry], note: String) -> Result<Sending> {
    let holdings = viewed.account.known_holdings().await?;
    viewed.tokens.load().await;
    let tokens = || viewed.tokens.known(&[], None).holding(holdings.balance());
    Sending::read(recipients, note, holdings.balance(), viewed.account.keyring().network_id())
        .map_err(|error| error.naming(&tokens()).into())
}
