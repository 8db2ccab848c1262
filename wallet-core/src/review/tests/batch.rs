use super::draft::*;
use super::wallet::*;
use crate::evaluation::{Failure, Outcome};
use crate::keys::Role;
use crate::ledger::{Address, Budget, Credential, Purpose, ScriptKind, Value};
use crate::review::Severity::{Caution, Danger, Info};
use crate::review::WarningCode::*;
use crate::review::evidence::ScriptEvidence;
use crate::review::{BatchWarning, Evidence, Totals, Warning, merged, review};

fn totals(evidence: &Evidence) -> Totals {
    Totals::of(evidence, &review(evidence))
}

fn worst(wallet: &Wallet, batch: &[&Draft]) -> Value {
    totals(&wallet.evidence(batch)).worst
}

/// The shop pays us 60 ADA, in the last output.
fn gift(wallet: &mut Wallet) -> Draft {
    spending(&[&wallet.fund(&shop(), 100 * ADA)]).pay(&shop(), 40 * ADA - FEE).pay(&wallet.home, 60 * ADA)
}

#[test]
fn a_gift_that_need_not_be_submitted_pays_for_nothing() {
    let mut wallet = Wallet::new();
    let (gift, payment) = (gift(&mut wallet), wallet.payment(&shop(), 50 * ADA));
    let expected = Totals { net: value(10 * ADA - FEE, &[]), worst: loss(50 * ADA + FEE), fee: 2 * FEE };
    assert_eq!(totals(&wallet.evidence(&[&gift, &payment])), expected);
    assert_eq!(totals(&wallet.evidence(&[&gift, &payment, &gift, &payment])), expected, "each counts once");
    assert_eq!(worst(&wallet, &[&gift]), Value::default());
    assert_eq!(totals(&wallet.evidence(&[])), Totals::default());
}

#[test]
fn a_gift_that_the_payment_builds_on_is_netted_unless_it_is_on_chain_already() {
    let mut wallet = Wallet::new();
    let gift = gift(&mut wallet);
    let given = last_output(&gift);
    let spends = spending(&[&wallet.coin, &given]).pay(&shop(), 70 * ADA).pay(&wallet.home, 90 * ADA - FEE);
    let [refers, pledges] = [field::REFERENCE_INPUTS, field::COLLATERAL]
        .map(|field| wallet.payment(&shop(), 70 * ADA).with(field, list![&given]));
    for payment in [spends, refers, pledges] {
        let mut evidence = wallet.evidence(&[&gift, &payment]);
        assert_eq!(totals(&evidence).worst, loss(10 * ADA + FEE));
        evidence.transactions[0].may_be_sent = true;
        assert_eq!(totals(&evidence).worst, loss(70 * ADA + FEE));
    }
}

#[test]
fn of_two_that_spend_one_coin_each_unit_takes_its_own_worst() {
    let mut wallet = Wallet::new();
    let nft = [(token(hash(0xaa), "Art"), 1)];
    let coin = wallet.put_on_chain(output(&wallet.home.clone(), 50 * ADA, &nft));
    let pays = spending(&[&coin]).pay(&shop(), 30 * ADA).add(output(&wallet.home, 20 * ADA - FEE, &nft));
    let gives = spending(&[&coin]).add(output(&shop(), 2 * ADA, &nft)).pay(&wallet.home, 48 * ADA - FEE);
    let Totals { net, worst, .. } = totals(&wallet.evidence(&[&pays, &gives]));
    assert_eq!(net.losses(), value(32 * ADA + 2 * FEE, &nft));
    assert_eq!(worst.losses(), value(30 * ADA + FEE, &nft));
}

#[test]
fn rewards_and_a_registration_can_be_had_once() {
    let mut wallet = Wallet::new();
    let coins = [(); 3].map(|()| wallet.fund_home(600 * ADA));
    let (account, drep) = (wallet.reward_address(), wallet.key(Role::DRep, 0));
    let keeping = |index: usize, ada: u64| spending(&[&coins[index]]).pay(&wallet.home, ada * ADA - FEE);
    let withdrawing = |index, lovelace| {
        keeping(index, 600).pay(&shop(), lovelace).with(field::WITHDRAWALS, Cbor::map([(&account, lovelace)]))
    };
    assert_eq!(worst(&wallet, &[&withdrawing(0, 9 * ADA), &withdrawing(1, 9 * ADA)]), loss(9 * ADA + FEE));
    assert_eq!(worst(&wallet, &[&withdrawing(0, 9 * ADA), &withdrawing(1, 0)]), loss(9 * ADA + 2 * FEE));

    let registration = list![list![16, drep, 500 * ADA, Cbor::null()]];
    let [first, second] = [0, 1].map(|index| keeping(index, 100).with(field::CERTIFICATES, registration.clone()));
    let retirement =
        keeping(2, 600).pay(&shop(), 500 * ADA).with(field::CERTIFICATES, list![list![17, drep, 500 * ADA]]);
    assert_eq!(worst(&wallet, &[&first, &second]), loss(500 * ADA + FEE));
    assert_eq!(worst(&wallet, &[&first, &retirement, &second]), loss(1000 * ADA + 3 * FEE));
}

