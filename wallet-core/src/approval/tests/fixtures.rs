//! Requests, keys and profiles to test with.

use std::rc::Rc;

use serde_json::json;

use crate::approval::{
    Action, Approval, Asker, Caller, Contents, Effect, Event, Page, Request, Signable, SigningKey, Site, Subject,
    Terms, TxToSign,
};
use crate::keys::{Bip32Key, KeyId, Role};
use crate::ledger::{KeyWitness, Transaction, encode_hex};
use crate::profile::{Grant, Profile, Target};

pub const ORIGIN: &str = "https://dapp.example";
pub const SESSION: &str = "grant.0";

pub fn account_key() -> Bip32Key {
    Bip32Key::from_stretched(&[7; 96])
}

pub fn key(index: u32) -> SigningKey {
    let id = KeyId { role: Role::External, index };
    SigningKey { id, hash: account_key().account_signer(id).sign(&[]).key_hash() }
}

pub fn witness(index: u32, bytes: &[u8]) -> KeyWitness {
    account_key().account_signer(key(index).id).sign(bytes)
}

/// It has no inputs and no outputs, and differs from the others by its fee.
pub fn transaction(fee: u8, partial_sign: bool) -> TxToSign {
    let bytes = vec![0x84, 0xa3, 0, 0x80, 1, 0x80, 2, 0x18, fee, 0xa0, 0xf5, 0xf6];
    TxToSign { tx: Transaction::from_bytes(bytes).unwrap(), partial_sign }
}

pub fn signable(fee: u8) -> Rc<Signable> {
    Rc::new(Signable::Transaction(transaction(fee, false).into()))
}

/// The first two keys sign each item.
pub fn terms(signable: &Signable) -> Terms {
    let keys = vec![vec![key(0), key(1)]; signable.bytes_to_sign().len()];
    Terms::new(signable.digest(), keys, &[])
}

pub fn target() -> Target {
    Target { account: "account".into(), network: "preview".into() }
}

pub fn site(origin: &str) -> Site {
    Site { origin: origin.into(), is_frame: false, top_origin: None, tab: 1 }
}

pub fn caller(call: &str, visit: &str) -> Caller {
    Caller { call: call.into(), page: Page { tab: 1, frame: 0, visit: visit.into() }, is_waiting: true }
}

pub fn from_site(id: &str, site: Site, subject: Subject) -> Request {
    let has_grant = subject != Subject::Connect;
    let asker = Asker::Page { site, session: has_grant.then(|| SESSION.into()), callers: Vec::new() };
    Request::new(id.into(), asker, subject, has_grant.then(target))
}

pub fn from_wallet(id: &str, signable: &Signable) -> Request {
    Request::new(id.into(), Asker::Wallet(Action::default()), Subject::of(signable), Some(target()))
}

pub fn yes(signable: &Rc<Signable>) -> Event {
    Event::Yes(Some(Contents { signable: signable.clone(), inputs: Rc::default() }))
}

/// Says yes to a request that has been reviewed.
pub fn approve(request: &mut Request, signable: &Rc<Signable>) -> Approval {
    match request.step(yes(signable)).unwrap().pop() {
        Some(Effect::Sign(approval)) => approval,
        other => unreachable!("a yes gave {other:?}"),
    }
}

pub fn grant(origin: &str) -> Grant {
    Grant { id: "grant".into(), origin: origin.into(), target: target(), moves: 0, shares_account_key: false }
}

/// One account on one network, with no site connected. Its vault is a header, and opens with no password.
pub fn profile() -> Profile {
    let header =
        [b"LOUPE\x01".as_slice(), &65_536u32.to_be_bytes(), &3u32.to_be_bytes(), &1u32.to_be_bytes(), &[0; 60]];
    let account = json!({ "id": "account", "name": "A", "index": 0, "publicKey": account_key().public() });
    let backend = json!({ "service": "koios", "url": "http://127.0.0.1" });
    let stored = json!({
        "format": 1,
        "vault": encode_hex(header.concat()),
        "wallets": [{ "id": "wallet", "name": "W", "accounts": [account] }],
        "networks": [{ "id": "preview", "chain": crate::ledger::Network::PREVIEW, "backend": backend }],
        "view": target(),
        "grants": [],
        "lockMinutes": 15,
    });
    let profile = Profile::read(&stored.to_string()).unwrap();
    profile.check(&target()).unwrap();
    profile
}
