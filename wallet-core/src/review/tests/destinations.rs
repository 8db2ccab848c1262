use super::draft::*;
use super::wallet::*;
use crate::keys::Role;
use crate::ledger::{Address, Credential, Datum, Hash, Output, ScriptKind};
use crate::review::Severity::Danger;
use crate::review::WarningCode::*;

#[test]
fn change_under_another_stake_key() {
    let wallet = Wallet::new();
    let (payment, change) = (wallet.key(Role::External, 0), wallet.key(Role::Change, 3));
    let all_to = |to: &Address| spending(&[&wallet.coin]).pay(to, 100 * ADA - FEE);
    for to in [
        Address::new(0, payment, Some(stranger())),
        Address::new(0, change, Some(Credential::Script(hash(2)))),
        Address::from_bytes(&[&[0x40], payment.hash().as_ref(), &[1, 2, 3]].concat()),
    ] {
        let message =
            "99.6 ADA stays yours, but someone else gets its staking rewards and votes. Other wallets may not show it.";
        let review = wallet.raises(&all_to(&to), ForeignStakeKey, Danger, message);
        assert_eq!((addresses_in(&review), review.effect.net), (vec![format!("Goes to: {to}")], loss(FEE)));
        let as_collateral_return = wallet.to_self().with(field::COLLATERAL_RETURN, output(&to, ADA, &[]));
        assert_eq!(codes(&wallet.review(&as_collateral_return)), [ForeignStakeKey]);
    }
    wallet.is_quiet(&all_to(&Address::new(0, payment, None)));
    wallet.is_quiet(&all_to(&Address::new(0, change, Some(wallet.stake()))));
}

#[test]
fn a_strangers_address_with_our_stake_key() {
    let wallet = Wallet::new();
    let to = Address::new(0, stranger(), Some(wallet.stake()));
    let message = "10 ADA goes to an address that some apps show as yours. Only someone else can spend from it.";
    let review = wallet.raises(&wallet.payment(&to, 10 * ADA), ForeignPaymentKey, Danger, message);
    assert_eq!(addresses_in(&review), [format!("Goes to: {to}")]);
    assert_eq!(review.effect.net, loss(10 * ADA + FEE));
    wallet.is_quiet(&wallet.payment(&Address::new(0, stranger(), Some(Credential::Key(hash(2)))), 10 * ADA));
    wallet.is_quiet(&wallet.payment(&Address::new(0, Credential::Script(hash(2)), Some(wallet.stake())), 10 * ADA));
}

#[test]
fn many_suspect_outputs_raise_one_warning_with_their_sum() {
    let wallet = Wallet::new();
    let [first, second] = [2, 3].map(|seed| Address::new(0, Credential::Key(hash(seed)), Some(wallet.stake())));
    let draft = spending(&[&wallet.coin]).pay(&first, ADA).pay(&second, 2 * ADA).pay(&wallet.home, 97 * ADA - FEE);
    let review = wallet.review(&draft);
    assert_eq!(codes(&review), [ForeignPaymentKey]);
    let message = &review.warnings[0].message;
    assert!(message.starts_with("3 ADA goes"), "{message}");
    assert_eq!(addresses_in(&review), [format!("Goes to: {first}")]);
}

#[test]
fn our_collateral_returned_to_a_stranger() {
    let mut wallet = Wallet::new();
    let (ours, theirs) = (wallet.fund_home(5 * ADA), wallet.fund(&shop(), 5 * ADA));
    let pledging = |coin, to: &Address| {
        wallet.to_self().with(field::COLLATERAL, list![coin]).with(field::COLLATERAL_RETURN, output(to, 4 * ADA, &[]))
    };
    let message =
        "5 ADA of yours guarantees a contract. If that fails you lose it all, and someone else gets what is left over.";
    let review = wallet.raises(&pledging(&ours, &shop()), ForeignCollateralReturn, Danger, message);
    assert_eq!(addresses_in(&review), [format!("Would go to: {}", shop())]);
    wallet.is_quiet(&pledging(&ours, &wallet.home));
    wallet.is_quiet(&pledging(&theirs, &shop()));
}

