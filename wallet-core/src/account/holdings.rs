//! What an account holds now: what is on chain, with what it has in flight applied.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use super::stake::StakeEffect;
use super::state::{Outputs, State, Usage};
use super::{Entry, Keyring};
use crate::chain::StakeAccount;
use crate::keys::{KeyId, PublicKey, Role};
use crate::ledger::{Address, Credential, OutputRef, TxId, Utxo, Value};

#[derive(Debug, Clone)]
pub struct Stake {
    /// `None` where a script stands in the key's place.
    pub key: Option<PublicKey>,
    pub account: StakeAccount,
}

#[derive(Debug)]
pub struct Addresses {
    /// Those of ours that were paid: base ones first, each kind in the order of its keys.
    pub used: Vec<Address>,
    /// Receiving addresses within the gap that were never paid.
    pub unused: Vec<Address>,
}

/// What takes a pass over all the outputs is worked out only if it is asked for.
#[derive(Debug)]
pub struct Holdings {
    /// The first stake credential, and any other that is in use.
    pub stakes: Vec<Stake>,
    /// The transactions that count though they are not on chain, parents first.
    pub pending: Vec<TxId>,
    confirmed: Outputs,
    usage: Usage,
    /// What the pending transactions pay us, and what they or others spend.
    made: Vec<Utxo>,
    spent: BTreeSet<OutputRef>,
    utxos: OnceCell<Vec<Utxo>>,
    balance: OnceCell<Value>,
    addresses: OnceCell<Addresses>,
}

impl Holdings {
    pub(super) fn new(keyring: &Keyring, state: &State, pending: &[&Entry]) -> Self {
        let mut stakes = stakes_of(keyring, state);
        let (mut made, mut spent) = (Vec::new(), BTreeSet::new());
        for Entry { transaction: tx, stake_deposit, .. } in pending {
            spent.extend(tx.spent());
            made.extend(tx.produced().into_iter().filter(|utxo| keyring.holder_of(utxo.output.address()).is_some()));
            for effect in StakeEffect::all_of(tx, keyring) {
                stakes.iter_mut().for_each(|stake| effect.apply(&mut stake.account, *stake_deposit));
            }
        }
        // A child can be seen on chain before its parent is.
        spent.extend(made.iter().map(|utxo| utxo.reference).filter(|output| state.spender_of(output).is_some()));
        Self {
            pending: pending.iter().map(|entry| entry.transaction.id()).collect(),
            confirmed: state.outputs().clone(),
            usage: state.usage().clone(),
            utxos: OnceCell::new(),
            balance: OnceCell::new(),
            addresses: OnceCell::new(),
            stakes,
            made,
            spent,
        }
    }

    /// For an account that was never read.
    pub fn none(keyring: &Keyring) -> Self {
        Self::new(keyring, &State::default(), &[])
    }

    /// In the order of their references, which no later output disturbs.
    pub fn utxos(&self) -> &[Utxo] {
        if self.pending.is_empty() {
            return self.confirmed.all();
        }
        self.utxos.get_or_init(|| {
            let mut utxos: Vec<_> = self.unspent().into_iter().cloned().collect();
            utxos.sort_by_key(|utxo| utxo.reference.sort_key());
            utxos
        })
    }

    /// The same outputs, neither copied nor sorted: the confirmed ones, and then those of pending transactions.
    pub fn unspent(&self) -> Vec<&Utxo> {
        let mut utxos: Vec<_> = self.confirmed.all().iter().collect();
        if !self.pending.is_empty() {
            utxos.extend(&self.made);
            utxos.retain(|utxo| !self.spent.contains(&utxo.reference));
        }
        utxos
    }

    pub fn holds(&self, reference: &OutputRef) -> bool {
        let is_made = || self.made.iter().any(|utxo| utxo.reference == *reference);
        !self.spent.contains(reference) && (self.confirmed.holds(reference) || is_made())
    }

    /// The sum of the outputs. Rewards and deposits are apart from it.
    pub fn balance(&self) -> &Value {
        if self.pending.is_empty() {
            return self.confirmed.sum();
        }
        self.balance.get_or_init(|| {
            let mut balance = self.confirmed.sum().clone();
            for utxo in self.spent.iter().filter_map(|input| self.confirmed.get(input)) {
                balance -= utxo.output.value();
            }
            for utxo in self.made.iter().filter(|utxo| !self.spent.contains(&utxo.reference)) {
                balance += utxo.output.value();
            }
            balance
        })
    }

    pub fn addresses(&self, keyring: &Keyring) -> &Addresses {
        self.addresses.get_or_init(|| {
            let runs = self.confirmed.all().chunk_by(|a, b| a.output.address() == b.output.address());
            let holding = runs.filter_map(<[Utxo]>::first).chain(&self.made).map(|utxo| utxo.output.address());
            let paid: BTreeSet<_> = self.usage.addresses.iter().chain(holding).collect();
            Addresses { used: used_among(keyring, &paid), unused: unused_beside(keyring, &self.usage, &paid) }
        })
    }

    pub fn rewards(&self) -> i128 {
        self.stakes.iter().map(|stake| i128::from(stake.account.rewards)).sum()
    }

    pub fn deposits(&self) -> i128 {
        self.stakes.iter().map(|stake| i128::from(stake.account.deposit)).sum()
    }
}

fn stakes_of(keyring: &Keyring, state: &State) -> Vec<Stake> {
    let indices: BTreeSet<u32> = state.usage().stakes.iter().copied().chain([0]).collect();
    let stake_at = |index| {
        let address = keyring.reward_address(index)?;
        let account = state.stake().get(&index).cloned().unwrap_or_else(|| StakeAccount::unseen(address));
        Some(Stake { key: keyring.public_key(KeyId { role: Role::Stake, index }), account })
    };
    indices.into_iter().filter_map(stake_at).collect()
}

/// An address of ours under someone else's stake key is left out: dApps send funds to the addresses that they are given.
fn used_among(keyring: &Keyring, paid: &BTreeSet<&Address>) -> Vec<Address> {
    let main = keyring.main_address();
    let rank = |address: &Address| {
        let is_ours = address.is_enterprise() || address.stake().is_some_and(|stake| keyring.owns_stake(stake));
        let key = keyring.spender_of(address).filter(|_| is_ours)?;
        Some((*address != main, address.stake() != main.stake(), key, address.clone()))
    };
    let ranked: BTreeSet<_> = paid.iter().copied().filter_map(rank).collect();
    ranked.into_iter().map(|(.., address)| address).collect()
}

fn unused_beside(keyring: &Keyring, usage: &Usage, paid: &BTreeSet<&Address>) -> Vec<Address> {
    let paid_keys: BTreeSet<_> = paid.iter().filter_map(|address| keyring.spender_of(address)).collect();
    let main_is_paid = paid.contains(&keyring.main_address());
    // The main address is always in one of the two lists.
    let is_unused = |id: &KeyId| {
        if id.index == 0 { !main_is_paid } else { !usage.keys.contains(id) && !paid_keys.contains(id) }
    };
    (0..usage.window(Role::External))
        .map(|index| KeyId { role: Role::External, index })
        .filter(is_unused)
        .filter_map(|id| Some(keyring.address_of(Credential::Key(keyring.hash(id)?))))
        .collect()
}
