//! What is on disk, and when.

use futures_executor::block_on;
use serde_json::{Value as Json, json};

use super::wallet::*;
use crate::account::{Entry, Fate, Kind};
use crate::ledger::{Hash, Transaction, TxId};

/// In their order, and how many cannot be read.
fn listed(wallet: &Wallet) -> (Vec<TxId>, usize) {
    let (entries, unreadable) = block_on(wallet.account.journal()).unwrap();
    (entries.iter().map(Entry::id).collect(), unreadable)
}

fn record_of(wallet: &Wallet, tx: &Transaction) -> Json {
    serde_json::from_str(&wallet.host.records.borrow()[&tx.id()]).unwrap()
}

#[test]
fn it_is_on_disk_before_the_node_hears_of_it() {
    let wallet = Wallet::new();
    let tx = wallet.pay(&wallet.coins[0], 7);
    let (_, then) = wallet.host.received.take().remove(0);
    let then: Entry = serde_json::from_str(&then.unwrap()).unwrap();
    assert_eq!((then.transaction.as_bytes(), &then.fate), (tx.as_bytes(), &Fate::InDoubt));
    assert_eq!(record_of(&wallet, &tx)["fate"], json!({ "is": "waiting" }));
}

#[test]
fn it_is_not_sent_if_it_cannot_be_stored() {
    let wallet = Wallet::new();
    wallet.host.is_disk_full.set(true);
    let error = wallet.submit(&wallet.payment(&wallet.coins[0], 7)).unwrap_err();
    assert!(!error.may_still_arrive() && error.to_string().ends_with("The disk is full."), "{error}");
    assert_eq!((wallet.host.received.borrow().len(), listed(&wallet)), (0, (vec![], 0)));
}

#[test]
fn a_change_that_could_not_be_written_is_written_the_next_time() {
    let wallet = Wallet::new();
    let tx = wallet.pay(&wallet.coins[0], 7);
    wallet.host.is_disk_full.set(true);
    wallet.confirm(&tx);
    assert_eq!(record_of(&wallet, &tx)["fate"]["is"], "waiting");
    wallet.host.is_disk_full.set(false);
    wallet.wait(0);
    assert_eq!(record_of(&wallet, &tx)["fate"]["is"], "confirmed");
}

#[test]
fn every_field_of_the_first_format_is_read_and_written_back() {
    let file: Json =
        serde_json::from_str(include_str!("../../../../../tests/following/stored/journal-1.json")).unwrap();
    let records = file["records"].as_object().unwrap();
    assert_eq!(records.len(), 6);
    for (id, text) in records.iter().map(|(id, text)| (id, text.as_str().unwrap())) {
        let entry: Entry = serde_json::from_str(text).unwrap();
        assert_eq!((&entry.id().to_string(), serde_json::to_string(&entry).unwrap().as_str()), (id, text));
    }
}

#[test]
fn they_come_back_in_their_order_even_where_two_share_a_number() {
    let mut wallet = Wallet::new();
    let sent: Vec<_> = (1..=6).map(|lovelace| wallet.pay(&wallet.coins[0], lovelace)).collect();
    wallet.restart();
    assert_eq!(listed(&wallet), (sent.iter().map(Transaction::id).collect(), 0));

    let mut last = record_of(&wallet, &sent[5]);
    last["number"] = record_of(&wallet, &sent[4])["number"].clone();
    wallet.host.records.borrow_mut().insert(sent[5].id(), last.to_string());
    wallet.restart();
    assert_eq!(listed(&wallet).0.len(), 6);
}

#[test]
fn a_record_that_is_damaged_or_of_a_later_format_is_kept_and_counted() {
    let mut wallet = Wallet::new();
    let tx = wallet.pay(&wallet.coins[0], 7);
    let mut later = record_of(&wallet, &tx);
    later["format"] = 2.into();
    let others = [(Hash::new([1; 32]), later.to_string()), (Hash::new([2; 32]), "{".into())];
    wallet.host.records.borrow_mut().extend(others.clone());
    wallet.restart();
    assert_eq!((listed(&wallet), wallet.balance()), ((vec![tx.id()], 2), 193));
    wallet.confirm(&tx);
    wallet.pass(300);
    assert_eq!(wallet.host.records.take(), others.into());
}

#[test]
fn the_former_list_goes_only_once_all_of_it_is_held() {
    for (has_bad_member, is_disk_full) in [(false, false), (true, false), (false, true)] {
        let mut wallet = Wallet::new();
        let tx = wallet.payment(&wallet.coins[0], 7);
        let mut members = vec![json!({ "transaction": tx, "sentAtMs": 0, "stakeDeposit": 0, "watched": [] })];
        members.extend(has_bad_member.then(|| json!({ "transaction": "00" })));
        wallet.host.former_list.replace(Some(json!(members).to_string()));
        wallet.host.is_disk_full.set(is_disk_full);
        wallet.restart();
        assert_eq!((listed(&wallet), wallet.balance()), ((vec![tx.id()], has_bad_member.into()), 193));
        assert_eq!(wallet.host.former_list.borrow().is_some(), has_bad_member || is_disk_full);
        assert_eq!(wallet.entry(&tx).kind, Kind::Foreign, "it has no signature, so a dApp sent it");
    }
}
