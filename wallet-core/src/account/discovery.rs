//! Finds an account's addresses and outputs on the chain.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use futures_util::future::{try_join, try_join_all};
use serde::{Deserialize, Serialize};

use super::Keyring;
use crate::chain::{Backend, ChainError, ChainIndex, StakeAccount, Tip};
use crate::collections::{Gather, sort_by_key};
use crate::keys::{KeyId, Role};
use crate::ledger::{Address, Credential, KeyHash, OutputRef, Utxo};

/// Unused payment keys in a row after which a chain is taken to end (BIP-44).
pub const PAYMENT_GAP: u32 = 20;
/// The same for stake keys, which multi-delegation takes in order.
const STAKE_GAP: u32 = 5;
/// Ends the search on a backend that calls every key used.
const MAX_KEYS: u32 = 100_000;

/// The confirmed state of an account.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Snapshot {
    /// `None` from a backend with no index.
    pub tip: Option<Tip>,
    /// In the order of their references.
    pub utxos: Rc<Vec<Utxo>>,
    pub used_keys: BTreeSet<KeyId>,
    /// By the index of the stake key.
    pub stake: BTreeMap<u32, StakeAccount>,
}

impl Snapshot {
    pub fn holds(&self, reference: &OutputRef) -> bool {
        self.utxos.binary_search_by_key(reference, |utxo| utxo.reference).is_ok()
    }

    /// How many keys of a role must be watched.
    pub fn window(&self, role: Role) -> u32 {
        match role {
            Role::Stake => self.stake.last_key_value().map_or(0, |(index, _)| index + 1) + STAKE_GAP,
            _ => self.used_keys.iter().rfind(|id| id.role == role).map_or(0, |id| id.index + 1) + PAYMENT_GAP,
        }
    }

    pub fn derive_window(&self, keyring: &mut Keyring) {
        for role in [Role::External, Role::Change, Role::Stake] {
            keyring.grow(role, self.window(role).min(MAX_KEYS));
        }
    }

    /// Offset paging can repeat a row, and a backend can list what is not ours.
    fn keep_own(&mut self, keyring: &Keyring) {
        let (utxos, mut last_own) = (Rc::make_mut(&mut self.utxos), None);
        utxos.retain(|utxo| {
            let address = utxo.output.address();
            if last_own.as_ref() != Some(address) {
                let is_own =
                    address.network_id() == Some(keyring.network_id()) && keyring.spender_of(address).is_some();
                last_own = is_own.then(|| address.clone());
            }
            last_own.is_some()
        });
        sort_by_key(utxos, |utxo| utxo.reference.sort_key());
        utxos.dedup_by_key(|utxo| utxo.reference);
    }
}

pub fn derive_first_window(keyring: &mut Keyring) {
    Snapshot::default().derive_window(keyring);
}

/// All that a backend with no index can tell: the outputs at the first key's addresses.
pub async fn read_first_addresses(backend: &dyn Backend, keyring: &RefCell<Keyring>) -> Result<Snapshot, ChainError> {
    let addresses = keyring.borrow().first_addresses();
    let lists = try_join_all(addresses.iter().map(|address| backend.address_utxos(address))).await?;
    let mut snapshot = Snapshot { utxos: Rc::new(lists.into_iter().flatten().collect()), ..Snapshot::default() };
    snapshot.keep_own(&keyring.borrow());
    Ok(snapshot)
}

/// A head lists everyone's outputs. It keeps no history, so a key stays used only as long as we remember it.
pub fn pick_own(all: Vec<Utxo>, keyring: &mut Keyring, known: Option<&Snapshot>) -> Snapshot {
    let used_keys = known.map(|known| known.used_keys.clone()).unwrap_or_default();
    let mut snapshot = Snapshot { utxos: Rc::new(all), used_keys, ..Snapshot::default() };
    loop {
        let count = snapshot.used_keys.len();
        snapshot.derive_window(keyring);
        snapshot.used_keys.extend(snapshot.utxos.iter().filter_map(|utxo| keyring.spender_of(utxo.output.address())));
        if snapshot.used_keys.len() == count {
            snapshot.keep_own(keyring);
            return snapshot;
        }
    }
}

