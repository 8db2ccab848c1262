use std::rc::Rc;

use super::draft::*;
use super::orders::datums::{MINSWAP_V1, demo, demos, order};
use super::people::{named, other_account};
use super::tokens::{registered, self_described};
use super::wallet::*;
use crate::chain::Pool;
use crate::keys::Role;
use crate::ledger::{Address, Credential, Datum, Output, Value, hash_256, pool_id};
use crate::review::{
    Amount, ContractDatum, Evidence, HeadNames, ListedNames, Overview, OwnAction, Summary, Tokens, WarningCode, review,
};

fn cafe_wallet() -> Wallet {
    let mut wallet = Wallet::new();
    wallet.context.people.contacts.push(named("Corner café", &shop()));
    wallet.context.tokens = Tokens::new([(demo(), registered("Demo Token", "DEMO", 6))], None);
    wallet
}

fn overview(evidence: &Evidence) -> Overview {
    Overview::of(evidence, &review(evidence))
}

fn told(wallet: &Wallet, draft: &Draft) -> Summary {
    overview(&wallet.evidence(&[draft])).summary
}

fn own(wallet: &Wallet, action: OwnAction, batch: &[&Draft]) -> Overview {
    let mut evidence = wallet.evidence(batch);
    evidence.know_own_action(action);
    overview(&evidence)
}

fn said(amounts: &[Amount]) -> Vec<String> {
    amounts.iter().map(|amount| format!("{} {}", amount.quantity, amount.label)).collect()
}

fn costs(summary: &Summary) -> Vec<String> {
    summary.costs.iter().map(|cost| format!("{}: {}", cost.label, cost.ada)).collect()
}

fn moves(summary: &Summary) -> Vec<String> {
    summary.moves.iter().map(|each| format!("{}: {}", each.title, said(&each.amounts).join(", "))).collect()
}

fn contract() -> Address {
    Address::new(0, Credential::Script(hash(0xc0)), None)
}

fn cafe_head() -> HeadNames {
    HeadNames { head: "Café".into(), parent: "Preview".into() }
}

#[test]
fn a_payment_is_told_apart_from_its_fee() {
    let wallet = cafe_wallet();
    let Overview { summary, leaves, worst, warnings, .. } =
        overview(&wallet.evidence(&[&wallet.payment(&shop(), 12_500_000)]));
    assert_eq!(summary.headline, "Send 12.5 ADA to Corner café");
    assert_eq!((said(&summary.gives), said(&leaves)), (vec!["12.5 ADA".into()], vec!["12.9 ADA".into()]));
    assert_eq!(costs(&summary), ["Network fee: 0.4"]);
    assert!(summary.parties[0].is_sole_counterparty && worst.is_none() && warnings.is_empty());
}

#[test]
fn a_headline_vouches_for_no_unregistered_token() {
    for (info, headline) in [
        (None, "Send 2 ADA and a token to Corner café"),
        (Some(self_described("Demo", "DEMO", 0)), "Send 2 ADA and 5 “DEMO” (unverified) to Corner café"),
        (Some(self_described("Demo", "DEMO", 9)), "Send 2 ADA and an unverified token to Corner café"),
    ] {
        let mut wallet = cafe_wallet();
        wallet.context.tokens = Tokens::new(info.map(|info| (demo(), info)), None);
        let coin = wallet.put_on_chain(output(&wallet.home, 2 * ADA + FEE, &[(demo(), 5)]));
        let draft = spending(&[&coin]).add(output(&shop(), 2 * ADA, &[(demo(), 5)]));
        assert_eq!(told(&wallet, &draft).headline, headline);
    }
}

#[test]
fn change_from_an_unknown_input_is_not_called_a_gift() {
    let mut wallet = Wallet::new();
    let unknown = wallet.fund(&shop(), 500 * ADA);
    wallet.known.outputs.remove(&unknown.reference);
    let draft = spending(&[&unknown]).pay(&wallet.home, 499 * ADA);
    assert_eq!(told(&wallet, &draft).headline, "Spend funds that Loupe cannot find");
}

#[test]
fn withdrawing_nothing_from_a_script_is_told_as_running_it() {
    let wallet = Wallet::new();
    let account = Address::reward(0, Credential::Script(hash(0xc0)));
    let draft = wallet.to_self().with(field::WITHDRAWALS, Cbor::map([(&account, 0)]));
    assert_eq!(told(&wallet, &draft).headline, "Use a contract that Loupe does not know");
    assert!(wallet.review(&draft).actions[0].starts_with("Runs the contract c0c0"));
}

