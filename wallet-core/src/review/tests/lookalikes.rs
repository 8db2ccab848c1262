use super::draft::*;
use super::people::{named, other_account};
use super::wallet::*;
use crate::ledger::{Address, Credential};
use crate::review::Severity::Danger;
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

#[track_caller]
fn assert_imitates(wallet: &Wallet, to: &Address, original: &Address, like: &str) {
    let message = format!("10 ADA goes to an address that begins and ends like {like}, but is someone else's.");
    let review = wallet.raises(&wallet.payment(to, 10 * ADA), LookalikeAddress, Danger, &message);
    let shown: Vec<_> = review.warnings[0].addresses.iter().map(|each| each.address.clone()).collect();
    assert_eq!(shown, [to.to_string(), original.to_string()]);
}

fn friend() -> Address {
    Address::new(0, stranger(), Some(Credential::Key(hash(2))))
}

#[test]
fn an_imitation_of_our_own_address() {
    let wallet = Wallet::new();
    assert_imitates(&wallet, &imitation(&wallet.home, &[30, 70]), &wallet.home, "one of your own");
    wallet.is_quiet(&wallet.payment(&imitation(&wallet.home, &[12, 70]), 10 * ADA));
}

#[test]
fn an_imitation_of_an_address_that_we_have_paid() {
    let (mut wallet, to) = (Wallet::new(), imitation(&friend(), &[30]));
    wallet.is_quiet(&wallet.payment(&to, 10 * ADA));

    wallet.context.payees.paid.insert(friend());
    assert_imitates(&wallet, &to, &friend(), "one that you have paid");
    wallet.is_quiet(&wallet.payment(&friend(), 10 * ADA));
    // Only the stake part differs, so the friend still gets it.
    wallet.is_quiet(&wallet.payment(&imitation(&friend(), &[70]), 10 * ADA));

    wallet.context.payees.paid.insert(to.clone());
    wallet.is_quiet(&wallet.payment(&to, 10 * ADA));
}

#[test]
fn a_signature_that_was_never_sent_earns_no_trust() {
    let (mut wallet, to) = (Wallet::new(), imitation(&friend(), &[30]));
    wallet.context.payees.signed_for = vec![to.clone(), friend()];
    assert_imitates(&wallet, &to, &friend(), "one that you have signed a payment to");

    wallet.context.payees.paid.insert(friend());
    assert_imitates(&wallet, &to, &friend(), "one that you have paid");
    wallet.is_quiet(&wallet.payment(&friend(), 10 * ADA));
}

#[test]
fn an_imitation_of_a_contact_or_of_another_account() {
    let (mut wallet, savings) = (Wallet::new(), other_account("Savings", false));
    let address = savings.keyring.main_address();
    wallet.context.people.accounts.push(savings);
    wallet.context.people.contacts.push(named("Corner café", &friend()));
    assert_imitates(&wallet, &imitation(&address, &[30]), &address, "one of your account Savings");
    assert_imitates(&wallet, &imitation(&friend(), &[30]), &friend(), "that of your contact Corner café");

    wallet.context.payees.signed_for = vec![imitation(&address, &[30]), imitation(&friend(), &[30])];
    wallet.is_quiet(&wallet.payment(&address, 10 * ADA));
    wallet.is_quiet(&wallet.payment(&friend(), 10 * ADA));
}

#[test]
fn an_imitation_is_caught_though_it_was_saved_as_a_contact() {
    let (mut wallet, to) = (Wallet::new(), imitation(&friend(), &[30]));
    wallet.context.payees.paid.insert(friend());
    wallet.context.people.contacts.push(named("Friend", &to));
    assert_imitates(&wallet, &to, &friend(), "one that you have paid");
}
