use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::Index;

use super::State;
use crate::account::fixtures::{address, coin, confirm, first_output, keyring, state_with, stranger, transaction};
use crate::account::{Batch, Keyring};
use crate::keys::Role;
use crate::ledger::{OutputRef, Transaction, Utxo, Value};

fn references(state: &State) -> Vec<OutputRef> {
    state.outputs().all().iter().map(|utxo| utxo.reference).collect()
}

/// Each spends one output that is ours by then, and pays us, a stranger or both.
fn history(keyring: &Keyring, first: &[Utxo], choices: &[(Index, u8)]) -> Vec<Transaction> {
    let (mut held, mut all): (Vec<OutputRef>, _) = (first.iter().map(|utxo| utxo.reference).collect(), Vec::new());
    for (step, (input, shape)) in (1..).zip(choices) {
        let (ours, theirs) = (address(keyring, u32::from(*shape) % 20), stranger());
        let input =
            if held.is_empty() { coin(100 + step, &theirs, 1).reference } else { held.remove(input.index(held.len())) };
        let payees = [vec![&ours], vec![&ours, &ours], vec![&theirs, &ours], vec![&theirs]];
        let outputs: Vec<_> = payees[usize::from(shape % 4)].iter().map(|to| (*to, u64::from(step))).collect();
        let tx = transaction(&[input], &outputs, None);
        held.extend(tx.produced().iter().filter(|utxo| *utxo.output.address() == ours).map(|utxo| utxo.reference));
        all.push(tx);
    }
    all
}

fn write(cache: &mut BTreeMap<String, String>, state: &mut State) -> usize {
    let unsaved = state.take_unsaved();
    let Batch { clear, set } = state.batch_of(&unsaved);
    cache.retain(|key, _| !clear.iter().any(|prefix| key.starts_with(prefix)));
    let count = set.len();
    for (key, text) in set {
        _ = match text {
            Some(text) => cache.insert(key, text),
            None => cache.remove(&key),
        };
    }
    count
}

fn read(cache: &BTreeMap<String, String>, keyring: &mut Keyring) -> State {
    let records =
        cache.iter().filter(|(key, _)| key.starts_with("state/")).map(|(_, text)| serde_json::from_str(text).unwrap());
    let mut state = State::from_records(records.collect()).ok().flatten().unwrap();
    state.resume(keyring);
    state
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn any_order_with_any_rollback_through_the_cache_gives_the_chain_s_state(
        (choices, order) in prop::collection::vec((any::<Index>(), any::<u8>()), 1..12)
            .prop_flat_map(|choices| (Just(choices.clone()), Just((0..choices.len()).collect::<Vec<_>>()).prop_shuffle())),
        kept in any::<Index>(),
    ) {
        let mut keyring = keyring();
        let first = [1, 2].map(|seed| coin(seed, &address(&keyring, 0), 50));
        let all = history(&keyring, &first, &choices);
        let (mut state, mut cache) = (state_with(&first), BTreeMap::new());
        for position in order {
            confirm(&mut state, &all[position], 990 + position as u64, &keyring);
            write(&mut cache, &mut state);
            state = read(&cache, &mut keyring);
        }
        let (standing, undone) = all.split_at(kept.index(all.len() + 1));
        prop_assert!(state.undo(&undone.iter().map(Transaction::id).collect::<Vec<_>>(), &keyring));
        write(&mut cache, &mut state);
        let state = read(&cache, &mut keyring);

        let made = standing.iter().flat_map(Transaction::produced).filter(|utxo| *utxo.output.address() != stranger());
        let mut unspent: Vec<Utxo> = first.into_iter().chain(made).collect();
        unspent.retain(|utxo| standing.iter().all(|tx| !tx.spent().contains(&utxo.reference)));
        unspent.sort_by_key(|utxo| utxo.reference);
        prop_assert_eq!(state.outputs().all(), &unspent);
        prop_assert_eq!(state.outputs().sum(), &unspent.iter().map(|utxo| utxo.output.value()).sum::<Value>());
    }
}

#[test]
fn a_rollback_makes_a_key_unused_again_unless_it_has_settled() {
    let keyring = keyring();
    let [deep, recent] = [3, 19].map(|index| {
        transaction(&[coin(index as u8, &stranger(), 1).reference], &[(&address(&keyring, index), 5)], None)
    });
    let mut state = state_with(&[]);
    confirm(&mut state, &deep, 700, &keyring);
    confirm(&mut state, &recent, 999, &keyring);
    assert_eq!(state.usage().window(Role::External), 40);
    assert_eq!(state.settle_below(800, &keyring).len(), 1);
    assert!(state.undo(&[deep.id(), recent.id()], &keyring));
    assert_eq!((state.usage().window(Role::External), references(&state)), (24, vec![first_output(&deep)]));
}

#[test]
fn a_rival_from_another_fork_takes_the_place_of_a_transaction_and_its_child() {
    let keyring = keyring();
    let ours = address(&keyring, 0);
    let funds = coin(1, &ours, 50);
    let [first, rival] = [40, 30].map(|change| transaction(&[funds.reference], &[(&ours, change)], None));
    let mut state = state_with(&[funds]);
    confirm(&mut state, &first, 998, &keyring);
    confirm(&mut state, &transaction(&[first_output(&first)], &[(&ours, 35)], None), 999, &keyring);
    confirm(&mut state, &rival, 998, &keyring);
    assert_eq!((references(&state), state.recent().len()), (vec![first_output(&rival)], 1));
}

#[test]
fn what_came_before_the_listing_cannot_be_undone() {
    let keyring = keyring();
    let tx = transaction(&[coin(1, &stranger(), 1).reference], &[(&address(&keyring, 0), 5)], None);
    let mut state = state_with(&[]);
    confirm(&mut state, &tx, 999, &keyring);
    state.forget_how_to_undo();
    assert!(!state.undo(&[tx.id()], &keyring));
}

#[test]
fn saving_a_block_writes_only_what_it_changed() {
    let keyring = keyring();
    let ours = address(&keyring, 0);
    let coins: Vec<Utxo> = (0..200).map(|seed| coin(seed, &ours, 5)).collect();
    let (mut state, mut cache) = (state_with(&coins), BTreeMap::new());
    assert_eq!(write(&mut cache, &mut state), 201);
    assert_eq!(write(&mut cache, &mut state), 1);
    confirm(&mut state, &transaction(&[coins[7].reference], &[(&ours, 4)], None), 1000, &keyring);
    assert_eq!(write(&mut cache, &mut state), 4, "the point, the transaction, its input and its output");
}
