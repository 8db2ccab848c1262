//! Tidying, emptying and paying the most, on outputs in memory. Each transaction is held to the ledger's rules.

use futures_executor::block_on;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::emptying::empty;
use super::send::sweep_to_pay;
use super::sweep::Builder;
use super::tidy::{suits_as_collateral, tidy};
use super::{Emptying, LeftBehind, Result, Sending, StakeHeld};
use crate::builder::tests::wallet::*;
use crate::builder::{BuildError, Draft, minimum_change};
use crate::ledger::{Address, Output, Transaction, Utxo, Value};

struct InMemory;

impl Builder for InMemory {
    async fn build(&self, draft: Draft) -> Result<Transaction> {
        let named = draft.inputs.iter().chain(draft.select_from.iter().flatten());
        let utxos = named.map(|each| Utxo { reference: each.reference, output: each.output.clone().unwrap() });
        let Built { tx, excess } = Wallet { utxos: utxos.collect(), ..Wallet::of_ada(&[]) }.try_complete(draft).await?;
        // Only an exact payment may leave its dust to the fee.
        assert!(excess <= FEE_TOLERANCE || tx.body().outputs[0].address() != &home(), "the fee is {excess} too high");
        Ok(tx)
    }
}

/// Panics if a transaction spends what is not there.
fn after(mut utxos: Vec<Utxo>, transactions: &[Transaction]) -> Vec<Utxo> {
    for tx in transactions {
        let before = utxos.len();
        utxos.retain(|utxo| !tx.spent().contains(&utxo.reference));
        assert_eq!(before - utxos.len(), tx.spent().len());
        utxos.extend(tx.produced());
    }
    utxos
}

fn held_at(utxos: &[Utxo], address: &Address) -> Value {
    utxos.iter().filter(|utxo| utxo.output.address() == address).map(|utxo| utxo.output.value()).sum()
}

/// Gives the number of transactions, and the outputs that they leave.
fn tidied(wallet: Wallet) -> (usize, Vec<Utxo>) {
    let has_collateral = |utxos: &[Utxo]| utxos.iter().any(|utxo| suits_as_collateral(&utxo.output));
    let transactions = block_on(tidy(&InMemory, &home(), wallet.utxos.clone())).unwrap();
    let mut utxos = wallet.utxos;
    for tx in &transactions {
        let next = after(utxos.clone(), std::slice::from_ref(tx));
        assert!(has_collateral(&next) || !has_collateral(&utxos), "the collateral is gone");
        assert!(next.len() < utxos.len() || has_collateral(&next) && !has_collateral(&utxos), "it gains nothing");
        utxos = next;
    }
    utxos.reverse();
    assert!(block_on(tidy(&InMemory, &home(), utxos.clone())).unwrap().is_empty(), "a second run has work to do");
    (transactions.len(), utxos)
}

/// Gives the number of transactions.
fn emptied(wallet: &Wallet) -> Result<usize> {
    let emptying = Emptying { to: stranger(), note: String::new(), stake: StakeHeld::default() };
    let transactions = block_on(empty(&InMemory, &parameters(), wallet.utxos.clone(), &emptying))?;
    let (mut expected, left) = (held_at(&wallet.utxos, &home()), after(wallet.utxos.clone(), &transactions));
    expected.lovelace -= transactions.iter().map(|tx| i128::from(tx.body().fee)).sum::<i128>();
    assert_eq!((held_at(&left, &home()), held_at(&left, &stranger())), (Value::default(), expected));
    Ok(transactions.len())
}

/// With 0 lovelace, it pays the most.
fn paid(wallet: &Wallet, draft: Draft) -> Result<Vec<Utxo>> {
    let takes_most = draft.payments.iter().position(|payment| !payment.names_lovelace);
    let sending = Sending { payments: draft.payments, takes_most, note: String::new(), chosen: Vec::new() };
    let transactions = block_on(sweep_to_pay(&InMemory, &parameters(), &home(), &wallet.utxos, &sending))?;
    Ok(after(wallet.utxos.clone(), &transactions))
}

