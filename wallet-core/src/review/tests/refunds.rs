use super::draft::*;
use super::wallet::*;
use crate::keys::Role;
use crate::ledger::{Address, Credential};
use crate::review::Severity::{Caution, Danger};
use crate::review::WarningCode::*;

fn retiring(wallet: &Wallet, draft: Draft) -> Draft {
    draft.with(field::CERTIFICATES, list![list![17, wallet.key(Role::DRep, 0), 500 * ADA]])
}

fn refund_taken(ada: &str) -> String {
    format!("{ada} ADA that you once paid as a deposit is refunded, but not to you.")
}

/// So rich that no loss here is nearly everything.
fn rich_wallet() -> Wallet {
    let mut wallet = Wallet::new();
    wallet.fund_home(1_000_000 * ADA);
    wallet
}

#[test]
fn our_drep_retires_and_a_stranger_takes_the_refund() {
    let wallet = rich_wallet();
    let draft = retiring(&wallet, wallet.to_self().pay(&shop(), 500 * ADA));
    let review = wallet.raises(&draft, ForeignRefund, Danger, &refund_taken("500"));
    assert_eq!(addresses_in(&review), [format!("Goes to: {}", shop())]);
    assert_eq!((review.effect.net, review.effect.own_refund), (loss(FEE), (500 * ADA).into()));

    let in_part = retiring(&wallet, wallet.to_self().pay(&shop(), 50 * ADA).pay(&wallet.home, 450 * ADA));
    wallet.raises(&in_part, ForeignRefund, Danger, &refund_taken("50"));
    let with_more = retiring(&wallet, wallet.payment(&shop(), 10 * ADA).pay(&shop(), 500 * ADA));
    wallet.raises(&with_more, ForeignRefund, Danger, &refund_taken("500"));
    wallet.is_quiet(&retiring(&wallet, wallet.to_self().pay(&wallet.home, 500 * ADA)));
}

#[test]
fn the_stranger_pays_the_fee_and_nothing_of_ours_is_spent() {
    let mut wallet = rich_wallet();
    let theirs = wallet.fund(&shop(), 10 * ADA);
    let draft = retiring(&wallet, spending(&[&theirs]).pay(&shop(), 510 * ADA - FEE));
    assert!(wallet.raises(&draft, ForeignRefund, Danger, &refund_taken("500")).effect.net.is_zero());
    for (back_to_them, to_us) in [(10 * ADA - FEE, 500 * ADA), (10 * ADA, 500 * ADA - FEE)] {
        wallet.is_quiet(&retiring(&wallet, spending(&[&theirs]).pay(&shop(), back_to_them).pay(&wallet.home, to_us)));
    }
}

#[test]
fn a_refund_that_is_burnt_as_a_fee_a_donation_or_a_strangers_deposit() {
    let mut wallet = rich_wallet();
    let theirs = wallet.fund(&shop(), 10 * ADA);
    let draft = retiring(&wallet, spending(&[&theirs]).pay(&shop(), 10 * ADA - FEE));
    let proposals = list![proposal(500 * ADA, &Address::reward(0, stranger()), information())];
    for (field, item, also) in [
        (field::FEE, (500 * ADA + FEE).into(), HighFee),
        (field::DONATION, (500 * ADA).into(), TreasuryDonation),
        (field::PROPOSALS, proposals, ForeignDeposit),
    ] {
        assert_eq!(codes(&wallet.review(&draft.clone().with(field, item))), [ForeignRefund, also]);
    }
}

#[test]
fn the_deposit_of_our_stake_key_by_either_certificate() {
    let mut wallet = rich_wallet();
    let stake = wallet.stake();
    let leaving = |wallet: &Wallet, certificate: &Cbor, to: &Address, lovelace| {
        let draft = wallet.to_self().pay(to, lovelace).with(field::CERTIFICATES, list![certificate.clone()]);
        codes(&wallet.review(&draft))
    };
    for certificate in [list![1, stake], list![8, stake, 2 * ADA]] {
        assert_eq!(leaving(&wallet, &certificate, &shop(), 2 * ADA), [ForeignRefund, DelegationChange]);
        assert_eq!(leaving(&wallet, &certificate, &wallet.home, 2 * ADA), [DelegationChange]);
    }
    assert_eq!(leaving(&wallet, &list![1, stranger()], &shop(), 2 * ADA), []);
    assert_eq!(leaving(&wallet, &list![1, wallet.key(Role::External, 0)], &shop(), 2 * ADA), [ForeignRefund]);
    // It was registered when the deposit was lower.
    wallet.context.stakes[0].deposit = ADA;
    assert_eq!(leaving(&wallet, &list![1, stake], &wallet.home, ADA), [DelegationChange]);
}

#[test]
fn an_ordinary_payment_beside_a_refund_does_not_take_it() {
    let wallet = rich_wallet();
    wallet.is_quiet(&retiring(&wallet, wallet.payment(&shop(), 50 * ADA - 1).pay(&wallet.home, 500 * ADA)));
    for (rewards, paid, is_taken) in [(0, 10, false), (0, 4, true), (25, 10, false), (25, 25, true), (25, 27, true)] {
        let draft = wallet.payment(&shop(), paid * ADA).pay(&wallet.home, (2 + rewards) * ADA);
        let leaving = draft
            .with(field::CERTIFICATES, list![list![8, wallet.stake(), 2 * ADA]])
            .with(field::WITHDRAWALS, Cbor::map([(&wallet.reward_address(), rewards * ADA)]));
        assert_eq!(codes(&wallet.review(&leaving)).contains(&ForeignRefund), is_taken, "{paid} beside {rewards}");
    }
}

