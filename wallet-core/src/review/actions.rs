//! All that a transaction does besides paying. `wording` says it.

use super::subject::Subject;
use crate::ledger::{
    AssetId, Certificate, GovActionId, NativeScript, Output, ProposalProcedure, Vote, Voter, Withdrawal, named_keys,
};

pub(super) enum Action<'a> {
    /// An output of a native script that names a key of the user's. Such funds are in no balance of the user's, and
    /// yet the user's signature helps to move them.
    SpendShared(&'a Output),
    /// A burn, if the quantity is below zero.
    Mint(&'a AssetId, i128),
    Withdraw(&'a Withdrawal),
    Certify(&'a Certificate),
    Vote {
        voter: &'a Voter,
        on: &'a GovActionId,
        vote: &'a Vote,
    },
    Propose(&'a ProposalProcedure),
    Donate {
        lovelace: u64,
    },
}

pub(super) fn actions<'a>(subject: &Subject<'a>) -> Vec<Action<'a>> {
    let body = subject.body;
    let shared = subject.found(&body.inputs).into_iter().filter(|output| is_shared(subject, output));
    let mut actions: Vec<_> = shared.map(Action::SpendShared).collect();
    actions.extend(body.mint.assets().map(|(asset, quantity)| Action::Mint(asset, quantity)));
    actions.extend(body.withdrawals.iter().map(Action::Withdraw));
    actions.extend(body.certificates.iter().map(Action::Certify));
    for (voter, votes) in &body.votes {
        actions.extend(votes.iter().map(|(on, procedure)| Action::Vote { voter, on, vote: &procedure.vote }));
    }
    actions.extend(body.proposals.iter().map(Action::Propose));
    actions.extend(body.donation.map(|lovelace| Action::Donate { lovelace }));
    actions
}

fn is_shared(subject: &Subject, output: &Output) -> bool {
    let lock = || subject.script(&output.address().payment()?.script()?)?.native().ok()?;
    let names_us = |lock: NativeScript| named_keys(&lock).iter().any(|key| subject.context.keyring.find(key).is_some());
    lock().is_some_and(names_us)
}
