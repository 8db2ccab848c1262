use super::draft::*;
use super::wallet::*;
use crate::account::fixtures::coin;
use crate::ledger::Address;
use crate::review::Severity::{Caution, Danger, Info};
use crate::review::WarningCode::*;

#[test]
fn an_input_that_cannot_be_found() {
    let wallet = Wallet::new();
    let [first, second] = [0xe0, 0xe1].map(|seed| coin(seed, &shop(), ADA));
    let message =
        "Some of the funds that it spends cannot be found. If they are yours, you give more than you see here.";
    let spent = spending(&[&wallet.coin, &first]).pay(&wallet.home, 100 * ADA);
    wallet.raises(&spent, UnresolvedInput, Danger, message);
    wallet.raises(&wallet.to_self().with(field::COLLATERAL, list![&first]), UnresolvedInput, Danger, message);
    let both = spent.with(field::COLLATERAL, list![&second, &first]);
    wallet.raises(&both, UnresolvedInput, Danger, message);
    wallet.is_quiet(&wallet.to_self().with(field::REFERENCE_INPUTS, list![&first]));
}

#[test]
fn an_input_that_rests_on_the_backends_word() {
    let mut wallet = Wallet::new();
    let (input, other) = (wallet.coin.reference, wallet.fund_home(5 * ADA));
    wallet.known.unverified.extend([input, other.reference]);
    let message = |ada: u64| {
        format!("{ada} ADA that it uses rests on the server's word. If that is wrong, so are these figures.")
    };
    assert!(!wallet.raises(&wallet.to_self(), UnverifiedInput, Caution, &message(100)).inputs[0].is_verified);
    let both = wallet.to_self().with(field::COLLATERAL, list![&other]);
    wallet.raises(&both, UnverifiedInput, Caution, &message(105));
    wallet.context.can_verify = false;
    wallet.raises(&wallet.to_self(), UnverifiedInput, Info, &message(100));
}

#[test]
fn a_review_from_memory_says_how_old_that_is() {
    let mut wallet = Wallet::new();
    for (minutes, age) in [
        (1, "a moment"),
        (2, "2 minutes"),
        (119, "119 minutes"),
        (120, "2 hours"),
        (2879, "47 hours"),
        (2880, "2 days"),
    ] {
        wallet.context.offline_for_ms = Some(minutes * 60_000);
        let message = format!("This rests on what Loupe knew {age} ago. The contracts that it pays are not checked.");
        wallet.raises(&wallet.to_self(), Offline, Caution, &message);
    }
}

#[test]
fn one_that_has_expired() {
    let mut wallet = Wallet::new();
    let [past, open] = [SLOT_NOW, SLOT_NOW + 1].map(|slot| wallet.to_self().with(field::VALID_UNTIL, slot));
    let message = "It can move nothing now, but a site could use your signature to sign you in.";
    wallet.raises(&past, Expired, Caution, message);
    wallet.is_quiet(&open);
    wallet.context.slot_now = None;
    wallet.is_quiet(&past);
}

#[test]
fn the_worst_come_first_and_equals_keep_the_order_of_the_rules() {
    let mut wallet = Wallet::new();
    wallet.context.can_verify = false;
    wallet.known.unverified.insert(wallet.coin.reference);
    let draft = spending(&[&wallet.coin, &coin(0xe0, &shop(), ADA)])
        .pay(&Address::new(1, stranger(), Some(wallet.stake())), 95 * ADA)
        .with(field::FEE, 5 * ADA)
        .with(field::VALID_UNTIL, 1);
    assert_eq!(
        codes(&wallet.review(&draft)),
        [SendsEverything, ForeignPaymentKey, WrongNetwork, UnresolvedInput, HighFee, Expired, UnverifiedInput]
    );
}
