//! What a transaction does besides paying.

use super::amounts::ada;
use super::names::Names;
use crate::ledger::{Certificate, Credential, GovAction, ProposalProcedure, StakeChange, Vote, Withdrawal, action_id};
use crate::review::actions::Action;

/// A sentence for each, or several for a certificate that does several things.
pub fn actions(actions: &[Action], names: &Names) -> Vec<String> {
    actions.iter().flat_map(|action| sentences(action, names)).collect()
}

fn sentences(action: &Action, names: &Names) -> Vec<String> {
    vec![match *action {
        Action::SpendShared(output) => format!(
            "Spends {} from {}, whose script names a key of yours",
            names.value(output.value()),
            names.address(output.address())
        ),
        Action::Mint(token, quantity) => {
            let verb = if quantity < 0 { "Burns" } else { "Mints" };
            format!("{verb} {}", names.quantity(token, quantity.abs()))
        }
        // The usual way to have one script check a whole transaction.
        Action::Withdraw(Withdrawal { lovelace: 0, credential: Credential::Script(script), .. }) => {
            format!("Runs the contract {script}, by withdrawing nothing from its account")
        }
        Action::Withdraw(withdrawal) => {
            format!("Withdraws {} of rewards from {}", ada(withdrawal.lovelace), names.stake(withdrawal.credential))
        }
        Action::Certify(each) => return certificate(each, names),
        Action::Vote { voter, on, vote } => {
            let verb = match vote {
                Vote::Yes => "Votes yes",
                Vote::No => "Votes no",
                Vote::Abstain => "Abstains",
            };
            format!("{verb} on {}, as {}", action_id(on), names.voter(voter))
        }
        Action::Propose(each) => proposal(each, names),
        Action::Donate { lovelace } => format!("Donates {} to the treasury", ada(lovelace)),
    }]
}

fn certificate(certificate: &Certificate, names: &Names) -> Vec<String> {
    use Certificate::*;
    vec![match certificate {
        PoolRegistration { operator, pledge, reward_account, pool_owners, .. } => {
            let owners: Vec<_> = pool_owners.iter().map(|owner| names.stake(Credential::Key(*owner))).collect();
            format!(
                "Registers or updates {}, with {} pledged by {}. Its rewards and its deposit go to {}",
                names.pool(operator),
                ada(*pledge),
                if owners.is_empty() { "no one".into() } else { owners.join(" and ") },
                names.reward_account(reward_account),
            )
        }
        PoolRetirement(pool, epoch) => format!("Retires {} in epoch {epoch}", names.pool(pool)),
        AuthCommitteeHot(cold, hot) => {
            let (cold, hot) = (Credential::from(cold).committee_cold_id(), Credential::from(hot).committee_hot_id());
            format!("Lets {hot} vote for the committee member {cold}")
        }
        ResignCommitteeCold(cold, _) => {
            format!("Resigns {} from the committee", Credential::from(cold).committee_cold_id())
        }
        RegDRepCert(drep, deposit, _) => {
            format!("Registers {} as a DRep, for a deposit of {}", names.drep(drep.into()), ada(*deposit))
        }
        UnRegDRepCert(drep, refund) => {
            format!("Retires {} as a DRep, with a refund of {}", names.drep(drep.into()), ada(*refund))
        }
        UpdateDRepCert(drep, _) => format!("Updates the DRep profile of {}", names.drep(drep.into())),
        _ => return StakeChange::of(certificate).map(|change| stake_change(change, names)).unwrap_or_default(),
    }]
}

fn stake_change(change: StakeChange, names: &Names) -> Vec<String> {
    let stake = names.stake(change.credential);
    let amount = change.deposit.map(|deposit| format!(" of {}", ada(deposit))).unwrap_or_default();
    let registration = change.registers.map(|registers| match registers {
        true => format!("Registers {stake}, for a deposit{amount}"),
        false => format!("Deregisters {stake}, with a refund{amount}"),
    });
    let pool = change.pool.map(|pool| format!("Delegates {stake} to {}", names.pool(&pool)));
    let drep = change.drep.map(|drep| format!("Delegates the votes of {stake} to {}", names.delegate(&drep)));
    [registration, pool, drep].into_iter().flatten().collect()
}

fn proposal(proposal: &ProposalProcedure, names: &Names) -> String {
    let subject = match &proposal.gov_action {
        GovAction::ParameterChange(..) => "a change of protocol parameters".into(),
        GovAction::HardForkInitiation(_, (major, minor)) => format!("a hard fork to protocol {major}.{minor}"),
        GovAction::TreasuryWithdrawals(payments, _) => {
            let total: i128 = payments.values().map(|lovelace| i128::from(*lovelace)).sum();
            format!("withdrawing {} from the treasury", ada(total))
        }
        GovAction::NoConfidence(_) => "no confidence in the committee".into(),
        GovAction::UpdateCommittee(..) => "a change to the committee".into(),
        GovAction::NewConstitution(..) => "a new constitution".into(),
        GovAction::Information => "an information action".into(),
    };
    let (deposit, returned_to) = (ada(proposal.deposit), names.reward_account(&proposal.reward_account));
    format!("Proposes {subject}, for a deposit of {deposit} that returns to {returned_to}")
}
