//! What a transaction does besides paying, as briefly as a headline needs it.

use crate::ledger::{Certificate, Credential, DRep, KeyHash, StakeChange, Vote};
use crate::review::actions::{Action, actions};
use crate::review::subject::Subject;

#[derive(Debug, Clone, PartialEq)]
pub enum Deed {
    Delegate(KeyHash),
    DelegateVotes(DRep),
    StopStaking,
    RegisterStake,
    RegisterDRep,
    UpdateDRep,
    RetireDRep,
    Vote(Vote),
    Propose,
    RegisterPool,
    RetirePool,
    SpendShared,
    /// One for the committee, or for another's key.
    OtherCertificate,
}

pub fn deeds(subject: &Subject) -> Vec<Deed> {
    let is_ours =
        |credential: Credential| credential.key().is_some_and(|key| subject.context.keyring.find(&key).is_some());
    let of_action = |action: &Action| match *action {
        Action::SpendShared(_) => vec![Deed::SpendShared],
        Action::Vote { vote, .. } => vec![Deed::Vote(vote.clone())],
        Action::Propose(_) => vec![Deed::Propose],
        Action::Certify(certificate) => of_certificate(certificate, &is_ours),
        Action::Mint(..) | Action::Withdraw(_) | Action::Donate { .. } => Vec::new(),
    };
    let mut deeds: Vec<Deed> = actions(subject).iter().flat_map(of_action).collect();
    // A first delegation registers the key as a matter of course.
    if deeds.iter().any(|deed| matches!(deed, Deed::Delegate(_) | Deed::DelegateVotes(_))) {
        deeds.retain(|deed| *deed != Deed::RegisterStake);
    }
    deeds
}

fn of_certificate(certificate: &Certificate, is_ours: &dyn Fn(Credential) -> bool) -> Vec<Deed> {
    if let Some(change) = StakeChange::of(certificate).filter(|change| is_ours(change.credential)) {
        let registration = change.registers.map(|is_on| if is_on { Deed::RegisterStake } else { Deed::StopStaking });
        let deeds = [change.pool.map(Deed::Delegate), change.drep.map(Deed::DelegateVotes), registration];
        return deeds.into_iter().flatten().collect();
    }
    vec![match certificate {
        Certificate::RegDRepCert(drep, ..) if is_ours(drep.into()) => Deed::RegisterDRep,
        Certificate::UpdateDRepCert(drep, _) if is_ours(drep.into()) => Deed::UpdateDRep,
        Certificate::UnRegDRepCert(drep, _) if is_ours(drep.into()) => Deed::RetireDRep,
        Certificate::PoolRegistration { .. } => Deed::RegisterPool,
        Certificate::PoolRetirement(..) => Deed::RetirePool,
        _ => Deed::OtherCertificate,
    }]
}
