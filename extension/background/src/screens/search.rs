//! The search for a phrase's other accounts. How far it has come is stored, so that it goes on after an error or a stop.

use futures_util::lock::Mutex;
use wallet_core::account;
use wallet_core::profile::Search;
use wallet_core::web::SystemRandom;

use crate::accounts::Accounts;
use crate::error::Result;
use crate::lock::Lock;
use crate::profile::{Profiles, Target};

/// Searches the wallet in view to the end.
pub(super) async fn find_accounts(
    profiles: &Profiles,
    lock: &Lock,
    accounts: &Accounts,
    turn: &Mutex<()>,
) -> Result<()> {
    let current = profiles.current().await?;
    let profile = current.get()?;
    let (wallet, search) = (profile.account(&profile.view.account)?.0, profile.new_search()?);
    // It fails for a watch-only wallet, which has no other accounts.
    _ = lock.secrets().await?.public_keys(&wallet.id)?;
    if wallet.search.as_ref().is_none_or(|begun| begun.network != search.network) {
        profiles.edit(|profile| profile.wallet_mut(&wallet.id).map(|wallet| wallet.search = Some(search))).await?;
    }
    while search_further(profiles, lock, accounts, turn, &wallet.id).await? {}
    Ok(())
}

/// Takes one step of a wallet's search, if it has one. Says whether there are more.
pub(super) async fn search_further(
    profiles: &Profiles,
    lock: &Lock,
    accounts: &Accounts,
    turn: &Mutex<()>,
    wallet_id: &str,
) -> Result<bool> {
    // Two windows that both press on take turns, and ask nothing twice.
    let _turn = turn.lock().await;
    let current = profiles.current().await?;
    let wallet = current.get()?.wallets.iter().find(|wallet| wallet.id == wallet_id);
    let Some((search, first)) = wallet.and_then(|wallet| wallet.search.clone().zip(wallet.accounts.first())) else {
        return Ok(false);
    };
    let viewed = accounts.view_of(Target { account: first.id.clone(), network: search.network.clone() }).await?;
    // This also checks that the backend serves the right network.
    let network = viewed.account.network().await?.ok_or("This backend cannot be searched for accounts.")?;
    let keys = lock.secrets().await?.public_keys(wallet_id)?;
    let (used, place) = account::search_further(search.place, &*viewed.lanes.slow, &keys, network.id()).await?;

    let secrets = lock.secrets().await?;
    profiles
        .edit(|profile| {
            profile.wallet_mut(wallet_id)?.search = place.map(|place| Search { place, ..search });
            profile.add_accounts(wallet_id, &used, &secrets, &SystemRandom).map(|()| place.is_some())
        })
        .await
}
