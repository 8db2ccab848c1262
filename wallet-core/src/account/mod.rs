//! One account on one network: its keys, its money, and what it has under way.

mod adopt;
mod contents;
mod delegate_names;
mod epochs;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
pub(crate) mod fixtures;
mod follow;
mod head;
mod history;
mod holders;
mod holdings;
mod journal;
mod keyring;
mod listing;
mod network;
mod paid;
mod parent;
mod payees;
mod resolve;
mod rewards;
mod search;
mod signed;
mod spent_elsewhere;
mod stake;
mod state;
mod store;
mod submit;
mod sync;
mod transactions;
mod watched;
mod window;

use std::cell::{Cell, Ref, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use futures_util::lock::Mutex;
use serde::Serialize;

pub use self::epochs::Epochs;
pub use self::head::HeadChange;
use self::history::History;
pub use self::history::{ConfirmedFunds, HistorySlice};
pub use self::holdings::{Addresses, Holdings, Stake};
use self::journal::Journal;
pub use self::journal::{Cause, Entry, Fate, Kind};
pub use self::keyring::{FixedKeys, KeyOrScript, Keyring};
use self::listing::Listing;
use self::paid::PaidIndex;
pub use self::paid::PastPayees;
use self::payees::Payees;
pub use self::resolve::{Effort, Resolved};
pub use self::rewards::PaidReward;
pub use self::search::{AccountSearch, search_further};
use self::signed::Signed;
use self::state::{State, Usage};
pub use self::store::{Batch, Record, Store};
pub use self::sync::Urgency;
use self::transactions::RecentBytes;
pub use self::watched::{WatchError, WatchedAddress};
use crate::chain::Backend;
use crate::host::Clock;
use crate::ledger::{Address, Network, Parameters, TxId};

pub struct AccountSetup {
    pub keyring: Keyring,
    /// The chain that the backend must serve. Without it, any with the keyring's network id will do.
    pub expected_network: Option<Network>,
    pub backend: Rc<dyn Backend>,
    pub clock: Rc<dyn Clock>,
    /// Without one, all is forgotten with the account.
    pub store: Option<Rc<dyn Store>>,
    /// Whether polls are spaced out to last a day's quota. Otherwise every read sees the newest block.
    pub saves_quota: bool,
    /// For an account in a Hydra head: the same account on the parent chain.
    pub parent: Option<Rc<Account>>,
}

/// How far a piece of long work has come. The total can grow as more is found.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct Progress {
    pub task: Task,
    pub done: u32,
    pub total: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Task {
    /// Reading each address's outputs.
    Addresses,
    /// Reading each address's list of transactions.
    History,
    /// Reading the transactions themselves.
    Transactions,
}

pub struct Account {
    keyring: RefCell<Keyring>,
    expected_network: Option<Network>,
    /// As the backend last stated it.
    network: Cell<Option<Network>>,
    backend: Rc<dyn Backend>,
    clock: Rc<dyn Clock>,
    store: Option<Rc<dyn Store>>,
    saves_quota: bool,
    parent: Option<Rc<Account>>,

    /// What is on chain. `None` until it has been read once.
    state: RefCell<Option<State>>,
    journal: RefCell<Journal>,
    /// The state with the journal applied, until either changes.
    holdings: RefCell<Option<Rc<Holdings>>>,
    /// From a first look, until the account has been listed.
    partial_holdings: RefCell<Option<Rc<Holdings>>>,
    revision: Cell<u64>,
    listing: RefCell<Option<Listing>>,
    /// The cache holds a listing that was given up, since a full disk refused to clear it.
    is_stored_listing_void: Cell<bool>,
    history: Mutex<Option<History>>,
    /// What has settled since the history was last read.
    newly_past: RefCell<Vec<state::Past>>,
    is_history_outdated: Cell<bool>,
    signed: RefCell<Signed>,
    payees: RefCell<Payees>,
    paid: RefCell<PaidIndex>,
    /// The transactions that `paid` rests on. Only a reading of payees loads them.
    examined: RefCell<Option<BTreeSet<TxId>>>,
    recent_bytes: RefCell<RecentBytes>,
    parameters: RefCell<Option<Parameters>>,
    progress: Cell<Option<Progress>>,

    /// The transactions that are being submitted.
    submissions: RefCell<BTreeMap<TxId, Rc<Mutex<()>>>>,
    is_restored: Mutex<bool>,
    is_signed_restored: Mutex<bool>,
    /// Held by whoever changes the state.
    last_sync: Mutex<sync::LastSync>,
    syncs_begun: Cell<u64>,
    is_outdated: Cell<bool>,
}

impl Account {
    pub fn new(setup: AccountSetup) -> Self {
        let AccountSetup { mut keyring, expected_network, backend, clock, store, saves_quota, parent } = setup;
        if backend.finds_all_keys() {
            Usage::default().derive_window(&mut keyring);
        }
        Self {
            keyring: keyring.into(),
            expected_network,
            network: None.into(),
            backend,
            clock,
            store,
            saves_quota,
            parent,
            state: None.into(),
            journal: RefCell::default(),
            holdings: None.into(),
            partial_holdings: None.into(),
            revision: 0.into(),
            listing: None.into(),
            is_stored_listing_void: false.into(),
            history: Mutex::default(),
            newly_past: RefCell::default(),
            is_history_outdated: false.into(),
            signed: RefCell::default(),
            payees: RefCell::default(),
            paid: RefCell::default(),
            examined: None.into(),
            recent_bytes: RefCell::default(),
            parameters: None.into(),
            progress: None.into(),
            submissions: RefCell::default(),
            is_restored: false.into(),
            is_signed_restored: false.into(),
            last_sync: Mutex::default(),
            syncs_begun: 0.into(),
            is_outdated: false.into(),
        }
    }

    /// The keys found so far. Do not hold it across an `await`, since a sync adds to it.
    pub fn keyring(&self) -> Ref<'_, Keyring> {
        self.keyring.borrow()
    }

    /// With a first window of keys even where the backend cannot search them, so that none is taken for a stranger's.
    pub fn widest_keyring(&self) -> Keyring {
        let mut keyring = self.keyring().clone();
        Usage::default().derive_window(&mut keyring);
        keyring
    }

    /// The keys and the addresses that it had when it was last read, or its first ones, with no call to the backend.
    pub async fn last_keys_and_addresses(&self) -> (Keyring, Vec<Address>) {
        let last = self.last_holdings().await.ok().flatten();
        let keyring = self.widest_keyring();
        let holdings = last.unwrap_or_else(|| Holdings::none(&keyring).into());
        let Addresses { used, unused } = holdings.addresses(&keyring);
        (keyring, [used.as_slice(), unused].concat())
    }

    pub fn backend(&self) -> &Rc<dyn Backend> {
        &self.backend
    }

    pub fn clock(&self) -> &dyn Clock {
        &*self.clock
    }

    pub fn progress(&self) -> Option<Progress> {
        self.progress.get()
    }

    /// Differs whenever the holdings do.
    pub fn revision(&self) -> u64 {
        self.revision.get()
    }

    fn report(&self, task: Task, done: usize, total: usize) {
        self.progress.set(Some(Progress { task, done: done as u32, total: total as u32 }));
    }

    fn read_state<T>(&self, read: impl FnOnce(&State) -> T) -> Option<T> {
        self.state.borrow().as_ref().map(read)
    }

    /// For the point reached, on which the holdings do not depend.
    fn edit_point<T>(&self, edit: impl FnOnce(&mut state::Point) -> T) -> Option<T> {
        self.state.borrow_mut().as_mut().map(|state| edit(&mut state.point))
    }

    fn change_state<T>(&self, change: impl FnOnce(&mut State) -> T) -> Option<T> {
        // First, so that the outputs are not shared and need no copy.
        self.forget_holdings();
        self.state.borrow_mut().as_mut().map(change)
    }

    fn forget_holdings(&self) {
        self.holdings.take();
        self.revision.set(self.revision.get() + 1);
    }
}
