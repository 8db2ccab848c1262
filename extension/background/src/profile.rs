//! All that is kept on disk, as one document, so that no change is half written. docs/storage.md gives the format.

use std::collections::BTreeSet;
use std::rc::Rc;

use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wallet_core::account::AccountSearch;
use wallet_core::chain::Endpoint;
use wallet_core::keys::AccountPublicKey;
use wallet_core::ledger::{Address, Network};
use wallet_core::vault::Vault;

use crate::browser::{Area, Browser};
use crate::error::Result;
use crate::stored::{Document, Stored};

pub const FORMAT: u32 = 1;
pub const DEFAULT_LOCK_MINUTES: u32 = 15;

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Profile {
    pub format: u32,
    pub vault: Vault,
    pub wallets: Vec<Wallet>,
    pub networks: Vec<NetworkSettings>,
    #[serde(default)]
    pub heads: Vec<HeadSettings>,
    /// What the wallet's own screens show, and what a new site is offered.
    pub view: Target,
    pub grants: Vec<Grant>,
    pub lock_minutes: u32,
    #[serde(default)]
    pub contacts: Vec<Contact>,
    /// By their units.
    #[serde(default)]
    pub hidden_tokens: BTreeSet<String>,
    /// The one IPFS gateway that pictures may come from.
    #[serde(default)]
    pub gateway: Option<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Contact {
    pub name: String,
    pub address: Address,
}

/// One phrase, which the vault holds under the same id; or one account's public key.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Wallet {
    pub id: String,
    pub name: String,
    pub accounts: Vec<AccountEntry>,
    #[serde(default)]
    pub is_watch_only: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub search: Option<Search>,
}

/// A search for a phrase's other accounts that has not ended.
#[derive(Clone, Serialize, Deserialize)]
pub struct Search {
    pub network: String,
    #[serde(flatten)]
    pub place: AccountSearch,
}

impl Wallet {
    pub fn has_same_keys(&self, other: &Self) -> bool {
        self.accounts.iter().any(|account| other.accounts.iter().any(|theirs| theirs.public_key == account.public_key))
    }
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
    /// It takes over while the first cannot answer.
    #[serde(default, rename = "secondBackend", skip_serializing_if = "Option::is_none")]
    pub second_backend: Option<Endpoint>,
}

impl NetworkSettings {
    pub fn name(&self) -> String {
        match self.chain {
            Network::MAINNET => "Mainnet".into(),
            Network::PREPROD => "Preprod".into(),
            Network::PREVIEW => "Preview".into(),
            other => format!("Devnet {}", other.magic),
        }
    }
}

/// A Hydra head. Its id stands wherever a network's can.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct HeadSettings {
    pub id: String,
    pub name: String,
    pub url: String,
    /// The id of its parent network.
    pub parent: String,
}

/// An account on a network or in a head, by their ids.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, Tsify)]
pub struct Target {
    pub account: String,
    pub network: String,
}

/// Ties one origin to one account on one network, until the user moves or revokes it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Grant {
    pub id: String,
    pub origin: String,
    pub target: Target,
    pub moves: u32,
    pub shares_account_key: bool,
}

impl Grant {
    /// What an API object carries, so that one from before a move or a revocation is told apart.
    pub fn session(&self) -> String {
        format!("{}.{}", self.id, self.moves)
    }
}

impl Document for Option<Profile> {
    fn from_stored(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        // What is written where the browser would not remove the last profile.
        if text == "null" {
            return Ok(None);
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

    pub fn wallet_mut(&mut self, id: &str) -> Result<&mut Wallet> {
        self.wallets.iter_mut().find(|wallet| wallet.id == id).ok_or_else(|| "There is no such wallet.".into())
    }

    pub fn head(&self, id: &str) -> Option<&HeadSettings> {
        self.heads.iter().find(|head| head.id == id)
    }

    pub fn network_ids(&self) -> impl Iterator<Item = &String> {
        self.networks.iter().map(|network| &network.id).chain(self.heads.iter().map(|head| &head.id))
    }

    /// For a head, its parent.
    pub fn network(&self, id: &str) -> Result<&NetworkSettings> {
        let id = self.head(id).map_or(id, |head| &head.parent);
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

/// The stored profile. Its clones share one copy.
#[derive(Clone)]
pub struct Profiles(Rc<Stored<Option<Profile>>>);

impl Profiles {
    pub fn new(browser: &Browser) -> Self {
        Self(Stored::new(browser, Area::Local, "profile").into())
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

    /// For a change that may make the first profile, or remove the last.
    pub async fn update<R>(&self, change: impl FnOnce(&mut Option<Profile>) -> Result<R>) -> Result<R> {
        self.0.update(change).await
    }
}
