//! The rules alone, with no account around them.

use std::collections::BTreeSet;

use crate::account::Keyring;
use crate::account::fixtures::{address, coin, confirm, first_output, keyring, move_to, state_with, transaction};
use crate::account::journal::entry::Try;
use crate::account::journal::{Cause, Entry, Fate, HeadView, Journal, Kind};
use crate::account::state::State;
use crate::ledger::{OutputRef, Transaction, TxId, Utxo};

const SENT: Try = Try { at_ms: 0, slot: Some(20_000), height: Some(1000), count: 0 };

/// An account with one coin, and a parent that spends it with a child that spends its change. Both are waiting.
struct Setting {
    keyring: Keyring,
    funds: Utxo,
    state: State,
    journal: Journal,
    parent: Transaction,
    child: Transaction,
}

impl Setting {
    fn new() -> Self {
        let keyring = keyring();
        let funds = coin(1, &address(&keyring, 0), 50);
        let parent = transaction(&[funds.reference], &[(&address(&keyring, 0), 40)], Some(21_000));
        let child = transaction(&[first_output(&parent)], &[(&address(&keyring, 0), 30)], None);
        let state = state_with(std::slice::from_ref(&funds));
        let mut setting = Self { keyring, funds, state, journal: Journal::default(), parent, child };
        for tx in [setting.parent.clone(), setting.child.clone()] {
            setting.send(&tx);
        }
        setting
    }

    fn send(&mut self, tx: &Transaction) {
        let mut entry = Entry::new(tx.clone(), Kind::Own, Fate::InDoubt, SENT);
        let known = [vec![self.funds.clone()], self.parent.produced()].concat();
        entry.watch(|input| known.iter().find(|utxo| utxo.reference == *input).cloned());
        self.journal.add(entry);
        self.journal.accept(tx.id());
    }

    fn rival(&self) -> Transaction {
        transaction(&[self.funds.reference], &[(&address(&self.keyring, 1), 49)], None)
    }

    /// As a sync does, with a backend that has none of those that it is asked about.
    fn settle(&mut self) -> [Fate; 2] {
        for _ in 0..2 {
            for (id, fate) in self.journal.settle(&self.state, 0) {
                self.journal.set_fate(id, fate);
            }
        }
        self.fates()
    }

    fn settle_in_head(&mut self, outputs: &[OutputRef], is_open: bool) -> [Fate; 2] {
        let outputs = outputs.iter().copied().collect();
        self.journal.settle_in_head(
            &self.state,
            &HeadView { outputs: &outputs, has_confirmed: &|_| false, is_open },
            0,
        );
        self.fates()
    }

    fn fates(&self) -> [Fate; 2] {
        [&self.parent, &self.child].map(|tx| self.journal.get(tx.id()).unwrap().fate.clone())
    }

    fn counting(&self) -> Vec<TxId> {
        self.journal.counting(&self.state).into_iter().map(Entry::id).collect()
    }

    fn next_to_resend(&self, blocks: u64, just_sent: &[TxId]) -> Option<TxId> {
        let now = Try { height: Some(1000 + blocks), ..SENT };
        self.journal.next_to_resend(&now, &just_sent.iter().copied().collect::<BTreeSet<_>>()).map(|entry| entry.id())
    }
}

fn failed(cause: Cause) -> Fate {
    Fate::Failed { cause, at_ms: 0 }
}

#[test]
fn one_counts_until_it_is_seen_and_again_once_it_is_rolled_back() {
    let mut setting = Setting::new();
    let both = [setting.parent.id(), setting.child.id()];
    assert_eq!(setting.counting(), both);
    confirm(&mut setting.state, &setting.parent, 1000, &setting.keyring);
    assert_eq!(setting.counting(), both[1..], "even before it is settled");
    assert!(matches!(setting.settle(), [Fate::Confirmed { height: 1000, .. }, Fate::Waiting]));
    setting.state.undo(&both[..1], &setting.keyring);
    assert_eq!((setting.settle(), setting.counting()), ([Fate::Waiting, Fate::Waiting], both.to_vec()));
}

#[test]
fn a_rival_on_chain_fails_it_and_its_child() {
    let mut setting = Setting::new();
    let rival = setting.rival();
    confirm(&mut setting.state, &rival, 1000, &setting.keyring);
    assert!(setting.counting().is_empty());
    assert_eq!(setting.settle(), [failed(Cause::Displaced(rival.id())), failed(Cause::ParentFailed)]);
}

