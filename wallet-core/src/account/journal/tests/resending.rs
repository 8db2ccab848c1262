//! When one is sent again, and what waiting costs.

use futures_executor::block_on;

use super::wallet::*;
use crate::account::fixtures::{coin, state_with, stranger, transaction};
use crate::account::{Fate, Kind};
use crate::chain::SubmitError;
use crate::ledger::{OutputRef, Transaction, Utxo};

#[test]
fn a_dropped_chain_is_sent_again_in_its_order_byte_for_byte() {
    let mut wallet = Wallet::new();
    let mut chain = vec![wallet.pay(&wallet.coins[0], 1)];
    for lovelace in [2, 3] {
        chain.push(wallet.pay(&change_of(chain.last().unwrap()), lovelace));
    }
    wallet.restart();
    assert_eq!((wallet.pass(PATIENCE_BLOCKS - 1), wallet.balance()), (vec![], 194));
    wallet.pass(1);
    let received: Vec<_> = wallet.host.received.take().into_iter().map(|(tx, _)| tx.as_bytes().to_vec()).collect();
    assert_eq!(received, chain.iter().map(Transaction::as_bytes).collect::<Vec<_>>());
    assert!(chain.iter().all(|tx| wallet.entry(tx).resends == 1));
}

#[test]
fn the_wait_doubles_three_times_while_the_node_turns_out_to_have_it() {
    for refusal in [SubmitError::Duplicate, inputs_taken()] {
        let wallet = Wallet::new();
        let tx = wallet.pay(&wallet.coins[0], 7);
        wallet.host.refusal.replace(Some(refusal));
        let blocks: Vec<u64> = (1..=140).filter(|_| !wallet.pass(1).is_empty()).collect();
        assert_eq!(blocks, [6, 18, 42, 90, 138]);
        assert_eq!((wallet.fate(&tx), wallet.entry(&tx).resends), (Fate::Waiting, 0));
    }
}

#[test]
fn our_own_clock_counts_where_no_block_comes() {
    let wallet = Wallet::new();
    let tx = wallet.pay(&wallet.coins[0], 7);
    assert_eq!([119_999, 1, 119_999, 1].map(|ms| wallet.wait(ms)), [vec![], vec![tx.id()], vec![], vec![tx.id()]]);
}

#[test]
fn one_that_a_dapp_signed_here_and_submitted_elsewhere_counts_and_is_never_sent() {
    let wallet = Wallet::new();
    let parent = wallet.payment(&wallet.coins[0], 7);
    block_on(wallet.account.remember_signed([parent.clone()]));
    assert_eq!(wallet.balance(), 200);
    let child = wallet.pay(&change_of(&parent), 5);
    assert_eq!((wallet.entry(&parent).kind, wallet.balance()), (Kind::Foreign, 188));
    assert_eq!(wallet.pass(10 * PATIENCE_BLOCKS), NONE, "nor is the child, which no node would take without it");
    wallet.confirm(&parent);
    assert_eq!(wallet.host.received.borrow()[0].0.id(), child.id());
}

#[test]
fn another_partys_input_is_looked_up_ever_more_seldom() {
    let wallet = Wallet::new();
    let inputs = [wallet.coins[0].reference, coin(9, &stranger(), 50).reference];
    wallet.submit(&transaction(&inputs, &[(&wallet.home, 150)], None)).unwrap();
    let looks_in_next_block = || {
        wallet.pass(1);
        wallet.host.lookups.take() > 0
    };
    assert_eq!((1..=100).filter(|_| looks_in_next_block()).collect::<Vec<_>>(), [1, 3, 7, 15, 31, 63, 95]);
}

#[test]
fn four_hundred_all_outlive_a_restart_and_cost_next_to_nothing_while_they_wait() {
    let mut wallet = Wallet::new();
    let Utxo { reference, output } = wallet.coins[0].clone();
    let coins: Vec<_> =
        (0..400).map(|index| Utxo { reference: OutputRef { index, ..reference }, output: output.clone() }).collect();
    wallet.account.state.replace(Some(state_with(&coins)));
    coins.iter().for_each(|coin| _ = wallet.pay(coin, 10));
    wallet.restart();
    assert_eq!((wallet.stored().len(), wallet.balance()), (400, 400 * 90));

    wallet.host.refusal.replace(Some(inputs_taken()));
    let sent_again: usize = (0..24).map(|_| wallet.pass(1).len()).sum();
    assert_eq!((sent_again, wallet.host.lookups.get(), wallet.balance()), (4, 0, 400 * 90));
}
