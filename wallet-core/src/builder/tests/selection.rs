use std::cell::RefCell;
use std::rc::Rc;

use async_trait::async_trait;

use super::wallet::*;
use crate::builder::{BuildError, CoinSelector, Draft, NamedOutput};
use crate::ledger::{Address, Credential, Hash, Output, OutputRef, Utxo, Value};

#[test]
fn the_largest_outputs_go_first_and_no_more_than_are_needed() {
    let wallet = Wallet::of_ada(&[3 * ADA, 20 * ADA, 5 * ADA, 10 * ADA, 10 * ADA]);
    assert_eq!(wallet.inputs_for(pay(2 * ADA, &[])), [1]);
    assert_eq!(wallet.inputs_for(pay(25 * ADA, &[])), [1, 3]);
    assert_eq!(wallet.inputs_for(pay(41 * ADA, &[])), [1, 2, 3, 4]);
}

#[test]
fn tokens_stay_where_they_are_unless_that_takes_many_inputs() {
    let coins = (0..20).map(|_| plain(2 * ADA, &[]));
    let wallet = Wallet::holding([plain(100 * ADA, &collection(1, 1))].into_iter().chain(coins));
    assert_eq!(wallet.inputs_for(pay(4 * ADA, &[])), [1, 2, 3]);
    assert_eq!(wallet.inputs_for(pay(30 * ADA, &[])), [0]);
}

#[test]
fn ada_that_tokens_tie_up_does_not_count() {
    let wallet = Wallet::holding([plain(12 * ADA, &collection(1, 60)), plain(8 * ADA, &collection(2, 1))]);
    assert_eq!(wallet.inputs_for(pay(5 * ADA, &[])), [1]);
}

#[test]
fn a_token_comes_from_the_smallest_output_that_has_enough() {
    let asset = token(1, 0);
    let crowded = [collection(2, 5), vec![(asset, 90)]].concat();
    let holders = [plain(2 * ADA, &[(asset, 4)]), plain(3 * ADA, &crowded), plain(2 * ADA, &[(asset, 20)])];
    let wallet = Wallet::holding(holders.into_iter().chain([plain(50 * ADA, &[])]));
    assert_eq!(wallet.inputs_for(pay(0, &[(asset, 10)])), [2, 3]);
    assert_eq!(wallet.inputs_for(pay(0, &[(asset, 100)])), [1, 2]);
}

#[test]
fn plain_outputs_go_first_then_datums_then_reference_scripts() {
    let wallet = Wallet::holding([with_script(90 * ADA, 100), with_datum(30 * ADA, &[]), plain(10 * ADA, &[])]);
    assert_eq!(wallet.inputs_for(pay(5 * ADA, &[])), [2]);
    assert_eq!(wallet.inputs_for(pay(25 * ADA, &[])), [1, 2]);
    assert_eq!(wallet.inputs_for(pay(60 * ADA, &[])), [0, 1, 2]);
}

#[test]
fn a_token_beside_a_datum_does_not_cost_a_deployed_script() {
    let tokens = collection(1, 1);
    let wallet = Wallet::holding([plain(20 * ADA, &[]), with_datum(2 * ADA, &tokens), with_script(50 * ADA, 100)]);
    assert_eq!(wallet.inputs_for(pay(5 * ADA, &tokens)), [0, 1]);
}

#[test]
fn named_inputs_reference_inputs_and_outputs_at_scripts_are_not_selected() {
    let at_script = Address::new(0, Credential::Script(Hash::new([3; 28])), None);
    let locked = Output::new(at_script, Value::from_lovelace(99 * ADA), None, None);
    let wallet = Wallet::holding([locked, plain(50 * ADA, &[]), plain(20 * ADA, &[]), plain(10 * ADA, &[])]);
    let draft = Draft { reference_inputs: wallet.named([1]), inputs: wallet.named([2]), ..pay(25 * ADA, &[]) };
    assert_eq!(wallet.inputs_for(draft), [2, 3]);
}

#[test]
fn an_output_that_is_listed_twice_counts_once() {
    let wallet = Wallet::of_ada(&[10 * ADA]);
    wallet.assert_refuses(Draft { select_from: Some(wallet.named([0, 0])), ..pay(15 * ADA, &[]) }, &["Insufficient"]);
}

#[test]
fn an_earlier_transaction_gives_its_change_and_keeps_its_inputs() {
    let mut wallet = Wallet::of_ada(&[50 * ADA, 3 * ADA]);
    let first = wallet.build(pay(10 * ADA, &[]));
    let after = || Draft { earlier: vec![first.clone()], ..pay(10 * ADA, &[]) };
    wallet.assert_refuses(Draft { inputs: wallet.named([0]), ..after() }, &["spent by an earlier transaction"]);

    let change = first.produced().pop().unwrap();
    let select_from = Some(wallet.named([0, 1]));
    wallet.utxos.push(change.clone());
    assert_eq!(wallet.build(Draft { select_from, ..after() }).body().inputs, [change.reference]);
}

#[test]
fn an_unknown_output_is_named() {
    let reference = OutputRef { transaction: Hash::new([0; 32]), index: 4 };
    let draft = Draft { inputs: vec![NamedOutput { reference, output: None }], ..Draft::default() };
    Wallet::of_ada(&[10 * ADA]).assert_refuses(draft, &["00#4 cannot be found"]);
}

#[test]
fn too_many_inputs_are_told_apart_from_too_little_money() {
    let wallet = Wallet::of_ada(&[ADA; 600]);
    wallet.assert_refuses(pay(550 * ADA, &[]), &["size", "over the limit of 16384"]);
    wallet.assert_refuses(pay(650 * ADA, &[]), &["Insufficient funds"]);
}

/// Picks the smallest, and notes the lovelace that it was asked for.
#[derive(Default)]
struct Smallest(RefCell<Vec<i128>>);

#[async_trait(?Send)]
impl CoinSelector for Smallest {
    async fn select(&self, candidates: &[&Utxo], needed: &Value) -> Result<Vec<OutputRef>, BuildError> {
        self.0.borrow_mut().push(needed.lovelace);
        Ok(candidates
            .iter()
            .min_by_key(|utxo| utxo.output.value().lovelace)
            .iter()
            .map(|utxo| utxo.reference)
            .collect())
    }
}

#[test]
fn a_coin_selector_is_asked_for_what_is_still_needed() {
    let selector = Rc::new(Smallest::default());
    let wallet = Wallet { selector: Some(selector.clone()), ..Wallet::of_ada(&[100 * ADA, 2 * ADA, 3 * ADA, 4 * ADA]) };
    assert_eq!(wallet.inputs_for(pay(5 * ADA, &[])), [1, 2, 3]);
    let asked = selector.0.take();
    assert!(matches!(asked[..], [first, _, last] if first > 5 * ADA && last < 2 * ADA), "{asked:?}");
}
