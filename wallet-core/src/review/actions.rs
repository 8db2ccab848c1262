//! All that a transaction does besides paying, in plain words.

use super::amounts::{describe_value, token_name};
use super::subject::Subject;
use crate::account::Keyring;
use crate::ledger::{
    Address, Certificate, Credential, DRep, GovAction, ProposalProcedure, StakeChange, Vote, Voter, action_id, drep_id,
    pool_id, voter_credential,
};
use crate::ledger::{NativeScript, named_keys};
use crate::ledger::{format_ada, format_quantity};

pub(super) fn describe(subject: &Subject) -> Vec<String> {
    let (body, names) = (subject.body, Names(&subject.context.keyring));
    // Such funds are in no balance of the user's, and yet the user's signature helps to move them.
    let names_us = |script: &NativeScript| named_keys(script).iter().any(|key| names.0.find(key).is_some());
    let shared = subject.found(&body.inputs).into_iter().filter_map(|output| {
        let script = subject.script(&output.address().payment()?.script()?)?.native().ok()??;
        names_us(&script).then(|| {
            format!(
                "Spends {} from {}, whose script names a key of yours",
                describe_value(output.value()),
                output.address()
            )
        })
    });
    let mints = body.mint.assets().map(|(asset, quantity)| {
        let verb = if quantity < 0 { "Burns" } else { "Mints" };
        format!(
            "{verb} {} of the token {}, named “{}”",
            format_quantity(quantity.abs(), 0),
            asset.fingerprint(),
            token_name(asset).replace(['“', '”'], "\"")
        )
    });
    let withdrawals = body.withdrawals.iter().map(|withdrawal| {
        format!(
            "Withdraws {} ADA of rewards from {}",
            format_ada(withdrawal.lovelace),
            names.stake(withdrawal.credential)
        )
    });
    let certificates = body.certificates.iter().flat_map(|certificate| names.certificate(certificate));
    let votes = body.votes.iter().flat_map(|(voter, votes)| {
        let voter = names.voter(voter);
        votes.iter().map(move |(action, procedure)| {
            let vote = match procedure.vote {
                Vote::Yes => "Votes yes",
                Vote::No => "Votes no",
                Vote::Abstain => "Abstains",
            };
            format!("{vote} on {}, as {voter}", action_id(action))
        })
    });
    let proposals = body.proposals.iter().map(|proposal| names.proposal(proposal));
    let donation = body.donation.map(|lovelace| format!("Donates {} ADA to the treasury", format_ada(lovelace)));
    shared.chain(mints).chain(withdrawals).chain(certificates).chain(votes).chain(proposals).chain(donation).collect()
}

pub fn drep_name(drep: &DRep) -> String {
    match drep {
        DRep::Abstain => "“always abstain”".into(),
        DRep::NoConfidence => "“no confidence”".into(),
        _ => format!("the DRep {}", drep_id(drep)),
    }
}

/// Says "your" of what is the user's, and gives the id of what is not.
struct Names<'a>(&'a Keyring);

impl Names<'_> {
    fn own_or(&self, credential: Credential, other: impl FnOnce() -> String) -> String {
        credential.key().and_then(|hash| self.0.find(&hash)).map_or_else(other, |id| format!("your {id}"))
    }

    fn stake(&self, credential: Credential) -> String {
        self.own_or(credential, || Address::reward(self.0.network_id(), credential).to_string())
    }

    fn reward_account(&self, bytes: &[u8]) -> String {
        let address = Address::from_bytes(bytes);
        address.stake().map_or_else(|| address.to_string(), |credential| self.stake(credential))
    }

    fn drep(&self, credential: Credential) -> String {
        self.own_or(credential, || credential.drep_id())
    }

    fn voter(&self, voter: &Voter) -> String {
        let credential = voter_credential(voter);
        match voter {
            Voter::DRepKey(_) | Voter::DRepScript(_) => self.drep(credential),
            Voter::StakePoolKey(pool) => format!("the pool {}", pool_id(pool)),
            _ => format!("the committee member {}", credential.committee_hot_id()),
        }
    }

    fn certificate(&self, certificate: &Certificate) -> Vec<String> {
        use Certificate::*;
        vec![match certificate {
            PoolRegistration { operator, pledge, reward_account, pool_owners, .. } => {
                let owners: Vec<_> = pool_owners.iter().map(|owner| self.stake(Credential::Key(*owner))).collect();
                format!(
                    "Registers or updates the pool {}, with {} ADA pledged by {}. Its rewards and its deposit go to {}",
                    pool_id(operator),
                    format_ada(*pledge),
                    if owners.is_empty() { "no one".into() } else { owners.join(" and ") },
                    self.reward_account(reward_account),
                )
            }
            PoolRetirement(pool, epoch) => format!("Retires the pool {} in epoch {epoch}", pool_id(pool)),
            AuthCommitteeHot(cold, hot) => {
                let (cold, hot) =
                    (Credential::from(cold).committee_cold_id(), Credential::from(hot).committee_hot_id());
                format!("Lets {hot} vote for the committee member {cold}")
            }
            ResignCommitteeCold(cold, _) => {
                format!("Resigns {} from the committee", Credential::from(cold).committee_cold_id())
            }
            RegDRepCert(drep, deposit, _) => {
                format!("Registers {} as a DRep, for a deposit of {} ADA", self.drep(drep.into()), format_ada(*deposit))
            }
            UnRegDRepCert(drep, refund) => {
                format!("Retires {} as a DRep, with a refund of {} ADA", self.drep(drep.into()), format_ada(*refund))
            }
            UpdateDRepCert(drep, _) => format!("Updates the DRep profile of {}", self.drep(drep.into())),
            _ => return StakeChange::of(certificate).map(|change| self.stake_change(change)).unwrap_or_default(),
        }]
    }

    fn stake_change(&self, change: StakeChange) -> Vec<String> {
        let stake = self.stake(change.credential);
        let amount = change.deposit.map(|deposit| format!(" of {} ADA", format_ada(deposit))).unwrap_or_default();
        let registration = change.registers.map(|registers| match registers {
            true => format!("Registers {stake}, for a deposit{amount}"),
            false => format!("Deregisters {stake}, with a refund{amount}"),
        });
        let pool = change.pool.map(|pool| format!("Delegates {stake} to the pool {}", pool_id(&pool)));
        let drep = change.drep.map(|drep| format!("Delegates the votes of {stake} to {}", drep_name(&drep)));
        [registration, pool, drep].into_iter().flatten().collect()
    }

    fn proposal(&self, proposal: &ProposalProcedure) -> String {
        let subject = match &proposal.gov_action {
            GovAction::ParameterChange(..) => "a change of protocol parameters".into(),
            GovAction::HardForkInitiation(_, (major, minor)) => format!("a hard fork to protocol {major}.{minor}"),
            GovAction::TreasuryWithdrawals(payments, _) => {
                let total: i128 = payments.values().map(|lovelace| i128::from(*lovelace)).sum();
                format!("withdrawing {} ADA from the treasury", format_ada(total))
            }
            GovAction::NoConfidence(_) => "no confidence in the committee".into(),
            GovAction::UpdateCommittee(..) => "a change to the committee".into(),
            GovAction::NewConstitution(..) => "a new constitution".into(),
            GovAction::Information => "an information action".into(),
        };
        let (deposit, returned_to) = (format_ada(proposal.deposit), self.reward_account(&proposal.reward_account));
        format!("Proposes {subject}, for a deposit of {deposit} ADA that returns to {returned_to}")
    }
}
