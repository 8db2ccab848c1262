//! The live accounts, one for each account and network in use.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use wallet_core::account::{Account, AccountSetup, Batch};
use wallet_core::chain::{Backend, Endpoint, Hydra, Lanes, is_loopback};
use wallet_core::web::{Fetch, SystemClock};

use crate::account_store::{AccountStore, cache_of_network};
use crate::browser::Browser;
use crate::error::Result;
use crate::lists::Lists;
use crate::profile::{HeadSettings, NetworkSettings, Profile, Profiles, Target, Wallet};
use crate::token_infos::TokenInfos;

pub const HEAD_PATIENCE_MS: u64 = 60_000;
const LIST_LIFETIME_MS: u64 = 10 * 60 * 1000;
pub const NOT_A_HEAD: &str = "The network in view is not a Hydra head.";

#[derive(Clone)]
pub struct Accounts {
    browser: Browser,
    profiles: Profiles,
    /// By the network's id.
    connections: Rc<RefCell<BTreeMap<String, Connection>>>,
}

/// A network's accounts share one backend, and with it its rate limit.
#[derive(Clone)]
struct Connection {
    settings: NetworkSettings,
    backend: Rc<dyn Backend>,
    /// For a head, its parent's: so are its tokens and handles.
    lanes: Lanes,
    lists: Rc<Lists>,
    tokens: Rc<TokenInfos>,
    accounts: BTreeMap<String, (Rc<Account>, Rc<AccountStore>)>,
}

impl Connection {
    /// Then it must not be replaced, or two copies of a journal would each go their own way.
    fn is_submitting(&self) -> bool {
        self.accounts.values().any(|(account, _)| account.is_submitting())
    }

    fn retire(&self) {
        self.accounts.values().for_each(|(_, store)| store.retire());
    }
}

pub fn connect(endpoint: &Endpoint) -> Lanes {
    endpoint.connect_lanes(Rc::new(Fetch), Rc::new(SystemClock))
}

fn connect_head(url: &str) -> Result<Hydra> {
    Ok(Hydra::new(url, HEAD_PATIENCE_MS, Rc::new(Fetch), Rc::new(SystemClock))?)
}

/// The account and the network that the wallet's own screens show.
pub struct Viewed {
    pub target: Target,
    pub account: Rc<Account>,
    pub lanes: Lanes,
    pub lists: Rc<Lists>,
    pub tokens: Rc<TokenInfos>,
}

impl Viewed {
    pub fn require_main_chain(&self) -> Result<()> {
        match self.account.parent() {
            Some(_) => Err("A Hydra head has no staking or governance. Switch to its parent network.".into()),
            None => Ok(()),
        }
    }
}

impl Accounts {
    pub fn new(browser: &Browser, profiles: &Profiles) -> Self {
        Self { browser: browser.clone(), profiles: profiles.clone(), connections: Rc::default() }
    }

    pub async fn viewed(&self) -> Result<Viewed> {
        self.view_of(self.profiles.current().await?.get()?.view.clone()).await
    }

    /// The account in view, on the parent of the head in view.
    pub async fn viewed_parent(&self) -> Result<Viewed> {
        let current = self.profiles.current().await?;
        let view = &current.get()?.view;
        let head = current.get()?.head(&view.network).ok_or(NOT_A_HEAD)?;
        self.view_of(Target { network: head.parent.clone(), ..view.clone() }).await
    }

    pub async fn viewed_or_parent(&self, on_parent: bool) -> Result<Viewed> {
        if on_parent { self.viewed_parent().await } else { self.viewed().await }
    }

    pub async fn view_of(&self, target: Target) -> Result<Viewed> {
        let account = self.get(&target).await?;
        let connections = self.connections.borrow();
        let Connection { lanes, lists, tokens, .. } =
            connections.get(&target.network).ok_or("There is no such network.")?;
        Ok(Viewed { lanes: lanes.clone(), lists: lists.clone(), tokens: tokens.clone(), target, account })
    }

