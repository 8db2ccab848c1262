use super::draft::*;
use super::orders::datums::{self, AsData};
use super::tokens::{registered, self_described};
use super::wallet::*;
use crate::chain::TokenInfo;
use crate::ledger::{AssetId, Tree};
use crate::review::Severity::Caution;
use crate::review::WarningCode::LookalikeToken;
use crate::review::{TokenStanding, Tokens};

/// The wallet holds HOSKY, and buys 500 of the token.
fn buying(asset: AssetId, infos: &[(AssetId, TokenInfo)]) -> (Wallet, Draft) {
    let mut wallet = Wallet::new();
    wallet.context.tokens = Tokens::new(infos.to_vec(), None);
    wallet.put_on_chain(output(&wallet.home.clone(), 2 * ADA, &[(held(), 1)]));
    let offer = wallet.put_on_chain(output(&shop(), 2 * ADA, &[(asset, 500)]));
    let bought = output(&wallet.home, 90 * ADA - FEE, &[(asset, 500)]);
    let draft = spending(&[&wallet.coin, &offer]).add(bought).pay(&shop(), 12 * ADA);
    (wallet, draft)
}

fn held() -> AssetId {
    token(hash(0xaa), "HOSKY")
}

fn other(name: &str) -> AssetId {
    token(hash(0xbb), name)
}

#[track_caller]
fn assert_named_like((wallet, draft): (Wallet, Draft), original: &str) {
    let review = wallet.review(&draft);
    let [warning] = review.warnings.as_slice() else { panic!("{:?}", review.warnings) };
    assert_eq!((warning.code, warning.severity), (LookalikeToken, Caution));
    assert!(warning.message.starts_with("You would get "), "{}", warning.message);
    assert!(warning.message.contains(&format!("named like {original}")), "{}", warning.message);
}

#[test]
fn a_token_named_like_ada() {
    for name in
        ["ADA", "\u{410}D\u{410}", "A\u{200b}DA", "₳", "t.ada", "ＡＤＡ", "𝐀𝐃𝐀", "A\u{301}DA", "L0velace", ",000 ADA"]
    {
        assert_named_like(buying(other(name), &[]), "ADA");
        assert_named_like(buying(other("x"), &[(other("x"), registered("Coin", name, 6))]), "ADA");
        assert_named_like(buying(other("x"), &[(other("x"), self_described(name, "X", 6))]), "ADA");
    }
    let labelled = [AssetId::label_prefix(333).as_slice(), b"ADA"].concat();
    assert_named_like(buying(AssetId::new(hash(0xbb), &labelled).unwrap(), &[]), "ADA");
}

#[test]
fn a_token_named_like_one_that_we_hold() {
    for name in ["HOSKY", "H0SKY "] {
        assert_named_like(buying(other(name), &[]), "your token “HOSKY”");
    }
    let infos =
        [(held(), registered("Hosky Token", "HOSKY", 0)), (other("x"), registered("Hosky T\u{43e}ken", "X", 0))];
    assert_named_like(buying(other("x"), &infos), "your token “HOSKY”");
}

#[test]
fn a_fake_that_was_sent_to_us_beforehand_is_still_caught() {
    let infos = [(other("min"), registered("Minswap", "MIN", 6)), (held(), self_described("Other", "M1N", 6))];
    assert_named_like(buying(held(), &infos), "the registered token “MIN”");
}

#[test]
fn a_token_that_an_order_asks_for_is_looked_up_and_judged() {
    let mut wallet = Wallet::new();
    let infos = [(held(), registered("Hosky Token", "HOSKY", 0)), (other("x"), registered("Other", "H0SKY", 0))];
    wallet.context.tokens = Tokens::new(infos, None);
    wallet.fund_home(1000 * ADA);
    let order = wallet.minswap_v1(Tree::Constructor(0, vec![other("x").data(), 500_u64.data()]));
    let draft = wallet.placing(datums::order(datums::MINSWAP_V1, datums::ada(50), &order));
    assert_eq!(wallet.evidence(&[&draft]).tokens(), [other("x")]);
    assert_named_like((wallet, draft), "the registered token “HOSKY”");
}

#[test]
fn a_copy_does_not_discredit_a_registered_token() {
    let (wallet, _) = buying(held(), &[(other("x"), registered("Hosky Token", "HOSKY", 0))]);
    let mut balance = wallet.context.balance;
    balance.add_asset(other("x"), 1);
    let tokens = wallet.context.tokens.holding(&balance);
    assert_eq!(tokens.standing(&other("x")), TokenStanding::Registered);
    assert_eq!(tokens.standing(&held()), TokenStanding::Lookalike);
}

#[test]
fn honest_tokens() {
    let others = ["HUSKY", "ADAM", "iADA", ""].map(other);
    for asset in [held(), token(hash(0xaa), "hosky")].into_iter().chain(others) {
        let (wallet, draft) = buying(asset, &[(held(), registered("Hosky Token", "HOSKY", 0))]);
        wallet.is_quiet(&draft);
    }
}