#[test]
fn tidying_merges_and_makes_collateral_in_one_transaction() {
    let (count, utxos) = tidied(Wallet::of_ada(&[3 * ADA / 2, 3 * ADA / 2, 10 * ADA]));
    assert_eq!((count, utxos.len()), (1, 2));
    assert_eq!(tidied(Wallet::of_ada(&[3 * ADA, 3 * ADA])).0, 1);
}

#[test]
fn tidying_charges_nothing_where_it_gains_nothing() {
    let full = || plain(2 * ADA, &[(token(1, 1), MAX_QUANTITY)]);
    assert_eq!(tidied(Wallet::holding([full(), full(), plain(5 * ADA, &[]), plain(90 * ADA, &[])])).0, 0);
    assert_eq!((tidied(Wallet::of_ada(&[])).0, tidied(Wallet::of_ada(&[2 * ADA])).0), (0, 0));
}

#[test]
fn six_hundred_outputs_can_be_tidied_emptied_and_paid_from() {
    let wallet = Wallet::of_ada(&[6 * ADA; 600]);
    assert_eq!(emptied(&wallet), Ok(2));
    assert!(held_at(&paid(&wallet, pay(0, &[])).unwrap(), &home()).is_zero());
    assert_eq!(held_at(&paid(&wallet, pay(3000 * ADA, &[])).unwrap(), &stranger()).lovelace, 3000 * ADA);
    let (count, utxos) = tidied(wallet);
    assert_eq!((count, utxos.len()), (2, 2));
}

#[test]
fn collections_that_fill_several_transactions_all_leave() {
    let outputs = (0..8).flat_map(|policy| minimum_change(&home(), &value(0, &collection(policy, 130)), &parameters()));
    let wallet = Wallet::holding(outputs.chain([plain(8 * ADA, &[])]));
    assert!(emptied(&wallet).unwrap() > 2);
    // Moving them would add nothing to the most that can be sent.
    assert!(held_at(&paid(&wallet, pay(0, &[])).unwrap(), &stranger()).lovelace > 7_800_000);
}

#[test]
fn tokens_that_the_most_leaves_count_as_left_behind() {
    let left = paid(&Wallet::holding([plain(50 * ADA, &collection(1, 2))]), pay(0, &[])).unwrap();
    let mut rest = held_at(&left, &home());
    assert_eq!(rest, *minimum_change(&home(), &rest, &parameters())[0].value());
    assert!(LeftBehind::of(rest.clone(), &home(), &parameters()).is_some());
    rest.lovelace += ADA / 5;
    assert!(LeftBehind::of(rest, &home(), &parameters()).is_none());
}

fn output() -> impl Strategy<Value = Output> {
    let tokens = prop_oneof![
        4 => Just(Vec::new()),
        2 => (0..3_u32, prop_oneof![Just(1), Just(MAX_QUANTITY)]).prop_map(|(name, held)| vec![(token(1, name), held)]),
        1 => (2..9_u8, 1..130_u32).prop_map(|(policy, count)| collection(policy, count)),
    ];
    (tokens, prop_oneof![Just(0), 0..5 * ADA, 0..20 * ADA]).prop_map(|(tokens, spare)| {
        plain(minimum_change(&home(), &value(0, &tokens), &parameters())[0].value().lovelace + spare, &tokens)
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn every_round_of_tidying_gains_and_one_run_finishes(outputs in vec(output(), 0..14)) {
        tidied(Wallet::holding(outputs));
    }

    #[test]
    fn emptying_leaves_nothing_or_says_what_is_short(outputs in vec(output(), 1..24)) {
        let can_pay = outputs.iter().any(|output| output.value().is_ada_only() && output.value().lovelace > 9 * ADA);
        match emptied(&Wallet::holding(outputs)) {
            Err(BuildError::Short(_)) if !can_pay => {}
            outcome => prop_assert!(outcome.is_ok(), "{outcome:?}"),
        }
    }
}
