//! The profile is one document, so that no change is half written.

use std::collections::BTreeSet;

use serde::Serialize;

use super::error::{ProfileError, Result};
use super::notice::{Notice, Quarantined};
use super::parts::{AccountEntry, Contact, Grant, HeadSettings, NetworkSettings, Search, Target, Wallet};
use super::price::PriceSettings;
use crate::account::AccountSearch;
use crate::ledger::{encode_hex, hash_224};
use crate::vault::Vault;

pub(super) const FORMAT: u32 = 1;
pub(super) const DEFAULT_LOCK_MINUTES: u32 = 15;
pub(super) const MAX_LOCK_MINUTES: u32 = 24 * 60;

/// It has no `Debug`, since a backend's token is in it.
#[derive(Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Profile {
    pub(super) format: u32,
    pub vault: Vault,
    pub wallets: Vec<Wallet>,
    pub networks: Vec<NetworkSettings>,
    pub heads: Vec<HeadSettings>,
    /// What the wallet's own screens show, and what a new site is offered.
    pub view: Target,
    pub grants: Vec<Grant>,
    pub lock_minutes: u32,
    pub contacts: Vec<Contact>,
    /// By their units.
    pub hidden_tokens: BTreeSet<String>,
    /// The one IPFS gateway that pictures may come from.
    pub gateway: Option<String>,
    /// Without it, no source of prices is contacted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price: Option<PriceSettings>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub quarantine: Vec<Quarantined>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notices: Vec<Notice>,
}

impl Profile {
    pub(super) fn empty(vault: Vault) -> Self {
        Self {
            format: FORMAT,
            vault,
            wallets: Vec::new(),
            networks: Vec::new(),
            heads: Vec::new(),
            view: Target::default(),
            grants: Vec::new(),
            lock_minutes: DEFAULT_LOCK_MINUTES,
            contacts: Vec::new(),
            hidden_tokens: BTreeSet::new(),
            gateway: None,
            price: None,
            quarantine: Vec::new(),
            notices: Vec::new(),
        }
    }

    pub fn accounts(&self) -> impl Iterator<Item = (&Wallet, &AccountEntry)> {
        self.wallets.iter().flat_map(|wallet| wallet.accounts.iter().map(move |account| (wallet, account)))
    }

    pub fn shown_accounts(&self) -> impl Iterator<Item = (&Wallet, &AccountEntry)> {
        self.accounts().filter(|(_, account)| !account.is_hidden)
    }

    pub fn account(&self, id: &str) -> Result<(&Wallet, &AccountEntry)> {
        self.accounts().find(|(_, account)| account.id == id).ok_or(ProfileError::NoSuch("account"))
    }

    pub fn wallet_mut(&mut self, id: &str) -> Result<&mut Wallet> {
        self.wallets.iter_mut().find(|wallet| wallet.id == id).ok_or(ProfileError::NoSuch("wallet"))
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
        self.networks.iter().find(|network| network.id == id).ok_or(ProfileError::NoSuch("network"))
    }

    /// Each account on each network and in each head.
    pub fn targets(&self) -> impl Iterator<Item = Target> {
        self.accounts().flat_map(|(_, account)| {
            self.network_ids().map(|network| Target { account: account.id.clone(), network: network.clone() })
        })
    }

    pub fn check(&self, target: &Target) -> Result<()> {
        self.account(&target.account).and(self.network(&target.network)).map(drop)
    }

    /// For what the user picks from a list, which has no hidden account.
    pub fn check_shown(&self, target: &Target) -> Result<()> {
        self.check(target)?;
        if self.account(&target.account)?.1.is_hidden { Err(ProfileError::Hidden) } else { Ok(()) }
    }

    pub fn grant(&self, origin: &str) -> Option<&Grant> {
        self.grants.iter().find(|grant| grant.origin == origin)
    }

    pub fn grant_mut(&mut self, origin: &str) -> Result<&mut Grant> {
        self.grants.iter_mut().find(|grant| grant.origin == origin).ok_or(ProfileError::NotConnected)
    }

    /// On the network in view, or its parent.
    pub fn new_search(&self) -> Result<Search> {
        Ok(Search { network: self.network(&self.view.network)?.id.clone(), place: AccountSearch::default() })
    }

    /// A search on a network that has been removed counts for nothing.
    pub fn search_of<'a>(&self, wallet: &'a Wallet) -> Option<&'a Search> {
        wallet.search.as_ref().filter(|search| self.network(&search.network).is_ok())
    }

    pub(super) fn notify(&mut self, notice: Notice) {
        if !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }

    /// Where the account or the network in view is gone or hidden, the first takes its place.
    pub(super) fn mend_view(&mut self) {
        if self.shown_accounts().next().is_none()
            && let Some(first) = self.wallets.iter_mut().flat_map(|wallet| &mut wallet.accounts).next()
        {
            first.is_hidden = false;
        }
        let first_account = self.shown_accounts().next().map(|(_, account)| account.id.clone());
        let is_shown = self.shown_accounts().any(|(_, account)| account.id == self.view.account);
        if let Some(first) = first_account.filter(|_| !is_shown) {
            self.view.account = first;
        }
        if let Some(first) = self.networks.first().filter(|_| self.network(&self.view.network).is_err()) {
            self.view.network = first.id.clone();
        }
    }

    /// Every id in use, of whatever kind.
    pub(super) fn ids(&self) -> Ids {
        let wallets = self.wallets.iter().map(|wallet| &wallet.id);
        let accounts = self.accounts().map(|(_, account)| &account.id);
        Ids(wallets.chain(accounts).chain(self.network_ids()).cloned().collect())
    }
}

/// Hands out ids with no randomness, so that work which is repeated after a stop comes to the same result.
#[derive(Default)]
pub(super) struct Ids(pub BTreeSet<String>);

impl Ids {
    /// `wanted` itself, if it is free.
    pub fn claim(&mut self, wanted: &str) -> String {
        let mut id = wanted.to_owned();
        while !self.0.insert(id.clone()) {
            id = encode_hex(hash_224(id.as_bytes()));
        }
        id
    }
}