/// Follows each chain of keys until its gap. `known_used` holds keys that need not be asked about again.
/// Gives `None` if the replies contradict each other, as they can when a block arrives between them.
pub async fn discover(
    index: &dyn ChainIndex,
    keyring: &RefCell<Keyring>,
    known_used: &BTreeSet<KeyId>,
) -> Result<Option<Snapshot>, ChainError> {
    let mut search = Search {
        index,
        keyring,
        snapshot: Snapshot { used_keys: known_used.clone(), ..Snapshot::default() },
        asked: BTreeMap::new(),
        unseen: BTreeSet::new(),
    };
    while search.widen().await? {}
    search.snapshot.keep_own(&keyring.borrow());
    let mut paid = search.snapshot.stake.values().flat_map(|account| &account.addresses);
    let is_contradicted =
        paid.any(|address| address.payment().and_then(Credential::key).is_some_and(|key| search.unseen.contains(&key)));
    Ok((!is_contradicted).then_some(search.snapshot))
}

struct Search<'a> {
    index: &'a dyn ChainIndex,
    keyring: &'a RefCell<Keyring>,
    snapshot: Snapshot,
    /// For each role, how many keys were asked about.
    asked: BTreeMap<Role, u32>,
    /// The keys that the backend said were never paid.
    unseen: BTreeSet<KeyHash>,
}

impl Search<'_> {
    /// Asks about the keys that have come into the window. False once there are none.
    async fn widen(&mut self) -> Result<bool, ChainError> {
        let [external, change, stake] = [Role::External, Role::Change, Role::Stake].map(|role| self.next_keys(role));
        let (payment_ids, stake_ids) = ([external?, change?].concat(), stake?);
        let (keys, known_used, reward_addresses) = {
            let keyring = self.keyring.borrow();
            let keys: Vec<KeyHash> = payment_ids.iter().filter_map(|id| keyring.hash(*id)).collect();
            let credentials = stake_ids.iter().filter_map(|id| keyring.stake_credential(id.index));
            let reward_addresses: Vec<_> =
                credentials.map(|stake| Address::reward(keyring.network_id(), stake)).collect();
            (keys, self.known_used(&keyring), reward_addresses)
        };
        if keys.is_empty() && reward_addresses.is_empty() {
            return Ok(false);
        }

        let (scan, accounts) =
            try_join(self.index.scan(&keys, &known_used), self.index.stake_accounts(&reward_addresses)).await?;
        let used = payment_ids.iter().zip(&keys).filter(|(_, key)| scan.used.contains(*key));
        self.snapshot.used_keys.extend(used.map(|(id, _)| *id));
        self.unseen.extend(keys.iter().filter(|key| !scan.used.contains(*key)));
        Rc::make_mut(&mut self.snapshot.utxos).extend(scan.utxos);
        for (id, address) in stake_ids.iter().zip(&reward_addresses) {
            let account = accounts.iter().find(|account| account.address == *address);
            self.snapshot
                .stake
                .extend(account.filter(|account| account.is_used()).map(|account| (id.index, account.clone())));
        }
        Ok(true)
    }

    fn next_keys(&mut self, role: Role) -> Result<Vec<KeyId>, ChainError> {
        let window = self.snapshot.window(role);
        if window > MAX_KEYS {
            return Err(ChainError::Other(format!("The backend reports more than {MAX_KEYS} used addresses.")));
        }
        // A script in the place of the stake key has an account too.
        let available = self.keyring.borrow_mut().grow(role, window).max((role == Role::Stake).into());
        let asked = self.asked.insert(role, available).unwrap_or(0);
        Ok((asked..available).map(|index| KeyId { role, index }).collect())
    }

    fn known_used(&self, keyring: &Keyring) -> BTreeSet<KeyHash> {
        let paid = self.snapshot.stake.values().flat_map(|account| &account.addresses);
        let by_id = self.snapshot.used_keys.iter().filter_map(|id| keyring.hash(*id));
        paid.filter_map(|address| address.payment()?.key()).chain(by_id).into_set()
    }
}
