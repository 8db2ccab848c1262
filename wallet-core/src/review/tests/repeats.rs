use super::draft::*;
use super::wallet::*;
use crate::account::{Entry, Fate, Kind};
use crate::review::Severity::{Caution, Danger};
use crate::review::WarningCode::*;

/// It paid the shop 10 ADA from its first coin, and was not told that this went.
fn wallet_in_doubt(fate: Fate) -> Wallet {
    let mut wallet = Wallet::new();
    let earlier = wallet.payment(&shop(), 10 * ADA).finish();
    wallet.context.doubted.push(Entry::new(earlier, Kind::Own, fate, Default::default()));
    wallet
}

#[test]
fn the_same_payment_from_other_funds() {
    let confirmed = Fate::Confirmed { height: 1, at_ms: 0, is_followed: true };
    for (fate, outcome) in [(Fate::InDoubt, "may still go through"), (confirmed, "did go through")] {
        let mut wallet = wallet_in_doubt(fate);
        let other = wallet.fund_home(50 * ADA);
        let paying = |to, lovelace| spending(&[&other]).pay(to, lovelace).pay(&wallet.home, 50 * ADA - lovelace - FEE);
        let message =
            format!("10 ADA was sent to this address a short while ago, and {outcome}. This pays it a second time.");
        let shop = shop();
        wallet.raises(&paying(&shop, 10 * ADA), RepeatsPayment, Danger, &message);
        wallet.is_quiet(&paying(&shop, 11 * ADA));
        wallet.is_quiet(&paying(&wallet.home, 10 * ADA));
    }
}

#[test]
fn the_same_funds_cannot_pay_twice() {
    let mut wallet = wallet_in_doubt(Fate::InDoubt);
    let again = wallet.payment(&shop(), 10 * ADA).with(field::VALID_UNTIL, SLOT_NOW + 1);
    let message =
        "It spends the same funds as one that Activity shows as in doubt. Only one of the two can go through.";
    wallet.raises(&again, ReplacesPayment, Caution, message);
    // The very same transaction is no rival of itself.
    wallet.is_quiet(&wallet.payment(&shop(), 10 * ADA));
    wallet.context.doubted[0].is_replaced = true;
    wallet.is_quiet(&again);
    wallet_in_doubt(Fate::Waiting).is_quiet(&again);
}
