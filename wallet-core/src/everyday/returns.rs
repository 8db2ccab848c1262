//! What staking has paid: to an account, and to a pool's delegators.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::account::PaidReward;
use crate::chain::{PoolEpoch, RewardKind};
use crate::ledger::format_ada;

/// How many epochs a chart shows, and a pool's return is taken over.
pub const RECENT_EPOCHS: u64 = 12;
/// An epoch's rewards are paid at the start of the next but one.
pub const REWARD_DELAY: u64 = 2;

/// What was earned by staking. A deposit that came back is no reward. Figures are in ADA.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct RewardChart {
    /// The latest that have been paid, the oldest first, and none from before the first reward.
    epochs: Vec<EpochReward>,
    /// Of all epochs.
    total: String,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub struct EpochReward {
    epoch: u64,
    ada: String,
    /// Against the largest, from 0 to 1.
    height: f64,
}

impl RewardChart {
    pub fn of(rewards: &[PaidReward], current_epoch: Option<u64>) -> Self {
        let mut by_epoch: BTreeMap<u64, i128> = BTreeMap::new();
        for reward in rewards.iter().filter(|reward| matches!(reward.kind, RewardKind::Member | RewardKind::Leader)) {
            *by_epoch.entry(reward.epoch).or_default() += i128::from(reward.lovelace);
        }
        let shown = by_epoch.keys().min().zip(by_epoch.keys().max()).map(|(first, last)| {
            // Epochs that paid nothing are drawn too: they are what tells of a pool in trouble.
            let last = current_epoch.unwrap_or(0).saturating_sub(REWARD_DELAY).max(*last);
            last.saturating_sub(RECENT_EPOCHS - 1).max(*first)..=last
        });
        let earned: Vec<_> =
            shown.into_iter().flatten().map(|epoch| (epoch, by_epoch.get(&epoch).copied().unwrap_or(0))).collect();
        let largest = earned.iter().map(|(_, lovelace)| *lovelace).max().unwrap_or(0).max(1);
        let bar = |(epoch, lovelace): (u64, i128)| EpochReward {
            epoch,
            ada: format_ada(lovelace),
            height: lovelace as f64 / largest as f64,
        };
        Self { epochs: earned.into_iter().map(bar).collect(), total: format_ada(by_epoch.values().sum::<i128>()) }
    }
}

/// As a share of the stake, without compounding, over those of these epochs that have been paid.
pub fn yearly_return(history: &[PoolEpoch], current_epoch: u64, epochs_in_a_year: f64) -> Option<f64> {
    let paid = || history.iter().filter(|past| past.epoch.saturating_add(REWARD_DELAY) <= current_epoch);
    let stake: f64 = paid().map(|past| past.stake as f64).sum();
    let rewards: f64 = paid().map(|past| past.rewards as f64).sum();
    (stake > 0.0).then(|| rewards / stake * epochs_in_a_year)
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;

    fn paid(epoch: u64, ada: u64, kind: RewardKind) -> PaidReward {
        PaidReward { epoch, time_ms: 0, lovelace: ada * 1_000_000, kind, pool: None }
    }

    #[test]
    fn a_chart_sums_each_epoch_shows_the_empty_ones_and_leaves_out_refunds() {
        use RewardKind::*;
        let rewards = [paid(5, 1, Member), paid(5, 3, Leader), paid(6, 500, Refund), paid(7, 2, Member)];
        let chart = RewardChart::of(&rewards, Some(10));
        let bars: Vec<_> = chart.epochs.iter().map(|bar| (bar.epoch, bar.ada.as_str(), bar.height)).collect();
        assert_eq!(bars, [(5, "4", 1.0), (6, "0", 0.0), (7, "2", 0.5), (8, "0", 0.0)]);
        let later = RewardChart::of(&rewards, Some(u64::MAX));
        assert_eq!((later.epochs.len(), later.total.as_str()), (12, "6"));
        assert!(RewardChart::of(&[], Some(10)).epochs.is_empty());
    }

    #[test]
    fn a_return_leaves_out_the_epochs_that_are_not_paid_yet() {
        let history =
            [(7, 1), (8, 3), (9, 0), (10, 0)].map(|(epoch, rewards)| PoolEpoch { epoch, stake: 4096, rewards });
        assert_eq!([10, 8].map(|current| yearly_return(&history, current, 64.0)), [Some(0.031_25), None]);
    }
}