#[test]
fn an_expired_one_fails_only_once_no_server_can_lag_so_far() {
    let mut setting = Setting::new();
    move_to(&mut setting.state, 1050, 21_599);
    assert!(matches!(setting.settle(), [Fate::Lapsed { cause: Cause::Expired, .. }, Fate::Lapsed { .. }]));
    assert_eq!((setting.counting(), setting.next_to_resend(50, &[])), (vec![], None));
    move_to(&mut setting.state, 1051, 21_600);
    assert_eq!(setting.settle(), [failed(Cause::Expired), failed(Cause::ParentFailed)]);

    confirm(&mut setting.state, &setting.parent, 1040, &setting.keyring);
    assert!(matches!(setting.settle()[0], Fate::Confirmed { .. }), "the chain has the last word");
}

#[test]
fn one_whose_input_comes_back_is_in_doubt() {
    let mut setting = Setting::new();
    setting.state = state_with(&[]);
    assert!(matches!(setting.settle()[0], Fate::Lapsed { cause: Cause::InputGone, .. }));
    setting.state = state_with(std::slice::from_ref(&setting.funds));
    assert_eq!(setting.settle(), [Fate::InDoubt, Fate::InDoubt]);
}

#[test]
fn a_replaced_one_stops_counting_and_is_never_sent_again() {
    let mut setting = Setting::new();
    let rival = setting.rival();
    setting.send(&rival);
    assert_eq!((setting.settle(), setting.counting()), ([Fate::InDoubt, Fate::InDoubt], vec![rival.id()]));
    setting.journal.remove(rival.id());
    assert_eq!(setting.next_to_resend(40, &[]), None);
}

#[test]
fn a_child_is_sent_again_only_after_its_parent_was_taken() {
    let mut setting = Setting::new();
    let (parent, child) = (setting.parent.id(), setting.child.id());
    assert_eq!([5, 6].map(|blocks| setting.next_to_resend(blocks, &[])), [None, Some(parent)]);
    assert_eq!(setting.next_to_resend(6, &[parent]), Some(child));
    setting.journal.note_resent(parent, Try { height: Some(1006), ..SENT }, false);
    assert_eq!([17, 18].map(|blocks| setting.next_to_resend(blocks, &[])), [None, Some(parent)]);
}

#[test]
fn a_parent_that_was_recorded_after_its_child_still_counts_first() {
    let mut setting = Setting::new();
    setting.send(&setting.parent.clone());
    assert_eq!(setting.journal.entries().map(Entry::id).collect::<Vec<_>>(), [setting.child.id(), setting.parent.id()]);
    assert_eq!(setting.counting(), [setting.parent.id(), setting.child.id()]);
}

#[test]
fn a_backend_with_no_index_keeps_one_only_while_it_can_be_told_apart() {
    let staying = |outputs: fn(&Setting) -> Vec<Utxo>, now_ms| {
        let mut setting = Setting::new();
        setting.journal.settle_blind(&state_with(&outputs(&setting)), now_ms);
        [setting.parent, setting.child].map(|tx| setting.journal.get(tx.id()).is_some())
    };
    assert_eq!(staying(|setting| vec![setting.funds.clone()], 599_999), [true, true]);
    assert_eq!(staying(|setting| vec![setting.funds.clone()], 600_000), [false, false]);
    assert_eq!(staying(|setting| setting.parent.produced(), 0), [false, true]);
    assert_eq!(staying(|_| Vec::new(), 0), [false, false]);
}

#[test]
fn in_a_head_a_childs_output_proves_its_parent() {
    let mut setting = Setting::new();
    assert_eq!(setting.settle_in_head(&[setting.funds.reference], true), [Fate::Waiting, Fate::Waiting]);
    let fates = setting.settle_in_head(&[first_output(&setting.child)], true);
    assert!(matches!(fates, [Fate::Confirmed { .. }, Fate::Confirmed { .. }]));
    assert_eq!(setting.settle_in_head(&[], false), fates, "a snapshot is final");
}

#[test]
fn in_a_head_one_fails_only_on_proof() {
    let mut closed = Setting::new();
    let fates = closed.settle_in_head(&[closed.funds.reference], false);
    assert_eq!(fates, [failed(Cause::HeadClosed), failed(Cause::ParentFailed)]);

    let mut displaced = Setting::new();
    let rival = displaced.rival();
    displaced.send(&rival);
    let fates = displaced.settle_in_head(&[first_output(&rival)], true);
    assert_eq!(fates, [failed(Cause::Displaced(rival.id())), failed(Cause::ParentFailed)]);

    let [untraced, _] = Setting::new().settle_in_head(&[], true);
    assert_eq!(untraced, Fate::Lapsed { cause: Cause::InputGone, slot: 0 });
}