#[test]
fn just_our_rewards_leave() {
    let wallet = rich_wallet();
    let withdrawing = |account: &Address, paid: u64| {
        let draft = spending(&[&wallet.coin]).pay(&shop(), paid).pay(&wallet.home, 125 * ADA - paid - FEE);
        draft.with(field::WITHDRAWALS, Cbor::map([(account, 25 * ADA)]))
    };
    let message = "25 ADA of your staking rewards is paid out, but not to you.";
    // A reward account can be made of any key, and no balance shows that of a payment key.
    for account in [wallet.reward_address(), Address::reward(0, wallet.key(Role::External, 0))] {
        let effect = wallet.raises(&withdrawing(&account, 25 * ADA), ForeignRefund, Danger, message).effect;
        assert_eq!((effect.net, effect.rewards_withdrawn), (loss(25 * ADA + FEE), (25 * ADA).into()));
    }
    for payment in [0, 10 * ADA, 60 * ADA] {
        let review = wallet.is_quiet(&withdrawing(&wallet.reward_address(), payment));
        assert_eq!(review.effect.net, loss(payment + FEE));
    }
    wallet.is_quiet(&withdrawing(&Address::reward(0, stranger()), 25 * ADA));
}

#[test]
fn we_pay_a_deposit_that_returns_to_a_stranger() {
    let mut wallet = rich_wallet();
    let coin = wallet.fund_home(1000 * ADA);
    let ours = (wallet.stake(), wallet.key(Role::DRep, 0));
    let deposits = |(stake, drep): (Credential, Credential)| {
        let account = Address::reward(0, stake);
        [
            (field::PROPOSALS, proposal(700 * ADA, &account, information()), 700),
            (field::CERTIFICATES, list![0, stake], 2),
            (field::CERTIFICATES, list![7, stake, 3 * ADA], 3),
            (field::CERTIFICATES, list![16, drep, 500 * ADA, Cbor::null()], 500),
            (field::CERTIFICATES, pool_registration(hash(2), &account, list![]), 500),
        ]
    };
    let paying =
        |field, item, ada| spending(&[&coin]).pay(&wallet.home, (1000 - ada) * ADA - FEE).with(field, list![item]);
    for (field, item, ada) in deposits((stranger(), stranger())) {
        let message =
            format!("{ada} ADA of yours is paid as a deposit. It will be refunded to someone else, not to you.");
        let effect = wallet.raises(&paying(field, item, ada), ForeignDeposit, Caution, &message).effect;
        assert_eq!((effect.own_deposit, effect.foreign_deposit), (0, (ada * ADA).into()));
    }
    for (field, item, ada) in deposits(ours) {
        let effect = wallet.is_quiet(&paying(field, item, ada)).effect;
        assert_eq!((effect.own_deposit, effect.foreign_deposit), ((ada * ADA).into(), 0));
        assert_eq!(effect.net_with_deposits(), loss(FEE));
    }
}

#[test]
fn a_stranger_who_pays_their_own_deposit_costs_us_none() {
    let mut wallet = rich_wallet();
    let (theirs, account) = (wallet.fund(&shop(), 100 * ADA), Address::reward(0, stranger()));
    let seller = Address::new(0, Credential::Key(hash(9)), None);
    let proposing = |back_to_them: u64, to_seller: u64| {
        spending(&[&wallet.coin, &theirs])
            .pay(&shop(), back_to_them)
            .pay(&seller, to_seller)
            .pay(&wallet.home, 150 * ADA - back_to_them - to_seller - FEE)
            .with(field::PROPOSALS, list![proposal(50 * ADA, &account, information())])
    };
    wallet.is_quiet(&proposing(50 * ADA, 0));
    wallet.is_quiet(&proposing(50 * ADA, 10 * ADA));
    let review = wallet.review(&proposing(100 * ADA, 0));
    assert_eq!(
        (codes(&review), addresses_in(&review)),
        (vec![ForeignDeposit], vec![format!("Refunded to: {account}")])
    );
}

#[test]
fn a_pool_of_ours_is_given_a_strangers_reward_account() {
    let wallet = rich_wallet();
    let (ours, theirs) = (wallet.stake().hash(), Address::reward(0, stranger()));
    let updating = |operator, account: &Address, owners| {
        wallet.to_self().with(field::CERTIFICATES, list![pool_registration(operator, account, owners)])
    };
    let message = "The pool's rewards, those on your own stake too, and its deposit go to another account.";
    for draft in [updating(hash(2), &theirs, list![ours]), updating(ours, &theirs, list![])] {
        let review = wallet.raises(&draft, ForeignPoolRewards, Danger, message);
        assert_eq!(addresses_in(&review), [format!("Goes to: {theirs}")]);
    }
    wallet.is_quiet(&updating(hash(2), &wallet.reward_address(), list![ours]));
    wallet.is_quiet(&updating(hash(2), &theirs, list![hash(3)]));
}

#[test]
fn registering_one_scripts_account_is_quiet_and_several_are_not() {
    let wallet = Wallet::new();
    let registering = |count: u8| {
        let certificates = (0..count).map(|seed| list![0, Credential::Script(hash(seed))]).collect();
        let left = (100 - 2 * u64::from(count)) * ADA - FEE;
        spending(&[&wallet.coin]).pay(&wallet.home, left).with(field::CERTIFICATES, Cbor::list(certificates))
    };
    assert_eq!(wallet.is_quiet(&registering(1)).effect.foreign_deposit, (2 * ADA).into());
    assert_eq!(codes(&wallet.review(&registering(2))), [ForeignDeposit]);
}
