//! The balance, and the addresses to receive at.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::account::{Holdings, Urgency};
use wallet_core::builder::lovelace_kept_with;
use wallet_core::everyday::{Flight, has_usual_collateral};
use wallet_core::ledger::{Address, format_ada};
use wallet_core::web::iso_date;

use crate::accounts::Viewed;
use crate::collateral::CollateralWanted;
use crate::error::Result;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct Home {
    address: String,
    ada: String,
    is_empty: bool,
    rewards: String,
    /// With NFTs and hidden ones.
    token_count: usize,
    pending_transactions: usize,
    /// Those that may or may not have been sent. The balance does not count them.
    transactions_in_doubt: usize,
    /// ISO 8601: when the figures were last known to be true.
    read_at: Option<String>,
    /// From a first look. Funds at the account's less usual addresses are still being looked for.
    is_partial: bool,
    is_on_second_backend: bool,
    /// A dApp found no collateral, and there is still none.
    lacks_collateral: bool,
}

/// The two parts of the balance of an account that holds tokens.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Spendable {
    /// Before any fee.
    ada: String,
    kept_with_tokens: String,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[tsify(missing_as_null)]
pub struct Receive {
    address: String,
    /// One that has never been paid.
    fresh: Option<String>,
    used: Vec<String>,
    /// As in `Home`. Null if the account was never read, and then only `address` is known.
    read_at: Option<String>,
}

pub(super) async fn home(viewed: &Viewed, wanted: &CollateralWanted, urgency: Urgency) -> Result<Home> {
    home_of(viewed, wanted, &*viewed.account.refresh(urgency).await?).await
}

pub(super) async fn cached_home(viewed: &Viewed, wanted: &CollateralWanted) -> Result<Option<Home>> {
    match viewed.account.last_holdings().await? {
        Some(holdings) => home_of(viewed, wanted, &holdings).await.map(Some),
        None => Ok(None),
    }
}

pub(super) async fn first_look(viewed: &Viewed, wanted: &CollateralWanted) -> Result<Option<Home>> {
    match viewed.account.first_look().await? {
        Some(holdings) => Ok(Some(Home { is_partial: true, ..home_of(viewed, wanted, &holdings).await? })),
        None => Ok(None),
    }
}

async fn home_of(viewed: &Viewed, wanted: &CollateralWanted, holdings: &Holdings) -> Result<Home> {
    let is_collateral_wanted = wanted.is_wanted_in(&viewed.target).await?;
    let account = &viewed.account;
    Ok(Home {
        address: account.keyring().main_address().to_string(),
        ada: format_ada(holdings.balance().lovelace),
        is_empty: holdings.balance().is_zero(),
        rewards: format_ada(holdings.rewards()),
        token_count: holdings.balance().assets().count(),
        pending_transactions: holdings.pending.len(),
        transactions_in_doubt: account
            .count_entries(|entry| Flight::of(entry) == Flight::InDoubt && !entry.is_replaced),
        read_at: account.read_at_ms().and_then(iso_date),
        is_partial: false,
        is_on_second_backend: account.backend().is_on_second(),
        lacks_collateral: is_collateral_wanted && !has_usual_collateral(holdings.utxos()),
    })
}

/// `None` where there are no tokens. The backend is asked only if its parameters were never read.
pub(super) async fn spendable(viewed: &Viewed) -> Result<Option<Spendable>> {
    let account = &viewed.account;
    let Some(holdings) = account.last_holdings().await?.filter(|some| !some.balance().is_ada_only()) else {
        return Ok(None);
    };
    let parameters = match account.last_parameters().await {
        Some(parameters) => parameters,
        None => account.parameters().await?,
    };
    let balance = holdings.balance();
    let kept = lovelace_kept_with(&account.keyring().main_address(), balance, &parameters).min(balance.lovelace);
    Ok(Some(Spendable { ada: format_ada(balance.lovelace - kept), kept_with_tokens: format_ada(kept) }))
}

pub(super) async fn receive(viewed: &Viewed) -> Result<Receive> {
    viewed.account.holdings().await?;
    cached_receive(viewed).await
}

pub(super) async fn cached_receive(viewed: &Viewed) -> Result<Receive> {
    let account = &viewed.account;
    let holdings = account.last_holdings().await?;
    let (main, addresses) =
        (account.keyring().main_address(), holdings.as_ref().map(|holdings| holdings.addresses(&account.keyring())));
    Ok(Receive {
        fresh: addresses.and_then(|all| all.unused.iter().find(|address| **address != main)).map(Address::to_string),
        used: addresses.iter().flat_map(|all| &all.used).map(Address::to_string).collect(),
        address: main.to_string(),
        read_at: account.read_at_ms().and_then(iso_date),
    })
}
