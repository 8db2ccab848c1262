//! Seeded random wallets. `Wallet` holds each transaction to the ledger's rules, and a model says what is affordable.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::wallet::*;
use crate::builder::ranking::{effective_value, largest_first};
use crate::builder::value_size::value_size;
use crate::builder::{BuildError, Draft, output_with_minimum};
use crate::ledger::{Address, AssetId, Datum, Hash, Output, Script, ScriptKind, Value};

type Tokens = Vec<(AssetId, i128)>;

/// Around each of CBOR's widths.
fn quantity() -> impl Strategy<Value = i128> {
    (select(vec![2, 24, 1 << 8, 1 << 16, 1 << 32, MAX_QUANTITY - 1]), -1..=1_i128).prop_map(|(edge, step)| edge + step)
}

fn tokens(most: usize) -> impl Strategy<Value = Tokens> {
    let asset = (0..30_u8, 0..3_u8, select(vec![0, 1, 8, 23, 24, 32]))
        .prop_map(|(policy, letter, size)| AssetId::new(Hash::new([policy; 28]), &vec![letter; size]).unwrap());
    prop::collection::btree_map(asset, quantity(), 0..=most).prop_map(Vec::from_iter)
}

/// Under one of two keys. Each has at least its minimum ADA, as on a chain.
fn output() -> impl Strategy<Value = Output> {
    let spare = prop_oneof![Just(0), 0..2 * ADA, 0..60 * ADA, (1 << 32) - 2 * ADA..1 << 32];
    let tokens = prop_oneof![6 => Just(Vec::new()), 3 => tokens(2), 1 => tokens(30)];
    (spare, tokens, 0..12, any::<bool>()).prop_map(|(spare, tokens, kind, is_home)| {
        let address = if is_home { home() } else { Address::new(0, key(3), None) };
        let datum = (kind == 0).then(|| Datum::Inline(vec![1]));
        let script = (kind == 1).then(|| Script { kind: ScriptKind::PlutusV3, bytes: vec![1; 300] });
        let least = output_with_minimum(&address, &value(0, &tokens), datum.as_ref(), script.as_ref(), &parameters());
        Output::new(address, value(least.value().lovelace + spare, &tokens), datum, script)
    })
}

/// Some of each of a few tokens that these outputs hold.
fn some_tokens(outputs: &[Output], picks: &[(Index, i128)]) -> Tokens {
    let total: Value = outputs.iter().map(Output::value).sum();
    let held: Tokens = total.assets().map(|(asset, quantity)| (*asset, quantity)).collect();
    let picked = picks.iter().filter(|_| !held.is_empty()).map(|(index, wanted)| {
        let (asset, quantity) = *index.get(&held);
        (asset, quantity.min(*wanted))
    });
    picked.collect::<std::collections::BTreeMap<_, _>>().into_iter().collect()
}

/// The lovelace that spending all of `outputs` can surely pay along with `tokens`. Each size is an upper bound.
fn surely_affordable(outputs: &[Output], tokens: &Tokens) -> i128 {
    let mut left: Value = outputs.iter().map(Output::value).sum();
    left -= &value(0, tokens);
    if left.assets().any(|(_, quantity)| quantity < 0) {
        return 0;
    }
    let copies = |quantity| (quantity + MAX_QUANTITY - 1) / MAX_QUANTITY;
    let token_bytes: i128 =
        left.assets().map(|(asset, quantity)| copies(quantity) * (42 + asset.name().len() as i128)).sum();
    let parts = left.assets().map(|(_, quantity)| copies(quantity)).max().unwrap_or(0) + token_bytes / 4900;
    let change_bytes = token_bytes + parts * 72;
    let size = 300 + 37 * outputs.len() as i128 + 74 * tokens.len() as i128 + change_bytes;
    let script_bytes = outputs.iter().filter_map(Output::script).map(|script| script.bytes.len() as i128).sum::<i128>();
    left.lovelace - (155_381 + 44 * size + 15 * script_bytes) - (change_bytes + 160 * parts) * 4310
}

