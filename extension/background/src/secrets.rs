//! What the vault holds.

use serde::{Deserialize, Serialize};
use wallet_core::keys::{Bip32Key, Derivation, Phrase, account_path};
use wallet_core::ledger::{decode_hex, encode_hex};
use wallet_core::vault::{Vault, VaultError, VaultKey};
use zeroize::{ZeroizeOnDrop, Zeroizing};

use crate::error::Result;

#[derive(Default, Serialize, Deserialize)]
pub struct Secrets {
    wallets: Vec<WalletSecret>,
}

#[derive(Serialize, Deserialize, ZeroizeOnDrop)]
struct WalletSecret {
    id: String,
    /// The phrase's entropy, as hex.
    entropy: String,
    passphrase: String,
    #[serde(default)]
    #[zeroize(skip)]
    derivation: Derivation,
}

impl Secrets {
    pub fn open(vault: &Vault, key: &VaultKey) -> Result<Self> {
        Ok(serde_json::from_slice(&vault.open(key)?).map_err(|_| VaultError::Damaged)?)
    }

    pub fn expose_bytes(&self) -> Result<Zeroizing<Vec<u8>>> {
        Ok(Zeroizing::new(serde_json::to_vec(self).map_err(|_| VaultError::Damaged)?))
    }

    pub fn add(&mut self, wallet_id: &str, phrase: &Phrase, passphrase: &str, derivation: Derivation) {
        let entropy = encode_hex(phrase.expose_entropy());
        self.wallets.push(WalletSecret { id: wallet_id.into(), entropy, passphrase: passphrase.into(), derivation });
    }

    pub fn account_key(&self, wallet_id: &str, index: u32) -> Result<Bip32Key> {
        Ok(self.root_key(wallet_id)?.derive(&account_path(index)))
    }

    pub fn root_key(&self, wallet_id: &str) -> Result<Bip32Key> {
        let secret = self.find(wallet_id)?;
        Ok(secret.derivation.root_key(&secret.phrase()?, &secret.passphrase))
    }

    /// The phrase, and whether a passphrase goes with it.
    pub fn expose_phrase(&self, wallet_id: &str) -> Result<(Phrase, bool)> {
        self.find(wallet_id).and_then(|secret| Ok((secret.phrase()?, !secret.passphrase.is_empty())))
    }

    pub fn remove(&mut self, wallet_id: &str) {
        self.wallets.retain(|secret| secret.id != wallet_id);
    }

    pub fn take_from(&mut self, other: &mut Self, wallet_id: &str) {
        self.wallets.extend(other.wallets.extract_if(.., |secret| secret.id == wallet_id));
    }

    fn find(&self, wallet_id: &str) -> Result<&WalletSecret> {
        self.wallets
            .iter()
            .find(|secret| secret.id == wallet_id)
            .ok_or_else(|| "This wallet has no phrase: it is watch-only.".into())
    }
}

impl WalletSecret {
    fn phrase(&self) -> Result<Phrase> {
        Ok(Phrase::from_entropy(&Zeroizing::new(decode_hex(&self.entropy).map_err(|_| VaultError::Damaged)?))?)
    }
}
