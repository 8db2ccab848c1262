//! Locking and unlocking. An unlocked wallet keeps only the vault's key, in session storage.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use wallet_core::approval::{Signer, vault_signer};
use wallet_core::host::Clock;
use wallet_core::ledger::{encode_hex, hex_array};
use wallet_core::profile::Secrets;
use wallet_core::vault::VaultKey;
use wallet_core::web::SystemClock;
use zeroize::ZeroizeOnDrop;

use crate::browser::{Area, Browser};
use crate::error::Result;
use crate::forms::forget_forms;
use crate::profile::Profiles;
use crate::stored::{Document, Stored};

const LOCKED: &str = "Loupe is locked.";
const KEY_NOT_ERASED: &str = "The browser could not erase the key from its storage. Close the browser to lock Loupe.";

#[derive(Clone, PartialEq, Serialize, Deserialize, ZeroizeOnDrop)]
#[serde(rename_all = "camelCase")]
struct Unlocked {
    key: String,
    /// While the password is being changed: the key of the vault that is about to be written.
    next_key: Option<String>,
    locks_at_ms: u64,
    /// The digest of the public keys that were last checked against the vault.
    checked_keys: Option<String>,
}

impl Unlocked {
    fn new(key: &VaultKey, locks_at_ms: u64) -> Self {
        Self { key: encode_hex(key.expose_bytes()), next_key: None, locks_at_ms, checked_keys: None }
    }
}

impl Document for Option<Unlocked> {}

#[derive(Clone)]
pub struct Lock {
    browser: Browser,
    profiles: Profiles,
    unlocked: Rc<Stored<Option<Unlocked>>>,
}

impl Lock {
    pub fn new(browser: &Browser, profiles: &Profiles) -> Self {
        let unlocked = Stored::new(browser, Area::Session, "unlocked").into();
        Self { browser: browser.clone(), profiles: profiles.clone(), unlocked }
    }

    pub async fn unlock(&self, password: &str) -> Result<()> {
        let key = self.profiles.current().await?.get()?.vault.unlock(password)?;
        self.keep_unlocked(&key).await
    }

    /// Starts the lock timer afresh.
    pub async fn keep_unlocked(&self, key: &VaultKey) -> Result<()> {
        let locks_at_ms = self.start_lock_timer().await?;
        let unlocked = Unlocked::new(key, locks_at_ms);
        self.unlocked.update(|stored| Ok(stored.replace(unlocked))).await.map(drop)
    }

    /// Keeps the wallet unlocked on both sides of the write that replaces its vault.
    pub async fn expect_key(&self, next: &VaultKey) {
        let next = encode_hex(next.expose_bytes());
        self.unlocked
            .force(|stored| stored.iter_mut().for_each(|unlocked| unlocked.next_key = Some(next.clone())))
            .await;
    }

    /// The user did something, so the timer starts afresh. A locked wallet stays locked, and a failure locks sooner.
    pub async fn note_activity(&self) {
        if let Ok(true) = self.is_unlocked().await
            && let Ok(locks_at_ms) = self.start_lock_timer().await
        {
            self.unlocked
                .force(|stored| stored.iter_mut().for_each(|unlocked| unlocked.locks_at_ms = locks_at_ms))
                .await;
        }
    }

    /// For after a change that has been stored, which must not then be reported as failed.
    pub async fn stay_unlocked_if_possible(&self, key: &VaultKey) {
        if self.keep_unlocked(key).await.is_err() {
            _ = self.lock().await;
        }
    }

    /// It counts at once. The error says that it may not outlast this run of the background.
    pub async fn lock(&self) -> Result<()> {
        self.unlocked.force(Option::take).await;
        forget_forms(&self.browser).await;
        if self.unlocked.is_written() { Ok(()) } else { Err(KEY_NOT_ERASED.into()) }
    }

    pub async fn is_unlocked(&self) -> Result<bool> {
        Ok(self.vault_key().await?.is_some())
    }

    pub async fn require_unlocked(&self) -> Result<VaultKey> {
        self.vault_key().await?.ok_or_else(|| LOCKED.into())
    }

    /// The vault's key, if the wallet is unlocked and the keys with this digest have not been checked since.
    pub async fn key_for_checking(&self, digest: &str) -> Result<Option<VaultKey>> {
        match &*self.unlocked.get().await? {
            Some(unlocked) if unlocked.checked_keys.as_deref() != Some(digest) => self.vault_key().await,
            _ => Ok(None),
        }
    }

    pub async fn note_checked(&self, digest: &str) {
        self.unlocked
            .force(|stored| stored.iter_mut().for_each(|unlocked| unlocked.checked_keys = Some(digest.into())))
            .await;
    }

    /// An alarm may come early, and is then set again.
    pub async fn watch_timer(&self) {
        if let Ok(true) = self.is_unlocked().await
            && let Ok(Some(unlocked)) = self.unlocked.get().await.as_deref()
        {
            _ = self.browser.set_alarm(unlocked.locks_at_ms).await;
        }
    }

    pub async fn secrets(&self) -> Result<Secrets> {
        Ok(Secrets::open(&self.profiles.current().await?.get()?.vault, &self.require_unlocked().await?)?)
    }

    pub async fn signer(&self, account_id: &str) -> Result<impl Signer + use<>> {
        Ok(vault_signer(self.profiles.current().await?.get()?, &self.secrets().await?, account_id)?)
    }

    /// The time is checked on every use, since alarms do not fire while the machine sleeps.
    async fn vault_key(&self) -> Result<Option<VaultKey>> {
        let stored = self.unlocked.get().await?;
        let Some(unlocked) = Option::as_ref(&stored) else { return Ok(None) };
        let profile = self.profiles.get().await?;
        let opening = |hex: &String| {
            let key =
                VaultKey::from_bytes(hex_array(hex).ok().filter(|_| SystemClock.now_ms() < unlocked.locks_at_ms)?);
            Option::as_ref(&profile)?.vault.open(&key).ok().map(|_| key)
        };
        if let Some(key) = opening(&unlocked.key) {
            return Ok(Some(key));
        }
        // A key that is out of time, or whose vault was replaced just before a stop, is not left lying about.
        let next = unlocked.next_key.as_ref().and_then(opening);
        let in_its_place = next.as_ref().map(|key| Unlocked::new(key, unlocked.locks_at_ms));
        self.unlocked
            .force(|stored| {
                if stored.as_ref() == Some(unlocked) {
                    *stored = in_its_place;
                }
            })
            .await;
        if next.is_none() {
            forget_forms(&self.browser).await;
        }
        Ok(next)
    }

    async fn start_lock_timer(&self) -> Result<u64> {
        let locks_at_ms = SystemClock.now_ms() + u64::from(self.profiles.current().await?.get()?.lock_minutes) * 60_000;
        self.browser.set_alarm(locks_at_ms).await?;
        Ok(locks_at_ms)
    }
}
