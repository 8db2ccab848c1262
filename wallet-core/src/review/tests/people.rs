use std::rc::Rc;

use super::draft::*;
use super::wallet::*;
use crate::account::Keyring;
use crate::chain::{ListedDRep, Pool};
use crate::keys::Bip32Key;
use crate::ledger::{Address, Credential, DRep, pool_id};
use crate::review::PartyKind::{self, *};
use crate::review::{ListedNames, NamedAddress, Names};

pub fn other_account(name: &str, is_watch_only: bool) -> crate::review::OtherAccount {
    let keyring = Keyring::derived(0, Bip32Key::from_stretched(&[8; 96]).public()).unwrap();
    crate::review::OtherAccount { name: name.into(), is_watch_only, addresses: vec![keyring.main_address()], keyring }
}

pub fn named(name: &str, address: &Address) -> NamedAddress {
    NamedAddress { name: name.into(), address: address.clone() }
}

#[track_caller]
fn assert_called(wallet: &Wallet, address: &Address, kind: PartyKind, words: &str) -> String {
    let party = Names::of(&wallet.context).party(address);
    assert_eq!((party.kind, party.in_words().as_str(), party.address), (kind, words, address.to_string()));
    party.note
}

#[test]
fn never_is_said_only_of_a_whole_history() {
    let mut wallet = Wallet::new();
    wallet.context.payees.signed_for.push(shop());
    let note = assert_called(&wallet, &shop(), NotPaidLately, "an unfamiliar address");
    assert_eq!(note, "No payment to this address in your recent history");
    wallet.context.payees.is_whole = true;
    assert_called(&wallet, &shop(), NeverPaid, "an address that you have never paid");
    wallet.context.payees.paid.insert(shop());
    assert_called(&wallet, &shop(), PaidBefore, "an address that you have paid before");
}

#[test]
fn a_handle_and_a_contact_name_only_their_own_address() {
    let mut wallet = Wallet::new();
    wallet.context.payees.is_whole = true;
    wallet.context.people.handles.push(named("cafe", &shop()));
    let note = assert_called(&wallet, &shop(), Handle, "$cafe");
    assert_eq!(note, "The handle that you typed. You have never paid this address");
    wallet.context.people.contacts.push(named("Corner café", &shop()));
    assert_eq!(assert_called(&wallet, &shop(), Contact, "Corner café"), "Your contact, who holds $cafe");

    let restaked = Address::new(0, stranger(), Some(Credential::Key(hash(2))));
    assert_called(&wallet, &restaked, NeverPaid, "an address that you have never paid");
}

#[test]
fn another_account_is_known_by_its_payment_key() {
    let (mut wallet, savings) = (Wallet::new(), other_account("Savings", false));
    let main = savings.keyring.main_address();
    let (payment, stake) = (main.payment().unwrap(), main.stake());
    wallet.context.people.accounts.push(savings);
    for address in [main, Address::new(0, payment, None)] {
        assert_eq!(assert_called(&wallet, &address, OtherAccount, "your account Savings"), "Another of your accounts");
        assert!(wallet.context.is_other_signing_account(&address));
    }
    assert_called(&wallet, &Address::reward(0, stake.unwrap()), OtherAccount, "your account Savings");

    let restaked = Address::new(0, payment, Some(stranger()));
    let note = assert_called(&wallet, &restaked, OtherAccount, "your account Savings");
    assert_eq!(note, "Your account, but someone else gets its staking rewards");
    assert!(!wallet.context.is_other_signing_account(&restaked));

    for address in [Address::new(0, stranger(), stake), Address::new(1, payment, stake)] {
        assert_called(&wallet, &address, NotPaidLately, "an unfamiliar address");
        assert!(!wallet.context.is_other_signing_account(&address));
    }
}

#[test]
fn a_watched_account_cannot_be_spent_from_unless_its_phrase_is_here_too() {
    let (mut wallet, watched) = (Wallet::new(), other_account("Cold", true));
    let main = watched.keyring.main_address();
    wallet.context.people.accounts.push(watched);
    assert_called(&wallet, &main, WatchedAccount, "your watch-only account Cold");
    assert!(!wallet.context.is_other_signing_account(&main));

    wallet.context.people.accounts.push(other_account("Savings", false));
    assert_called(&wallet, &main, OtherAccount, "your account Savings");
}

#[test]
fn a_script_is_a_contract_unless_it_is_known_to_be_native() {
    let mut wallet = Wallet::new();
    let script = Address::new(0, Credential::Script(hash(3)), Some(wallet.stake()));
    assert_called(&wallet, &script, Contract, "a contract");
    wallet.context.native_scripts.insert(hash(3));
    assert_called(&wallet, &script, SharedWallet, "a shared wallet");
}

#[test]
fn a_listed_name_is_used_only_if_it_is_short_and_unshared() {
    let tickers = ["PLUM", "FIG", "fig ", "A\u{202e}\nB", &"x".repeat(41)];
    let pool =
        |(byte, ticker): (u8, &str)| Pool { id: pool_id(&hash(byte)), ticker: Some(ticker.into()), ..Pool::default() };
    let mut listed = ListedNames::default();
    listed.learn_pools(&Vec::from_iter((0..).zip(tickers).map(pool)));
    listed.learn_dreps(&[ListedDRep {
        id: Credential::Key(hash(1)).drep_id(),
        name: Some("Ada".into()),
        ..ListedDRep::default()
    }]);
    let mut wallet = Wallet::new();
    wallet.context.people.listed = Rc::new(listed);

    let names = Names::of(&wallet.context);
    let found = [0, 1, 2, 3, 4].map(|byte| names.pool_name(&hash(byte)));
    assert_eq!(found.each_ref().map(Option::as_deref), [Some("PLUM"), None, None, Some("A⟨U+202E⟩ B"), None]);
    assert_eq!(names.drep_name(&DRep::Key(hash(1))).as_deref(), Some("Ada"));
    assert_eq!(names.drep_name(&DRep::Script(hash(1))), None);
}
