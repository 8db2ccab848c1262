//! `uplc` shows a proposal's payees and committee members as they were written. The ledger sorts them, scripts first.

use pallas_primitives::conway::{GovAction, ProposalProcedure, StakeCredential};
use uplc::tx::script_context::{ScriptPurpose, TxInfoV3, sort_reward_accounts};

/// A proposal appears in the list of them, and among the redeemers' purposes.
pub fn sort_contents(info: &mut TxInfoV3) {
    info.proposal_procedures.iter_mut().for_each(sort);
    let mut redeemers = info.redeemers.clone().to_vec();
    for (purpose, _) in &mut redeemers {
        if let ScriptPurpose::Proposing(_, proposal) = purpose {
            sort(proposal);
        }
    }
    info.redeemers = redeemers.into();
}

fn sort(proposal: &mut ProposalProcedure) {
    let rank = |member: &StakeCredential| match member {
        StakeCredential::ScriptHash(hash) => (0, *hash),
        StakeCredential::AddrKeyhash(hash) => (1, *hash),
    };
    match &mut proposal.gov_action {
        GovAction::TreasuryWithdrawals(payees, _) => {
            let mut sorted = payees.clone().to_vec();
            sorted.sort_by(|(one, _), (other, _)| sort_reward_accounts(one, other));
            *payees = sorted.into();
        }
        GovAction::UpdateCommittee(_, removed, added, _) => {
            let (mut leaving, mut joining) = (removed.clone().to_vec(), added.clone().to_vec());
            leaving.sort_by_key(rank);
            joining.sort_by_key(|(member, _)| rank(member));
            (*removed, *added) = (leaving.into(), joining.into());
        }
        _ => {}
    }
}