#[test]
fn a_pools_own_money_is_no_payment() {
    let mut wallet = cafe_wallet();
    let coin = wallet.fund_home(500 * ADA);
    let at_pool = |value| Output::new(contract(), value, Some(Datum::Inline(vec![0])), None);
    let pool = wallet.put_on_chain(at_pool(demos(50_000 * ADA, 9_000_000_000)));
    let swap = spending(&[&coin, &pool]).add(at_pool(demos(50_100 * ADA, 7_765_500_000))).add(output(
        &wallet.home,
        400 * ADA - FEE,
        &[(demo(), 1_234_500_000)],
    ));
    let summary = told(&wallet, &swap);
    assert_eq!(summary.headline, "Give 100 ADA for 1,234.5 DEMO");
    let [pool] = summary.parties.as_slice() else { panic!("one party") };
    assert_eq!((said(&pool.gains), said(&pool.gives_up)), (vec!["100 ADA".into()], vec!["1,234.5 DEMO".into()]));
    assert_eq!(pool.party.note, "A contract that Loupe does not know");
    assert!(matches!(pool.datums.as_slice(), [ContractDatum::Shown { our_keys, .. }] if our_keys.is_empty()));
}

#[test]
fn anothers_change_is_no_payment_and_the_fee_is_not_called_ours() {
    let mut wallet = cafe_wallet();
    let theirs = wallet.fund(&shop(), 1000 * ADA);
    let restaked = Address::new(0, stranger(), Some(Credential::Key(hash(3))));
    let draft = spending(&[&wallet.coin, &theirs]).pay(&restaked, 1010 * ADA - FEE).pay(&wallet.home, 90 * ADA);
    let summary = told(&wallet, &draft);
    assert_eq!(summary.parties.iter().map(|each| said(&each.gains)).collect::<Vec<_>>(), [["9.6 ADA"]]);
    assert_eq!(said(&summary.gives), ["10 ADA"]);
    assert_eq!(costs(&summary), ["Network fee, any part of yours is counted above: 0.4"]);
}

fn swap(wallet: &Wallet, receiver: &Address) -> Output {
    let step = data!(0, demo(), 1_912_400_000);
    let datum = data!(0, wallet.home, *receiver, data!(1), step, 2 * ADA, 2 * ADA);
    order(MINSWAP_V1, Value::from_lovelace(504 * ADA), &datum)
}

#[test]
fn an_order_says_what_is_given_and_the_least_that_is_got() {
    let mut wallet = cafe_wallet();
    let draft = wallet.placing(swap(&wallet, &wallet.home));
    let summary = told(&wallet, &draft);
    assert_eq!((&*summary.headline, &*summary.total_title), ("Swap on Minswap", "Leaves now"));
    let order = &summary.orders[0];
    assert_eq!((said(&order.gives), said(&order.asks)), (vec!["500 ADA".into()], vec!["1,912.4 DEMO".into()]));
    assert_eq!(order.assurance.as_deref(), Some("The proceeds come to you, and only you can cancel."));
    assert_eq!(costs(&summary), ["Exchange's fee: 2", "Deposit, comes back: 2", "Network fee: 0.4"]);
    assert!(summary.gives.is_empty() && summary.parties.is_empty());
}

#[test]
fn an_order_for_a_stranger_promises_nothing() {
    let mut wallet = cafe_wallet();
    let draft = wallet.placing(swap(&wallet, &shop()));
    let summary = told(&wallet, &draft);
    let order = &summary.orders[0];
    assert_eq!((&order.assurance, &*order.asks_title), (&None, "Someone else gets"));
    assert_eq!(order.paid_to.as_ref().map(|party| party.address.clone()), Some(shop().to_string()));
    assert_eq!(costs(&summary), ["Exchange's fee: 2", "Deposit, goes to someone else: 2", "Network fee: 0.4"]);
}

#[test]
fn a_payment_cannot_hide_behind_an_order() {
    let mut wallet = cafe_wallet();
    let coin = wallet.fund_home(554 * ADA + FEE);
    let draft = spending(&[&coin]).add(swap(&wallet, &wallet.home)).pay(&shop(), 50 * ADA);
    assert_eq!(told(&wallet, &draft).headline, "Swap on Minswap, and send 50 ADA to Corner café");
}

