//! Orders that are ours, on terms that lose the funds all the same.

use super::datums::*;
use crate::keys::Role;
use crate::ledger::{Output, Tree, Value};
use crate::review::Severity::Caution;
use crate::review::WarningCode::{
    self, OrderDonation, OrderHighFee, OrderNoMinimum, OrderPaysStranger, SendsEverything,
};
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
fn only_an_order_that_promises_something_may_take_all_that_we_have() {
    let wallet = Wallet::new();
    let nfts = value(3 * ADA, &[1, 2, 3, 4, 5, 6].map(|policy| (token(hash(policy), "NFT"), 1)));
    let listing = |price: u64| data!(0, [data!(0, wallet.home, price)], wallet.payment_key());
    assert_eq!(raised_by_all_in(order(MINSWAP_V1, ada(5000), &swap(&wallet, 700))), []);
    assert_eq!(raised_by_all_in(order(JPG_V3, nfts.clone(), &listing(900 * ADA))), []);
    assert_eq!(raised_by_all_in(order(MINSWAP_V1, ada(5000), &swap(&wallet, 1))), [OrderNoMinimum]);
    let dear = with(&swap(&wallet, 700), &[4], 30 * ADA);
    assert_eq!(raised_by_all_in(order(MINSWAP_V1, ada(5000), &dear)), [OrderHighFee]);
    let tipping = with(&wallet.minswap_v2(data!(0, true, data!(0, 9), 700, false)), &[8], data!(0, [1, 4990 * ADA]));

    for drain in [
        order(MINSWAP_V1, ada(5000), &swap(&wallet, 0)),
        order(MINSWAP_V1, ada(5000), &selling(&wallet, 1)),
        order(MINSWAP_V2, ada(5000), &tipping),
        order(JPG_V3, nfts.clone(), &listing(11 * ADA)),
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

#[test]
fn swaps_for_a_token_do_not_pay_for_every_nft() {
    let mut wallet = Wallet::new();
    let nfts = [1, 2, 3].map(|policy| (token(hash(policy), "NFT"), 1));
    let coin = wallet.put_on_chain(output(&wallet.home, 12 * ADA + FEE, &nfts));
    let placing = |datum: Tree| {
        let orders = nfts.iter().map(|nft| order(MINSWAP_V1, value(4 * ADA, &[*nft]), &datum));
        codes(&wallet.review(&orders.fold(spending(&[&coin]), |draft, order| draft.add(order))))
    };
    assert_eq!(placing(swap(&wallet, 700)), [SendsEverything]);
    assert_eq!(placing(selling(&wallet, 40 * ADA)), []);
}

#[test]
fn a_refunded_deposit_neither_stands_in_for_a_cancelled_order_nor_is_lost_in_a_new_one() {
    let mut wallet = Wallet::new();
    let honest = order(MINSWAP_V1, ada(500), &swap(&wallet, 700));
    let retirement = list![list![17, wallet.key(Role::DRep, 0), 500 * ADA]];
    wallet.is_quiet(&wallet.to_self().add(honest.clone()).with(field::CERTIFICATES, retirement.clone()));

    let old = wallet.put_on_chain(honest);
    let cancel = spending(&[&wallet.coin, &old]).with(field::REQUIRED_SIGNERS, list![wallet.payment_key()]);
    let theft = cancel.pay(&wallet.home, 600 * ADA - FEE).pay(&shop(), 500 * ADA).with(field::CERTIFICATES, retirement);
    assert!(codes(&wallet.review(&theft)).contains(&OrderPaysStranger));
}

#[test]
fn the_price_of_one_token_does_not_pay_for_many_cancelled_listings() {
    let mut wallet = Wallet::new();
    let nfts = [1, 2, 3, 4, 5, 6].map(|policy| (token(hash(policy), "NFT"), 1));
    let listing = data!(0, [data!(0, wallet.home, 900 * ADA)], wallet.payment_key());
    let listed = wallet.put_on_chain(order(JPG_V3, value(3 * ADA, &nfts), &listing));
    let theirs = wallet.fund(&shop(), 10 * ADA);
    let cancel = spending(&[&listed, &theirs]).with(field::REQUIRED_SIGNERS, list![wallet.payment_key()]);
    let theft = cancel.add(output(&shop(), 5 * ADA - FEE, &nfts)).pay(&wallet.home, 8 * ADA);
    assert!(codes(&wallet.review(&theft)).contains(&OrderPaysStranger));
}
