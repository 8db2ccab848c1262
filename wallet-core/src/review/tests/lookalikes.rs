use super::draft::*;
use super::wallet::*;
use crate::ledger::{Address, AssetId, Credential};
use crate::review::Severity::{Caution, Danger};
use crate::review::WarningCode::*;

const BECH32: &[u8] = b"qpzry9x8gf2tvdw0s3jn54khce6mua7l";
/// BIP-173's generator. Adding it anywhere in an address leaves the checksum as it was.
const GENERATOR: [usize; 7] = [1, 29, 22, 20, 21, 29, 18];

/// Another valid address, whose text differs only at these places.
fn imitation(address: &Address, places: &[usize]) -> Address {
    let mut letters = address.to_string().into_bytes();
    for place in places {
        for (letter, term) in letters[*place..].iter_mut().zip(GENERATOR) {
            *letter = BECH32[BECH32.iter().position(|each| each == letter).unwrap() ^ term];
        }
    }
    Address::parse(str::from_utf8(&letters).unwrap()).unwrap()
}

#[test]
fn an_imitation_of_our_own_address() {
    let wallet = Wallet::new();
    let (home, to) = (&wallet.home, imitation(&wallet.home, &[30, 70]));
    let message = format!(
        "10 ADA goes to {to}, which begins and ends like your own address {home}, but belongs to someone else."
    );
    wallet.raises(&wallet.payment(&to, 10 * ADA), LookalikeAddress, Danger, &message);
    wallet.is_quiet(&wallet.payment(&imitation(home, &[12, 70]), 10 * ADA));
}

#[test]
fn an_imitation_of_an_address_that_we_have_paid() {
    let mut wallet = Wallet::new();
    let friend = Address::new(0, stranger(), Some(Credential::Key(hash(2))));
    let to = imitation(&friend, &[30]);
    wallet.is_quiet(&wallet.payment(&to, 10 * ADA));

    wallet.context.payees.paid.push(friend.clone());
    let message = format!(
        "10 ADA goes to {to}, which begins and ends like an address that you have paid, {friend}, but belongs to someone else."
    );
    wallet.raises(&wallet.payment(&to, 10 * ADA), LookalikeAddress, Danger, &message);
    wallet.is_quiet(&wallet.payment(&friend, 10 * ADA));
    // Only the stake part differs, so the friend still gets it.
    wallet.is_quiet(&wallet.payment(&imitation(&friend, &[70]), 10 * ADA));

    wallet.context.payees.paid.push(to.clone());
    wallet.is_quiet(&wallet.payment(&to, 10 * ADA));
}

/// The wallet holds HOSKY, and buys 500 of the token.
fn buying(asset: AssetId) -> (Wallet, Draft) {
    let mut wallet = Wallet::new();
    wallet.put_on_chain(output(&wallet.home.clone(), 2 * ADA, &[(held(), 1)]));
    let offer = wallet.put_on_chain(output(&shop(), 2 * ADA, &[(asset, 500)]));
    let bought = output(&wallet.home, 90 * ADA - FEE, &[(asset, 500)]);
    let draft = spending(&[&wallet.coin, &offer]).add(bought).pay(&shop(), 12 * ADA);
    (wallet, draft)
}

fn held() -> AssetId {
    token(hash(0xaa), "HOSKY")
}

fn assert_named_like(asset: AssetId, original: &str) {
    let (wallet, draft) = buying(asset);
    let message = format!(
        "You would get 500 of the token {}. It is named like {original}. It may be worthless.",
        asset.fingerprint()
    );
    wallet.raises(&draft, LookalikeToken, Caution, &message);
}

#[test]
fn a_token_named_like_ada() {
    for name in ["ADA", "\u{410}D\u{410}", "A\u{200b}DA", "₳", "t.ada", "ＡＤＡ", "𝐀𝐃𝐀", "A\u{301}DA", "L0velace"]
    {
        assert_named_like(token(hash(0xbb), name), "ADA, and is not");
    }
    let labelled = [AssetId::label_prefix(333).as_slice(), b"ADA"].concat();
    assert_named_like(AssetId::new(hash(0xbb), &labelled).unwrap(), "ADA, and is not");
}

#[test]
fn a_token_named_like_one_that_we_hold() {
    let original = format!("your token {}, but has another policy", held().fingerprint());
    for name in ["HOSKY", "H0SKY "] {
        assert_named_like(token(hash(0xbb), name), &original);
    }
}

#[test]
fn honest_tokens() {
    let others = ["HUSKY", "ADAM", ""].map(|name| token(hash(0xbb), name));
    for asset in [held(), token(hash(0xaa), "hosky")].into_iter().chain(others) {
        let (wallet, draft) = buying(asset);
        wallet.is_quiet(&draft);
    }
}
