use serde::Serialize;
use tsify::Tsify;
use wallet_core::ledger::format_ada;
use wallet_core::review::Amount;

use crate::State;
use crate::error::Result;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Home {
    address: String,
    ada: String,
    rewards: String,
    tokens: Vec<Amount>,
    pending_transactions: usize,
}

impl State {
    pub(super) async fn home(&self) -> Result<Home> {
        let account = self.account(&self.current().await?.get()?.view).await?;
        let holdings = account.holdings().await?;
        Ok(Home {
            address: account.keyring().main_address().to_string(),
            ada: format_ada(holdings.balance().lovelace),
            rewards: format_ada(holdings.rewards()),
            tokens: Amount::tokens(holdings.balance()).collect(),
            pending_transactions: holdings.pending.len(),
        })
    }
}