#[test]
fn a_cancelled_order_moves_back_unless_it_is_taken() {
    let mut wallet = cafe_wallet();
    let placed = wallet.put_on_chain(swap(&wallet, &wallet.home));
    let cancel = |to: &Address| {
        let signers = list![wallet.payment_key()];
        let draft = spending(&[&wallet.coin, &placed]).with(field::REQUIRED_SIGNERS, signers);
        told(&wallet, &draft.pay(&wallet.home, 100 * ADA - FEE).pay(to, 504 * ADA))
    };
    let honest = cancel(&wallet.home);
    assert_eq!(honest.headline, "Cancel your order on Minswap");
    assert_eq!(moves(&honest), ["Moves from your order on Minswap to your balance: 504 ADA"]);
    let theft = cancel(&shop());
    assert_eq!(theft.headline, "Cancel your order on Minswap, and send 504 ADA to Corner café");
    assert_eq!(moves(&theft), ["Drawn from your order on Minswap: 504 ADA"]);
}

#[test]
fn rewards_move_and_only_the_fee_is_a_cost() {
    let wallet = Wallet::new();
    let withdrawal = Cbor::map([(&wallet.reward_address(), 25 * ADA)]);
    let draft = spending(&[&wallet.coin]).with(field::WITHDRAWALS, withdrawal).pay(&wallet.home, 125 * ADA - FEE);
    let Overview { summary, leaves, .. } = overview(&wallet.evidence(&[&draft]));
    assert_eq!((&*summary.headline, &*summary.total_title), ("Withdraw 25 ADA of rewards", "It costs you"));
    assert_eq!(moves(&summary), ["Moves from your rewards to your balance: 25 ADA"]);
    assert_eq!((said(&summary.gives), said(&leaves)), (vec![], vec!["0.4 ADA".into()]));
}

#[test]
fn a_refund_that_a_stranger_takes_is_given() {
    let wallet = cafe_wallet();
    let retirement = list![list![17, wallet.key(Role::DRep, 0), 500 * ADA]];
    let summary = told(&wallet, &wallet.to_self().with(field::CERTIFICATES, retirement).pay(&shop(), 500 * ADA));
    assert_eq!(summary.headline, "Send 500 ADA to Corner café, and retire as a representative (DRep)");
    assert_eq!(moves(&summary), ["Drawn from your deposit: 500 ADA"]);
}

#[test]
fn funds_move_to_another_account_unless_it_is_only_watched() {
    for (is_watch_only, headline) in
        [(false, "Move 30 ADA to your account Savings"), (true, "Send 30 ADA to your watch-only account Savings")]
    {
        let (mut wallet, savings) = (Wallet::new(), other_account("Savings", is_watch_only));
        let draft = wallet.payment(&savings.keyring.main_address(), 30 * ADA);
        wallet.context.people.accounts.push(savings);
        assert_eq!(told(&wallet, &draft).headline, headline);
    }
}

#[test]
fn a_delegation_names_its_pool_and_alarms_only_from_a_site() {
    for (ticker, headline) in [("PLUM", "Delegate to PLUM"), ("you", "Delegate to the pool “you”")] {
        let mut wallet = Wallet::new();
        let mut listed = ListedNames::default();
        let (id, ticker) = (pool_id(&hash(7)), Some(ticker.into()));
        listed.learn_pools(&[Pool { id, ticker, ..Pool::default() }]);
        wallet.context.people.listed = Rc::new(listed);
        let certificate = list![list![11, wallet.stake(), hash(7), 2 * ADA]];
        let draft = spending(&[&wallet.coin]).with(field::CERTIFICATES, certificate).pay(&wallet.home, 98 * ADA - FEE);

        let Overview { summary, warnings, .. } = own(&wallet, OwnAction::Plain, &[&draft]);
        assert_eq!((&*summary.headline, warnings), (headline, vec![]));
        assert_eq!(costs(&summary), ["Deposit, comes back: 2", "Network fee: 0.4"]);
        assert_eq!(codes(&wallet.review(&draft)), [WarningCode::DelegationChange]);
    }
}

#[test]
fn moving_everything_into_a_head_raises_no_alarm() {
    let mut wallet = Wallet::new();
    let nodes = wallet.fund(&shop(), 50 * ADA);
    let set_aside = wallet.to_self();
    let deposit =
        spending(&[&last_output(&set_aside), &nodes]).pay(&contract(), 100 * ADA - FEE).pay(&shop(), 50 * ADA - FEE);
    let Overview { summary, warnings, worst, .. } =
        own(&wallet, OwnAction::IntoHead(cafe_head()), &[&set_aside, &deposit]);
    assert_eq!(summary.headline, "Move 99.6 ADA into the head “Café”");
    assert_eq!(moves(&summary), ["Moves from Preview into the head “Café”: 99.6 ADA"]);
    assert!(warnings.is_empty() && worst.is_none() && summary.parties.is_empty());
    assert!(codes(&wallet.review_batch(&[&set_aside, &deposit])[1]).contains(&WarningCode::SendsEverything));
}

