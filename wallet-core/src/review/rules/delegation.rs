//! Who gets the user's stake and voting power.

use crate::ledger::{StakeChange, drep_id, pool_id};
use crate::review::finding::Finding;
use crate::review::subject::Subject;

pub fn change(Subject { body, context, .. }: &Subject) -> Option<Finding> {
    let changes = body.certificates.iter().filter_map(StakeChange::of);
    // Of each kind, the last is the one that stands.
    let (mut is_deregistered, mut pool, mut drep) = (false, None, None);
    for change in changes.filter(|change| context.keyring.owns_stake(change.credential)) {
        let account = context.stakes.iter().find(|account| account.address.stake() == Some(change.credential));
        let present_pool = account.and_then(|account| account.pool.as_ref());
        let present_drep = account.and_then(|account| account.drep.as_ref());
        is_deregistered |= change.registers == Some(false);
        pool = change.pool.filter(|new| present_pool != Some(&pool_id(new))).or(pool);
        drep = change.drep.filter(|new| present_drep != Some(&drep_id(new))).or(drep);
    }
    let has_changed = is_deregistered || pool.is_some() || drep.is_some();
    has_changed.then_some(Finding::DelegationChange { is_deregistered, pool, drep })
}
