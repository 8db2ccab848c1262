//! The balance, and the addresses to receive at.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::account::Holdings;
use wallet_core::cip30::collateral_among;
use wallet_core::ledger::{Address, format_ada};

use super::tokens::{TokenView, token_view};
use crate::State;
use crate::accounts::Viewed;
use crate::error::Result;

const USUAL_COLLATERAL: u64 = 5_000_000;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Home {
    address: String,
    ada: String,
    rewards: String,
    tokens: Vec<TokenView>,
    pending_transactions: usize,
    /// A dApp found no collateral, and there is still none.
    lacks_collateral: bool,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct Receive {
    address: String,
    /// One that has never been paid.
    fresh: Option<String>,
    used: Vec<String>,
}

impl State {
    pub(super) async fn home(&self) -> Result<Home> {
        let viewed = self.viewed().await?;
        self.home_of(&viewed, &*viewed.account.holdings().await?).await
    }

    pub(super) async fn parent_home(&self) -> Result<Home> {
        let viewed = self.viewed_parent().await?;
        self.home_of(&viewed, &*viewed.account.holdings().await?).await
    }

    pub(super) async fn cached_home(&self) -> Result<Option<Home>> {
        let viewed = self.viewed().await?;
        match viewed.account.last_holdings().await? {
            Some(holdings) => self.home_of(&viewed, &holdings).await.map(Some),
            None => Ok(None),
        }
    }

    async fn home_of(&self, viewed: &Viewed, holdings: &Holdings) -> Result<Home> {
        let (known, wanted, current) =
            (self.known_tokens.get().await?, self.collateral_wanted.get().await?, self.current().await?);
        let profile = current.get()?;
        Ok(Home {
            address: viewed.account.keyring().main_address().to_string(),
            ada: format_ada(holdings.balance().lovelace),
            rewards: format_ada(holdings.rewards()),
            tokens: holdings
                .balance()
                .assets()
                .map(|(asset, quantity)| token_view(asset, quantity, &known, &viewed.target.network, profile))
                .collect(),
            pending_transactions: holdings.pending.len(),
            lacks_collateral: wanted.0.contains(&viewed.target)
                && collateral_among(&holdings.utxos, USUAL_COLLATERAL).is_none(),
        })
    }

    pub(super) async fn receive(&self) -> Result<Receive> {
        let account = self.viewed().await?.account;
        let holdings = account.holdings().await?;
        let main = account.keyring().main_address();
        Ok(Receive {
            fresh: holdings.unused_addresses.iter().find(|address| **address != main).map(Address::to_string),
            used: holdings.used_addresses.iter().map(Address::to_string).collect(),
            address: main.to_string(),
        })
    }
}
