//! What the vault holds.

use serde::{Deserialize, Serialize};
use wallet_core::keys::{Bip32Key, Phrase, account_path};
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
}

impl Secrets {
    pub fn open(vault: &Vault, key: &VaultKey) -> Result<Self> {
        Ok(serde_json::from_slice(&vault.open(key)?).map_err(|_| VaultError::Damaged)?)
    }

    pub fn expose_bytes(&self) -> Result<Zeroizing<Vec<u8>>> {
        Ok(Zeroizing::new(serde_json::to_vec(self).map_err(|_| VaultError::Damaged)?))
    }

    pub fn add(&mut self, wallet_id: &str, phrase: &Phrase, passphrase: &str) {
        let entropy = encode_hex(phrase.expose_entropy());
        self.wallets.push(WalletSecret { id: wallet_id.into(), entropy, passphrase: passphrase.into() });
    }

    pub fn account_key(&self, wallet_id: &str, index: u32) -> Result<Bip32Key> {
        Ok(self.root_key(wallet_id)?.derive(&account_path(index)))
    }

    pub fn root_key(&self, wallet_id: &str) -> Result<Bip32Key> {
        let secret = self
            .wallets
            .iter()
            .find(|secret| secret.id == wallet_id)
            .ok_or("The vault has no phrase for this account.")?;
        let entropy = Zeroizing::new(decode_hex(&secret.entropy).map_err(|_| VaultError::Damaged)?);
        Ok(Bip32Key::from_phrase(&Phrase::from_entropy(&entropy)?, &secret.passphrase))
    }
}
