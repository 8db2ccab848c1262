use super::draft::*;
use super::people::{named, other_account};
use super::wallet::*;
use crate::account::fixtures::coin;
use crate::keys::{KeyId, Role};
use crate::ledger::{Address, Credential, hash_256};
use crate::review::{ActivityKind, PastEffect, PastEvidence, past_effects};

fn effect_of(wallet: &Wallet, draft: &Draft) -> PastEffect {
    let evidence = wallet.evidence(&[draft]);
    let transactions = evidence.transactions.into_iter().map(|each| (each.tx, each.inputs)).collect();
    past_effects(&PastEvidence { context: evidence.context, transactions }).remove(0)
}

#[test]
fn the_fee_and_the_recipients_are_ours_only_if_we_put_funds_in() {
    let mut wallet = Wallet::new();
    let sent = effect_of(&wallet, &wallet.payment(&shop(), 7 * ADA).with(field::DONATION, ADA));
    assert_eq!((sent.net, sent.fee, sent.recipients.len()), (loss(7 * ADA + FEE), Some(FEE), 1));
    assert_eq!(sent.actions, ["Donates 1 ADA to the treasury"]);
    assert!(!sent.has_failed && !sent.is_doubtful);

    let gift = spending(&[&wallet.fund(&shop(), 9 * ADA)]).pay(&wallet.home, 3 * ADA).pay(&shop(), 6 * ADA - FEE);
    let received = effect_of(&wallet, &gift);
    assert_eq!((received.net, received.fee, received.recipients.len()), (value(3 * ADA, &[]), None, 0));
}

#[test]
fn a_failed_one_took_only_the_collateral() {
    let wallet = Wallet::new();
    let draft = (wallet.payment(&shop(), 7 * ADA).with(field::DONATION, ADA).marked_invalid())
        .with(field::COLLATERAL, list![&wallet.coin])
        .with(field::COLLATERAL_RETURN, output(&wallet.home, 98 * ADA, &[]));
    let effect = effect_of(&wallet, &draft);
    assert_eq!((effect.net, effect.fee, effect.has_failed), (loss(2 * ADA), None, true));
    assert!(effect.recipients.is_empty() && effect.actions.is_empty());
}

#[test]
fn an_unknown_input_is_a_doubt_only_if_it_may_be_ours() {
    let wallet = Wallet::new();
    let gift = spending(&[&coin(0xe0, &shop(), 9 * ADA)]).pay(&wallet.home, 3 * ADA);
    assert!(!effect_of(&wallet, &gift).is_doubtful);
    let key = wallet.context.keyring.public_key(KeyId { role: Role::External, index: 0 }).unwrap();
    let signed = gift.witnessed(witness::KEYS, list![list![Cbor::bytes(&key.0), Cbor::bytes(&[0; 64])]]);
    assert!(effect_of(&wallet, &signed).is_doubtful);
}

#[test]
fn an_unverified_input_is_a_doubt_only_if_the_backend_could_have_done_better() {
    let mut wallet = Wallet::new();
    wallet.known.unverified.insert(wallet.coin.reference);
    assert!(effect_of(&wallet, &wallet.to_self()).is_doubtful);
    wallet.context.can_verify = false;
    assert!(!effect_of(&wallet, &wallet.to_self()).is_doubtful);
}

#[test]
fn a_note_is_read_from_any_form_of_metadata_that_has_the_bodys_hash() {
    let wallet = Wallet::new();
    let note_in = |auxiliary: Cbor| {
        let draft = wallet.to_self().with(field::METADATA_HASH, hash_256(&auxiliary.0)).with_metadata(auxiliary);
        effect_of(&wallet, &draft).note
    };
    let saying = |lines: Cbor| Cbor::map([(674, Cbor::map([("msg", lines)]))]);
    let thanks = saying(list!["Thanks", "a\u{200b}lot"]);
    let tagged = Cbor::written(|writer| _ = writer.tag(259).raw(&Cbor::map([(0, thanks.clone())]).0));
    for auxiliary in [thanks.clone(), list![thanks.clone(), list![]], tagged] {
        assert_eq!(note_in(auxiliary).as_deref(), Some("Thanks\na⟨U+200B⟩lot"));
    }
    let full_line = "x".repeat(64);
    assert_eq!(note_in(saying(list![full_line.as_str(), "y"])), Some(format!("{full_line}y")));
    assert_eq!(note_in(saying("One line".into())).as_deref(), Some("One line"));
    assert_eq!([note_in(saying(list![" "])), note_in(Cbor::map([(1, 2)]))], [None, None]);
    assert_eq!(effect_of(&wallet, &wallet.to_self().with_metadata(thanks)).note, None);
}

#[test]
fn a_title_says_what_was_done_and_to_whom() {
    use ActivityKind::*;
    let mut wallet = Wallet::new();
    let savings = other_account("Savings", false);
    let (saved, contract) = (savings.keyring.main_address(), Address::new(0, Credential::Script(hash(0xc0)), None));
    let is_titled = |wallet: &Wallet, draft: &Draft, kind, text: &str| {
        let title = effect_of(wallet, draft).title;
        assert_eq!((title.kind, title.text.as_str()), (kind, text));
    };
    is_titled(&wallet, &wallet.payment(&shop(), ADA), Sent, "Sent");
    wallet.context.people.contacts.push(named("Corner café", &shop()));
    wallet.context.people.accounts.push(savings);
    is_titled(&wallet, &wallet.payment(&shop(), ADA), Sent, "Sent to Corner café");
    is_titled(&wallet, &wallet.payment(&saved, ADA), Moved, "Moved to Savings");
    is_titled(&wallet, &wallet.payment(&contract, ADA), Contract, "Sent to a contract");
    is_titled(&wallet, &wallet.to_self(), Tidied, "Moved within this account");
    is_titled(&wallet, &wallet.to_self().marked_invalid(), ScriptFailed, "Collateral taken: a script failed");

    let small = wallet.fund_home(ADA);
    is_titled(&wallet, &spending(&[&wallet.coin, &small]).pay(&wallet.home, 101 * ADA - FEE), Tidied, "Tidied up");
    let badge = [(token(hash(7), "badge"), 1)];
    let minting = spending(&[&wallet.coin]).add(output(&wallet.home, 100 * ADA - FEE, &badge)).minting(&badge);
    is_titled(&wallet, &minting, Minted, "Minted a token");
    let donating = spending(&[&wallet.coin]).pay(&shop(), 99 * ADA - FEE).with(field::DONATION, ADA);
    is_titled(&wallet, &donating, Sent, "Sent to Corner café, and donated to the treasury");
}

#[test]
fn a_sender_is_named_only_by_a_signature() {
    let mut wallet = Wallet::new();
    let savings = other_account("Savings", false);
    let key = savings.keyring.public_key(KeyId { role: Role::External, index: 0 }).unwrap();
    let address = savings.keyring.main_address();
    wallet.context.people.contacts.push(named("Ann", &address));
    // Anyone can pay change to a contact's address.
    let gift = || spending(&[&coin(0xe0, &shop(), 9 * ADA)]).pay(&wallet.home, 3 * ADA).pay(&address, 6 * ADA - FEE);
    let signed = gift().witnessed(witness::KEYS, list![list![Cbor::bytes(&key.0), Cbor::bytes(&[0; 64])]]);
    assert_eq!(effect_of(&wallet, &gift()).title.text, "Received");
    assert_eq!(effect_of(&wallet, &signed).title.text, "Received from Ann");
    wallet.context.people.accounts.push(savings);
    assert_eq!(effect_of(&wallet, &signed).title.text, "Moved from Savings");
}
