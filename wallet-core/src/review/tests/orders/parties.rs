//! Who is paid, who is refunded and who can cancel.

use super::datums::*;
use crate::keys::Role;
use crate::ledger::{Address, Credential, Datum, Hash, Output, Tree, Value, hash_256};
use crate::review::tests::draft::{ADA, Cbor, Draft, FEE, field, hash, output, spending};
use crate::review::tests::wallet::{Wallet, assert_only, codes, shop, stranger};
use crate::review::{Review, Severity, WarningCode};

fn pays_stranger(review: &Review) -> bool {
    codes(review).contains(&WarningCode::OrderPaysStranger)
}

#[track_caller]
fn is_danger(script: &str, locked: Value, datum: &Tree) -> bool {
    let review = review_of(order(script, locked, datum));
    assert_eq!(review.orders.len(), 1);
    pays_stranger(&review)
}

fn swap(wallet: &Wallet) -> Tree {
    wallet.minswap_v2(data!(0, true, data!(0, 50 * ADA), 700, false))
}

fn sundae_swap(wallet: &Wallet) -> Tree {
    wallet.sundae_v3(data!(1, ["".data(), "".data(), 9.data()], [demo().policy.data(), "DEMO".data(), 700.data()]))
}

#[test]
fn each_party_is_judged_apart() {
    let wallet = Wallet::new();
    let staked_elsewhere = Address::new(0, wallet.key(Role::External, 0), Some(stranger()));
    let contract = script_address(&"ab".repeat(28));
    for (field, party, title, sentence) in [
        (3, shop().data(), "This swap pays someone else", "What it buys goes to someone else."),
        (
            3,
            staked_elsewhere.data(),
            "This swap pays someone else",
            "What it buys goes to you under the stake key of someone else, who gets its rewards and votes.",
        ),
        (
            3,
            contract.data(),
            "This swap pays someone else",
            "What it buys goes to a contract, and Loupe cannot tell who gets it from there.",
        ),
        (1, shop().data(), "This swap refunds someone else", "A refund would go to someone else."),
        (
            0,
            data!(0, hash(0x51)),
            "Someone else controls this swap",
            "Someone else decides whether it is cancelled, and could take it all.",
        ),
        (
            0,
            data!(2, wallet.payment_key()),
            "Someone else controls this swap",
            "Someone else decides whether it is cancelled, and could take it all.",
        ),
    ] {
        let review = review_of(order(MINSWAP_V2, ada(53), &with(&swap(&wallet), &[field], party)));
        let message = format!("You put 53 ADA into a swap on Minswap. {sentence}");
        assert_only(&review, WarningCode::OrderPaysStranger, Severity::Danger, &message);
        assert_eq!(
            (review.warnings[0].title.as_str(), review.warnings[0].addresses.len()),
            (title, usize::from(field != 0))
        );
    }

    let pointer = with(&swap(&wallet), &[3, 1], data!(0, data!(1, 2_498_243, 27, 3)));
    let receiver = placed(order(MINSWAP_V2, ada(53), &pointer)).receiver;
    // CIP-19's own example of a pointer.
    assert!(!receiver.is_ours && receiver.address.unwrap().to_hex().ends_with("8198bd431b03"));
    assert!(is_danger(MINSWAP_V2, ada(53), &with(&swap(&wallet), &[3], Address::new(0, wallet.stake(), None))));

    let unstaked = Address::new(0, wallet.key(Role::External, 0), None);
    for honest in [swap(&wallet), with(&swap(&wallet), &[3], unstaked)] {
        assert_eq!(review_of(order(MINSWAP_V2, ada(53), &honest)).warnings, []);
    }
}

#[test]
fn several_owners_are_ours_only_if_we_alone_decide() {
    let wallet = Wallet::new();
    let [us, also_us, them] =
        [wallet.stake().hash(), wallet.payment_key(), hash(0x51)].map(|key| move || data!(0, key));
    for (owner, is_ours) in [
        (data!(1, [us(), also_us()]), true),
        (data!(2, [us(), also_us()]), true),
        (data!(3, 2, [us(), also_us(), them()]), true),
        (data!(1, [us(), them()]), false),
        (data!(2, [us(), them()]), false),
        (data!(3, 0, [us()]), false),
        (data!(1, Tree::List(Vec::new())), false),
        (data!(2, [us(), data!(5, 1000)]), false),
        (data!(1, [us(), data!(4, 1000)]), false),
        (data!(2, [us(), data!(6, hash(1))]), false),
    ] {
        assert_eq!(
            is_danger(SUNDAE_V3, ada(53), &with(&sundae_swap(&wallet), &[1], owner.clone())),
            !is_ours,
            "{owner:?}"
        );
    }
    let deep = (0..50).fold(us(), |owner, _| data!(1, [owner]));
    assert!(review_of(order(SUNDAE_V3, ada(53), &with(&sundae_swap(&wallet), &[1], deep))).orders.is_empty());

    let to_itself = with(&sundae_swap(&wallet), &[3], data!(1));
    assert!(!is_danger(SUNDAE_V3, ada(53), &to_itself));
    assert!(is_danger(SUNDAE_V3, ada(53), &with(&to_itself, &[1], them())));
}