#[test]
fn collateral_is_at_stake_unless_every_script_was_seen_to_pass() {
    let mut wallet = Wallet::new();
    let (pledged, policy) = (wallet.fund_home(5 * ADA), plutus(ScriptKind::PlutusV3, 1));
    let plain = wallet.to_self().with(field::COLLATERAL, list![&pledged]);
    let minting = plain.clone().minting(&[(token(policy.hash(), "x"), 1)]).with_scripts(&[&policy]);
    let redeeming = |data| minting.clone().witnessed(witness::REDEEMERS, list![redeemer(Purpose::Mint, 0, data)]);
    let draft = wallet.sealed(redeeming(1), policy.kind);
    let worst_after = |draft: &Draft, outcome: Outcome| {
        let mut evidence = wallet.evidence(&[draft]);
        let outcomes = Ok(vec![(Purpose::Mint, 0, outcome)]);
        evidence.transactions[0].scripts = Some(ScriptEvidence { outcomes, forged_policy: None });
        totals(&evidence).worst
    };
    let passed = || Outcome::Passed(Budget::default());
    assert_eq!(worst_after(&plain, passed()), loss(FEE));
    assert_eq!(worst_after(&draft, passed()), loss(FEE));
    assert_eq!(worst_after(&draft, Outcome::Failed { reason: Failure::OutOfBudget, traces: vec![] }), loss(5 * ADA));
    assert_eq!(worst_after(&draft, Outcome::NotRun(String::new())), loss(5 * ADA));
    let shows_another_redeemer = draft.clone().witnessed(witness::REDEEMERS, list![redeemer(Purpose::Mint, 0, 2)]);
    assert_eq!(worst_after(&shows_another_redeemer, passed()), loss(5 * ADA));
    assert_eq!(worst(&wallet, &[&draft.marked_invalid()]), loss(5 * ADA));
}

fn said(wallet: &Wallet, batch: &[&Draft]) -> Vec<BatchWarning> {
    let evidence = wallet.evidence(batch);
    merged(&evidence, &review(&evidence))
}

#[test]
fn a_warning_is_said_once_with_its_total_and_every_address() {
    let mut wallet = Wallet::new();
    let coins = [(); 3].map(|()| wallet.fund_home(100 * ADA));
    let [one, other] = [2, 3].map(|seed| Address::new(0, Credential::Key(hash(seed)), Some(wallet.stake())));
    let paying = |index: usize, to: &Address, ada: u64| {
        let draft = spending(&[&coins[index]]).pay(to, ada * ADA).pay(&wallet.home, (100 - ada) * ADA - FEE);
        draft.with(field::VALID_UNTIL, 1)
    };
    let (small, large) = (paying(0, &one, 3), paying(1, &other, 20));
    let [danger, expired] = &said(&wallet, &[&paying(2, &shop(), 1), &small, &large, &large])[..] else { panic!() };

    let warning = &danger.warning;
    assert_eq!((warning.code, warning.severity, &danger.transactions), (ForeignPaymentKey, Danger, &vec![1, 2, 3]));
    assert!(warning.message.starts_with("20 ADA goes") && warning.message.ends_with("like it, 23 ADA in all."));
    let addresses: Vec<_> = warning.addresses.iter().map(|each| each.address.clone()).collect();
    assert_eq!(addresses, [other.to_string(), one.to_string()]);
    assert_eq!((&expired.warning, &expired.transactions), (&wallet.review(&small).warnings[1], &vec![0, 1, 2, 3]));
}

#[test]
fn a_drain_is_said_with_its_last_figures() {
    let wallet = Wallet::new();
    let first = wallet.payment(&shop(), 95 * ADA);
    let second = spending(&[&last_output(&first)]).pay(&shop(), 5 * ADA - 2 * FEE);
    let [drain] = &said(&wallet, &[&first, &second])[..] else { panic!() };
    assert!(drain.warning.message.ends_with("gives up 100 of its 100 ADA."));
    assert_eq!(drain.transactions, [0, 1]);
}

#[test]
fn a_flood_of_different_messages_is_cut_short_and_counted() {
    let wallet = Wallet::new();
    let evidence = wallet.evidence(&[1, 2, 3, 4, 5].map(|ada| wallet.payment(&shop(), ada * ADA)).each_ref());
    let mut reviews = review(&evidence);
    for (review, (severity, message)) in
        reviews.iter_mut().zip([(Info, "A."), (Info, "B."), (Info, "A."), (Info, "C."), (Caution, "D.")])
    {
        review.warnings.push(Warning::new(UnverifiedInput, severity, "Title", message));
    }
    let expected = Warning::new(UnverifiedInput, Caution, "Title", "D. A. B. And 1 more like these.");
    assert_eq!(merged(&evidence, &reviews), [BatchWarning { warning: expected, transactions: vec![0, 1, 2, 3, 4] }]);
}
