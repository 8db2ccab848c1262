//! The entries of a profile.

use serde::{Deserialize, Serialize};

use super::error::{ProfileError, Result};
use super::identity::Identity;
use crate::account::AccountSearch;
use crate::chain::Endpoint;
use crate::entry::trim_pasted;
use crate::host::{NoRandomness, Random};
use crate::ledger::{Address, Network, encode_hex};

pub(super) const MAX_NAME_LETTERS: usize = 60;
const WATCHED_ACCOUNT_NAME: &str = "Watch-only";

pub fn checked_name(typed: &str) -> Result<String> {
    let name = trim_pasted(typed);
    if !(1..=MAX_NAME_LETTERS).contains(&name.chars().count()) {
        return Err(ProfileError::NameLength(MAX_NAME_LETTERS));
    }
    Ok(name.into())
}

pub fn random_id(random: &dyn Random) -> std::result::Result<String, NoRandomness> {
    let mut bytes = [0; 16];
    random.fill(&mut bytes)?;
    Ok(encode_hex(bytes))
}

/// One phrase, one account's public key or one address. The vault holds each under the same id.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Wallet {
    pub id: String,
    pub name: String,
    /// In the order of their indices, from 0.
    pub accounts: Vec<AccountEntry>,
    pub is_watch_only: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub search: Option<Search>,
}

impl Wallet {
    pub(super) fn default_name(number: usize) -> String {
        format!("Wallet {number}")
    }

    /// Loupe numbers wallets from 1, so "Wallet 2024" is a name that someone chose.
    pub(super) fn has_default_name(&self) -> bool {
        (1..100).any(|number| self.name == Self::default_name(number))
    }

    pub(super) fn account_at(&self, index: u32) -> Option<&AccountEntry> {
        self.accounts.iter().find(|account| account.index == index)
    }

    /// Does nothing if it has one at that index.
    pub(super) fn insert(&mut self, account: AccountEntry) {
        if let Err(position) = self.accounts.binary_search_by_key(&account.index, |other| other.index) {
            self.accounts.insert(position, account);
        }
    }

    pub(super) fn shares_a_key_with(&self, other: &Self) -> bool {
        self.accounts.iter().any(|account| other.accounts.iter().any(|theirs| theirs.identity == account.identity))
    }

    /// Another passphrase or derivation gives other keys, and a watch-only copy does not stand in for a phrase.
    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        self.is_watch_only == other.is_watch_only && self.shares_a_key_with(other)
    }
}

/// A search for a phrase's other accounts that has not ended.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Search {
    pub network: String,
    #[serde(flatten)]
    pub place: AccountSearch,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct AccountEntry {
    pub id: String,
    pub name: String,
    pub index: u32,
    #[serde(flatten)]
    pub identity: Identity,
    /// Pickers leave it out. Its sites stay connected.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_hidden: bool,
}

impl AccountEntry {
    pub(super) fn new(id: String, index: u32, identity: Identity, is_watch_only: bool) -> Self {
        let name = if is_watch_only { WATCHED_ACCOUNT_NAME.into() } else { numbered_name(index) };
        Self { id, name, index, identity, is_hidden: false }
    }

    pub(super) fn has_default_name(&self) -> bool {
        self.name == WATCHED_ACCOUNT_NAME || self.name == numbered_name(self.index)
    }
}

fn numbered_name(index: u32) -> String {
    format!("Account {}", u64::from(index) + 1)
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct NetworkSettings {
    pub id: String,
    /// One that the user chose.
    #[serde(default, rename = "name", skip_serializing_if = "Option::is_none")]
    pub own_name: Option<String>,
    pub chain: Network,
    pub backend: Endpoint,
    /// It takes over while the first cannot answer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub second_backend: Option<Endpoint>,
}

impl NetworkSettings {
    pub fn new(chain: Network, backend: Endpoint) -> Self {
        let id = chain.public_name().map_or_else(|| format!("magic-{}", chain.magic), str::to_owned);
        Self { id, own_name: None, chain, backend, second_backend: None }
    }

    pub fn name(&self) -> String {
        self.own_name.clone().unwrap_or_else(|| self.default_name())
    }

    pub fn default_name(&self) -> String {
        match self.chain {
            Network::MAINNET => "Mainnet".into(),
            Network::PREPROD => "Preprod".into(),
            Network::PREVIEW => "Preview".into(),
            other => format!("Devnet {}", other.magic),
        }
    }

    pub fn backends(&self) -> impl Iterator<Item = &Endpoint> {
        [&self.backend].into_iter().chain(&self.second_backend)
    }
}

/// A Hydra head. Its id stands wherever a network's can.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct HeadSettings {
    pub id: String,
    pub name: String,
    pub url: String,
    /// The id of its parent network.
    pub parent: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Contact {
    pub name: String,
    pub address: Address,
}

/// An account on a network or in a head, by their ids.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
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
