//! An account whose view of the chain a test moves by hand.

use std::rc::Rc;

use futures_executor::block_on;

use super::host::Host;
use crate::account::fixtures::{address, coin, confirm, keyring, move_to, state_with, stranger, transaction};
use crate::account::{Account, AccountSetup, Cause, Entry, Fate};
use crate::chain::SubmitError;
use crate::ledger::{Address, Transaction, TxId, Utxo};

/// After so many, one that is not on chain is taken to be dropped.
pub const PATIENCE_BLOCKS: u64 = 6;
pub const DAY_MS: u64 = 24 * 60 * 60 * 1000;
pub const NONE: [TxId; 0] = [];

pub struct Wallet {
    pub host: Rc<Host>,
    pub account: Account,
    pub home: Address,
    /// All that it holds at first, 100 lovelace each. The tip is at height 1,000 and slot 20,000.
    pub coins: [Utxo; 2],
}

fn open(host: &Rc<Host>) -> Account {
    let account = Account::new(AccountSetup {
        keyring: keyring(),
        expected_network: None,
        backend: host.clone(),
        clock: host.clone(),
        store: Some(host.clone()),
        saves_quota: false,
        parent: None,
    });
    block_on(account.restore()).unwrap();
    account
}

impl Wallet {
    pub fn new() -> Self {
        let host = Rc::new(Host::default());
        let account = open(&host);
        let home = address(&account.keyring(), 0);
        let coins = [1, 2].map(|seed| coin(seed, &home, 100));
        account.state.replace(Some(state_with(&coins)));
        Self { host, account, home, coins }
    }

    /// The journal is then what the disk holds.
    pub fn restart(&mut self) {
        let state = self.account.state.take();
        self.account = open(&self.host);
        self.account.state.replace(state);
    }

    /// To a stranger, with the change first.
    pub fn payment(&self, from: &Utxo, lovelace: u64) -> Transaction {
        let change = from.output.value().lovelace as u64 - lovelace;
        transaction(&[from.reference], &[(&self.home, change), (&stranger(), lovelace)], None)
    }

    pub fn submit(&self, tx: &Transaction) -> Result<TxId, SubmitError> {
        block_on(self.account.submit(tx, false))
    }

    pub fn submit_refused(&self, tx: &Transaction, refusal: SubmitError) -> Result<TxId, SubmitError> {
        self.host.refusal.replace(Some(refusal));
        let outcome = self.submit(tx);
        self.host.refusal.take();
        outcome
    }

    /// A payment that the node takes.
    pub fn pay(&self, from: &Utxo, lovelace: u64) -> Transaction {
        let tx = self.payment(from, lovelace);
        assert_eq!(self.submit(&tx), Ok(tx.id()));
        tx
    }

    /// A payment whose answer is lost.
    pub fn pay_into_doubt(&self, from: &Utxo, lovelace: u64) -> Transaction {
        let tx = self.payment(from, lovelace);
        assert_eq!(self.submit_refused(&tx, no_answer()), Err(no_answer()));
        tx
    }

    /// Moves on by blocks of 20 seconds, and then syncs once. Gives those that this sent again.
    pub fn pass(&self, blocks: u64) -> Vec<TxId> {
        let tip = self.account.tip().unwrap();
        self.account.change_state(|state| move_to(state, tip.height + blocks, tip.slot + 20 * blocks));
        self.wait(blocks * 20_000)
    }

    /// The same, with no new block.
    pub fn wait(&self, ms: u64) -> Vec<TxId> {
        self.host.now_ms.set(self.host.now_ms.get() + ms);
        self.host.received.take();
        block_on(self.account.tend_journal(&*self.host));
        block_on(self.account.save_journal());
        self.host.received.borrow().iter().map(|(tx, _)| tx.id()).collect()
    }

    /// In the latest block, where the account's own reading finds it.
    pub fn confirm(&self, tx: &Transaction) {
        let height = self.account.tip().unwrap().height;
        self.account.change_state(|state| confirm(state, tx, height, &self.account.keyring()));
        self.host.confirmed.borrow_mut().insert(tx.id());
        self.wait(0);
    }

    pub fn roll_back(&self, tx: &Transaction) {
        self.account.change_state(|state| state.undo(&[tx.id()], &self.account.keyring()));
        self.host.confirmed.borrow_mut().remove(&tx.id());
    }

    pub fn entry(&self, tx: &Transaction) -> Entry {
        self.account.journal_entry(tx.id()).unwrap()
    }

    pub fn fate(&self, tx: &Transaction) -> Fate {
        self.entry(tx).fate
    }

    pub fn failure(&self, tx: &Transaction) -> Option<Cause> {
        if let Fate::Failed { cause, .. } = self.fate(tx) { Some(cause) } else { None }
    }

    pub fn is_confirmed(&self, tx: &Transaction) -> bool {
        matches!(self.fate(tx), Fate::Confirmed { .. })
    }

    pub fn balance(&self) -> i128 {
        block_on(self.account.last_holdings()).unwrap().unwrap().balance().lovelace
    }

    pub fn stored(&self) -> Vec<TxId> {
        self.host.records.borrow().keys().copied().collect()
    }
}

pub fn change_of(tx: &Transaction) -> Utxo {
    tx.produced().remove(0)
}

pub fn no_answer() -> SubmitError {
    SubmitError::Uncertain("504".into())
}

/// What a node says both of a rival and of a copy.
pub fn inputs_taken() -> SubmitError {
    SubmitError::Rejected("BadInputsUTxO".into())
}

pub fn invalid() -> SubmitError {
    SubmitError::Rejected("MissingVKeyWitnessesUTXOW".into())
}
