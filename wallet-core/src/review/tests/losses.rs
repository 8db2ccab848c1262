use super::draft::*;
use super::wallet::*;
use crate::ledger::{Purpose, ScriptKind};
use crate::review::Severity::{Caution, Danger};
use crate::review::WarningCode::*;

#[test]
fn more_collateral_than_is_called_for() {
    let mut wallet = Wallet::new();
    let (small, theirs) = (wallet.fund_home(5 * ADA), wallet.fund(&shop(), 100 * ADA));
    let tokens = [(token(hash(0xaa), "Loupe"), 7)];
    let with_tokens = wallet.put_on_chain(output(&wallet.home.clone(), 5 * ADA, &tokens));
    let pledging = |coin| wallet.to_self().with(field::COLLATERAL, list![coin]);
    let returning =
        |coin, lovelace, tokens| pledging(coin).with(field::COLLATERAL_RETURN, output(&wallet.home, lovelace, tokens));
    let raises = |draft: Draft, lost: &str| {
        let review = wallet.review(&draft);
        assert_eq!((codes(&review), review.warnings[0].severity), (vec![HighCollateral], Danger));
        let (message, start) = (&review.warnings[0].message, format!("{lost} of yours is lost if a contract fails. "));
        assert!(message.starts_with(&start), "{message}");
    };

    let message = "100 ADA of yours is lost if a contract fails. About 0.249902 ADA would be guarantee enough.";
    wallet.raises(&pledging(&wallet.coin), HighCollateral, Danger, message);
    raises(returning(&wallet.coin, 90 * ADA - 1, &[]), "10.000001 ADA");
    wallet.is_quiet(&returning(&wallet.coin, 90 * ADA, &[]));
    wallet.is_quiet(&pledging(&small));
    wallet.is_quiet(&pledging(&theirs));
    raises(
        returning(&with_tokens, 3 * ADA, &[]),
        &format!("2 ADA and 7 smallest units of {}", unverified(&tokens[0].0, "Loupe")),
    );
    wallet.is_quiet(&returning(&with_tokens, 3 * ADA, &tokens));
}

#[test]
fn a_bloated_fee_excuses_no_bloated_collateral() {
    let mut wallet = Wallet::new();
    let pledged = wallet.fund_home(30 * ADA);
    let draft = spending(&[&wallet.coin]).pay(&wallet.home, 80 * ADA).with(field::FEE, 20 * ADA);
    assert_eq!(codes(&wallet.review(&draft.with(field::COLLATERAL, list![&pledged]))), [HighCollateral, HighFee]);
}

#[test]
fn a_fee_far_above_the_least() {
    let mut wallet = Wallet::new();
    let theirs = wallet.fund(&shop(), 100 * ADA);
    let with_fee = |fee: u64| spending(&[&wallet.coin]).pay(&wallet.home, 100 * ADA - fee).with(field::FEE, fee);
    // 155,381 lovelace, and 44 for each of its 116 bytes and of the 101 of its signature.
    let message = "The fee is 2 ADA, where about 0.164929 ADA would do.";
    wallet.raises(&with_fee(2 * ADA), HighFee, Caution, message);
    wallet.is_quiet(&with_fee(1_600_000));
    let paid_by_them = spending(&[&wallet.coin, &theirs]).pay(&wallet.home, 100 * ADA).pay(&shop(), 80 * ADA);
    wallet.is_quiet(&paid_by_them.with(field::FEE, 20 * ADA));
}

#[test]
fn a_budget_excuses_a_fee_only_up_to_the_ledgers_limit() {
    let wallet = Wallet::new();
    let stating = |fee: u64| {
        let redeemers = list![list![Purpose::Spend as u64, 0, 0, list![u64::MAX, u64::MAX]]];
        let draft = spending(&[&wallet.coin]).pay(&wallet.home, 100 * ADA - fee).with(field::FEE, fee);
        wallet.sealed(draft.witnessed(witness::REDEEMERS, redeemers), ScriptKind::PlutusV3)
    };
    wallet.is_quiet(&stating(3 * ADA));
    assert_eq!(codes(&wallet.review(&stating(4 * ADA))), [HighFee]);
}

#[test]
fn a_donation_at_our_expense() {
    let mut wallet = Wallet::new();
    let theirs = wallet.fund(&shop(), 100 * ADA);
    let ours = spending(&[&wallet.coin]).pay(&wallet.home, 80 * ADA - FEE).with(field::DONATION, 20 * ADA);
    let message = "20 ADA of yours goes to the Cardano treasury, and cannot be got back.";
    wallet.raises(&ours, TreasuryDonation, Caution, message);
    let paid_by_them = spending(&[&wallet.coin, &theirs]).pay(&wallet.home, 100 * ADA).pay(&shop(), 80 * ADA - FEE);
    wallet.is_quiet(&paid_by_them.with(field::DONATION, 20 * ADA));
}

#[test]
fn a_strangers_small_share_hides_neither_a_donation_nor_a_high_fee() {
    let mut wallet = Wallet::new();
    let theirs = wallet.fund(&shop(), 2 * ADA);
    let keeping = |lovelace| spending(&[&wallet.coin, &theirs]).pay(&wallet.home, lovelace);
    assert_eq!(codes(&wallet.review(&keeping(52 * ADA - FEE).with(field::DONATION, 50 * ADA))), [TreasuryDonation]);
    let review = wallet.review(&keeping(52 * ADA).with(field::FEE, 50 * ADA));
    assert_eq!(codes(&review), [HighFee]);
    assert!(review.warnings[0].message.starts_with("The fee is 50 ADA"));
}