#[test]
fn leaving_a_head_moves_what_the_last_transaction_holds() {
    let wallet = Wallet::new();
    let set_aside = spending(&[&wallet.coin]).pay(&wallet.home, 70 * ADA - 2 * FEE).pay(&wallet.home, 30 * ADA + FEE);
    let decommit = spending(&[&last_output(&set_aside)]).pay(&wallet.home, 30 * ADA);
    let Overview { summary, .. } = own(&wallet, OwnAction::OutOfHead(cafe_head()), &[&set_aside, &decommit]);
    assert_eq!(summary.headline, "Move 30 ADA out of the head “Café”");
    assert_eq!(costs(&summary), ["Network fee: 0.8"]);
}

#[test]
fn an_own_payment_of_everything_is_still_a_danger() {
    let wallet = Wallet::new();
    let drain = spending(&[&wallet.coin]).pay(&shop(), 100 * ADA - FEE);
    assert_eq!(own(&wallet, OwnAction::Plain, &[&drain]).warnings[0].warning.code, WarningCode::SendsEverything);
}

#[test]
fn a_batch_has_one_total_and_counts_a_repeat_once() {
    let wallet = cafe_wallet();
    let first = wallet.payment(&shop(), 10 * ADA);
    let second = spending(&[&last_output(&first)]).pay(&shop(), 5 * ADA).pay(&wallet.home, 85 * ADA - 2 * FEE);
    let evidence = wallet.evidence(&[&first, &second, &first]);
    let Overview { summary, leaves, worst, .. } = overview(&evidence);
    assert_eq!((&*summary.headline, said(&leaves)), ("Send 15 ADA to Corner café", vec!["15.8 ADA".into()]));
    assert_eq!((costs(&summary), worst), (vec!["Network fee: 0.8".into()], None));
    assert_eq!(Summary::of_each(&evidence)[1].headline, "Send 5 ADA to Corner café");
}

#[test]
fn a_batch_with_a_gift_leads_with_the_worst() {
    let mut wallet = cafe_wallet();
    let theirs = wallet.fund(&shop(), 60 * ADA + FEE);
    let (gift, payment) = (spending(&[&theirs]).pay(&wallet.home, 60 * ADA), wallet.payment(&shop(), 50 * ADA));
    let Overview { summary, arrives, worst, .. } = overview(&wallet.evidence(&[&gift, &payment]));
    assert_eq!((&*summary.headline, said(&arrives)), ("Sign 2 transactions", vec!["9.6 ADA".into()]));
    assert_eq!(said(&worst.unwrap()), ["50.4 ADA"]);
}

#[test]
fn a_thief_cannot_hide_behind_what_they_pay_in_another_transaction() {
    let mut wallet = cafe_wallet();
    let thief = Address::new(0, Credential::Key(hash(0x66)), None);
    let (theirs, more) = (wallet.fund(&thief, 50 * ADA), wallet.fund_home(505 * ADA));
    let theft = wallet.payment(&thief, 50 * ADA);
    let to_cafe = spending(&[&theirs]).pay(&shop(), 50 * ADA).with(field::FEE, 0);
    let Overview { summary, .. } = overview(&wallet.evidence(&[&to_cafe, &theft]));
    assert_eq!(summary.headline, "Send 50 ADA to 2 recipients");
    let [_, thiefs] = summary.parties.as_slice() else { panic!("two parties") };
    assert_eq!((said(&thiefs.gains), said(&thiefs.gives_up)), (vec!["50 ADA".into()], vec!["50 ADA".into()]));

    let theirs = wallet.fund(&thief, 50 * ADA);
    let shared_order = spending(&[&theirs, &more]).add(swap(&wallet, &wallet.home)).pay(&wallet.home, 51 * ADA - FEE);
    let Overview { summary, .. } = overview(&wallet.evidence(&[&shared_order, &theft]));
    assert_eq!(summary.headline, "Swap on Minswap, and give 50 ADA and separately receive 49.6 ADA");
}

#[test]
fn a_note_is_shown_only_if_it_is_signed() {
    let wallet = Wallet::new();
    let metadata = Cbor::map([(674, Cbor::map([("msg", list!["Thanks"])]))]);
    let unsigned = wallet.to_self().with_metadata(metadata.clone());
    assert!(told(&wallet, &unsigned).notes.is_empty());
    assert_eq!(told(&wallet, &unsigned.with(field::METADATA_HASH, hash_256(&metadata.0))).notes, ["Thanks"]);
}
