//! What each kind of step asks, and where a datum or a cancellation is found.

use super::datums::*;
use crate::ledger::{AssetId, Datum, Output, Purpose, Tree, Value, encode_hex, hash_256};
use crate::orders::OrderKind::{Deposit, Swap, Withdraw};
use crate::orders::Pricing::{Donation, Minimum, ProRata};
use crate::orders::{Ending, Expiry, Fee, OrderKind, Pricing, UnnamedAsk, UnnamedAsset, ending};
use crate::review::ContractDatum;
use crate::review::tests::draft::{ADA, Cbor, hash, spending, token, value, witness};
use crate::review::tests::wallet::Wallet;

const STABLE_POOL: &str = "4c4d65a0616f60adc2cba70f533705233b1d7e8cb3e9868cdca39d86";
const DJED: &str = "8db269c3ec630e06ae29f74bc39edd1f87c819f1056206e879a1cd61446a65644d6963726f555344";
const IUSD: &str = "f66d78b4a3cb3d37afa0ec36461e51ecbde00f26c8f0a68f94b6988069555344";
const VYFINANCE_POOL: &str = "2c0f418d944902f96424cbc65283a18bd16f29386a4912bda3d8f1f8";
const SNEK: &str = "279c909f348e533da5808898f87f9a14bb2c3dfbbacccd631d927a3f534e454b";
const SPLASH: &str = "464eeee89f05aff787d40045af2a40a83fd96c513197d32fbc54ff02";

/// The kind, the pricing, what is asked by name, and the minimums with no name.
type Reading = (OrderKind, Pricing, Value, Vec<i128>);

#[track_caller]
fn reading(script: &str, locked: Value, datum: Tree) -> Reading {
    let order = placed(order(script, locked, &datum));
    (order.kind, order.pricing, order.asks, order.unnamed_asks.iter().map(|ask| ask.quantity).collect())
}

fn of(unit: &str, quantity: i128) -> Value {
    value(0, &[(AssetId::from_unit(unit).unwrap(), quantity)])
}

#[test]
fn minswap_v2() {
    let (wallet, amount, nothing) = (Wallet::new(), data!(0, 9), Value::default);
    let shares = |quantity| value(0, &[(pool_of(None, demo()), quantity)]);
    for (step, expected) in [
        (data!(0, false, data!(1, 0), 70, true), (Swap, Minimum, demos(70, 0), vec![])),
        (data!(1, false, amount, 70), (Swap, Minimum, nothing(), vec![])),
        (data!(2, false, amount, 70, 50), (Swap, Minimum, nothing(), vec![])),
        (data!(3, true, amount, 70, false), (Swap, Minimum, demos(0, 70), vec![])),
        (data!(4, data!(0, 5, 6), 1, false), (Deposit, ProRata, shares(1), vec![])),
        (data!(4, data!(0, 5, 0), 8, false), (Deposit, Minimum, shares(8), vec![])),
        (data!(5, amount, 70, 80, false), (Withdraw, ProRata, demos(70, 80), vec![])),
        (data!(6, true, amount, 70, false), (Withdraw, Minimum, demos(0, 70), vec![])),
        (data!(7, true, 100, 2, 3, 1, 10, ADA), (Swap, Minimum, demos(0, 67), vec![])),
        (data!(8, amount, 1, 2, 70, false), (Withdraw, Minimum, demos(70, 0), vec![])),
        (data!(10), (Deposit, Donation, nothing(), vec![])),
    ] {
        assert_eq!(reading(MINSWAP_V2, demos(3 * ADA, 9), wallet.minswap_v2(step.clone())), expected, "{step:?}");
    }
    let in_parts = wallet.minswap_v2(data!(7, true, 100, 2, 3, 4, 10, ADA));
    let order = placed(order(MINSWAP_V2, ada(50), &with(&in_parts, &[8], data!(0, [1234, 300_000]))));
    assert_eq!((order.fee, order.expiry), (Fee::AtMost(4_000_000), Some(Expiry { time_ms: 1234, tip: 300_000 })));
    assert_eq!((order.gives, order.deposit), (ada(44), 2_000_000));
}

