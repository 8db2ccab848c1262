use super::draft::*;
use super::wallet::*;
use crate::ledger::{Credential, pool_id};
use crate::review::Severity::Caution;
use crate::review::WarningCode::DelegationChange;

fn certifying(wallet: &Wallet, certificates: Cbor) -> Draft {
    wallet.to_self().with(field::CERTIFICATES, certificates)
}

const TO_POOL: &str = "Your stake goes to a new pool, which will decide your rewards.";

#[test]
fn our_stake_or_our_vote_changes_hands() {
    let wallet = Wallet::new();
    let (stake, drep) = (wallet.stake(), Credential::Key(hash(3)));
    let to_drep = "Your voting power goes to a new representative.";
    for (certificate, message, ids) in [
        (list![2, stake, hash(2)], TO_POOL, vec![format!("Pool: {}", pool_id(&hash(2)))]),
        (list![9, stake, drep], to_drep, vec![format!("Representative: {}", drep.drep_id())]),
        (list![9, stake, list![3]], "Your voting power goes to “no confidence”.", vec![]),
    ] {
        let review = wallet.raises(&certifying(&wallet, list![certificate]), DelegationChange, Caution, message);
        assert_eq!(addresses_in(&review), ids);
    }
    let leaving = certifying(&wallet, list![list![8, stake, 2 * ADA]]).pay(&wallet.home, 2 * ADA);
    wallet.raises(&leaving, DelegationChange, Caution, "Your ADA stops earning rewards, and has no vote.");
    wallet.is_quiet(&certifying(&wallet, list![list![7, stake, 2 * ADA]]));
    wallet.is_quiet(&certifying(&wallet, list![list![2, stranger(), hash(2)]]));
}

#[test]
fn the_pool_and_the_drep_that_we_have_are_no_change() {
    let mut wallet = Wallet::new();
    let drep = Credential::Key(hash(3));
    wallet.context.stakes[0].pool = Some(pool_id(&hash(2)));
    wallet.context.stakes[0].drep = Some(drep.drep_id());
    let [same, abstaining] =
        [drep.into(), list![2]].map(|drep| certifying(&wallet, list![list![10, wallet.stake(), hash(2), drep]]));
    wallet.is_quiet(&same);
    wallet.raises(&abstaining, DelegationChange, Caution, "Your voting power goes to “always abstain”.");
    wallet.context.stakes[0].drep = Some("drep_always_abstain".into());
    wallet.is_quiet(&abstaining);
}

#[test]
fn further_certificates_do_not_push_a_new_pool_out_of_the_message() {
    let wallet = Wallet::new();
    let stake = wallet.stake();
    let certificates = list![
        list![2, stake, hash(2)],
        list![9, stake, stranger()],
        list![9, stake, list![3]],
        list![9, stake, list![2]]
    ];
    let message = format!("{TO_POOL} Your voting power goes to “always abstain”.");
    let review = wallet.raises(&certifying(&wallet, certificates), DelegationChange, Caution, &message);
    assert_eq!(review.actions.len(), 4);
}
