//! Where an account stands in staking.

use serde::Serialize;

use crate::account::Holdings;
use crate::chain::StakeAccount;
use crate::ledger::{format_ada, format_quantity};

/// Over all the account's stake keys. Figures are in ADA.
#[derive(Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
pub struct Staking {
    stake_address: Option<String>,
    is_registered: bool,
    rewards: String,
    has_rewards: bool,
    deposit: String,
    pools: Vec<String>,
    /// A DRep's id, "drep_always_abstain" or "drep_always_no_confidence".
    drep: Option<String>,
    /// The rewards cannot be withdrawn until the votes are delegated.
    needs_vote_delegation: bool,
    is_pending: bool,
}

impl Staking {
    pub fn of(holdings: &Holdings) -> Self {
        let accounts: Vec<_> = holdings.stakes.iter().map(|stake| &stake.account).collect();
        Self::of_accounts(&accounts, !holdings.pending.is_empty())
    }

    fn of_accounts(accounts: &[&StakeAccount], is_pending: bool) -> Self {
        let sum = |of: fn(&StakeAccount) -> u64| accounts.iter().map(|account| i128::from(of(account))).sum::<i128>();
        Self {
            stake_address: accounts.first().map(|account| account.address.to_string()),
            is_registered: accounts.iter().any(|account| account.is_registered),
            rewards: format_ada(sum(|account| account.rewards)),
            has_rewards: accounts.iter().any(|account| account.rewards > 0),
            deposit: format_ada(sum(|account| account.deposit)),
            pools: accounts.iter().filter_map(|account| account.pool.clone()).collect(),
            drep: accounts.iter().find_map(|account| account.drep.clone()),
            needs_vote_delegation: accounts.iter().any(|account| account.rewards > 0 && account.drep.is_none()),
            is_pending,
        }
    }
}

/// With two decimals at the most.
pub fn format_percent(share: f64) -> String {
    format_quantity((share * 10_000.0).round() as i128, 2)
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;
    use crate::account::fixtures::stranger;

    fn earning(rewards: u64, drep: Option<&str>) -> StakeAccount {
        let drep = drep.map(str::to_owned);
        StakeAccount { is_registered: true, rewards, deposit: 2_000_000, drep, ..StakeAccount::unseen(stranger()) }
    }

    #[test]
    fn figures_are_summed_over_every_stake_key_without_overflow() {
        let staking = Staking::of_accounts(&[&earning(u64::MAX, None), &earning(1, None)], false);
        assert_eq!((staking.rewards.as_str(), staking.deposit.as_str()), ("18,446,744,073,709.551616", "4"));
    }

    #[test]
    fn only_a_key_with_rewards_needs_its_votes_delegated() {
        let needs = |other| Staking::of_accounts(&[&earning(5, Some("drep1")), &other], false).needs_vote_delegation;
        assert_eq!((needs(earning(0, None)), needs(earning(1, None))), (false, true));
    }

    #[test]
    fn a_share_is_rounded_to_hundredths_of_a_percent() {
        assert_eq!([0.0, 0.07, 0.019_99, 0.0125, 1.0].map(format_percent), ["0", "7", "2", "1.25", "100"]);
    }
}
