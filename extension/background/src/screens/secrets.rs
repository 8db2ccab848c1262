//! What takes the password even while the wallet is unlocked.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::profile::Secrets;
use wallet_core::vault::Vault;
use wallet_core::web::SystemRandom;

use crate::accounts::Accounts;
use crate::error::Result;
use crate::lock::Lock;
use crate::profile::Profiles;

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ShownPhrase {
    words: Vec<&'static str>,
    /// The words alone would then open another, empty wallet.
    has_passphrase: bool,
}

pub(super) async fn show_phrase(profiles: &Profiles, wallet_id: &str, password: &str) -> Result<ShownPhrase> {
    let current = profiles.current().await?;
    let vault = &current.get()?.vault;
    let (phrase, has_passphrase) = Secrets::open(vault, &vault.unlock(password)?)?.expose_phrase(wallet_id)?;
    Ok(ShownPhrase { words: phrase.expose_words(), has_passphrase })
}

/// One write replaces the vault, so at every moment exactly one of the two passwords opens it.
pub(super) async fn change_password(profiles: &Profiles, lock: &Lock, current: &str, next: &str) -> Result<()> {
    let old = profiles.current().await?.get()?.vault.clone();
    let (vault, key) = Vault::create(&old.open(&old.unlock(current)?)?, next, &SystemRandom)?;
    lock.expect_key(&key).await;
    profiles
        .change(|profile| {
            if profile.vault != old {
                return Err("The wallets changed meanwhile, so the password was not. Try again.".into());
            }
            profile.vault = vault;
            Ok(())
        })
        .await?;
    lock.note_activity().await;
    Ok(())
}

/// Removing the last wallet that has a phrase or a key leads back to the first run.
pub(super) async fn remove_wallet(
    profiles: &Profiles,
    lock: &Lock,
    accounts: &Accounts,
    id: &str,
    password: &str,
) -> Result<()> {
    let removed = profiles
        .update(|stored| {
            let profile = stored.as_mut().ok_or("There is no wallet yet.")?;
            let key = profile.vault.unlock(password)?;
            let wallet = profile.remove_wallet(id, &key, &SystemRandom)?;
            let networks: Vec<_> = profile.network_ids().cloned().collect();
            if profile.wallets.is_empty() {
                *stored = None;
            }
            Ok((wallet, networks))
        })
        .await?;
    accounts.forget(&removed.0, &removed.1).await;
    if profiles.get().await?.is_none() {
        accounts.forget_all_caches().await;
        _ = lock.lock().await;
    }
    Ok(())
}
