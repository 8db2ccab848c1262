use super::draft::*;
use super::wallet::*;
use crate::account::fixtures::coin;
use crate::keys::Role;
use crate::ledger::{Address, Utxo};
use crate::review::InputRole::{Collateral, Reference, Spent};

#[test]
fn a_payment() {
    let wallet = Wallet::new();
    let draft = wallet.payment(&shop(), 7 * ADA);
    let review = wallet.is_quiet(&draft);
    let effect = review.effect;
    assert_eq!(review.id, draft.finish().id());
    assert_eq!((effect.net, effect.fee, effect.deposit, effect.refund), (loss(7 * ADA + FEE), FEE, 0, 0));
    assert!(effect.collateral.is_zero() && review.actions.is_empty());
    let recipients: Vec<_> = effect.recipients.into_iter().map(|to| (to.address, to.value)).collect();
    assert_eq!(recipients, [(shop(), value(7 * ADA, &[]))]);
}

#[test]
fn a_swap_with_the_largest_quantities() {
    let mut wallet = Wallet::new();
    let (given, got, most) = (token(hash(0xaa), "MIN"), token(hash(0xbb), "SNEK"), i128::from(u64::MAX));
    let ours = wallet.put_on_chain(output(&wallet.home.clone(), 5 * ADA, &[(given, 100)]));
    let [first, second] = [(); 2].map(|()| wallet.put_on_chain(output(&shop(), 5 * ADA, &[(got, most)])));
    let draft = spending(&[&ours, &first, &second])
        .add(output(&wallet.home, 3 * ADA - FEE, &[(given, 60), (got, most)]))
        .add(output(&wallet.home, 2 * ADA, &[(got, most)]))
        .add(output(&shop(), 10 * ADA, &[(given, 40)]));
    assert_eq!(wallet.is_quiet(&draft).effect.net, value(-i128::from(FEE), &[(given, -40), (got, 2 * most)]));
}

#[test]
fn an_output_of_the_stake_key_is_lost_when_spent_and_no_gain_when_paid() {
    let mut wallet = Wallet::new();
    let hidden = Address::new(0, wallet.stake(), None);
    let coin = wallet.fund(&hidden, 8 * ADA);
    let draft = spending(&[&wallet.coin, &coin]).pay(&shop(), 8 * ADA).pay(&wallet.home, 100 * ADA - FEE);
    assert_eq!(wallet.review(&draft).effect.net, loss(8 * ADA + FEE));
    assert_eq!(wallet.review(&wallet.payment(&hidden, 8 * ADA)).effect.net, loss(8 * ADA + FEE));
}

#[test]
fn rewards_are_no_gain_to_ourselves_and_a_loss_to_a_stranger() {
    let mut wallet = Wallet::new();
    let theirs = wallet.fund(&shop(), 100 * ADA);
    let net = |account: Address, coin: &Utxo| {
        let draft = spending(&[coin]).pay(coin.output.address(), 130 * ADA - FEE);
        wallet.review(&draft.with(field::WITHDRAWALS, Cbor::map([(&account, 30 * ADA)]))).effect.net
    };
    assert_eq!(net(wallet.reward_address(), &wallet.coin), loss(FEE));
    assert_eq!(net(wallet.reward_address(), &theirs), loss(30 * ADA));
    assert_eq!(net(Address::reward(0, stranger()), &wallet.coin), value(30 * ADA - FEE, &[]));
}

