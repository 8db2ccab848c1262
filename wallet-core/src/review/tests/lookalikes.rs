use super::draft::*;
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
