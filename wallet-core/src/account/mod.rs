//! One account on one network: its keys, its money, and what it has under way.

mod discovery;
mod holdings;
mod keyring;
mod parent;
mod payees;
mod pending;
mod resolve;
mod search;
mod store;
mod submit;
mod sync;

use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;

use futures_util::lock::Mutex;

use self::discovery::Snapshot;
pub use self::holdings::{Holdings, Stake};
pub use self::keyring::{FixedKeys, KeyOrScript, Keyring};
use self::payees::Payees;
use self::pending::{Signed, Submitted};
pub use self::resolve::Resolved;
use self::resolve::VerifiedOutputs;
pub use self::search::used_accounts;
pub use self::store::{AccountStore, Keeper, Record};
use crate::chain::{Backend, ChainError, ChainIndex};
use crate::host::Clock;
use crate::ledger::Network;

pub struct AccountSetup {
    pub keyring: Keyring,
    /// The chain that the backend must serve. Without it, any with the keyring's network id will do.
    pub expected_network: Option<Network>,
    pub backend: Rc<dyn Backend>,
    pub clock: Rc<dyn Clock>,
    /// Without one, all is forgotten with the account.
    pub store: Option<Rc<dyn Keeper>>,
    /// For how long the backend is not asked again whether there is a new block.
    pub tip_lifetime_ms: u64,
    /// For an account in a Hydra head: the same account on the parent chain.
    pub parent: Option<Rc<Account>>,
}

pub struct Account {
    keyring: RefCell<Keyring>,
    expected_network: Option<Network>,
    network: Cell<Option<Network>>,
    backend: Rc<dyn Backend>,
    clock: Rc<dyn Clock>,
    store: Option<Rc<dyn Keeper>>,
    tip_lifetime_ms: u64,
    parent: Option<Rc<Account>>,

    snapshot: RefCell<Option<Rc<Snapshot>>>,
    submitted: RefCell<Submitted>,
    signed: RefCell<Signed>,
    payees: RefCell<Payees>,
    /// The snapshot with the submitted transactions applied, until either changes.
    holdings: RefCell<Option<Rc<Holdings>>>,
    verified: RefCell<VerifiedOutputs>,
    is_restored: Mutex<bool>,
    last_sync: Mutex<sync::LastSync>,
    syncs_begun: Cell<u64>,
}

impl Account {
    pub fn new(setup: AccountSetup) -> Self {
        let AccountSetup { mut keyring, expected_network, backend, clock, store, tip_lifetime_ms, parent } = setup;
        if backend.finds_all_keys() {
            discovery::derive_first_window(&mut keyring);
        }
        Self {
            keyring: keyring.into(),
            expected_network,
            network: None.into(),
            backend,
            clock,
            is_restored: false.into(),
            store,
            tip_lifetime_ms,
            parent,
            snapshot: None.into(),
            submitted: RefCell::default(),
            signed: RefCell::default(),
            payees: RefCell::default(),
            holdings: None.into(),
            verified: RefCell::default(),
            last_sync: Mutex::default(),
            syncs_begun: 0.into(),
        }
    }

    /// The keys found so far. Do not hold it across an `await`, since a sync adds to it.
    pub fn keyring(&self) -> Ref<'_, Keyring> {
        self.keyring.borrow()
    }

    /// With a first window of keys even where the backend cannot search them, so that none is taken for a stranger's.
    pub fn widest_keyring(&self) -> Keyring {
        let mut keyring = self.keyring().clone();
        discovery::derive_first_window(&mut keyring);
        keyring
    }

    pub fn backend(&self) -> &Rc<dyn Backend> {
        &self.backend
    }

    pub fn clock(&self) -> &dyn Clock {
        &*self.clock
    }

    /// The chain that the backend serves, once checked to be the right one. `None` if it cannot say.
    pub async fn network(&self) -> Result<Option<Network>, ChainError> {
        // A head keeps its parent's clock.
        let on_chain = self.parent.as_deref().filter(|_| self.expected_network.is_none()).unwrap_or(self);
        match on_chain.backend.index() {
            Some(index) => on_chain.check_network(index).await.map(Some),
            None => Ok(self.expected_network.or(Network::by_id(self.keyring().network_id()))),
        }
    }

    /// The later of our clock and the tip, since a private chain's clock can run ahead.
    pub async fn chain_time_ms(&self) -> Result<u64, ChainError> {
        let tip = self.holdings().await?.tip.clone();
        let at_tip = self.network().await?.zip(tip).and_then(|(network, tip)| network.time_of(tip.slot));
        Ok(self.clock.now_ms().max(at_tip.unwrap_or(0)))
    }

    pub async fn network_magic(&self) -> Result<Option<u32>, ChainError> {
        match self.expected_network {
            Some(network) => Ok(Some(network.magic)),
            None => Ok(self.network().await?.map(|network| network.magic)),
        }
    }

    async fn check_network(&self, index: &dyn ChainIndex) -> Result<Network, ChainError> {
        match self.network.get() {
            Some(network) => Ok(network),
            None => self.check_network_again(index).await,
        }
    }

    /// A server can be moved to another chain behind the same URL.
    async fn check_network_again(&self, index: &dyn ChainIndex) -> Result<Network, ChainError> {
        let found = index.genesis().await?;
        let network_id = self.keyring().network_id();
        let expected = match self.expected_network.or(self.network.get()) {
            Some(expected) if expected.magic != found.magic => expected.name(),
            _ if network_id != found.id() => if network_id == 1 { "mainnet" } else { "a test network" }.into(),
            _ => {
                self.network.set(Some(found));
                return Ok(found);
            }
        };
        Err(ChainError::WrongNetwork { expected, found: found.name() })
    }
}
