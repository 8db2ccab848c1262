//! Orders that are ours, on terms that lose the funds all the same.

use super::datums::*;
use crate::ledger::{Output, Tree, Value};
use crate::review::Severity::Caution;
use crate::review::WarningCode::{self, OrderDonation, OrderHighFee, OrderNoMinimum, SendsEverything};
use crate::review::tests::draft::{ADA, Cbor, FEE, field, hash, output, spending, token, value};
use crate::review::tests::wallet::{Wallet, assert_only, codes, shop};

fn swap(wallet: &Wallet, least: u64) -> Tree {
    wallet.minswap_v1(data!(0, demo(), least))
}

fn selling(wallet: &Wallet, lovelace: u64) -> Tree {
    wallet.minswap_v1(data!(0, data!(0, "", ""), lovelace))
}

/// For an order that takes all that the wallet has.
fn raised_by_all_in(order: Output) -> Vec<WarningCode> {
    let mut wallet = Wallet::new();
    wallet.context.balance = Value::default();
    let draft = wallet.placing(order);
    codes(&wallet.review(&draft))
}

#[test]
fn each_caution_says_what_is_at_stake() {
    let wallet = Wallet::new();
    let tipping = with(&wallet.minswap_v2(data!(0, true, data!(0, 9), 700, false)), &[8], data!(0, [1, 40 * ADA]));
    for (script, datum, code, sentence) in [
        (
            MINSWAP_V1,
            swap(&wallet, 0),
            OrderNoMinimum,
            "a swap on Minswap. It accepts any price, so you could get almost nothing back.",
        ),
        (
            MINSWAP_V1,
            with(&swap(&wallet, 700), &[4], 30 * ADA),
            OrderHighFee,
            "a swap on Minswap. Whoever handles it may keep 30 ADA. Up to 2.5 ADA is usual.",
        ),
        (
            MINSWAP_V2,
            tipping,
            OrderHighFee,
            "a swap on Minswap. Whoever handles it may keep 40 ADA. Up to 2.5 ADA is usual.",
        ),
        (
            MINSWAP_V2,
            wallet.minswap_v2(data!(10)),
            OrderDonation,
            "a deposit on Minswap. The pool keeps it, and you get nothing in return.",
        ),
        (
            MINSWAP_V1,
            selling(&wallet, 3 * ADA),
            OrderNoMinimum,
            "a swap on Minswap. Its minimum does not cover all of that, and whoever fills it may keep the rest.",
        ),
        (
            MINSWAP_V1,
            selling(&wallet, 1),
            OrderNoMinimum,
            "a swap on Minswap. You could get as little as 0.000001 ADA for it.",
        ),
    ] {
        assert_only(
            &review_of(order(script, ada(54), &datum)),
            code,
            Caution,
            &format!("You put 54 ADA into {sentence}"),
        );
    }
}

#[test]
fn a_minimum_must_be_more_than_a_token() {
    let wallet = Wallet::new();
    for (locked, datum, is_cautioned) in [
        (ada(54), swap(&wallet, 1), true),
        (ada(54), swap(&wallet, 2), false),
        (ada(5004), swap(&wallet, 49), true),
        (ada(5004), swap(&wallet, 50), false),
        (demos(4 * ADA, 9), selling(&wallet, 9_999), true),
        (demos(4 * ADA, 9), selling(&wallet, 10_000), false),
        (demos(54 * ADA, 9), wallet.minswap_v1(data!(2, 1)), false),
        (ada(54), wallet.minswap_v1(data!(4, demo(), 1)), true),
        (demos(4 * ADA, 9000), swap(&wallet, 700), true),
        (demos(500 * ADA, 9), selling(&wallet, 3 * ADA), true),
    ] {
        let raised = codes(&review_of(order(MINSWAP_V1, locked, &datum)));
        assert_eq!(raised, Vec::from_iter(is_cautioned.then_some(OrderNoMinimum)), "{datum:?}");
    }
}

#[test]
fn only_a_sound_order_may_take_all_that_we_have() {
    let wallet = Wallet::new();
    let nfts = value(3 * ADA, &[1, 2, 3, 4, 5, 6].map(|policy| (token(hash(policy), "NFT"), 1)));
    let listing = |price: u64| data!(0, [data!(0, wallet.home, price)], wallet.payment_key());
    assert_eq!(raised_by_all_in(order(MINSWAP_V1, ada(5000), &swap(&wallet, 700))), []);
    assert_eq!(raised_by_all_in(order(JPG_V3, nfts.clone(), &listing(900 * ADA))), []);

    for drain in [
        order(MINSWAP_V1, ada(5000), &swap(&wallet, 1)),
        order(MINSWAP_V1, ada(5000), &with(&swap(&wallet, 700), &[4], 4990 * ADA)),
        order(MINSWAP_V2, ada(5000), &wallet.minswap_v2(data!(10))),
        order(MINSWAP_V1, nfts.clone(), &selling(&wallet, 3 * ADA)),
        order(JPG_V3, nfts, &listing(ADA)),
        order(JPG_V3, demos(5000 * ADA, 1), &listing(9 * ADA)),
    ] {
        assert!(raised_by_all_in(drain.clone()).contains(&SendsEverything), "{drain:?}");
    }
}

#[test]
fn an_order_that_is_only_renewed_excuses_no_loss() {
    let mut wallet = Wallet::new();
    let honest = order(MINSWAP_V1, ada(100), &swap(&wallet, 700));
    let old = wallet.put_on_chain(honest.clone());
    let draft = spending(&[&wallet.coin, &old]).with(field::REQUIRED_SIGNERS, list![wallet.payment_key()]);
    assert!(codes(&wallet.review(&draft.add(honest).pay(&shop(), 100 * ADA - FEE))).contains(&SendsEverything));
}

#[test]
fn an_order_that_another_funds_for_us_pays_for_nothing() {
    let mut wallet = Wallet::new();
    let nfts = [1, 2, 3, 4, 5, 6].map(|policy| (token(hash(policy), "NFT"), 1));
    let (ours, theirs) = (wallet.put_on_chain(output(&wallet.home, 3 * ADA, &nfts)), wallet.fund(&shop(), 5000 * ADA));
    let draft = spending(&[&ours, &theirs]).add(output(&shop(), 3 * ADA - FEE, &nfts));
    assert_eq!(codes(&wallet.review(&draft.add(order(MINSWAP_V1, ada(5000), &swap(&wallet, 700))))), [SendsEverything]);
}
