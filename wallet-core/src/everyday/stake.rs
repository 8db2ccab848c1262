//! Staking and governance.

use super::{BuildContext, Result};
use crate::builder::{Draft, NewCertificate, NewVote};
use crate::ledger::{Anchor, Credential, DRep, GovActionId, KeyHash, Transaction, Vote, Voter};

pub enum StakeIntent {
    DelegateStake(KeyHash),
    DelegateVotes(DRep),
    Withdraw,
    Deregister,
    RegisterDRep(Option<Anchor>),
    Vote(GovActionId, Vote, Option<Anchor>),
    RetireDRep,
}

/// Each acts on all the account's stake keys that are registered. Delegating registers the first, if need be.
pub async fn build_stake(context: &BuildContext, intent: StakeIntent) -> Result<Transaction> {
    let holdings = context.account.known_holdings().await?;
    let accounts = || holdings.stakes.iter().filter_map(|stake| Some((stake.account.address.stake()?, &stake.account)));
    let delegations = |pool: Option<KeyHash>, drep: Option<DRep>| -> Vec<NewCertificate> {
        let acting = accounts().enumerate().filter(|(position, (_, account))| *position == 0 || account.is_registered);
        acting
            .map(|(_, (credential, account))| NewCertificate::Stake {
                credential,
                registers: !account.is_registered,
                pool,
                drep: drep.clone(),
            })
            .collect()
    };
    let with_rewards =
        || accounts().filter(|(_, account)| account.rewards > 0).map(|(credential, _)| (credential, None)).collect();
    let own_drep =
        context.account.keyring().main_drep().and_then(Credential::key).ok_or("This account has no DRep key.")?;
    let credential = Credential::Key(own_drep);

    let mut draft = Draft::default();
    match intent {
        StakeIntent::DelegateStake(pool) => draft.certificates = delegations(Some(pool), None),
        StakeIntent::DelegateVotes(drep) => draft.certificates = delegations(None, Some(drep)),
        StakeIntent::Withdraw if holdings.rewards() == 0 => return Err("There are no rewards to withdraw.".into()),
        StakeIntent::Withdraw => draft.withdrawals = with_rewards(),
        StakeIntent::Deregister => {
            draft.withdrawals = with_rewards();
            let registered = accounts().filter(|(_, account)| account.is_registered);
            draft.certificates =
                registered.map(|(credential, _)| NewCertificate::Deregister { credential, refund: None }).collect();
            if draft.certificates.is_empty() {
                return Err("This account's stake key is not registered.".into());
            }
        }
        StakeIntent::RegisterDRep(anchor) => {
            draft.certificates.push(NewCertificate::RegisterDRep { credential, anchor })
        }
        StakeIntent::Vote(action, vote, anchor) => {
            draft.votes.push(NewVote { voter: Voter::DRepKey(own_drep), action, vote, anchor })
        }
        StakeIntent::RetireDRep => draft.certificates.push(NewCertificate::RetireDRep { credential, refund: None }),
    }
    context.complete(draft).await
}
