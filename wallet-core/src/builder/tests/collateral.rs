use super::wallet::*;
use crate::builder::Draft;
use crate::ledger::{Address, Credential, Hash, Output, Value};

#[test]
fn the_smallest_output_of_ada_alone_that_gets_a_return_is_taken() {
    let coins = [50 * ADA, ADA, 4 * ADA].map(|lovelace| plain(lovelace, &[]));
    let tx = Wallet::holding(coins.into_iter().chain([plain(3 * ADA, &collection(1, 1))])).build(mint());
    assert_eq!(positions(&tx.body().collateral), [2]);
    assert_eq!(tx.body().total_collateral, Some((tx.body().fee * 3).div_ceil(2)));
}

#[test]
fn chosen_collateral_returns_its_tokens_to_a_chosen_address() {
    let tokens = collection(1, 1);
    let wallet = Wallet::holding([plain(50 * ADA, &[]), plain(5 * ADA, &tokens)]);
    let tx =
        wallet.build(Draft { collateral: wallet.named([1]), collateral_change_address: Some(stranger()), ..mint() });
    let left = 5 * ADA - i128::from(tx.body().total_collateral.unwrap());
    assert_eq!(tx.body().collateral_return, Some(Output::new(stranger(), value(left, &tokens), None, None)));
}

#[test]
fn several_outputs_are_taken_where_one_is_too_small() {
    let wallet = Wallet { script_memory: 10_000_000, ..Wallet::of_ada(&[ADA; 6]) };
    assert_eq!(wallet.build(mint()).body().collateral.len(), 3);
}

#[test]
fn an_excess_below_the_minimum_ada_is_put_at_risk_too() {
    let wallet = Wallet::of_ada(&[50 * ADA, 1_220_000]);
    let tx = wallet.build(Draft { collateral: wallet.named([1]), ..mint() });
    assert_eq!((tx.body().total_collateral, &tx.body().collateral_return), (Some(1_220_000), &None));
}

#[test]
fn unfit_collateral_is_refused() {
    let at_script = Address::new(0, Credential::Script(Hash::new([3; 28])), None);
    let locked = Output::new(at_script, Value::from_lovelace(9 * ADA), None, None);
    let others = [plain(1_300_000, &collection(1, 1)), plain(50 * ADA, &[]), plain(ADA, &[]), plain(ADA, &[])];
    let wallet = Wallet::holding([locked].into_iter().chain(others));
    let backed_by = |collateral| Draft { collateral, ..mint() };
    wallet.assert_refuses(backed_by(wallet.named([0])), &["cannot be collateral"]);
    wallet.assert_refuses(backed_by(wallet.named([1])), &["lovelace of collateral"]);
    wallet.assert_refuses(backed_by(wallet.named(1..5)), &["4, over the limit of 3"]);
}

#[test]
fn a_budget_over_the_limit_is_named() {
    let wallet = Wallet { script_memory: 14_000_001, ..Wallet::of_ada(&[50 * ADA]) };
    wallet.assert_refuses(mint(), &["memory would be 14000001, over the limit of 14000000"]);
}

#[test]
fn none_is_taken_where_the_parameters_allow_none() {
    let mut wallet = Wallet::of_ada(&[50 * ADA]);
    wallet.parameters.max_collateral_inputs = 0;
    wallet.assert_refuses(mint(), &["lovelace of collateral"]);
}
