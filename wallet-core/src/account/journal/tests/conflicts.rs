//! Two transactions that spend the same input: replacing, cancelling, and paying again.

use super::wallet::*;
use crate::account::fixtures::transaction;
use crate::account::{Cause, Fate};
use crate::ledger::Transaction;

fn cancellation(wallet: &Wallet) -> Transaction {
    transaction(&[wallet.coins[0].reference], &[(&wallet.home, 99)], None)
}

#[test]
fn cancelling_stops_a_payment_and_what_builds_on_it() {
    let wallet = Wallet::new();
    let first = wallet.pay(&wallet.coins[0], 7);
    let child = wallet.pay(&change_of(&first), 5);
    let cancellation = cancellation(&wallet);
    wallet.submit(&cancellation).unwrap();
    for tx in [&first, &child] {
        assert_eq!((wallet.fate(tx), wallet.entry(tx).can_be_cancelled()), (Fate::InDoubt, false));
    }
    assert_eq!((wallet.balance(), wallet.pass(PATIENCE_BLOCKS)), (199, vec![cancellation.id()]));

    wallet.confirm(&cancellation);
    assert_eq!(wallet.failure(&first), Some(Cause::Displaced(cancellation.id())));
    assert_eq!((wallet.failure(&child), wallet.balance()), (Some(Cause::ParentFailed), 199));
}

#[test]
fn a_payment_can_still_beat_its_cancellation() {
    let wallet = Wallet::new();
    let (payment, cancellation) = (wallet.pay(&wallet.coins[0], 7), cancellation(&wallet));
    wallet.submit(&cancellation).unwrap();
    wallet.confirm(&payment);
    assert!(wallet.is_confirmed(&payment));
    assert_eq!((wallet.failure(&cancellation), wallet.balance()), (Some(Cause::Displaced(payment.id())), 193));
}

#[test]
fn one_that_the_node_still_has_goes_on_waiting_when_its_cancellation_is_rejected() {
    let wallet = Wallet::new();
    let (payment, cancellation) = (wallet.pay(&wallet.coins[0], 7), cancellation(&wallet));
    assert_eq!(wallet.submit_refused(&cancellation, inputs_taken()), Err(inputs_taken()), "plainly, not as contested");
    assert_eq!((wallet.fate(&payment), wallet.balance()), (Fate::Waiting, 193));
    assert_eq!(wallet.pass(PATIENCE_BLOCKS), [payment.id()]);
}

#[test]
fn a_cancellation_in_doubt_keeps_the_payment_from_being_sent_again() {
    let mut wallet = Wallet::new();
    let (payment, cancellation) = (wallet.pay(&wallet.coins[0], 7), cancellation(&wallet));
    wallet.submit_refused(&cancellation, no_answer()).unwrap_err();
    wallet.restart();
    assert_eq!(wallet.pass(PATIENCE_BLOCKS), [cancellation.id()]);
    assert!(wallet.entry(&payment).is_replaced);
}

#[test]
fn one_in_doubt_is_not_sent_again_once_the_same_payment_was_made_from_other_funds() {
    let wallet = Wallet::new();
    wallet.pay_into_doubt(&wallet.coins[0], 7);
    let again = wallet.pay(&wallet.coins[1], 7);
    assert_eq!(wallet.pass(PATIENCE_BLOCKS), [again.id()]);

    let wallet = Wallet::new();
    let both = [wallet.pay_into_doubt(&wallet.coins[0], 7), wallet.pay(&wallet.coins[1], 8)];
    assert_eq!(wallet.pass(PATIENCE_BLOCKS), both.map(|tx| tx.id()));
}

#[test]
fn a_retry_of_one_that_was_replaced_does_not_stop_its_replacement() {
    let wallet = Wallet::new();
    let [first, second] = [10, 20].map(|lovelace| wallet.pay(&wallet.coins[0], lovelace));
    wallet.submit_refused(&first, inputs_taken()).unwrap_err();
    assert_eq!((wallet.pass(PATIENCE_BLOCKS), wallet.balance()), (vec![second.id()], 180));
}
