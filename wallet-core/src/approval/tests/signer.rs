//! What an approval covers, and what is taken from a signer.

use std::rc::Rc;

use futures_executor::block_on;

use super::fixtures::{account_key, approve, from_wallet, key, signable, terms, transaction, witness, yes};
use crate::approval::{
    Answer, Asker, Contents, Effect, Event, Reason, Rejection, Request, SignError, Signable, Signer, Stage, Subject,
};
use crate::ledger::{Address, Credential, Hash, Output, OutputRef, Utxo, Value};
use crate::signing::MessageSigner;

fn reviewed(signable: &Signable) -> Request {
    let mut request = Request::new("id".into(), Asker::Program, Subject::of(signable), None);
    request.step(Event::Reviewed(terms(signable))).unwrap();
    request
}

fn message(payload: &[u8]) -> Signable {
    Signable::Message { signer: MessageSigner::DRep(Credential::Key(Hash::new([1; 28]))), payload: payload.into() }
}

#[test]
fn a_yes_needs_a_review_and_the_bytes_that_were_reviewed() {
    let (shown, other) = (signable(100), signable(101));
    let mut request = from_wallet("id", &shown);
    assert_eq!(request.step(yes(&shown)).unwrap_err(), Rejection::NotShown);
    assert_eq!(request.step(Event::Reviewed(terms(&other))).unwrap_err(), Rejection::OtherBytes);
    assert_eq!(request.step(Event::Offered(super::fixtures::target())).unwrap_err(), Rejection::OtherBytes);

    request.step(Event::Reviewed(terms(&shown))).unwrap();
    let with_other_flag = Rc::new(Signable::Transaction(transaction(100, true).into()));
    let output =
        Output::new(Address::new(0, Credential::Key(key(0).hash), None), Value::from_lovelace(1u64), None, None);
    let unseen = Utxo { reference: OutputRef { transaction: Hash::new([1; 32]), index: 0 }, output };
    let with_other_inputs = Event::Yes(Some(Contents { signable: shown.clone(), inputs: [unseen].into() }));
    for event in [Event::Yes(None), yes(&other), yes(&with_other_flag), with_other_inputs] {
        assert_eq!(request.step(event).unwrap_err(), Rejection::OtherBytes);
    }
    assert_eq!(approve(&mut request, &shown).keys(), [[key(0), key(1)]]);
    assert_eq!(request.step(yes(&shown)).unwrap_err(), Rejection::Busy);
}

#[test]
fn stored_bytes_come_back_as_they_were() {
    for signable in [message(b"hello"), Signable::Batch(vec![transaction(100, true), transaction(101, false)])] {
        let stored: Signable = serde_json::from_str(&serde_json::to_string(&signable).unwrap()).unwrap();
        assert_eq!((stored.digest(), stored.bytes_to_sign()), (signable.digest(), signable.bytes_to_sign()));
    }
    assert_ne!(message(b"hello").digest(), message(b"hellp").digest());
}

#[test]
fn an_account_key_signs_each_item_with_the_keys_that_were_shown() {
    for signable in [message(b"hello"), Signable::Batch(vec![transaction(100, false), transaction(101, false)])] {
        let signable = Rc::new(signable);
        let mut request = reviewed(&signable);
        let approval = approve(&mut request, &signable);
        let verified = approval.verify(block_on(account_key().sign(&approval)).unwrap(), false).unwrap();
        let effects = request.step(Event::Signed(verified)).unwrap();
        let Some(Effect::Answer(Answer::Signed(signatures))) = effects.first() else { unreachable!("{effects:?}") };
        for (index, bytes) in signable.bytes_to_sign().iter().enumerate() {
            assert_eq!(signatures.of_item(index), [witness(0, bytes), witness(1, bytes)]);
        }
    }
}

#[test]
fn a_wrong_extra_or_repeated_witness_spoils_them_all() {
    let signable = signable(100);
    let approval = approve(&mut reviewed(&signable), &signable);
    let id = &signable.bytes_to_sign()[0];
    for (witnesses, why) in [
        (vec![vec![witness(0, id), witness(1, b"other bytes")]], "does not fit"),
        (vec![vec![witness(0, id), witness(1, id), witness(2, id)]], "not asked for"),
        (vec![vec![witness(0, id), witness(0, id)]], "not asked for"),
        (vec![vec![witness(0, id)], vec![witness(1, id)]], "another request"),
        (vec![], "another request"),
    ] {
        let error = approval.verify(witnesses, false).unwrap_err();
        assert!(matches!(&error, SignError::NoProof(text) if text.contains(why)), "{error}");
    }
    assert!(approval.verify(vec![vec![witness(2, id)]], true).is_err(), "no signer can vouch for another key");
}

#[test]
fn signatures_in_part_are_kept_and_the_next_yes_asks_for_the_rest() {
    let signable = signable(100);
    let (mut request, id) = (reviewed(&signable), &signable.bytes_to_sign()[0]);
    let first = approve(&mut request, &signable).verify(vec![vec![witness(1, id)]], false).unwrap();
    assert!(request.step(Event::Signed(first)).unwrap().is_empty());

    let approval = approve(&mut request, &signable);
    assert_eq!(approval.keys(), [[key(0)]]);
    request.step(Event::Signed(approval.verify(vec![vec![witness(0, id)]], false).unwrap())).unwrap();
    assert!(matches!(request.stage(), Stage::Signed(all) if all.of_item(0) == [witness(1, id), witness(0, id)]));
}

#[test]
fn an_asker_that_takes_a_part_gets_it_but_not_nothing() {
    let signable = Rc::new(Signable::Transaction(transaction(100, true).into()));
    let mut request = reviewed(&signable);
    for (given, is_open) in [(vec![], true), (vec![witness(0, &signable.bytes_to_sign()[0])], false)] {
        let verified = approve(&mut request, &signable).verify(vec![given], false).unwrap();
        request.step(Event::Signed(verified)).unwrap();
        assert_eq!(request.is_open(), is_open);
    }
}

#[test]
fn signatures_that_come_after_a_no_or_for_other_bytes_are_thrown_away() {
    let (signable, other) = (signable(100), signable(101));
    let sign = |request: &mut Request, signable| {
        let approval = approve(request, signable);
        Event::Signed(approval.verify(block_on(account_key().sign(&approval)).unwrap(), false).unwrap())
    };
    let mut request = reviewed(&signable);
    let late = sign(&mut request, &signable);
    assert_eq!(request.step(sign(&mut reviewed(&other), &other)).unwrap_err(), Rejection::OtherBytes);
    request.step(Event::Declined(Reason::User)).unwrap();
    assert_eq!(request.step(late).unwrap_err(), Rejection::Ended);
    assert_eq!(request.stage(), &Stage::Declined(Reason::User));
}
