//! How one ends: confirmed, rolled back, expired, refused or deserted.

use futures_executor::block_on;

use super::wallet::*;
use crate::account::fixtures::{coin, stranger, transaction};
use crate::account::{Cause, Fate};
use crate::chain::{ChainError, SubmitError};
use crate::ledger::Transaction;

/// Its time runs out in three blocks.
fn send_expiring(wallet: &Wallet) -> Transaction {
    let tx = transaction(&[wallet.coins[0].reference], &[(&wallet.home, 90)], Some(20_060));
    wallet.submit(&tx).unwrap();
    tx
}

#[test]
fn a_record_goes_only_once_it_is_deep_in_the_chain() {
    let wallet = Wallet::new();
    let tx = wallet.pay(&wallet.coins[0], 7);
    wallet.confirm(&tx);
    assert_eq!((wallet.pass(249), wallet.stored()), (vec![], vec![tx.id()]));
    assert_eq!((wallet.pass(1), wallet.stored(), wallet.balance()), (vec![], vec![], 193));
}

#[test]
fn one_that_is_rolled_back_counts_still_and_is_sent_again() {
    let wallet = Wallet::new();
    let tx = wallet.pay(&wallet.coins[0], 7);
    wallet.confirm(&tx);
    wallet.roll_back(&tx);
    assert_eq!(wallet.pass(PATIENCE_BLOCKS), [tx.id()]);
    assert_eq!((wallet.fate(&tx), wallet.balance()), (Fate::Waiting, 193));
}

#[test]
fn an_expired_one_stops_counting_at_once_and_fails_once_no_server_can_lag_so_far() {
    let wallet = Wallet::new();
    let tx = send_expiring(&wallet);
    let dismiss = || block_on(wallet.account.dismiss(tx.id()));
    wallet.pass(2);
    assert_eq!((wallet.fate(&tx), wallet.balance(), dismiss().is_ok()), (Fate::Waiting, 190, false));
    wallet.pass(1);
    assert_eq!((wallet.fate(&tx), wallet.balance()), (Fate::Lapsed { cause: Cause::Expired, slot: 20_060 }, 200));
    assert_eq!((wallet.pass(29), wallet.failure(&tx), dismiss().is_ok()), (vec![], None, false));
    wallet.pass(1);
    assert_eq!(wallet.failure(&tx), Some(Cause::Expired));
    assert_eq!((dismiss(), wallet.stored()), (Ok(()), vec![]));
}

#[test]
fn none_is_called_failed_while_the_backend_has_it_or_cannot_say() {
    let wallet = Wallet::new();
    let tx = send_expiring(&wallet);
    wallet.host.is_index_down.set(true);
    wallet.pass(100);
    assert_eq!(wallet.failure(&tx), None);
    wallet.host.is_index_down.set(false);
    wallet.host.confirmed.borrow_mut().insert(tx.id());
    wallet.pass(1);
    assert_eq!(wallet.failure(&tx), None);
    wallet.confirm(&tx);
    assert!(wallet.is_confirmed(&tx));
}

#[test]
fn one_that_was_not_accepted_fails_at_once_and_is_listed_for_thirty_days() {
    for (refusal, was_judged) in [(invalid(), true), (SubmitError::Refused(ChainError::QuotaUsed("Koios")), false)] {
        let wallet = Wallet::new();
        let tx = wallet.payment(&wallet.coins[0], 7);
        assert_eq!(wallet.submit_refused(&tx, refusal.clone()), Err(refusal.clone()));
        assert_eq!(wallet.failure(&tx), Some(Cause::NotAccepted { reason: refusal.to_string(), was_judged }));
        assert_eq!((wallet.wait(30 * DAY_MS), wallet.stored(), wallet.balance()), (vec![], vec![tx.id()], 200));
        assert_eq!((wallet.wait(1), wallet.stored()), (vec![], vec![]));
    }
}

#[test]
fn a_site_cannot_fill_the_journal_with_what_no_node_takes() {
    let wallet = Wallet::new();
    wallet.submit_refused(&wallet.payment(&coin(9, &stranger(), 50), 7), invalid()).unwrap_err();
    assert_eq!(wallet.stored(), NONE, "it spent nothing of ours");

    let all: Vec<_> = (1..=25).map(|lovelace| wallet.payment(&wallet.coins[0], lovelace)).collect();
    all.iter().for_each(|tx| _ = wallet.submit_refused(tx, invalid()));
    let mut latest: Vec<_> = all[5..].iter().map(Transaction::id).collect();
    latest.sort();
    assert_eq!(wallet.stored(), latest);
}

#[test]
fn one_that_nodes_keep_rejecting_for_a_fault_of_its_own_fails_with_no_time_limit() {
    let wallet = Wallet::new();
    let tx = wallet.pay_into_doubt(&wallet.coins[0], 7);
    wallet.host.refusal.replace(Some(invalid()));
    wallet.pass(PATIENCE_BLOCKS);
    assert_eq!(wallet.fate(&tx), Fate::InDoubt);
    wallet.pass(2 * PATIENCE_BLOCKS);
    assert!(matches!(wallet.fate(&tx), Fate::Lapsed { .. }));
    assert_eq!(wallet.pass(30), NONE);
    assert_eq!(wallet.failure(&tx), Some(Cause::NotAccepted { reason: invalid().to_string(), was_judged: true }));
}

#[test]
fn another_partys_spent_input_ends_it_unless_it_is_what_spent_that() {
    for is_on_chain in [false, true] {
        let wallet = Wallet::new();
        let prize = coin(9, &stranger(), 50).reference;
        let claim = transaction(&[prize], &[(&wallet.home, 50)], None);
        wallet.submit(&claim).unwrap();
        assert_eq!(wallet.balance(), 250);
        wallet.host.spent.borrow_mut().insert(prize);
        wallet.host.confirmed.borrow_mut().extend(is_on_chain.then_some(claim.id()));
        wallet.pass(1);
        assert_eq!((wallet.account.is_pending(claim.id()), wallet.is_confirmed(&claim)), (false, is_on_chain));
        wallet.pass(30);
        assert_eq!(wallet.failure(&claim), (!is_on_chain).then_some(Cause::OtherPartyLeft));
    }
}
