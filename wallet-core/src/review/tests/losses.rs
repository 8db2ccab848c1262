use super::draft::*;
use super::wallet::*;
use crate::keys::Role;
use crate::ledger::{Address, AssetId, Purpose, ScriptKind, Utxo};
use crate::review::Severity::{Caution, Danger};
use crate::review::WarningCode::*;

fn draining(coin: &Utxo) -> Draft {
    spending(&[coin]).pay(&shop(), coin.output.value().lovelace as u64 - FEE)
}

fn everything(gone: &str, held: &str) -> String {
    format!("everything leaves this account: {gone} of its {held} ADA, and 0 of its 0 kinds of token.")
}

#[test]
fn nearly_all_our_ada_leaves() {
    let mut wallet = Wallet::new();
    wallet.raises(&draining(&wallet.coin), SendsEverything, Danger, &format!("Nearly {}", everything("100", "100")));
    let at_the_limit = wallet.payment(&shop(), 95 * ADA - FEE);
    wallet.raises(&at_the_limit, SendsEverything, Danger, &format!("Nearly {}", everything("95", "100")));
    wallet.is_quiet(&wallet.payment(&shop(), 95 * ADA - FEE - 1));
    wallet.fund_home(100 * ADA);
    wallet.is_quiet(&draining(&wallet.coin));
}

#[test]
fn rewards_count_among_what_we_hold() {
    let mut wallet = Wallet::new();
    wallet.context.stakes[0].rewards = 30 * ADA;
    wallet.is_quiet(&draining(&wallet.coin));
    let with_rewards = draining(&wallet.coin)
        .pay(&shop(), 30 * ADA)
        .with(field::WITHDRAWALS, Cbor::map([(&wallet.reward_address(), 30 * ADA)]));
    wallet.raises(&with_rewards, SendsEverything, Danger, &format!("Nearly {}", everything("130", "130")));
}

#[test]
fn a_small_wallet_is_left_with_crumbs() {
    let mut wallet = Wallet::new();
    wallet.context.balance = value(0, &[]);
    let coin = wallet.fund_home(10 * ADA);
    let keeping = |kept: u64| spending(&[&coin]).pay(&shop(), 10 * ADA - kept - FEE).pay(&wallet.home, kept);
    assert_eq!(codes(&wallet.review(&keeping(2 * ADA - 1))), [SendsEverything]);
    wallet.is_quiet(&keeping(2 * ADA));
}

#[test]
fn a_balance_that_is_listed_too_low_raises_no_false_alarm() {
    let mut wallet = Wallet::new();
    wallet.context.balance = value(3 * ADA, &[]);
    wallet.is_quiet(&wallet.payment(&shop(), 10 * ADA));
}

#[test]
fn a_batch_that_drains_in_steps() {
    let wallet = Wallet::new();
    let first = wallet.payment(&shop(), 50 * ADA);
    let second = spending(&[&last_output(&first)]).pay(&shop(), 47 * ADA).pay(&wallet.home, 3 * ADA - 2 * FEE);
    let reviews = wallet.review_batch(&[&first, &second]);
    assert_eq!(reviews[0].warnings, []);
    let message = format!("With the transactions before it, nearly {}", everything("97.8", "100"));
    assert_only(&reviews[1], SendsEverything, Danger, &message);
}

#[test]
fn a_gift_earlier_in_the_batch_hides_nothing_since_it_need_never_be_submitted() {
    let mut wallet = Wallet::new();
    let gift = spending(&[&wallet.fund(&shop(), 100 * ADA)]).pay(&wallet.home, 100 * ADA - FEE);
    let reviews = wallet.review_batch(&[&gift, &draining(&wallet.coin)]);
    assert_only(&reviews[1], SendsEverything, Danger, &format!("Nearly {}", everything("100", "100")));
}

#[test]
fn a_deposit_is_a_loss_only_if_it_returns_to_a_stranger() {
    let mut wallet = Wallet::new();
    let coin = wallet.fund_home(100_010 * ADA);
    let proposing = |account: &Address| {
        let proposals = list![proposal(100_000 * ADA, account, information())];
        spending(&[&coin]).pay(&wallet.home, 10 * ADA - FEE).with(field::PROPOSALS, proposals)
    };
    wallet.is_quiet(&proposing(&wallet.reward_address()));
    let message = format!("Nearly {}", everything("100,000.4", "100,110"));
    wallet.raises(&proposing(&Address::reward(0, stranger())), SendsEverything, Danger, &message);
}

#[test]
fn a_deposit_of_ours_earlier_in_the_batch_is_no_loss() {
    let mut wallet = Wallet::new();
    let more = wallet.fund_home(410 * ADA);
    let registration = list![16, wallet.key(Role::DRep, 0), 500 * ADA, Cbor::null()];
    let first = spending(&[&wallet.coin, &more])
        .pay(&wallet.home, 10 * ADA - FEE)
        .with(field::CERTIFICATES, list![registration]);
    let second = spending(&[&last_output(&first)]).pay(&wallet.home, 10 * ADA - 2 * FEE);
    for review in wallet.review_batch(&[&first, &second]) {
        assert_eq!(review.warnings, []);
    }
}

#[test]
fn every_token_leaves_though_the_ada_stays() {
    let tokens = |names: &str| -> Vec<(AssetId, i128)> {
        names.chars().map(|name| (token(hash(0xaa), &name.to_string()), 1)).collect()
    };
    let giving = |given: &str, kept: &str| {
        let mut wallet = Wallet::new();
        let coin = wallet.put_on_chain(output(&wallet.home.clone(), 10 * ADA, &[tokens(given), tokens(kept)].concat()));
        let change = output(&wallet.home, 7 * ADA - FEE, &tokens(kept));
        wallet.review(&spending(&[&coin]).add(output(&shop(), 3 * ADA, &tokens(given))).add(change))
    };
    let message = "Nearly every token leaves this account: 3.4 of its 110 ADA, and 5 of its 5 kinds of token.";
    assert_only(&giving("vwxyz", ""), SendsEverything, Danger, message);
    assert_eq!(giving("vwxy", "z").warnings, []);
    assert_eq!(giving("vwxy", "").warnings, [], "too few kinds to tell");
}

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
        let (message, start) =
            (&review.warnings[0].message, format!("If a script fails, you lose {lost} of collateral. "));
        assert!(message.starts_with(&start), "{message}");
    };

    let message = "If a script fails, you lose 100 ADA of collateral. About 0.249902 ADA would be enough.";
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
    let message = "The fee is 2 ADA, where about 0.164929 ADA would do. You would pay the difference for nothing.";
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
    let message = "20 ADA goes to the Cardano treasury at your expense, and cannot be got back.";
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
