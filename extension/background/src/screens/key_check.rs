//! No screen shows an address whose key has not been checked against the vault.

use wallet_core::profile::{Checked, Notice};
use wallet_core::web::SystemRandom;

use crate::accounts::Accounts;
use crate::error::Result;
use crate::lock::Lock;
use crate::profile::{Profiles, Target};

/// It does its work on unlocking, and whenever the keys differ from those last checked: the profile is read from
/// disk again each time the background starts. A full disk does not stop it.
pub(super) async fn check_keys(profiles: &Profiles, lock: &Lock, accounts: &Accounts) -> Result<()> {
    loop {
        let stored = profiles.get().await?;
        let Some(found) = &*stored else { return Ok(()) };
        let Some(key) = lock.key_for_checking(&found.keys_digest()).await? else { return Ok(()) };
        let checked = Checked::open(found, &key)?;
        let void: Vec<Target> =
            found.targets().filter(|target| checked.false_accounts().contains(&target.account)).collect();
        let corrected = checked.into_profile(&key, &SystemRandom)?;
        let digest = corrected.keys_digest();
        if corrected != *found {
            // Before, since a stop would leave no trace of which they were. After, since a site may read meanwhile.
            accounts.forget_readings(&void).await;
            if !profiles.correct(found, corrected).await {
                continue;
            }
            accounts.forget_readings(&void).await;
        }
        lock.note_checked(&digest).await;
        return Ok(());
    }
}

pub(super) async fn acknowledge(profiles: &Profiles, lock: &Lock, notices: &[Notice]) -> Result<()> {
    let key = lock.require_unlocked().await?;
    profiles.edit(|profile| profile.acknowledge(notices, &key, &SystemRandom)).await
}
