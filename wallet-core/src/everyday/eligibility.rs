//! Whether the ledger would take a delegation or a vote. Where the backend cannot tell, it is left to the ledger.

use crate::chain::{DRepStatus, ListedDRep, ListedProposal, Lookup, Pool, PoolStatus, ProposalEnding};

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Ineligible {
    #[error("There is no such pool on this network. Check the id, and the network that it is for.")]
    NoSuchPool,
    #[error("This pool has retired, and takes no more delegations. Choose another.")]
    RetiredPool,
    #[error("There is no such DRep on this network. Check the id, and the network that it is for.")]
    NoSuchDRep,
    #[error("This DRep has retired, and takes no more delegations. Choose another.")]
    RetiredDRep,
    #[error("There is no such proposal on this network. Check the id, and the network that it is for.")]
    NoSuchProposal,
    #[error("This proposal has passed already, and takes no more votes.")]
    RatifiedProposal,
    #[error("This proposal has expired, and takes no more votes.")]
    ExpiredProposal,
    #[error("This proposal was dropped when a rival passed, and takes no more votes.")]
    DroppedProposal,
    #[error("This account is not registered as a DRep. Register it first, under Governance.")]
    NotADRep,
}

pub fn check_pool(pool: &Lookup<Pool>) -> Result<(), Ineligible> {
    match pool {
        Lookup::Missing => Err(Ineligible::NoSuchPool),
        Lookup::Found(Pool { status: PoolStatus::Retired, .. }) => Err(Ineligible::RetiredPool),
        _ => Ok(()),
    }
}

/// One that is inactive can still be delegated to.
pub fn check_drep(drep: &Lookup<ListedDRep>) -> Result<(), Ineligible> {
    match drep {
        Lookup::Missing => Err(Ineligible::NoSuchDRep),
        Lookup::Found(ListedDRep { status: DRepStatus::Retired, .. }) => Err(Ineligible::RetiredDRep),
        _ => Ok(()),
    }
}

pub fn check_proposal(proposal: &Lookup<ListedProposal>, epoch: Option<u64>) -> Result<(), Ineligible> {
    match proposal {
        Lookup::Missing => Err(Ineligible::NoSuchProposal),
        Lookup::Found(proposal) => match ending_by(proposal, epoch) {
            Some(ProposalEnding::Ratified) => Err(Ineligible::RatifiedProposal),
            Some(ProposalEnding::Expired) => Err(Ineligible::ExpiredProposal),
            Some(ProposalEnding::Dropped) => Err(Ineligible::DroppedProposal),
            None => Ok(()),
        },
        Lookup::Unknown => Ok(()),
    }
}

/// Its time may have run out since the backend was asked, or before the backend has marked it.
pub fn ending_by(proposal: &ListedProposal, epoch: Option<u64>) -> Option<ProposalEnding> {
    let is_past = proposal.expiry_epoch.zip(epoch).is_some_and(|(expiry, epoch)| expiry <= epoch);
    proposal.ending.or(is_past.then_some(ProposalEnding::Expired))
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;

    #[test]
    fn only_what_the_ledger_refuses_is_refused() {
        let pool = |status| check_pool(&Lookup::Found(Pool { status, ..Pool::default() }));
        assert_eq!([PoolStatus::Retiring(7), PoolStatus::Retired].map(pool), [Ok(()), Err(Ineligible::RetiredPool)]);
        let drep = |status| check_drep(&Lookup::Found(ListedDRep { status, ..ListedDRep::default() }));
        assert_eq!([DRepStatus::Inactive, DRepStatus::Retired].map(drep), [Ok(()), Err(Ineligible::RetiredDRep)]);
        let untold =
            [check_pool(&Lookup::Unknown), check_drep(&Lookup::Unknown), check_proposal(&Lookup::Unknown, None)];
        assert_eq!(untold, [Ok(()); 3]);
    }

    #[test]
    fn a_proposal_takes_votes_until_its_expiry_epoch_begins() {
        let proposal = Lookup::Found(ListedProposal { expiry_epoch: Some(326), ..ListedProposal::default() });
        assert_eq!(
            [None, Some(325), Some(326)].map(|epoch| check_proposal(&proposal, epoch)),
            [Ok(()), Ok(()), Err(Ineligible::ExpiredProposal)]
        );
    }
}
