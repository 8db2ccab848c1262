//! Profiles that were replaced after a forgotten password. One may hold a phrase that is nowhere else.

use wallet_core::ledger::hash_224;

use super::backup::merge_profile;
use crate::browser::{Area, Browser};
use crate::error::Result;
use crate::lock::Lock;
use crate::profile::{Profile, Profiles};
use crate::stored::Document;

const PREFIX: &str = "formerProfile:";

/// The key follows from the text, so an attempt that is repeated leaves one copy.
pub(super) async fn set_profile_aside(browser: &Browser) -> Result<()> {
    let Some(text) = browser.read(Area::Local, "profile").await? else { return Ok(()) };
    browser.write(Area::Local, &format!("{PREFIX}{}", hash_224(text.as_bytes())), &text).await
}

pub(super) async fn set_aside_keys(browser: &Browser) -> Result<Vec<String>> {
    Ok(browser.keys(Area::Local).await?.into_iter().filter(|key| key.starts_with(PREFIX)).collect())
}

/// Each is erased only once its wallets are stored with today's.
pub(super) async fn open_set_aside(browser: &Browser, profiles: &Profiles, lock: &Lock, password: &str) -> Result<()> {
    let (own_key, mut has_opened) = (lock.require_unlocked().await?, false);
    for place in set_aside_keys(browser).await? {
        let text = browser.read(Area::Local, &place).await?.unwrap_or_default();
        if let Ok(Some(former)) = Option::<Profile>::from_stored(&text)
            && let Ok(key) = former.vault.unlock(password)
        {
            merge_profile(profiles, former, &key, &own_key).await?;
            browser.remove(Area::Local, &place).await?;
            has_opened = true;
        }
    }
    if has_opened { Ok(()) } else { Err("This password opens nothing that was set aside.".into()) }
}

pub(super) async fn erase_set_aside(browser: &Browser, profiles: &Profiles, password: &str) -> Result<()> {
    profiles.current().await?.get()?.vault.unlock(password)?;
    for place in set_aside_keys(browser).await? {
        browser.remove(Area::Local, &place).await?;
    }
    Ok(())
}
