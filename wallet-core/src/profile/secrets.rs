//! What the vault holds.

use std::fmt;

use serde::{Deserialize, Serialize};
use zeroize::{ZeroizeOnDrop, Zeroizing};

use super::error::{ProfileError, Result};
use super::identity::Identity;
use super::parts::Wallet;
use crate::keys::{AccountPublicKey, Bip32Key, Derivation, HARDENED, Phrase, account_path};
use crate::ledger::{decode_hex, encode_hex};
use crate::vault::{Vault, VaultError, VaultKey};

#[derive(Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Secrets {
    wallets: Vec<WalletSecret>,
    /// No secret, but in here it cannot be altered. `None` in a vault that was sealed before this record was kept.
    #[serde(default)]
    watched: Option<Vec<Watched>>,
    /// Apart from the keys, so that a release that watches no addresses can still open the vault.
    #[serde(default, rename = "watchedAddresses", skip_serializing_if = "Vec::is_empty")]
    watched_addresses: Vec<Watched>,
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize, ZeroizeOnDrop)]
struct WalletSecret {
    id: String,
    /// The phrase's entropy, as hex.
    entropy: String,
    passphrase: String,
    #[serde(default)]
    #[zeroize(skip)]
    derivation: Derivation,
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Watched {
    id: String,
    #[serde(flatten)]
    identity: Identity,
}

impl fmt::Debug for Secrets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Secrets(redacted)")
    }
}

/// Where one wallet's public keys come from.
pub(super) enum KeySource {
    Root(Bip32Key),
    Watched(Identity),
}

impl KeySource {
    /// `None` where the wallet can have no such account.
    pub fn key_at(&self, index: u32) -> Option<Identity> {
        match self {
            Self::Root(root) => {
                (index < HARDENED).then(|| Identity::PublicKey(root.derive(&account_path(index)).public()))
            }
            Self::Watched(key) => (index == 0).then_some(*key),
        }
    }

    pub fn is_watched(&self) -> bool {
        matches!(self, Self::Watched(_))
    }
}

impl Secrets {
    pub fn open(vault: &Vault, key: &VaultKey) -> Result<Self> {
        Ok(serde_json::from_slice(&vault.open(key)?).map_err(|_| VaultError::Damaged)?)
    }

    pub(super) fn expose_bytes(&self) -> Result<Zeroizing<Vec<u8>>> {
        Ok(Zeroizing::new(serde_json::to_vec(self).map_err(|_| VaultError::Damaged)?))
    }

    /// Gives each account's public key by its index.
    pub fn public_keys(&self, wallet_id: &str) -> Result<impl Fn(u32) -> AccountPublicKey + use<>> {
        let root = self.root_key(wallet_id)?;
        Ok(move |index| root.derive(&account_path(index)).public())
    }

    /// No private key leaves the core. A shell gets a signer, from `approval`.
    pub(crate) fn account_key(&self, wallet_id: &str, index: u32) -> Result<Bip32Key> {
        Ok(self.root_key(wallet_id)?.derive(&account_path(index)))
    }

    pub(super) fn root_key(&self, wallet_id: &str) -> Result<Bip32Key> {
        self.find(wallet_id)?.root_key()
    }

    /// The phrase, and whether a passphrase goes with it.
    pub fn expose_phrase(&self, wallet_id: &str) -> Result<(Phrase, bool)> {
        self.find(wallet_id).and_then(|secret| Ok((secret.phrase()?, !secret.passphrase.is_empty())))
    }

    pub(super) fn add(&mut self, wallet_id: &str, phrase: &Phrase, passphrase: &str, derivation: Derivation) {
        let entropy = encode_hex(phrase.expose_entropy());
        self.wallets.push(WalletSecret { id: wallet_id.into(), entropy, passphrase: passphrase.into(), derivation });
    }

    pub(super) fn remove(&mut self, wallet_id: &str) {
        self.wallets.retain(|secret| secret.id != wallet_id);
    }

    /// Does nothing for a watch-only wallet.
    pub(super) fn copy_from(&mut self, other: &Self, their_id: &str, own_id: &str) {
        if let Ok(mut secret) = other.find(their_id).cloned() {
            secret.id = own_id.into();
            self.wallets.push(secret);
        }
    }

    pub(super) fn records_watched(&self) -> bool {
        self.watched.is_some()
    }

    /// Vouches for the watch-only ones among these, and for no others.
    pub(super) fn record_watched(&mut self, wallets: &[Wallet]) {
        let record_of =
            |wallet: &Wallet| Some(Watched { id: wallet.id.clone(), identity: wallet.accounts.first()?.identity });
        let records = wallets.iter().filter(|wallet| wallet.is_watch_only).filter_map(record_of);
        let (keys, addresses): (Vec<_>, Vec<_>) = records.partition(|record| record.identity.public_key().is_some());
        (self.watched, self.watched_addresses) = (Some(keys), addresses);
    }

    /// Each wallet that the vault knows, by its id. A phrase is stretched once, however many accounts it has.
    pub(super) fn key_sources(&self) -> Result<Vec<(String, KeySource)>> {
        let roots = self.wallets.iter().map(|secret| Ok((secret.id.clone(), KeySource::Root(secret.root_key()?))));
        let watched = self.watched.iter().flatten().chain(&self.watched_addresses);
        roots.chain(watched.map(|watched| Ok((watched.id.clone(), KeySource::Watched(watched.identity))))).collect()
    }

    fn find(&self, wallet_id: &str) -> Result<&WalletSecret> {
        self.wallets.iter().find(|secret| secret.id == wallet_id).ok_or(ProfileError::WatchOnly)
    }
}

impl WalletSecret {
    fn phrase(&self) -> Result<Phrase> {
        Ok(Phrase::from_entropy(&Zeroizing::new(decode_hex(&self.entropy).map_err(|_| VaultError::Damaged)?))?)
    }

    fn root_key(&self) -> Result<Bip32Key> {
        Ok(self.derivation.root_key(&self.phrase()?, &self.passphrase))
    }
}