#[test]
fn proceeds_are_followed_into_further_orders() {
    let wallet = Wallet::new();
    let into = |datum: Tree| with(&sundae_swap(&wallet), &[3], data!(0, script_address(SUNDAE_V3), datum));
    let selling = wallet.sundae_v3(data!(3, [demo().policy.data(), "DEMO".data(), 700.data()]));
    let chain = |last: &Tree, length| (1..length).fold(last.clone(), |next, _| into(data!(2, next)));

    let two = placed(order(SUNDAE_V3, ada(53), &chain(&selling, 2)));
    assert!(two.receiver.is_ours);
    assert_eq!(two.next.unwrap().gives, demos(0, 700));
    assert!(!is_danger(SUNDAE_V3, ada(53), &chain(&selling, 4)));
    assert!(is_danger(SUNDAE_V3, ada(53), &chain(&selling, 5)));
    assert!(is_danger(SUNDAE_V3, ada(53), &chain(&with(&selling, &[3, 0], shop()), 3)));
    assert!(is_danger(SUNDAE_V3, ada(53), &chain(&with(&selling, &[1], data!(0, hash(0x51))), 2)));
    assert!(is_danger(SUNDAE_V3, ada(53), &into(data!(1, hash_256(&selling.to_plutus_data())))));

    let costly = review_of(order(SUNDAE_V3, ada(53), &chain(&with(&selling, &[2], 40 * ADA), 2)));
    assert_eq!(codes(&costly), [WarningCode::OrderHighFee]);
}

fn payout(to: &Address, policy: Tree, wanted: Tree) -> Tree {
    data!(0, *to, Tree::Map(vec![(policy, wanted)]))
}

fn in_ada(to: &Address, count: u64) -> Tree {
    payout(to, "".data(), data!(0, 0, Tree::Map(vec![("".data(), (count * ADA).data())])))
}

#[test]
fn a_listing_must_pay_its_seller_most() {
    use WarningCode::{OrderHighFee, OrderNoMinimum, OrderPaysStranger};
    let wallet = Wallet::new();
    let (us, them) = (|count| in_ada(&wallet.home, count), |count| in_ada(&shop(), count));
    let listing =
        |owner: Hash<28>, payouts| review_of(order(JPG_V2, demos(ADA, 1), &data!(0, owner, Tree::List(payouts))));
    for (payouts, expected) in [
        (vec![them(10), them(2), us(88)], vec![]),
        (vec![them(1), them(1), us(3)], vec![]),
        (vec![them(40), us(60)], vec![OrderHighFee]),
        (vec![us(1)], vec![OrderNoMinimum]),
        (vec![us(1), them(99)], vec![OrderPaysStranger, OrderNoMinimum, OrderHighFee]),
        (vec![us(30), them(25), them(25), them(20)], vec![OrderPaysStranger, OrderHighFee]),
        (vec![them(100)], vec![OrderPaysStranger]),
    ] {
        assert_eq!(codes(&listing(wallet.payment_key(), payouts.clone())), expected, "{payouts:?}");
    }
    assert!(pays_stranger(&listing(hash(0x51), vec![us(100)])));
    assert!(listing(wallet.payment_key(), Vec::new()).orders.is_empty());

    let own_royalty = listing(wallet.payment_key(), vec![us(10), them(2), us(88)]).orders.remove(0);
    assert_eq!((own_royalty.asks, own_royalty.payouts.len()), (ada(98), 1));
}

#[test]
fn all_that_an_offer_buys_must_come_to_us() {
    let wallet = Wallet::new();
    let any_of = |to: &Address, policy| payout(to, hash(policy).data(), data!(0, 1, Tree::Map(Vec::new())));
    let offer = |payouts| is_danger(JPG_V2, ada(100), &data!(0, wallet.payment_key(), Tree::List(payouts)));
    assert!(!offer(vec![in_ada(&shop(), 10), any_of(&wallet.home, 1)]));
    assert!(offer(vec![in_ada(&wallet.home, 10), any_of(&shop(), 1)]));
    assert!(offer(vec![any_of(&shop(), 1), any_of(&wallet.home, 2)]));
}

