//! Profiles that were replaced after a forgotten password. One may hold a phrase that is nowhere else.

use wallet_core::ledger::hash_224;

use crate::State;
use crate::browser::Area;
use crate::error::Result;
use crate::profile::Profile;
use crate::stored::Document;

const PREFIX: &str = "formerProfile:";

impl State {
    /// The key follows from the text, so an attempt that is repeated leaves one copy.
    pub(super) async fn set_profile_aside(&self) -> Result<()> {
        let Some(text) = self.browser.read(Area::Local, "profile").await? else { return Ok(()) };
        self.browser.write(Area::Local, &format!("{PREFIX}{}", hash_224(text.as_bytes())), &text).await
    }

    pub(super) async fn set_aside_keys(&self) -> Result<Vec<String>> {
        Ok(self.browser.keys(Area::Local).await?.into_iter().filter(|key| key.starts_with(PREFIX)).collect())
    }

    /// Each is erased only once its wallets are stored with today's.
    pub(super) async fn open_set_aside(&self, password: &str) -> Result<()> {
        let (own_key, mut has_opened) = (self.require_unlocked().await?, false);
        for place in self.set_aside_keys().await? {
            let text = self.browser.read(Area::Local, &place).await?.unwrap_or_default();
            if let Ok(Some(former)) = Option::<Profile>::from_stored(&text)
                && let Ok(key) = former.vault.unlock(password)
            {
                self.merge_profile(former, &key, &own_key).await?;
                self.browser.remove(Area::Local, &place).await?;
                has_opened = true;
            }
        }
        if has_opened { Ok(()) } else { Err("This password opens nothing that was set aside.".into()) }
    }

    pub(super) async fn erase_set_aside(&self, password: &str) -> Result<()> {
        self.current().await?.get()?.vault.unlock(password)?;
        for place in self.set_aside_keys().await? {
            self.browser.remove(Area::Local, &place).await?;
        }
        Ok(())
    }
}
