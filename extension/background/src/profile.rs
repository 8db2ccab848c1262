//! The profile in the browser's storage. Its format and its rules are the core's.

use std::rc::Rc;

use wallet_core::profile::ProfileError;
pub use wallet_core::profile::{AccountEntry, Grant, HeadSettings, NetworkSettings, Profile, Target, Wallet};

use crate::browser::{Area, Browser};
use crate::error::Result;
use crate::stored::{Document, Stored};

pub const PROFILE_KEY: &str = "profile";

impl Document for Option<Profile> {
    fn from_stored(text: &str) -> Result<Self> {
        // "null" is what is written where the browser would not remove the last profile.
        Ok(if text == "null" { None } else { Some(Profile::read(text)?) })
    }
}

/// The profile as it stood at one moment.
pub struct Current(Rc<Option<Profile>>);

impl Current {
    pub fn get(&self) -> Result<&Profile> {
        Option::as_ref(&self.0).ok_or_else(|| NO_WALLET.into())
    }
}

const NO_WALLET: &str = "There is no wallet yet.";

/// The stored profile. Its clones share one copy.
#[derive(Clone)]
pub struct Profiles(Rc<Stored<Option<Profile>>>);

impl Profiles {
    pub fn new(browser: &Browser) -> Self {
        Self(Stored::new(browser, Area::Local, PROFILE_KEY).into())
    }

    /// `None` until there is a wallet.
    pub async fn get(&self) -> Result<Rc<Option<Profile>>> {
        self.0.get().await
    }

    pub async fn current(&self) -> Result<Current> {
        self.get().await.map(Current)
    }

    pub async fn require_signing_keys(&self, target: &Target) -> Result<()> {
        match self.current().await?.get()?.account(&target.account)?.0.is_watch_only {
            true => Err("This account is watch-only: Loupe has no key to sign with.".into()),
            false => Ok(()),
        }
    }

    pub async fn change<R>(&self, change: impl FnOnce(&mut Profile) -> Result<R>) -> Result<R> {
        self.update(|profile| change(profile.as_mut().ok_or(NO_WALLET)?)).await
    }

    /// For a change that is all the core's.
    pub async fn edit<R>(&self, edit: impl FnOnce(&mut Profile) -> std::result::Result<R, ProfileError>) -> Result<R> {
        self.change(|profile| Ok(edit(profile)?)).await
    }

    /// It counts even if it cannot be written yet. Says no if the profile is no longer `found`, which must be from `get`.
    pub async fn correct(&self, found: &Profile, corrected: Profile) -> bool {
        self.0.force(|stored| stored.as_mut().filter(|now| *now == found).map(|now| *now = corrected).is_some()).await
    }

    /// For a change that may make the first profile, or remove the last.
    pub async fn update<R>(&self, change: impl FnOnce(&mut Option<Profile>) -> Result<R>) -> Result<R> {
        self.0.update(change).await
    }
}