    /// Erases what was kept about a wallet on these networks.
    pub async fn forget(&self, wallet: &Wallet, networks: &[String]) {
        for (network, account) in
            networks.iter().flat_map(|network| wallet.accounts.iter().map(move |account| (network, account)))
        {
            let live = self
                .connections
                .borrow_mut()
                .get_mut(network)
                .and_then(|connection| connection.accounts.remove(&account.id));
            live.inspect(|(_, store)| store.close());
            AccountStore::new(&self.browser, &Target { account: account.id.clone(), network: network.clone() })
                .erase()
                .await;
        }
    }

    /// Throws away what was read on these networks. The journals stay.
    pub async fn forget_caches(&self, networks: &[String]) {
        for network in networks {
            {
                let mut connections = self.connections.borrow_mut();
                connections.get(network).inspect(|connection| connection.retire());
                connections.retain(|id, connection| id != network || connection.is_submitting());
            }
            _ = self.browser.write_cache(&Batch::clearing(&cache_of_network(network))).await;
        }
    }

    /// Throws away the live accounts and the caches of these targets, which were made from a false key. The journals stay.
    pub async fn forget_readings(&self, targets: &[Target]) {
        for Target { account, network } in targets {
            let mut connections = self.connections.borrow_mut();
            let live = connections.get_mut(network).and_then(|connection| connection.accounts.remove(account));
            live.inspect(|(_, store)| store.retire());
        }
        for target in targets {
            AccountStore::new(&self.browser, target).erase_cache().await;
        }
    }

    /// For when no wallet that it was about is left.
    pub async fn forget_all_caches(&self) {
        self.connections.take().values().for_each(Connection::retire);
        _ = self.browser.write_cache(&Batch::clearing("")).await;
    }

    pub async fn get(&self, target: &Target) -> Result<Rc<Account>> {
        self.account_in(self.profiles.current().await?.get()?, target)
    }

    fn account_in(&self, profile: &Profile, target: &Target) -> Result<Rc<Account>> {
        let (entry, settings) = (profile.account(&target.account)?.1, profile.network(&target.network)?);
        let head = profile.head(&target.network);
        let on_parent = |head: &HeadSettings| Target { network: head.parent.clone(), ..target.clone() };
        let parent = head.map(|head| self.account_in(profile, &on_parent(head))).transpose()?;

        let mut connections = self.connections.borrow_mut();
        let is_outdated = |id: &String, connection: &mut Connection| {
            *id == target.network && connection.settings != *settings && !connection.is_submitting()
        };
        connections.extract_if(.., is_outdated).for_each(|(_, connection)| connection.retire());
        // A server on this machine costs nothing to ask.
        let saves_quota = !is_loopback(&settings.backend.url);
        let new_connection = || {
            let lanes = match &settings.second_backend {
                Some(second) => {
                    connect(&settings.backend).backed_by(connect(second), settings.chain, Rc::new(SystemClock))
                }
                None => connect(&settings.backend),
            };
            Connection {
                settings: settings.clone(),
                backend: lanes.fast.clone(),
                lists: Lists::lasting(if saves_quota { LIST_LIFETIME_MS } else { 0 }).into(),
                tokens: TokenInfos::new(&self.browser, &settings.id).into(),
                accounts: BTreeMap::new(),
                lanes,
            }
        };
        if let Some((head, of_parent)) =
            head.filter(|head| !connections.contains_key(&head.id)).zip(connections.get(&settings.id))
        {
            let in_head = Connection {
                backend: Rc::new(connect_head(&head.url)?),
                accounts: BTreeMap::new(),
                ..of_parent.clone()
            };
            connections.insert(head.id.clone(), in_head);
        }
        let connection = connections.entry(target.network.clone()).or_insert_with(new_connection);
        if let Some((account, _)) = connection.accounts.get(&entry.id) {
            return Ok(account.clone());
        }

        let store = Rc::new(AccountStore::new(&self.browser, target));
        let account = Rc::new(Account::new(AccountSetup {
            keyring: entry.identity.keyring(settings.chain.id())?,
            expected_network: Some(settings.chain),
            backend: connection.backend.clone(),
            clock: Rc::new(SystemClock),
            store: Some(store.clone()),
            // A head changes at any moment.
            saves_quota: saves_quota && head.is_none(),
            parent,
        }));
        connection.accounts.insert(entry.id.clone(), (account.clone(), store));
        Ok(account)
    }
}
