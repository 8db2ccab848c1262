//! Making wallets, and their accounts.

use wallet_core::keys::Phrase;
pub(super) use wallet_core::profile::NewPhrase;
use wallet_core::vault::VaultKey;
use wallet_core::web::SystemRandom;

use super::networks::NetworkChoice;
use super::set_aside::set_profile_aside;
use crate::accounts::Accounts;
use crate::browser::Browser;
use crate::error::Result;
use crate::lock::Lock;
use crate::profile::{Profile, Profiles};

pub(super) async fn new_profile(
    typed: NewPhrase,
    password: &str,
    network: NetworkChoice,
) -> Result<(Profile, VaultKey)> {
    // A mistaken phrase is refused before any backend is contacted.
    Phrase::parse(&typed.phrase)?;
    Ok(Profile::create(&typed, password, network.settings().await?, &SystemRandom)?)
}

/// What is replaced is first copied aside, since it may hold a phrase that is nowhere else.
pub(super) async fn store_first_profile(
    browser: &Browser,
    profiles: &Profiles,
    accounts: &Accounts,
    profile: Profile,
    replace: bool,
) -> Result<()> {
    if replace {
        set_profile_aside(browser).await?;
    }
    let exists = || "A wallet exists already, and was left as it is.".into();
    profiles
        .update(|stored| if stored.replace(profile).is_some() && !replace { Err(exists()) } else { Ok(()) })
        .await?;
    if replace {
        accounts.forget_all_caches().await;
    }
    Ok(())
}

pub(super) async fn add_wallet(profiles: &Profiles, lock: &Lock, name: &str, typed: NewPhrase) -> Result<()> {
    let key = lock.require_unlocked().await?;
    profiles.edit(|profile| profile.add_phrase(name, &typed, &key, &SystemRandom)).await
}

pub(super) async fn add_watch_only(profiles: &Profiles, lock: &Lock, name: &str, typed_key: &str) -> Result<()> {
    let key = lock.require_unlocked().await?;
    profiles.edit(|profile| profile.add_watch_only(name, typed_key, &key, &SystemRandom)).await
}

pub(super) async fn add_account(profiles: &Profiles, lock: &Lock, number: Option<u64>) -> Result<()> {
    let secrets = lock.secrets().await?;
    profiles.edit(|profile| profile.add_account(number, &secrets, &SystemRandom)).await
}
