//! Holds withdrawals and deregistrations against the accounts' state, and fills in the amounts that it gives.

use super::chain_view::ChainView;
use super::{Draft, NewCertificate, Result, Source};
use crate::ledger::{Address, Credential};

/// In these protocol versions, a key's account can withdraw only while it delegates its votes.
const VOTE_DELEGATION_RULE: std::ops::Range<u64> = 10..12;

pub(super) async fn check_stake_accounts(draft: &mut Draft, source: &Source, chain: &ChainView) -> Result<()> {
    // An earlier transaction may be about to change any of this.
    let is_current = draft.earlier.is_empty();
    for (credential, amount) in &mut draft.withdrawals {
        let address = Address::reward(chain.network_id, *credential);
        let is_worth_asking = amount.is_none() || is_current && credential.key().is_some();
        let account = if is_worth_asking { source.stake_account(chain.network_id, *credential).await? } else { None };
        let Some(account) = account else {
            amount.ok_or_else(|| {
                format!("Name the amount to withdraw from {address}: this fetcher cannot tell its rewards.")
            })?;
            continue;
        };
        let needs_drep = credential.key().is_some()
            && chain.parameters.protocol_version.is_some_and(|version| VOTE_DELEGATION_RULE.contains(&version));
        let obstacle = match *amount.get_or_insert(account.rewards) {
            _ if !is_current => continue,
            _ if !account.is_registered => "it is not registered".into(),
            asked if asked != account.rewards => {
                format!("a withdrawal must take all its rewards, {} lovelace", account.rewards)
            }
            _ if needs_drep && account.drep.is_none() => {
                "it must first delegate its votes, to a DRep or to abstain, in an earlier transaction".into()
            }
            _ => continue,
        };
        return Err(format!("Nothing can be withdrawn from {address}: {obstacle}.").into());
    }

    let withdrawn: Vec<Credential> = draft.withdrawals.iter().map(|(credential, _)| *credential).collect();
    for certificate in &mut draft.certificates {
        if let NewCertificate::Deregister { credential, refund } = certificate
            && is_current
            && let Some(account) =
                source.stake_account(chain.network_id, *credential).await?.filter(|account| account.is_registered)
        {
            if account.rewards > 0 && !withdrawn.contains(credential) {
                return Err(format!(
                    "{} has {} lovelace of rewards. Withdraw them to deregister it.",
                    account.address, account.rewards
                )
                .into());
            }
            *refund = refund.or((account.deposit > 0).then_some(account.deposit));
        }
    }
    Ok(())
}
