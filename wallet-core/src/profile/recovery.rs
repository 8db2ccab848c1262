//! After a forgotten password: which of the stored wallets a phrase or a backup would bring back.
//! It compares public keys, so it needs no password.

use serde::Serialize;

use super::check::Checked;
use super::document::Profile;
use super::error::Result;
use super::parts::Wallet;
use super::wallets::NewPhrase;
use crate::keys::{Derivation, Phrase, account_path};

/// Each stored wallet is in one of the three lists, by its label.
#[derive(Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Recovery {
    pub brought_back: Vec<String>,
    pub left_without_keys: Vec<String>,
    /// Watch-only wallets, which never had keys here.
    pub no_longer_watched: Vec<String>,
    /// The words match nothing as they were given, and do match when they are read another way.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub near_miss: Option<NearMiss>,
}

#[derive(Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct NearMiss {
    pub wallet: String,
    pub derivation: Derivation,
    /// The passphrase that was given must be left out.
    pub drops_passphrase: bool,
}

impl Profile {
    pub fn recovery_by_phrase(&self, typed: &NewPhrase) -> Result<Recovery> {
        let phrase = Phrase::parse(&typed.phrase)?;
        let read_as = |derivation: Derivation, passphrase: &str| {
            let first_key = derivation.root_key(&phrase, passphrase).derive(&account_path(0)).public();
            self.recovery(|wallet| {
                !wallet.is_watch_only
                    && wallet.accounts.iter().any(|account| account.identity.public_key() == Some(first_key))
            })
        };
        let recovery = read_as(typed.derivation, &typed.passphrase);
        if !recovery.brought_back.is_empty() {
            return Ok(recovery);
        }
        let passphrases = [Some(typed.passphrase.as_str()), (!typed.passphrase.is_empty()).then_some("")];
        let near_miss = passphrases.into_iter().flatten().find_map(|passphrase| {
            [Derivation::Icarus, Derivation::Ledger, Derivation::Trezor].into_iter().find_map(|derivation| {
                let wallet = read_as(derivation, passphrase).brought_back.pop()?;
                Some(NearMiss { wallet, derivation, drops_passphrase: passphrase != typed.passphrase })
            })
        });
        Ok(Recovery { near_miss, ..recovery })
    }

    pub fn recovery_by_backup(&self, backup: &Checked) -> Recovery {
        self.recovery(|wallet| backup.profile().wallets.iter().any(|saved| saved.is_same_as(wallet)))
    }

    fn recovery(&self, comes_back: impl Fn(&Wallet) -> bool) -> Recovery {
        let mut recovery = Recovery::default();
        for wallet in &self.wallets {
            let list = match (comes_back(wallet), wallet.is_watch_only) {
                (true, _) => &mut recovery.brought_back,
                (false, false) => &mut recovery.left_without_keys,
                (false, true) => &mut recovery.no_longer_watched,
            };
            list.push(self.wallet_label(wallet));
        }
        recovery
    }
}