#[test]
fn deposits_and_refunds() {
    let mut wallet = Wallet::new();
    let coin = wallet.fund_home(500_000 * ADA);
    let (stake, drep, account) = (wallet.stake(), wallet.key(Role::DRep, 0), wallet.reward_address());
    let pool = || list![pool_registration(hash(2), &account, list![])];
    for (field, item, deposit, refund) in [
        (field::CERTIFICATES, list![list![0, stake]], 2, 0),
        (field::CERTIFICATES, list![list![1, stake]], 0, 2),
        (field::CERTIFICATES, list![list![7, stake, 3 * ADA], list![16, drep, 500 * ADA, Cbor::null()]], 503, 0),
        (field::CERTIFICATES, list![list![8, stake, 3 * ADA], list![17, drep, 500 * ADA]], 0, 503),
        // Only the balance tells a new pool from an update.
        (field::CERTIFICATES, pool(), 500, 0),
        (field::CERTIFICATES, pool(), 0, 0),
        (field::PROPOSALS, list![proposal(100_000 * ADA, &account, information())], 100_000, 0),
    ] {
        let change = (500_000 + refund - deposit) * ADA - FEE;
        let effect = wallet.review(&spending(&[&coin]).pay(&wallet.home, change).with(field, item)).effect;
        assert_eq!([effect.deposit, effect.refund], [deposit, refund].map(|ada| i128::from(ada * ADA)));
    }
}

#[test]
fn collateral_is_what_we_pledge_less_what_returns_to_us() {
    let mut wallet = Wallet::new();
    let (ours, theirs) = (wallet.fund_home(8 * ADA), wallet.fund(&shop(), 8 * ADA));
    for (pledged, returned_to, lost) in [
        (list![&ours], None, 8),
        (list![&ours], Some(wallet.home.clone()), 2),
        (list![&ours], Some(shop()), 8),
        (list![&theirs], Some(wallet.home.clone()), 0),
        (list![&ours, &theirs], Some(shop()), 8),
    ] {
        let mut draft = wallet.to_self().with(field::COLLATERAL, pledged);
        if let Some(to) = returned_to {
            draft = draft.with(field::COLLATERAL_RETURN, output(&to, 6 * ADA, &[]));
        }
        let effect = wallet.review(&draft).effect;
        assert_eq!((effect.collateral, effect.net), (value(lost * ADA, &[]), loss(FEE)));
    }
}

#[test]
fn each_of_a_chained_batch_has_its_own_figures() {
    let wallet = Wallet::new();
    let first = wallet.payment(&shop(), 5 * ADA);
    let second = spending(&[&last_output(&first)]).pay(&shop(), 7 * ADA).pay(&wallet.home, 88 * ADA - 2 * FEE);
    let figures: Vec<_> =
        wallet.review_batch(&[&first, &second]).into_iter().map(|each| (each.effect.net, each.warnings)).collect();
    assert_eq!(figures, [(loss(5 * ADA + FEE), vec![]), (loss(7 * ADA + FEE), vec![])]);
}

#[test]
fn every_input_is_listed_with_what_is_known_of_it() {
    let mut wallet = Wallet::new();
    let (theirs, missing) = (wallet.fund(&shop(), ADA), coin(0xe0, &shop(), ADA));
    wallet.known.unverified.insert(theirs.reference);
    let draft = wallet.to_self().with(field::COLLATERAL, list![&theirs]).with(field::REFERENCE_INPUTS, list![&missing]);
    let inputs = wallet.review(&draft).inputs.into_iter();
    assert_eq!(
        inputs.map(|each| (each.reference, each.role, each.output, each.is_ours, each.is_verified)).collect::<Vec<_>>(),
        [
            (wallet.coin.reference, Spent, Some(wallet.coin.output), true, true),
            (theirs.reference, Collateral, Some(theirs.output), false, false),
            (missing.reference, Reference, None, false, false),
        ]
    );
}

#[test]
fn a_bound_has_a_time_where_the_clock_is_known_and_reaches_so_far() {
    let mut wallet = Wallet::new();
    let draft = wallet.to_self().with(field::VALID_FROM, 10).with(field::VALID_UNTIL, u64::MAX);
    let bounds = |wallet: &Wallet| {
        let review = wallet.is_quiet(&draft);
        [review.valid_from, review.valid_until].map(|bound| bound.map(|bound| (bound.slot, bound.time_ms)))
    };
    assert_eq!(bounds(&wallet), [Some((10, Some(1_666_656_010_000))), Some((u64::MAX, None))]);
    wallet.context.network = None;
    assert_eq!(bounds(&wallet), [Some((10, None)), Some((u64::MAX, None))]);
}
