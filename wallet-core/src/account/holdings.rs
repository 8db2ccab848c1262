//! What an account holds now: the confirmed state, with what we submitted applied.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::Keyring;
use super::discovery::Snapshot;
use super::pending::Submitted;
use crate::chain::{StakeAccount, Tip};
use crate::collections::{Gather, sort_by_key};
use crate::keys::{KeyId, PublicKey, Role};
use crate::ledger::{Address, Credential, OutputRef, StakeChange, Transaction, TxId, Utxo, Value, drep_id, pool_id};

#[derive(Debug, Clone)]
pub struct Stake {
    /// `None` where a script stands in the key's place.
    pub key: Option<PublicKey>,
    pub account: StakeAccount,
}

#[derive(Debug)]
pub struct Holdings {
    /// In the order of their references, which no later output disturbs.
    pub utxos: Rc<Vec<Utxo>>,
    /// Addresses of ours that were paid: base ones first, each kind in the order of its keys.
    pub used_addresses: Vec<Address>,
    /// Receiving addresses within the gap that were never paid.
    pub unused_addresses: Vec<Address>,
    /// The first stake credential, and any other that is in use.
    pub stakes: Vec<Stake>,
    pub pending: Vec<TxId>,
    pub tip: Option<Tip>,
    balance: OnceCell<Value>,
}

impl Holdings {
    pub(super) fn new(keyring: &Keyring, snapshot: &Snapshot, submitted: &Submitted) -> Self {
        let mut utxos = snapshot.utxos.clone();
        let mut stakes = stakes_of(keyring, snapshot);
        let mut spent: BTreeSet<OutputRef> = BTreeSet::new();
        for (tx, stake_deposit) in submitted.with_stake_deposits() {
            spent.extend(tx.spent());
            Rc::make_mut(&mut utxos)
                .extend(tx.produced().into_iter().filter(|utxo| keyring.spender_of(utxo.output.address()).is_some()));
            stakes.iter_mut().filter(|_| tx.is_valid()).for_each(|stake| apply(tx, stake_deposit, &mut stake.account));
        }

        let listed = snapshot.stake.values().flat_map(|account| &account.addresses);
        let holding = utxos.chunk_by(|a, b| a.output.address() == b.output.address()).filter_map(<[Utxo]>::first);
        let paid = listed.chain(holding.map(|utxo| utxo.output.address())).into_set();
        let (used_addresses, unused_addresses) = (used_among(keyring, &paid), unused_beside(keyring, snapshot, &paid));

        if !spent.is_empty() {
            let utxos = Rc::make_mut(&mut utxos);
            utxos.retain(|utxo| !spent.contains(&utxo.reference));
            sort_by_key(utxos, |utxo| utxo.reference.sort_key());
            utxos.dedup_by_key(|utxo| utxo.reference);
        }
        let pending = submitted.transactions().map(Transaction::id).collect();
        Self {
            utxos,
            used_addresses,
            unused_addresses,
            stakes,
            pending,
            tip: snapshot.tip.clone(),
            balance: OnceCell::new(),
        }
    }

    /// The sum of the outputs. Rewards and deposits are apart from it.
    pub fn balance(&self) -> &Value {
        self.balance.get_or_init(|| self.utxos.iter().map(|utxo| utxo.output.value()).sum())
    }

    pub fn rewards(&self) -> i128 {
        self.stakes.iter().map(|stake| i128::from(stake.account.rewards)).sum()
    }

    pub fn deposits(&self) -> i128 {
        self.stakes.iter().map(|stake| i128::from(stake.account.deposit)).sum()
    }
}

fn stakes_of(keyring: &Keyring, snapshot: &Snapshot) -> Vec<Stake> {
    let indices: BTreeSet<u32> = snapshot.stake.keys().copied().chain([0]).into_set();
    let stake_at = |index| {
        let address = Address::reward(keyring.network_id(), keyring.stake_credential(index)?);
        let account = snapshot.stake.get(&index).cloned().unwrap_or_else(|| StakeAccount::unseen(address));
        Some(Stake { key: keyring.public_key(KeyId { role: Role::Stake, index }), account })
    };
    indices.into_iter().filter_map(stake_at).collect()
}

fn apply(tx: &Transaction, stake_deposit: u64, account: &mut StakeAccount) {
    if tx.body().withdrawals.iter().any(|withdrawal| withdrawal.address == account.address) {
        account.rewards = 0;
    }
    let credential = account.address.stake();
    for change in
        tx.body().certificates.iter().filter_map(StakeChange::of).filter(|change| Some(change.credential) == credential)
    {
        match change.registers {
            Some(true) => (account.is_registered, account.deposit) = (true, change.deposit.unwrap_or(stake_deposit)),
            Some(false) => {
                (account.is_registered, account.deposit, account.pool, account.drep) = (false, 0, None, None)
            }
            None => {}
        }
        account.pool = change.pool.map(|pool| pool_id(&pool)).or(account.pool.take());
        account.drep = change.drep.map(|drep| drep_id(&drep)).or(account.drep.take());
    }
}

/// An address of ours under someone else's stake key is left out: dApps send funds to the addresses that they are given.
fn used_among(keyring: &Keyring, paid: &BTreeSet<&Address>) -> Vec<Address> {
    let main = keyring.main_address();
    let rank = |address: &Address| {
        let is_ours = address.is_enterprise() || address.stake().is_some_and(|stake| keyring.owns_stake(stake));
        let key = keyring.spender_of(address).filter(|_| is_ours)?;
        Some((*address != main, address.stake() != main.stake(), key, address.clone()))
    };
    let ranked = paid.iter().copied().filter_map(rank).into_set();
    ranked.into_iter().map(|(.., address)| address).collect()
}

fn unused_beside(keyring: &Keyring, snapshot: &Snapshot, paid: &BTreeSet<&Address>) -> Vec<Address> {
    let paid_keys = paid.iter().filter_map(|address| keyring.spender_of(address)).into_set();
    let main_is_paid = paid.contains(&keyring.main_address());
    // The main address is always in one of the two lists.
    let is_unused = |id: &KeyId| {
        if id.index == 0 { !main_is_paid } else { !snapshot.used_keys.contains(id) && !paid_keys.contains(id) }
    };
    (0..snapshot.window(Role::External))
        .map(|index| KeyId { role: Role::External, index })
        .filter(is_unused)
        .filter_map(|id| Some(keyring.address_of(Credential::Key(keyring.hash(id)?))))
        .collect()
}