#[test]
fn a_pool_is_named_only_where_its_hash_proves_it() {
    let mut wallet = Wallet::new();
    let buying = wallet.minswap_v2(data!(0, true, data!(0, 9), 70, false));
    let unproved = placed(order(MINSWAP_V2, ada(50), &buying));
    assert!(unproved.asks.is_zero());
    assert_eq!(unproved.unnamed_asks, [UnnamedAsk { quantity: 70, asset: UnnamedAsset::OfPool }]);

    let draft = wallet.placing(order(MINSWAP_V2, ada(50), &buying));
    wallet.context.balance += &demos(0, 1);
    assert_eq!(wallet.review(&draft).orders[0].asks, demos(0, 70));

    let snek = AssetId::from_unit(SNEK).unwrap();
    assert_eq!(placed(order(MINSWAP_V2, ada(50), &with(&buying, &[5], pool_of(None, snek)))).asks, of(SNEK, 70));
    // A pair is sorted by its names' bytes, not by their lengths.
    let [long, short] = ["AA", "B"].map(|name| token(hash(7), name));
    let draft = wallet.placing(order(
        MINSWAP_V2,
        value(3 * ADA, &[(long, 9)]),
        &with(&buying, &[5], pool_of(Some(long), short)),
    ));
    wallet.context.balance.add_asset(short, 1);
    assert_eq!(wallet.review(&draft).orders[0].asks, value(0, &[(short, 70)]));

    let route = [data!(0, pool_of(None, demo()), false), data!(0, pool_of(None, snek), true)];
    assert_eq!(
        reading(MINSWAP_V2, demos(3 * ADA, 9), wallet.minswap_v2(data!(9, route, data!(0, 9), 70))).2,
        of(SNEK, 70)
    );
}

#[test]
fn minswap_stableswap() {
    let wallet = Wallet::new();
    let mut both = of(DJED, 5);
    both += &of(IUSD, 6);
    for (locked, step, expected) in [
        (&both, data!(1, 1), (Deposit, ProRata, Value::default(), vec![1])),
        (&of(DJED, 5), data!(1, 4), (Deposit, Minimum, Value::default(), vec![4])),
        (&demos(0, 1), data!(2, [5, 6]), (Withdraw, ProRata, both.clone(), vec![])),
        (&demos(0, 1), data!(3, [5, 6]), (Withdraw, Minimum, both.clone(), vec![])),
        (&demos(0, 1), data!(4, 1, 7), (Withdraw, Minimum, of(IUSD, 7), vec![])),
    ] {
        assert_eq!(reading(STABLE_POOL, locked.clone(), wallet.minswap_v1(step)), expected);
    }
    for step in [data!(0, 0, 2, 7), data!(0, 1, 1, 7), data!(2, [5]), data!(4, 2, 7)] {
        assert!(review_of(order(STABLE_POOL, ada(5), &wallet.minswap_v1(step))).orders.is_empty());
    }
}

#[test]
fn vyfinance() {
    let key = Wallet::new().payment_key();
    let mut both = of(SNEK, 6);
    both.lovelace = 5;
    for (step, expected) in [
        (data!(0, 1), (Deposit, ProRata, Value::default(), vec![1])),
        (data!(1, data!(0, 5, 6)), (Withdraw, ProRata, both, vec![])),
        (data!(4, 70), (Swap, Minimum, demos(70, 0), vec![])),
        (data!(5, 8), (Deposit, Minimum, Value::default(), vec![8])),
        (data!(6, 8), (Deposit, Minimum, Value::default(), vec![8])),
    ] {
        assert_eq!(reading(VYFINANCE_POOL, ada(5), data!(0, key, step)), expected);
    }
    assert!(review_of(order(VYFINANCE_POOL, ada(5), &data!(0, key, data!(2)))).orders.is_empty());
}

#[test]
fn sundaeswap_and_wingriders() {
    let wallet = Wallet::new();
    let v1 = |step: Tree| data!(0, "pool", data!(0, data!(0, wallet.home, data!(1)), data!(1)), ADA, step);
    let some = [demo().policy.data(), "DEMO".data(), 5.data()];
    for (script, datum, kind, pricing) in [
        (SUNDAE_V1, v1(data!(0, false, 9, data!(1))), Swap, Minimum),
        (SUNDAE_V1, v1(data!(2, data!(0, false, 9))), Deposit, Minimum),
        (SUNDAE_V3, wallet.sundae_v3(data!(0, data!(0, "signer"))), Swap, Minimum),
        (SUNDAE_V3, wallet.sundae_v3(data!(3, some)), Withdraw, ProRata),
        (SUNDAE_V3, wallet.sundae_v3(data!(4, [some.clone(), some.clone()])), Deposit, Donation),
        (WINGRIDERS_V2, wallet.wingriders_v2(data!(4)), Deposit, Donation),
    ] {
        assert_eq!(reading(script, ada(5), datum), (kind, pricing, Value::default(), vec![]));
    }
    let depositing = wallet.wingriders_v2(data!(1, 8));
    assert_eq!(reading(WINGRIDERS_V2, ada(9), depositing.clone()).1, Minimum);
    assert_eq!(reading(WINGRIDERS_V2, demos(9 * ADA, 1), depositing).1, ProRata);
}

