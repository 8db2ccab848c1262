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
        let message = format!(
            "99.6 ADA comes back to you under someone else's stake key. They would get its rewards and its votes, and other wallets may not show it: {to}"
        );
        assert_eq!(wallet.raises(&all_to(&to), ForeignStakeKey, Danger, &message).effect.net, loss(FEE));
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
    let message = format!(
        "10 ADA goes to an address that has your stake key, but that only someone else can spend from. You would lose it: {to}"
    );
    let review = wallet.raises(&wallet.payment(&to, 10 * ADA), ForeignPaymentKey, Danger, &message);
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
    assert!(message.starts_with("3 ADA goes") && message.ends_with(&first.to_string()), "{message}");
}

#[test]
fn our_collateral_returned_to_a_stranger() {
    let mut wallet = Wallet::new();
    let (ours, theirs) = (wallet.fund_home(5 * ADA), wallet.fund(&shop(), 5 * ADA));
    let pledging = |coin, to: &Address| {
        wallet.to_self().with(field::COLLATERAL, list![coin]).with(field::COLLATERAL_RETURN, output(to, 4 * ADA, &[]))
    };
    let message = format!(
        "If a script fails, you lose all your collateral, 5 ADA, and its change goes to someone else: {}",
        shop()
    );
    wallet.raises(&pledging(&ours, &shop()), ForeignCollateralReturn, Danger, &message);
    wallet.is_quiet(&pledging(&ours, &wallet.home));
    wallet.is_quiet(&pledging(&theirs, &shop()));
}

#[test]
fn anything_of_another_network() {
    let wallet = Wallet::new();
    let raises = |draft: Draft, cause: &str| {
        let message = format!(
            "{cause} mainnet or another network. It cannot work on the network that you are on, and your signature may be meant for the other."
        );
        wallet.raises(&draft, WrongNetwork, Danger, &message);
    };
    let (address, account) = (Address::new(1, stranger(), None), Address::reward(1, stranger()));
    let withdrawing = |account: &Address| wallet.to_self().with(field::WITHDRAWALS, Cbor::map([(account, 0)]));
    let names_it = format!("It names {account}, an account of");

    raises(wallet.payment(&address, 10 * ADA), &format!("10 ADA goes to {address}, an address of"));
    raises(withdrawing(&account), &names_it);
    raises(wallet.to_self().with(field::PROPOSALS, list![proposal(0, &account, information())]), &names_it);
    raises(wallet.to_self().with(field::CERTIFICATES, list![pool_registration(hash(2), &account, list![])]), &names_it);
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
    let message = "It is marked for a test network. It cannot work on the network that you are on, and your signature may be meant for the other.";
    wallet.raises(&draft.with(field::NETWORK_ID, 0), WrongNetwork, Danger, message);
}

#[test]
fn no_datum_for_a_script_that_the_backend_knows_to_need_one() {
    let mut wallet = Wallet::new();
    let script = plutus(ScriptKind::PlutusV2, 1);
    let to = address_of(&script);
    wallet.is_quiet(&wallet.payment(&to, 10 * ADA));

    wallet.context.scripts_needing_datums.insert(script.hash());
    let message = format!("10 ADA goes with no datum to a script that needs one. No one could ever spend it: {to}");
    wallet.raises(&wallet.payment(&to, 10 * ADA), NoDatum, Danger, &message);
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