fn minimum_for(address: &Address, tokens: &[(AssetId, i128)]) -> i128 {
    output_with_minimum(address, &value(0, tokens), None, None, &parameters()).value().lovelace
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1815), failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_payment_is_made_as_asked_or_cannot_be_afforded(
        outputs in vec(output(), 1..10),
        picks in vec((any::<Index>(), quantity()), 0..3),
        percent in prop_oneof![Just(100), 0..100_i128],
        offset in prop_oneof![Just(0), -1_200_000..20_000_i128],
    ) {
        let tokens = some_tokens(&outputs, &picks);
        let most = surely_affordable(&outputs, &tokens);
        let lovelace = (most * percent / 100 + offset).max(minimum_for(&stranger(), &tokens));
        let Built { tx, excess } = match Wallet::holding(outputs.clone()).try_build(pay(lovelace, &tokens)) {
            Ok(built) => built,
            Err(error) => {
                prop_assert!(lovelace > most && matches!(error, BuildError::Short(_)), "{lovelace} of {most}: {error}");
                return Ok(());
            }
        };

        let (payment, change) = tx.body().outputs.split_first().unwrap();
        prop_assert_eq!((payment.address(), payment.value()), (&stranger(), &value(lovelace, &tokens)));
        for output in change {
            prop_assert!(*output.address() == home() && output.is_plain());
            prop_assert!(output.value().assets().all(|(_, quantity)| quantity <= MAX_QUANTITY));
        }

        let spent = positions(&tx.body().inputs);
        let plain: Vec<_> = outputs.iter().filter(|output| output.is_plain()).cloned().collect();
        if lovelace <= surely_affordable(&plain, &tokens) {
            prop_assert!(spent.iter().all(|position| outputs[*position as usize].is_plain()), "plain ones sufficed");
        }
        if excess > FEE_TOLERANCE {
            prop_assert!(change.is_empty() && i128::from(excess) < minimum_for(&home(), &[]) + 5000, "more than dust");
            let could_make_change = |(position, output): (u64, &Output)| {
                let is_free = !spent.contains(&position) && output.is_plain();
                is_free && output.value().is_ada_only() && output.value().lovelace > 2 * ADA
            };
            prop_assert!(!(0..).zip(&outputs).any(could_make_change), "another input could have saved the dust");
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn sending_everything_spends_each_output_and_keeps_nothing(mut outputs in vec(output(), 0..20)) {
        outputs.push(plain(50 * ADA, &[]));
        let tx = Wallet::holding(outputs.clone()).build(send_everything());
        prop_assert_eq!(tx.body().inputs.len(), outputs.len());
        prop_assert!(tx.body().outputs.iter().all(|output| *output.address() == stranger()));
    }

    #[test]
    fn a_token_shortfall_is_named_exactly(outputs in vec(output(), 1..6), missing in 1..1000_i128, pick: Index) {
        let (asset, _) = some_tokens(&outputs, &[(pick, 1)]).pop().unwrap_or((token(1, 0), 0));
        let held: i128 = outputs.iter().map(|output| output.value().quantity_of(&asset)).sum();
        let outcome = Wallet::holding(outputs).try_build(pay(0, &[(asset, held + missing)]));
        let Err(BuildError::Short(short)) = outcome else { panic!("{outcome:?}") };
        prop_assert_eq!(short.assets().collect::<Vec<_>>(), [(&asset, missing)]);
    }

    #[test]
    fn the_fee_stays_tight_whichever_outputs_become_collateral(
        small in vec((1_200_000..1_600_000_i128, 0..2_u32, 1..4_u8), 1..4),
        large in select(vec![6 * ADA, (1 << 32) + 260_000]),
        script_memory in 0..2_000_000_u64,
    ) {
        let output = |(lovelace, count, seed)| {
            Output::new(Address::new(0, key(seed), None), value(lovelace, &collection(1, count)), None, None)
        };
        let outputs = small.into_iter().map(output).chain([plain(large, &[])]);
        let tx = Wallet { script_memory, ..Wallet::holding(outputs) }.build(mint());
        prop_assert_eq!(tx.witnesses().redeemers[0].budget.memory, script_memory);
        prop_assert!(tx.body().collateral_return.is_some());
    }

    #[test]
    fn a_minimum_fee_is_met_exactly(minimum_fee in 200_000..5_000_000_u64) {
        let built = Wallet::of_ada(&[3 * ADA; 4]).try_build(Draft { minimum_fee, ..pay(2 * ADA, &[]) }).unwrap();
        prop_assert_eq!(built.tx.body().fee, minimum_fee);
    }

    #[test]
    fn the_size_of_a_value_is_that_of_its_cbor(lovelace in quantity(), tokens in tokens(60), names in 0..30_u32) {
        let value = value(lovelace, &[tokens, collection(5, names)].concat());
        prop_assert_eq!(value_size(&value), value.to_cbor().len());
    }

    #[test]
    fn largest_first_is_a_stable_sort(outputs in vec(output(), 0..30)) {
        let Wallet { utxos, parameters, .. } = Wallet::holding(outputs);
        let mut utxos: Vec<_> = utxos.iter().collect();
        let ranked: Vec<_> = largest_first(&utxos, &parameters).collect();
        utxos.sort_by_key(|utxo| -effective_value(utxo, &parameters));
        prop_assert_eq!(ranked, utxos);
    }
}