#[test]
fn splash_rounds_its_minimum_up_and_charges_for_each_part() {
    let wallet = Wallet::new();
    let splash = |least_step: u64, denominator: u64| {
        let (price, executors) = (data!(0, 1, denominator), [hash(1)]);
        let datum = data!(
            0,
            "\0",
            hash(2),
            data!(0, "", ""),
            50 * ADA,
            ADA,
            least_step,
            demo(),
            price,
            ADA,
            wallet.home,
            wallet.payment_key(),
            executors
        );
        review_of(order(SPLASH, ada(56), &datum)).orders.pop().map(|order| (order.asks, order.fee, order.gives))
    };
    assert_eq!(splash(17, 3 * ADA), Some((demos(0, 17), Fee::Exactly(2_000_000), ada(50))));
    assert_eq!(splash(5, 3 * ADA).unwrap().1, Fee::Between { least: 2_000_000, most: 4_000_000 });
    assert_eq!(splash(0, 3 * ADA).unwrap().1, Fee::Between { least: 2_000_000, most: 6_000_000 });
    assert_eq!(splash(17, 0), None);
}

#[test]
fn a_datum_is_found_by_its_own_hash_alone() {
    let mut wallet = Wallet::new();
    let [one, other] =
        [9, 8].map(|price| data!(0, [data!(0, wallet.home, price * ADA)], wallet.payment_key()).to_plutus_data());
    let draft =
        wallet.placing(Output::new(script_address(JPG_V3), demos(ADA, 1), Some(Datum::Hash(hash_256(&one))), None));
    let in_witnesses =
        |datum: &[u8]| wallet.review(&draft.clone().witnessed(witness::DATUMS, list![Cbor(datum.into())]));
    assert_eq!(in_witnesses(&one).orders[0].asks, ada(9));
    assert_eq!(in_witnesses(&other).contracts[0].datum, ContractDatum::Withheld { hash: hash_256(&one).to_string() });

    let text = format!("{},{},", encode_hex(&other), encode_hex(&one));
    let pieces = text.as_bytes().chunks(64).map(|piece| std::str::from_utf8(piece).unwrap());
    let labels = Cbor::map([(30, "5")].into_iter().chain((50..).zip(pieces)));
    let tagged = Cbor::written(|writer| _ = writer.tag(259).map(1).uint(0).raw(&labels.0));
    for auxiliary in [labels.clone(), list![labels, list![]], tagged] {
        assert_eq!(wallet.review(&draft.clone().with_metadata(auxiliary)).orders[0].asks, ada(9));
    }
}

#[test]
fn the_redeemer_tells_a_cancellation_from_a_fill() {
    let (cancelled, filled) = (Some(Ending::Cancelled), Some(Ending::Filled));
    for (script, redeemer, expected) in [
        (MINSWAP_V2, data!(0), filled),
        (MINSWAP_V2, data!(1), cancelled),
        (MINSWAP_V2, data!(2), cancelled),
        (SPLASH, data!(0), cancelled),
        (SPLASH, data!(1), filled),
        (JPG_V3, data!(0, 0), filled),
        (JPG_V3, data!(1), cancelled),
        ("2618e94cdb06792f05ae9b1ec78b0231f4b7f4215b1b4cf52e6342de", data!(0, 0, 0, 0, 1), cancelled),
        ("2618e94cdb06792f05ae9b1ec78b0231f4b7f4215b1b4cf52e6342de", data!(0, 0, 1, 1, 0), filled),
        (&"ab".repeat(28), data!(1), None),
    ] {
        let mut wallet = Wallet::new();
        let spent = wallet.put_on_chain(order(script, ada(5), &data!(0)));
        // Listed first, but second in the ledger's order.
        let redeemers = list![list![Purpose::Spend as u64, 1, Cbor(redeemer.to_plutus_data()), list![1, 1]]];
        let spender = spending(&[&spent, &wallet.coin]).witnessed(witness::REDEEMERS, redeemers);
        assert_eq!(ending(&spent.reference, &spent.output, &spender.finish()), expected, "{script} {redeemer:?}");
        assert_eq!(ending(&spent.reference, &spent.output, &spender.marked_invalid().finish()), None);
    }
}