#[test]
fn anything_of_another_network() {
    let wallet = Wallet::new();
    let raises = |draft: Draft, cause: &str| {
        let message = format!("{cause} mainnet or another network. Your signature could be used there.");
        addresses_in(&wallet.raises(&draft, WrongNetwork, Danger, &message))
    };
    let (address, account) = (Address::new(1, stranger(), None), Address::reward(1, stranger()));
    let withdrawing = |account: &Address| wallet.to_self().with(field::WITHDRAWALS, Cbor::map([(account, 0)]));
    let names_it = "It names an account on";

    assert_eq!(
        raises(wallet.payment(&address, 10 * ADA), "10 ADA goes to an address on"),
        [format!("Goes to: {address}")]
    );
    assert_eq!(raises(withdrawing(&account), names_it), [format!("Account: {account}")]);
    raises(wallet.to_self().with(field::PROPOSALS, list![proposal(0, &account, information())]), names_it);
    raises(wallet.to_self().with(field::CERTIFICATES, list![pool_registration(hash(2), &account, list![])]), names_it);
    raises(wallet.to_self().with(field::NETWORK_ID, 1), "It is marked for");
    wallet.is_quiet(&wallet.to_self().with(field::NETWORK_ID, 0));
    wallet.is_quiet(&withdrawing(&Address::reward(0, stranger())));
}

#[test]
fn on_mainnet_the_other_network_is_a_test_one() {
    let mut wallet = Wallet::new();
    let account_key = wallet.context.keyring.account_key().unwrap();
    wallet.context.keyring = crate::account::Keyring::derived(1, account_key).unwrap();
    let draft = spending(&[&wallet.coin]).pay(&wallet.context.keyring.main_address(), 100 * ADA - FEE);
    wallet.is_quiet(&draft);
    let message = "It is marked for a test network. Your signature could be used there.";
    wallet.raises(&draft.with(field::NETWORK_ID, 0), WrongNetwork, Danger, message);
}

#[test]
fn no_datum_for_a_script_that_the_backend_knows_to_need_one() {
    let mut wallet = Wallet::new();
    let script = plutus(ScriptKind::PlutusV2, 1);
    let to = address_of(&script);
    wallet.is_quiet(&wallet.payment(&to, 10 * ADA));

    wallet.context.scripts_needing_datums.insert(script.hash());
    let message = "10 ADA goes to a contract without the instructions that it needs. No one could get it out.";
    let review = wallet.raises(&wallet.payment(&to, 10 * ADA), NoDatum, Danger, message);
    assert_eq!(addresses_in(&review), [format!("Goes to: {to}")]);
    for datum in [Datum::Hash(Hash::new([0; 32])), Datum::Inline(vec![0])] {
        wallet.is_quiet(&wallet.to_self().add(Output::new(to.clone(), value(ADA, &[]), Some(datum), None)));
    }
}

#[test]
fn no_datum_for_a_script_that_the_transaction_shows() {
    for (language, expected) in
        [(ScriptKind::PlutusV1, vec![NoDatum]), (ScriptKind::PlutusV2, vec![NoDatum]), (ScriptKind::PlutusV3, vec![])]
    {
        let (mut wallet, script) = (Wallet::new(), plutus(language, 1));
        let holding = Output::new(shop(), value(ADA, &[]), None, Some(script.clone()));
        let deployed = wallet.put_on_chain(holding.clone());
        let payment = || wallet.payment(&address_of(&script), 10 * ADA);
        for draft in [
            payment().with(field::REFERENCE_INPUTS, list![&deployed]),
            payment().with_scripts(&[&script]),
            payment().add(holding),
        ] {
            assert_eq!(codes(&wallet.review(&draft)), expected);
        }
    }
}
