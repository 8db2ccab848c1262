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
    let message = |others: &str| {
        let input = first.reference;
        format!("The input {input}{others} cannot be found. If it is yours, more leaves your wallet than is shown.")
    };
    let spent = spending(&[&wallet.coin, &first]).pay(&wallet.home, 100 * ADA);
    wallet.raises(&spent, UnresolvedInput, Danger, &message(""));
    wallet.raises(&wallet.to_self().with(field::COLLATERAL, list![&first]), UnresolvedInput, Danger, &message(""));
    let both = spent.with(field::COLLATERAL, list![&second, &first]);
    wallet.raises(&both, UnresolvedInput, Danger, &message(" and 1 more"));
    wallet.is_quiet(&wallet.to_self().with(field::REFERENCE_INPUTS, list![&first]));
}

#[test]
fn an_input_that_rests_on_the_backends_word() {
    let mut wallet = Wallet::new();
    let (input, other) = (wallet.coin.reference, wallet.fund_home(5 * ADA));
    wallet.known.unverified.extend([input, other.reference]);
    let message = |others: &str| {
        format!(
            "The input {input} (100 ADA){others} could not be verified, and rests on the backend's word. If that is wrong, so are these figures."
        )
    };
    assert!(!wallet.raises(&wallet.to_self(), UnverifiedInput, Caution, &message("")).inputs[0].is_verified);
    let both = wallet.to_self().with(field::COLLATERAL, list![&other]);
    wallet.raises(&both, UnverifiedInput, Caution, &message(" and 1 more"));
    wallet.context.can_verify = false;
    wallet.raises(&wallet.to_self(), UnverifiedInput, Info, &message(""));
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
        let message = format!(
            "The network cannot be read now. This review rests on what Loupe knew {age} ago, and cannot check the contracts that are paid."
        );
        wallet.raises(&wallet.to_self(), Offline, Caution, &message);
    }
}

#[test]
fn one_that_has_expired() {
    let mut wallet = Wallet::new();
    let [past, open] = [SLOT_NOW, SLOT_NOW + 1].map(|slot| wallet.to_self().with(field::VALID_UNTIL, slot));
    let message = "It expired at slot 20000, and the chain is at slot 20000. It can move nothing, but your signature may serve to log you in.";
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
