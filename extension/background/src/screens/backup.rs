//! Saving a backup, and restoring one.

use wallet_core::profile::{Checked, Recovery, open_backup, write_backup};
use wallet_core::web::SystemRandom;

use super::merging::{MergeReport, merge_in};
use super::wallets::store_first_profile;
use crate::accounts::Accounts;
use crate::browser::Browser;
use crate::error::Result;
use crate::lock::Lock;
use crate::profile::Profiles;

pub(super) async fn backup(profiles: &Profiles, password: &str) -> Result<String> {
    Ok(write_backup(profiles.current().await?.get()?, password, &SystemRandom)?)
}

/// With no wallet yet, the backup becomes the profile, and the report is empty.
pub(super) async fn restore_backup(
    browser: &Browser,
    profiles: &Profiles,
    lock: &Lock,
    accounts: &Accounts,
    text: &str,
    password: &str,
) -> Result<MergeReport> {
    let is_first = profiles.get().await?.is_none();
    let own_key = if is_first { None } else { Some(lock.require_unlocked().await?) };
    let (profile, key) = open_backup(text, password)?;
    // The file cannot have been altered, but the profile may have been before it was saved.
    let restored = Checked::open(&profile, &key)?;
    if let Some(own_key) = own_key {
        return merge_in(profiles, &own_key, &restored).await;
    }
    store_first_profile(browser, profiles, accounts, restored.into_profile(&key, &SystemRandom)?, false).await?;
    lock.stay_unlocked_if_possible(&key).await;
    Ok(MergeReport::default())
}

pub(super) async fn recovery_by_backup(profiles: &Profiles, text: &str, password: &str) -> Result<Recovery> {
    let (profile, key) = open_backup(text, password)?;
    Ok(profiles.current().await?.get()?.recovery_by_backup(&Checked::open(&profile, &key)?))
}

/// Nothing is touched until the backup has been opened and checked.
pub(super) async fn replace_with_backup(
    browser: &Browser,
    profiles: &Profiles,
    lock: &Lock,
    accounts: &Accounts,
    text: &str,
    password: &str,
) -> Result<()> {
    let (profile, key) = open_backup(text, password)?;
    let restored = Checked::open(&profile, &key)?.into_profile(&key, &SystemRandom)?;
    store_first_profile(browser, profiles, accounts, restored, true).await?;
    lock.stay_unlocked_if_possible(&key).await;
    Ok(())
}
