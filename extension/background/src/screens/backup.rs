//! The encrypted backup. docs/storage.md gives the format.

use serde::{Deserialize, Serialize};
use wallet_core::entry::trim_pasted;
use wallet_core::vault::{Vault, VaultError, VaultKey};
use wallet_core::web::SystemRandom;
use zeroize::Zeroizing;

use super::wallets::store_first_profile;
use crate::accounts::Accounts;
use crate::browser::Browser;
use crate::error::Result;
use crate::lock::Lock;
use crate::profile::{Profile, Profiles};
use crate::secrets::Secrets;
use crate::stored::Document;

const FORMAT: u32 = 1;

/// The whole profile, with its own vault inside, is sealed under the same password, so that any change is refused.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct BackupFile {
    loupe_backup: u32,
    sealed: Vault,
}

pub(super) async fn backup(profiles: &Profiles, password: &str) -> Result<String> {
    let profile = profiles.current().await?.get()?.clone();
    profile.vault.unlock(password)?;
    // A site's access belongs to one browser, and is not carried to another.
    let contents = Zeroizing::new(
        serde_json::to_vec(&Profile { grants: Vec::new(), ..profile }).map_err(|_| VaultError::Damaged)?,
    );
    let file = BackupFile { loupe_backup: FORMAT, sealed: Vault::create(&contents, password, &SystemRandom)?.0 };
    Ok(serde_json::to_string_pretty(&file).map_err(|_| VaultError::Damaged)?)
}

pub(super) async fn restore_backup(
    browser: &Browser,
    profiles: &Profiles,
    lock: &Lock,
    accounts: &Accounts,
    text: &str,
    password: &str,
) -> Result<()> {
    let is_first = profiles.get().await?.is_none();
    let own_key = if is_first { None } else { Some(lock.require_unlocked().await?) };
    let restored = open(text, password)?;
    let key = restored.vault.unlock(password)?;
    let Some(own_key) = own_key else {
        store_first_profile(browser, profiles, accounts, restored, false).await?;
        lock.stay_unlocked_if_possible(&key).await;
        return Ok(());
    };

    merge_profile(profiles, restored, &key, &own_key).await
}

/// Adds the wallets and contacts that this profile lacks. `key` opens the other's vault.
pub(super) async fn merge_profile(
    profiles: &Profiles,
    restored: Profile,
    key: &VaultKey,
    own_key: &VaultKey,
) -> Result<()> {
    let mut theirs = Secrets::open(&restored.vault, key)?;
    profiles
        .change(|profile| {
            let mut secrets = Secrets::open(&profile.vault, own_key)?;
            for wallet in restored.wallets {
                // A watch-only copy does not stand in for the phrase.
                let is_held = profile.wallets.iter().any(|own| {
                    own.id == wallet.id || own.has_same_keys(&wallet) && (wallet.is_watch_only || !own.is_watch_only)
                });
                if !is_held {
                    secrets.take_from(&mut theirs, &wallet.id);
                    profile.wallets.push(wallet);
                }
            }
            let new_contacts: Vec<_> = restored
                .contacts
                .into_iter()
                .filter(|contact| profile.contacts.iter().all(|own| own.address != contact.address))
                .collect();
            profile.contacts.extend(new_contacts);
            profile.vault = profile.vault.refilled(&secrets.expose_bytes()?, own_key, &SystemRandom)?;
            Ok(())
        })
        .await
}

fn open(text: &str, password: &str) -> Result<Profile> {
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Versioned {
        loupe_backup: u32,
    }
    const NOT_A_BACKUP: &str = "This is not a Loupe backup, or it is cut short.";
    let text = Some(trim_pasted(text)).filter(|text| text.starts_with('{')).ok_or(NOT_A_BACKUP)?;
    let format = serde_json::from_str::<Versioned>(text).map_err(|_| NOT_A_BACKUP)?.loupe_backup;
    if format != FORMAT {
        return Err(format!("The backup has format {format}, which this version of Loupe cannot open.").into());
    }
    let file: BackupFile = serde_json::from_str(text).map_err(|_| NOT_A_BACKUP)?;
    let contents = match file.sealed.unlock(password) {
        Err(VaultError::WrongPassword) => return Err("Wrong password, or the backup was altered.".into()),
        Err(VaultError::Damaged) => return Err("The backup is damaged.".into()),
        key => file.sealed.open(&key?)?,
    };
    Option::<Profile>::from_stored(&String::from_utf8_lossy(&contents))?.ok_or_else(|| "The backup is damaged.".into())
}
