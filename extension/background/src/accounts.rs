//! The live accounts, one for each account and network in use.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use async_trait::async_trait;
use wallet_core::account::{Account, AccountSetup, AccountStore, Keyring, Record};
use wallet_core::chain::{Backend, Catalogue, Endpoint, Hydra, is_loopback};
use wallet_core::web::{Fetch, SystemClock};

use crate::State;
use crate::browser::{Area, Browser};
use crate::error::Result;
use crate::lists::Lists;
use crate::profile::{HeadSettings, NetworkSettings, Profile, Target, Wallet};

/// A quarter of the usual time between blocks.
const TIP_LIFETIME_MS: u64 = 5000;
pub const HEAD_PATIENCE_MS: u64 = 60_000;
const LIST_LIFETIME_MS: u64 = 10 * 60 * 1000;
pub const NOT_A_HEAD: &str = "The network in view is not a Hydra head.";

#[derive(Default)]
pub struct Accounts(RefCell<BTreeMap<String, Connection>>);

/// A network's accounts share one backend, and with it its rate limit.
#[derive(Clone)]
struct Connection {
    settings: NetworkSettings,
    backend: Rc<dyn Backend>,
    catalogue: Rc<dyn Catalogue>,
    lists: Rc<Lists>,
    accounts: BTreeMap<String, Rc<Account>>,
}

pub fn connect(endpoint: &Endpoint) -> Rc<dyn Backend> {
    endpoint.connect(Rc::new(Fetch), Rc::new(SystemClock))
}

pub fn connect_head(url: &str) -> Result<Hydra> {
    Ok(Hydra::new(url, HEAD_PATIENCE_MS, Rc::new(Fetch), Rc::new(SystemClock))?)
}

/// The account and the network that the wallet's own screens show.
pub struct Viewed {
    pub target: Target,
    pub account: Rc<Account>,
    pub catalogue: Rc<dyn Catalogue>,
    pub lists: Rc<Lists>,
}

impl Viewed {
    pub fn require_main_chain(&self) -> Result<()> {
        match self.account.parent() {
            Some(_) => Err("A Hydra head has no history, staking or governance. Switch to its parent network.".into()),
            None => Ok(()),
        }
    }
}

impl State {
    pub async fn viewed(&self) -> Result<Viewed> {
        self.view_of(self.current().await?.get()?.view.clone()).await
    }

    /// The account in view, on the parent of the head in view.
    pub async fn viewed_parent(&self) -> Result<Viewed> {
        let current = self.current().await?;
        let view = &current.get()?.view;
        let head = current.get()?.head(&view.network).ok_or(NOT_A_HEAD)?;
        self.view_of(Target { network: head.parent.clone(), ..view.clone() }).await
    }

    async fn view_of(&self, target: Target) -> Result<Viewed> {
        let account = self.account(&target).await?;
        let connections = self.accounts.0.borrow();
        let Connection { catalogue, lists, .. } =
            connections.get(&target.network).ok_or("There is no such network.")?;
        Ok(Viewed { catalogue: catalogue.clone(), lists: lists.clone(), target, account })
    }

    /// Erases what was kept about a wallet on these networks.
    pub async fn forget_accounts(&self, wallet: &Wallet, networks: &[String]) {
        for (network, account) in
            networks.iter().flat_map(|network| wallet.accounts.iter().map(move |account| (network, account)))
        {
            if let Some(connection) = self.accounts.0.borrow_mut().get_mut(network) {
                connection.accounts.remove(&account.id);
            }
            let store = Store {
                browser: self.browser.clone(),
                target: Target { account: account.id.clone(), network: network.clone() },
            };
            for (area, key) in [Record::Snapshot, Record::Submitted, Record::Signed, Record::Payees]
                .map(|record| store.place_of(record))
            {
                _ = self.browser.remove(area, &key).await;
            }
        }
    }

    pub async fn account(&self, target: &Target) -> Result<Rc<Account>> {
        self.account_in(self.current().await?.get()?, target)
    }

    fn account_in(&self, profile: &Profile, target: &Target) -> Result<Rc<Account>> {
        let (entry, settings) = (profile.account(&target.account)?.1, profile.network(&target.network)?);
        let head = profile.head(&target.network);
        let on_parent = |head: &HeadSettings| Target { network: head.parent.clone(), ..target.clone() };
        let parent = head.map(|head| self.account_in(profile, &on_parent(head))).transpose()?;

        let mut connections = self.accounts.0.borrow_mut();
        connections.retain(|id, connection| *id != target.network || connection.settings == *settings);
        let new_connection = || {
            let (backend, catalogue) = settings.backend.connect_with_catalogue(Rc::new(Fetch), Rc::new(SystemClock));
            let lists = Lists::lasting(if is_loopback(&settings.backend.url) { 0 } else { LIST_LIFETIME_MS }).into();
            Connection { settings: settings.clone(), backend, catalogue, lists, accounts: BTreeMap::new() }
        };
        // A head has no catalogue of its own: its tokens and handles are its parent's.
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
        if let Some(account) = connection.accounts.get(&entry.id) {
            return Ok(account.clone());
        }

        let account = Rc::new(Account::new(AccountSetup {
            keyring: Keyring::derived(settings.chain.id(), entry.public_key)?,
            expected_network: Some(settings.chain),
            backend: connection.backend.clone(),
            clock: Rc::new(SystemClock),
            store: Some(Rc::new(Store { browser: self.browser.clone(), target: target.clone() })),
            // A server on this machine costs nothing to ask, and a head changes at any moment.
            tip_lifetime_ms: if head.is_some() || is_loopback(&settings.backend.url) { 0 } else { TIP_LIFETIME_MS },
            parent,
        }));
        connection.accounts.insert(entry.id.clone(), account.clone());
        Ok(account)
    }
}

struct Store {
    browser: Browser,
    target: Target,
}

impl Store {
    fn place_of(&self, record: Record) -> (Area, String) {
        let (area, name) = match record {
            Record::Snapshot => (Area::Session, "snapshot"),
            Record::Signed => (Area::Session, "signed"),
            Record::Payees => (Area::Local, "payees"),
            // A transaction can wait in the mempool through a restart of the browser.
            Record::Submitted => (Area::Local, "submitted"),
        };
        (area, format!("{name}:{}:{}", self.target.network, self.target.account))
    }
}

/// Session storage holds 10 MB in all, and prompts and the lock must always find room.
const LARGEST_SNAPSHOT_BYTES: usize = 2 << 20;

#[async_trait(?Send)]
impl AccountStore for Store {
    async fn load(&self, record: Record) -> std::result::Result<Option<String>, String> {
        let (area, key) = self.place_of(record);
        self.browser.read(area, &key).await.map_err(|error| error.to_string())
    }

    async fn save(&self, record: Record, text: String) -> std::result::Result<(), String> {
        let (area, key) = self.place_of(record);
        let saved = match record {
            Record::Snapshot if text.len() > LARGEST_SNAPSHOT_BYTES => self.browser.remove(area, &key).await,
            _ => self.browser.write(area, &key, &text).await,
        };
        saved.map_err(|error| error.to_string())
    }
}
