//! The encrypted backup. docs/storage.md gives the format.

use serde::{Deserialize, Serialize};

use super::document::Profile;
use super::error::{ProfileError, Result};
use crate::entry::trim_pasted;
use crate::host::Random;
use crate::vault::{Vault, VaultError, VaultKey};

const FORMAT: u32 = 1;

/// The whole profile, with its own vault inside, is sealed under the same password, so that any change is refused.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct BackupFile {
    loupe_backup: u32,
    sealed: Vault,
}

/// Gives the file's text. `password` must be the profile's.
pub fn write_backup(profile: &Profile, password: &str, random: &dyn Random) -> Result<String> {
    profile.vault.unlock(password)?;
    // A site's access belongs to one browser, and is not carried to another.
    let contents = Profile { grants: Vec::new(), ..profile.clone() };
    let contents = serde_json::to_vec(&contents).map_err(|_| ProfileError::Damaged)?;
    let file = BackupFile { loupe_backup: FORMAT, sealed: Vault::create(&contents, password, random)?.0 };
    serde_json::to_string_pretty(&file).map_err(|_| ProfileError::Damaged)
}

/// Gives the profile in it, and the key to that profile's vault.
pub fn open_backup(text: &str, password: &str) -> Result<(Profile, VaultKey)> {
    #[derive(Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Versioned {
        loupe_backup: u32,
    }
    let text = Some(trim_pasted(text)).filter(|text| text.starts_with('{')).ok_or(ProfileError::NotABackup)?;
    match serde_json::from_str::<Versioned>(text).map_err(|_| ProfileError::NotABackup)?.loupe_backup {
        FORMAT => {}
        other => return Err(ProfileError::UnknownBackupFormat(other)),
    }
    let file: BackupFile = serde_json::from_str(text).map_err(|_| ProfileError::NotABackup)?;
    let contents = match file.sealed.unlock(password) {
        Err(VaultError::WrongPassword) => return Err(ProfileError::BackupRefused),
        Err(VaultError::Damaged) => return Err(ProfileError::DamagedBackup),
        key => file.sealed.open(&key?)?,
    };
    let profile = match Profile::read(&String::from_utf8_lossy(&contents)) {
        Err(ProfileError::Damaged) => return Err(ProfileError::DamagedBackup),
        profile => profile?,
    };
    let key = profile.vault.unlock(password)?;
    Ok((Profile { grants: Vec::new(), ..profile }, key))
}
