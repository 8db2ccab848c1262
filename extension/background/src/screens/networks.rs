//! Adding, changing and removing networks.

use serde::Serialize;
use tsify::Tsify;

pub(super) use super::network_choice::{BackendChoice, NetworkChoice};
use crate::accounts::Accounts;
use crate::error::Result;
use crate::outcome::json;
use crate::profile::{NetworkSettings, Profiles, Wallet};

#[derive(Serialize, Tsify)]
pub struct NetworkCheck {
    /// For the choice's field of this name.
    checked: String,
    /// What saving it would do away with.
    #[serde(skip_serializing_if = "Option::is_none")]
    replaces: Option<Replaced>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Replaced {
    /// The id of the network whose first backend it is.
    network: String,
    /// Two private chains can share a magic, and then neither can stand in for the other.
    is_same_chain: bool,
}

/// Stores nothing.
pub(super) async fn check_network(profiles: &Profiles, choice: NetworkChoice) -> Result<NetworkCheck> {
    let new = choice.with_saved_token(profiles).await?.settings().await?;
    let stored = profiles.get().await?;
    let is_lost = |own: &&NetworkSettings| own.chain != new.chain || own.backend != new.backend;
    let present = Option::as_ref(&stored).and_then(|profile| profile.network(&new.id).ok()).filter(is_lost);
    Ok(NetworkCheck {
        checked: json(new.chain).to_string(),
        replaces: present.map(|own| Replaced { network: own.id.clone(), is_same_chain: own.chain == new.chain }),
    })
}

/// Adds the network, or changes its first backend, and brings it into view.
pub(super) async fn set_network(
    profiles: &Profiles,
    accounts: &Accounts,
    choice: NetworkChoice,
    keeps_former: bool,
) -> Result<()> {
    let settings = choice.with_saved_token(profiles).await?.settings().await?;
    let id = settings.id.clone();
    let may_be_another_chain = profiles
        .edit(|profile| {
            Ok(if keeps_former { profile.set_network_keeping_former(settings) } else { profile.set_network(settings) })
        })
        .await?;
    if may_be_another_chain {
        accounts.forget_caches(&[id]).await;
    }
    Ok(())
}

/// The view stays as it is. A head has only its name to change.
pub(super) async fn edit_network(
    profiles: &Profiles,
    accounts: &Accounts,
    id: &str,
    name: &str,
    backend: Option<BackendChoice>,
) -> Result<()> {
    let settings = settings_for(profiles, id, backend).await?;
    let changed = profiles
        .edit(|profile| {
            profile.rename_network(id, name)?;
            let view = profile.view.clone();
            let changed = settings.filter(|settings| profile.set_network(settings.clone()));
            profile.view = view;
            Ok(changed)
        })
        .await?;
    if let Some(may_be_another_chain) = changed {
        accounts.forget_caches(&[may_be_another_chain.id]).await;
    }
    Ok(())
}

pub(super) async fn set_second_backend(profiles: &Profiles, id: &str, choice: Option<BackendChoice>) -> Result<()> {
    let second = settings_for(profiles, id, choice).await?.map(|settings| settings.backend);
    let id = profiles.current().await?.get()?.network(id)?.id.clone();
    profiles.edit(|profile| profile.set_second_backend(&id, second)).await
}

/// The backend must serve the network that has this id.
async fn settings_for(profiles: &Profiles, id: &str, choice: Option<BackendChoice>) -> Result<Option<NetworkSettings>> {
    let Some(mut choice) = choice else { return Ok(None) };
    let chain = Some(profiles.current().await?.get()?.network(id)?.chain);
    choice.take_saved_token(profiles, chain).await?;
    choice.settings(chain).await.map(Some)
}

pub(super) async fn remove_network(profiles: &Profiles, accounts: &Accounts, id: &str) -> Result<()> {
    let (removed, wallets) =
        profiles.edit(|profile| Ok((profile.remove_network(id)?, profile.wallets.clone()))).await?;
    forget_networks(accounts, &wallets, &removed).await;
    Ok(())
}

/// Erases all that was kept about networks or heads that the profile no longer has.
pub(super) async fn forget_networks(accounts: &Accounts, wallets: &[Wallet], networks: &[String]) {
    for wallet in wallets {
        accounts.forget(wallet, networks).await;
    }
    accounts.forget_caches(networks).await;
}