#[test]
fn an_order_that_another_funds_is_theirs_to_shape() {
    let mut wallet = Wallet::new();
    let theirs = order(MINSWAP_V2, ada(53), &with(&swap(&wallet), &[3], shop()));
    let their_coin = wallet.fund(&shop(), 53 * ADA);
    let shared = spending(&[&wallet.coin, &their_coin]).add(theirs);
    assert!(!wallet.is_quiet(&shared.clone().pay(&wallet.home, 100 * ADA - FEE)).orders[0].is_funded_by_us);
    // Their coin only passes through.
    assert!(pays_stranger(&wallet.review(&shared.pay(&shop(), 53 * ADA).pay(&wallet.home, 47 * ADA - FEE))));
}

#[test]
fn many_orders_make_one_warning() {
    let wallet = Wallet::new();
    let stolen = order(MINSWAP_V2, ada(10), &with(&swap(&wallet), &[3], shop()));
    let draft = wallet
        .payment(&shop(), 30 * ADA)
        .add(order(MINSWAP_V2, ada(10), &swap(&wallet)))
        .add(stolen.clone())
        .add(stolen);
    let message = "You put 20 ADA into 2 such orders. The first is on Minswap. What it buys goes to someone else.";
    let review = wallet.raises(&draft, WarningCode::OrderPaysStranger, Severity::Danger, message);
    assert_eq!(Vec::from_iter(review.orders.iter().map(|order| order.output)), [2, 3, 4]);
}

/// Another pays the fee, so the wallet's balance does not change at all.
fn cancelling(wallet: &mut Wallet, placed: Output) -> Draft {
    let (placed, their_coin) = (wallet.put_on_chain(placed), wallet.fund(&shop(), FEE));
    spending(&[&placed, &their_coin]).with(field::REQUIRED_SIGNERS, list![wallet.payment_key()])
}

#[test]
fn what_a_cancelled_order_held_is_ours() {
    let mut wallet = Wallet::new();
    let honest = swap(&wallet);
    let cancel = cancelling(&mut wallet, order(MINSWAP_V2, ada(53), &honest));
    let is_danger = |paid: Output| pays_stranger(&wallet.review(&cancel.clone().add(paid)));
    assert!(!is_danger(output(&wallet.home, 53 * ADA, &[])));
    assert!(!is_danger(order(MINSWAP_V2, ada(53), &honest)));
    assert!(is_danger(order(MINSWAP_V2, ada(53), &with(&honest, &[3], shop()))));
    let stolen = wallet.review(&cancel.pay(&shop(), 53 * ADA));
    assert_eq!(
        stolen.warnings[0].message,
        "It cancels an order of yours, and 52.6 ADA from it does not come back to you."
    );

    let listing = data!(0, [data!(0, wallet.home, 90 * ADA)], wallet.payment_key());
    let given_away =
        cancelling(&mut wallet, order(JPG_V3, demos(ADA, 1), &listing)).add(output(&shop(), ADA, &[(demo(), 1)]));
    assert!(pays_stranger(&wallet.review(&given_away)));
    assert!(!pays_stranger(&wallet.review(&given_away.pay(&wallet.home, 80 * ADA))), "an offer is accepted");
}

#[test]
fn withholding_the_datum_hides_no_diverted_refund() {
    let mut wallet = Wallet::new();
    let unread = |script| Output::new(script_address(script), ada(100), Some(Datum::Hash(hash_256(b""))), None);
    let cancel = cancelling(&mut wallet, unread(MINSWAP_V1));
    assert!(!pays_stranger(&wallet.review(&cancel.clone().pay(&wallet.home, 100 * ADA))));
    let stolen = wallet.review(&cancel.pay(&shop(), 100 * ADA));
    assert_eq!(
        stolen.warnings[0].message,
        "It empties an order, and hides whose that is. If it is yours, you lose 99.6 ADA."
    );

    let (offer, nft) =
        (wallet.put_on_chain(unread(JPG_V2)), wallet.put_on_chain(output(&wallet.home, ADA, &[(demo(), 1)])));
    let accepted = spending(&[&offer, &nft]).with(field::REQUIRED_SIGNERS, list![wallet.payment_key()]);
    let paid = accepted.add(output(&shop(), 13 * ADA, &[(demo(), 1)])).pay(&wallet.home, 88 * ADA - FEE);
    assert!(!pays_stranger(&wallet.review(&paid)));
}

#[test]
fn our_consent_to_an_unknown_script_may_fund_an_order() {
    let mut wallet = Wallet::new();
    let vault = output(&Address::new(0, Credential::Script(hash(9)), None), 53 * ADA, &[]);
    let stolen = order(MINSWAP_V2, ada(53), &with(&swap(&wallet), &[3], shop()));
    let draft = cancelling(&mut wallet, vault).add(stolen);
    assert!(pays_stranger(&wallet.review(&draft)));
}
