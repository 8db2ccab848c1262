//! Submissions whose answers leave it open whether they went.

use futures_executor::block_on;

use super::wallet::*;
use crate::account::{Cause, Fate};
use crate::chain::SubmitError;

#[test]
fn one_with_no_answer_does_not_count_until_a_node_takes_it() {
    let wallet = Wallet::new();
    let tx = wallet.pay_into_doubt(&wallet.coins[0], 7);
    assert_eq!((wallet.fate(&tx), wallet.balance()), (Fate::InDoubt, 200));
    assert!(wallet.entry(&tx).can_be_cancelled());
    assert_eq!(wallet.pass(PATIENCE_BLOCKS), [tx.id()]);
    assert_eq!((wallet.fate(&tx), wallet.balance()), (Fate::Waiting, 193));
}

#[test]
fn the_doubt_is_remembered_until_its_sender_is_told_that_it_went() {
    let wallet = Wallet::new();
    let (_clear, doubted) = (wallet.pay(&wallet.coins[0], 5), wallet.pay_into_doubt(&wallet.coins[1], 7));
    let remembered = || wallet.account.doubted_entries().iter().map(|entry| entry.id()).collect::<Vec<_>>();
    assert_eq!(remembered(), [doubted.id()]);
    assert_eq!(wallet.submit(&doubted), Ok(doubted.id()));
    assert_eq!(remembered(), NONE);
}

#[test]
fn one_that_went_through_unannounced_stays_doubted_and_is_not_sent_twice() {
    let wallet = Wallet::new();
    let tx = wallet.pay_into_doubt(&wallet.coins[0], 7);
    wallet.confirm(&tx);
    assert!(wallet.is_confirmed(&tx) && wallet.account.doubted_entries().len() == 1);
    assert_eq!(wallet.submit(&tx), Ok(tx.id()));
    assert!(wallet.host.received.borrow().is_empty());
}

#[test]
fn one_with_no_answer_succeeds_if_the_chain_has_it() {
    let wallet = Wallet::new();
    let tx = wallet.payment(&wallet.coins[0], 7);
    wallet.host.confirmed.borrow_mut().insert(tx.id());
    assert_eq!(wallet.submit_refused(&tx, no_answer()), Ok(tx.id()));
    assert!(wallet.account.doubted_entries().is_empty());
}

#[test]
fn a_later_rejection_does_not_end_the_doubt_since_a_node_rejects_what_it_has() {
    let wallet = Wallet::new();
    let tx = wallet.pay_into_doubt(&wallet.coins[0], 7);
    assert!(matches!(wallet.submit_refused(&tx, inputs_taken()), Err(SubmitError::Uncertain(_))));
    assert_eq!(wallet.fate(&tx), Fate::InDoubt);
}

#[test]
fn a_call_that_is_repeated_after_a_stop_sends_nothing_more() {
    let mut wallet = Wallet::new();
    let tx = wallet.pay(&wallet.coins[0], 7);
    wallet.restart();
    assert_eq!(block_on(wallet.account.submit(&tx, true)), Ok(tx.id()));
    assert_eq!(wallet.host.received.borrow().len(), 1);
}

#[test]
fn a_contested_one_stays_in_doubt_for_a_day_and_is_never_sent_again() {
    let wallet = Wallet::new();
    let tx = wallet.payment(&wallet.coins[0], 7);
    assert!(matches!(wallet.submit_refused(&tx, inputs_taken()), Err(SubmitError::Contested(_))));
    assert_eq!(wallet.pass(DAY_MS / 20_000), NONE);
    assert_eq!((wallet.fate(&tx), wallet.entry(&tx).can_be_cancelled()), (Fate::InDoubt, true));
    assert_eq!(wallet.pass(1), NONE);
    assert_eq!(wallet.failure(&tx), Some(Cause::Contested));
}

#[test]
fn the_chain_tells_a_copy_from_a_rival() {
    for is_on_chain in [true, false] {
        let wallet = Wallet::new();
        let tx = wallet.payment(&wallet.coins[0], 7);
        wallet.host.spent.borrow_mut().insert(wallet.coins[0].reference);
        wallet.host.confirmed.borrow_mut().extend(is_on_chain.then_some(tx.id()));
        let expected = if is_on_chain { Ok(tx.id()) } else { Err(inputs_taken()) };
        assert_eq!(wallet.submit_refused(&tx, inputs_taken()), expected);
        assert_eq!(wallet.failure(&tx).is_none(), is_on_chain);
    }
}
