//! Locking and unlocking. An unlocked wallet keeps only the vault's key, in session storage.

use serde::{Deserialize, Serialize};
use wallet_core::host::Clock;
use wallet_core::keys::Bip32Key;
use wallet_core::ledger::{encode_hex, hex_array};
use wallet_core::vault::VaultKey;
use wallet_core::web::SystemClock;
use zeroize::ZeroizeOnDrop;

use crate::State;
use crate::error::Result;
use crate::secrets::Secrets;
use crate::stored::Document;

const LOCKED: &str = "Loupe is locked.";

#[derive(Clone, Serialize, Deserialize, ZeroizeOnDrop)]
#[serde(rename_all = "camelCase")]
pub struct Unlocked {
    key: String,
    locks_at_ms: u64,
}

impl Document for Option<Unlocked> {}

impl State {
    pub async fn unlock(&self, password: &str) -> Result<()> {
        let key = self.current().await?.get()?.vault.unlock(password)?;
        self.keep_unlocked(&key).await
    }

    /// Starts the lock timer afresh.
    pub async fn keep_unlocked(&self, key: &VaultKey) -> Result<()> {
        let locks_at_ms = self.start_lock_timer().await?;
        let unlocked = Unlocked { key: encode_hex(key.expose_bytes()), locks_at_ms };
        self.unlocked.update(|stored| Ok(stored.replace(unlocked))).await.map(drop)
    }

    /// The user did something, so the timer starts afresh. A locked wallet stays locked.
    pub async fn note_activity(&self) -> Result<()> {
        if self.is_unlocked().await? {
            let locks_at_ms = self.start_lock_timer().await?;
            self.unlocked
                .force(|stored| stored.iter_mut().for_each(|unlocked| unlocked.locks_at_ms = locks_at_ms))
                .await;
        }
        Ok(())
    }

    pub async fn lock(&self) {
        self.unlocked.force(Option::take).await;
    }

    pub async fn is_unlocked(&self) -> Result<bool> {
        Ok(self.vault_key().await?.is_some())
    }

    pub async fn require_unlocked(&self) -> Result<VaultKey> {
        self.vault_key().await?.ok_or_else(|| LOCKED.into())
    }

    /// An alarm may come early, and is then set again.
    pub async fn watch_lock_timer(&self) {
        if let Ok(true) = self.is_unlocked().await
            && let Ok(Some(unlocked)) = self.unlocked.get().await.as_deref()
        {
            _ = self.browser.set_alarm(unlocked.locks_at_ms).await;
        }
    }

    pub async fn secrets(&self) -> Result<Secrets> {
        Secrets::open(&self.current().await?.get()?.vault, &self.require_unlocked().await?)
    }

    pub async fn account_key(&self, account_id: &str) -> Result<Bip32Key> {
        let current = self.current().await?;
        let (wallet, account) = current.get()?.account(account_id)?;
        self.secrets().await?.account_key(&wallet.id, account.index)
    }

    /// The time is checked on every use, since alarms do not fire while the machine sleeps.
    async fn vault_key(&self) -> Result<Option<VaultKey>> {
        match &*self.unlocked.get().await? {
            Some(unlocked) if SystemClock.now_ms() < unlocked.locks_at_ms => {
                // The background may have been stopped between replacing the vault and keeping its new key.
                let (key, profile) =
                    (hex_array(&unlocked.key).ok().map(VaultKey::from_bytes), self.profile.get().await?);
                Ok(key.filter(|key| Option::as_ref(&profile).is_some_and(|profile| profile.vault.open(key).is_ok())))
            }
            Some(_) => {
                self.lock().await;
                Ok(None)
            }
            None => Ok(None),
        }
    }

    async fn start_lock_timer(&self) -> Result<u64> {
        let locks_at_ms = SystemClock.now_ms() + u64::from(self.current().await?.get()?.lock_minutes) * 60_000;
        self.browser.set_alarm(locks_at_ms).await?;
        Ok(locks_at_ms)
    }
}
