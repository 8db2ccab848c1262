//! All that is kept on disk, as one document, so that no change is half written. docs/storage.md gives the format.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wallet_core::chain::Endpoint;
use wallet_core::keys::AccountPublicKey;
use wallet_core::ledger::Network;
use wallet_core::vault::Vault;

use crate::State;
use crate::error::Result;
use crate::grants::Grant;
use crate::stored::Document;

pub const FORMAT: u32 = 1;
pub const DEFAULT_LOCK_MINUTES: u32 = 15;

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Profile {
    pub format: u32,
    pub vault: Vault,
    pub wallets: Vec<Wallet>,
    pub networks: Vec<NetworkSettings>,
    /// What the wallet's own screens show, and what a new site is offered.
    pub view: Target,
    pub grants: Vec<Grant>,
    pub lock_minutes: u32,
}

/// One phrase. The vault holds it under the same id.
#[derive(Clone, Serialize, Deserialize)]
pub struct Wallet {
    pub id: String,
    pub name: String,
    pub accounts: Vec<AccountEntry>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct AccountEntry {
    pub id: String,
    pub name: String,
    pub index: u32,
    pub public_key: AccountPublicKey,
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct NetworkSettings {
    pub id: String,
    pub chain: Network,
    pub backend: Endpoint,
}

/// An account on a network, by their ids.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, Tsify)]
pub struct Target {
    pub account: String,
    pub network: String,
}

impl Document for Option<Profile> {
    fn from_stored(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        let damaged = |_| "Loupe's stored data is damaged. It was left as it is.";
        match serde_json::from_str::<Versioned>(text).map_err(damaged)?.format {
            FORMAT => Ok(Some(serde_json::from_str(text).map_err(damaged)?)),
            other => Err(format!(
                "The stored data has format {other}, which this version of Loupe cannot open. Update Loupe."
            )
            .into()),
        }
    }
}

impl Profile {
    pub fn accounts(&self) -> impl Iterator<Item = (&Wallet, &AccountEntry)> {
        self.wallets.iter().flat_map(|wallet| wallet.accounts.iter().map(move |account| (wallet, account)))
    }

    pub fn account(&self, id: &str) -> Result<(&Wallet, &AccountEntry)> {
        self.accounts().find(|(_, account)| account.id == id).ok_or_else(|| "There is no such account.".into())
    }

    pub fn network(&self, id: &str) -> Result<&NetworkSettings> {
        self.networks.iter().find(|network| network.id == id).ok_or_else(|| "There is no such network.".into())
    }

    pub fn check(&self, target: &Target) -> Result<()> {
        self.account(&target.account).and(self.network(&target.network)).map(drop)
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

impl State {
    pub async fn current(&self) -> Result<Current> {
        self.profile.get().await.map(Current)
    }

    pub async fn change_profile<R>(&self, change: impl FnOnce(&mut Profile) -> Result<R>) -> Result<R> {
        self.profile.update(|profile| change(profile.as_mut().ok_or(NO_WALLET)?)).await
    }
}
