use super::draft::*;
use super::wallet::*;
use crate::keys::Role;
use crate::ledger::{Address, AssetId, Output, Utxo};
use crate::review::Review;
use crate::review::Severity::Danger;
use crate::review::WarningCode::*;

fn draining(coin: &Utxo) -> Draft {
    spending(&[coin]).pay(&shop(), coin.output.value().lovelace as u64 - FEE)
}

fn everything(gone: &str, held: &str) -> String {
    format!("account gives up {gone} of its {held} ADA.")
}

#[test]
fn nearly_all_our_ada_leaves() {
    let mut wallet = Wallet::new();
    wallet.raises(&draining(&wallet.coin), SendsEverything, Danger, &format!("This {}", everything("100", "100")));
    let at_the_limit = wallet.payment(&shop(), 95 * ADA - FEE);
    wallet.raises(&at_the_limit, SendsEverything, Danger, &format!("This {}", everything("95", "100")));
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
    wallet.raises(&with_rewards, SendsEverything, Danger, &format!("This {}", everything("130", "130")));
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
    let message = format!("With the transactions before it, this {}", everything("97.8", "100"));
    assert_only(&reviews[1], SendsEverything, Danger, &message);
}

#[test]
fn a_gift_earlier_in_the_batch_hides_nothing_since_it_need_never_be_submitted() {
    let mut wallet = Wallet::new();
    let gift = spending(&[&wallet.fund(&shop(), 100 * ADA)]).pay(&wallet.home, 100 * ADA - FEE);
    let reviews = wallet.review_batch(&[&gift, &draining(&wallet.coin)]);
    assert_only(&reviews[1], SendsEverything, Danger, &format!("This {}", everything("100", "100")));
}

#[test]
fn nor_does_a_refund_earlier_in_the_batch_which_may_be_made_up() {
    let mut wallet = Wallet::new();
    let retirement = list![list![17, wallet.key(Role::DRep, 0), 9000 * ADA]];
    let bait = spending(&[&wallet.fund(&shop(), FEE)]).pay(&wallet.home, 9000 * ADA);
    let reviews = wallet.review_batch(&[&bait.with(field::CERTIFICATES, retirement), &draining(&wallet.coin)]);
    assert_only(&reviews[1], SendsEverything, Danger, &format!("This {}", everything("100", "100")));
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
    let review = wallet.review(&proposing(&Address::reward(0, stranger())));
    assert_eq!(codes(&review), [SendsEverything, ForeignDeposit]);
    assert_eq!(review.warnings[0].message, format!("This {}", everything("100,000.4", "100,110")));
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
fn a_transaction_that_is_given_twice_counts_once() {
    let wallet = Wallet::new();
    let half = wallet.payment(&shop(), 50 * ADA);
    assert!(wallet.review_batch(&[&half, &half, &half]).iter().all(|review| review.warnings.is_empty()));
    let all = draining(&wallet.coin);
    for review in wallet.review_batch(&[&all, &all]) {
        assert_only(&review, SendsEverything, Danger, &format!("This {}", everything("100", "100")));
    }
}

/// One kind for each letter.
fn tokens(names: &str, quantity: i128) -> Vec<(AssetId, i128)> {
    names.chars().map(|name| (token(hash(0xaa), &name.to_string()), quantity)).collect()
}

/// Of 100 of each kind `held`, the shop gets `given`. It pays the fee, and what is `got`.
fn trading(held: &str, given: &[(AssetId, i128)], lovelace_got: u64, got: &[(AssetId, i128)]) -> Review {
    let mut wallet = Wallet::new();
    let ours = wallet.put_on_chain(output(&wallet.home.clone(), 10 * ADA, &tokens(held, 100)));
    let theirs = wallet.put_on_chain(output(&shop(), 1000 * ADA, got));
    let taken = given.iter().map(|(asset, quantity)| (*asset, -quantity));
    let kept: Vec<_> = tokens(held, 100).into_iter().chain(taken).chain(got.iter().copied()).collect();
    let draft = spending(&[&ours, &theirs]).add(output(&shop(), 1000 * ADA - lovelace_got - FEE, given)).add(output(
        &wallet.home,
        10 * ADA + lovelace_got,
        &kept,
    ));
    wallet.review(&draft)
}

#[test]
fn every_token_leaves_whatever_crumbs_or_junk_arrive() {
    let message = "This account gives up 5 of its 5 kinds of token, and gets little or no ADA for them.";
    let junk = [(token(hash(0xbb), "Prize"), 1_000_000)];
    for (lovelace, got) in [(0, &[][..]), (1, &[]), (2 * ADA, &[]), (0, &junk), (25 * ADA - 1, &junk)] {
        let unpriced = if got.is_empty() { "" } else { " Loupe cannot tell what the tokens that it gets are worth." };
        let review = trading("vwxyz", &tokens("vwxyz", 100), lovelace, got);
        assert_only(&review, SendsEverything, Danger, &format!("{message}{unpriced}"));
    }
    assert_eq!(trading("vwxyz", &tokens("vwxyz", 100), 25 * ADA, &[]).warnings, [], "a sale");
}

#[test]
fn a_kind_or_a_little_of_each_that_stays_behind_hides_nothing() {
    for (held, given, quantity) in
        [("xyz", "xyz", 100), ("wxyz", "wxy", 100), ("vwxyz", "vwxy", 100), ("xyz", "xyz", 90)]
    {
        assert_eq!(codes(&trading(held, &tokens(given, quantity), 1, &[])), [SendsEverything], "{given} of {held}");
    }
}

#[test]
fn sending_or_swapping_a_token_or_two_is_no_drain() {
    let other = [(token(hash(0xbb), "Other"), 7)];
    for (held, given, quantity) in
        [("z", "z", 100), ("yz", "yz", 100), ("vwxyz", "z", 100), ("vwxyz", "xyz", 100), ("xyz", "xyz", 89)]
    {
        for got in [&[][..], &other] {
            assert_eq!(trading(held, &tokens(given, quantity), 0, got).warnings, [], "{given} of {held}");
        }
    }
}

#[test]
fn tokens_that_leave_one_by_one_are_not_paid_for_by_a_sale_beside_them() {
    let mut wallet = Wallet::new();
    let (home, theirs) = (wallet.home.clone(), wallet.fund(&shop(), 500 * ADA));
    let [sold, given @ ..] =
        ["w", "x", "y", "z"].map(|name| wallet.put_on_chain(output(&home, 2 * ADA, &tokens(name, 1))));
    let sale = spending(&[&sold, &theirs]).add(handed_to_shop(&sold)).pay(&home, 500 * ADA);
    let [first, second, third] = given.map(|coin| spending(&[&coin]).add(handed_to_shop(&coin)));
    let reviews = wallet.review_batch(&[&sale, &first, &second, &third]);
    assert_eq!(reviews.iter().map(codes).collect::<Vec<_>>(), [vec![], vec![], vec![], vec![SendsEverything]]);
}

fn handed_to_shop(coin: &Utxo) -> Output {
    let tokens: Vec<_> = coin.output.value().assets().map(|(asset, quantity)| (*asset, quantity)).collect();
    output(&shop(), 2 * ADA - FEE, &tokens)
}
