//! What an account has earned, epoch by epoch.

use serde::{Deserialize, Serialize};

use super::store::Batch;
use super::{Account, Epochs, Holdings};
use crate::chain::{ChainError, Provider, Reward, RewardKind};
use crate::ledger::Address;

const REWARDS_KEY: &str = "rewards";
/// A history that does not add up may be a lagging server's, or lack a kind of reward for good.
const SHORT_HISTORY_LIFETIME_MS: u64 = 60 * 60 * 1000;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PaidReward {
    /// The one in which it was earned.
    pub epoch: u64,
    /// When it became spendable.
    pub time_ms: u64,
    pub lovelace: u64,
    pub kind: RewardKind,
    pub pool: Option<String>,
}

/// Each stake account that has earned anything, with all that it has, withdrawn or not.
type Earnings = Vec<(Address, u64)>;

#[derive(Serialize, Deserialize)]
struct Reading {
    /// While these are the same, so is the history.
    earnings: Earnings,
    at_ms: u64,
    rewards: Option<Vec<Reward>>,
}

impl Reading {
    fn holds_for(&self, earnings: &Earnings, now_ms: u64) -> bool {
        let listed: u128 = self.rewards.iter().flatten().map(|reward| u128::from(reward.lovelace)).sum();
        self.earnings == *earnings
            && (listed >= total(earnings) || now_ms.abs_diff(self.at_ms) < SHORT_HISTORY_LIFETIME_MS)
    }

    /// A backend may list a reward before it is paid, so one of a later epoch counts only if the earnings include it.
    fn paid(self, epochs: &Epochs, current_epoch: u64) -> Option<Vec<PaidReward>> {
        let mut rewards = self.rewards?;
        rewards.sort_by_key(|reward| (reward.spendable_epoch, reward.earned_epoch));
        let (earned, mut listed) = (total(&self.earnings), 0);
        rewards.retain(|reward| {
            listed += u128::from(reward.lovelace);
            reward.lovelace > 0 && (reward.spendable_epoch <= current_epoch || listed <= earned)
        });
        let dated = |reward: Reward| PaidReward {
            epoch: reward.earned_epoch,
            time_ms: epochs.start_ms(reward.spendable_epoch.min(current_epoch)),
            lovelace: reward.lovelace,
            kind: reward.kind,
            pool: reward.pool,
        };
        Some(rewards.into_iter().map(dated).collect())
    }
}

fn earnings_of(holdings: &Holdings) -> Earnings {
    let accounts = holdings.stakes.iter().map(|stake| &stake.account);
    let all = accounts.map(|account| (account.address.clone(), account.rewards.saturating_add(account.withdrawn)));
    all.filter(|(_, earned)| *earned > 0).collect()
}

fn total(earnings: &Earnings) -> u128 {
    earnings.iter().map(|(_, earned)| u128::from(*earned)).sum()
}

impl Account {
    /// For an account that has just been synced: the oldest first, over all its stake keys. `None` where the backend
    /// has no history of them.
    pub async fn rewards(&self, provider: &dyn Provider) -> Result<Option<Vec<PaidReward>>, ChainError> {
        let earnings = earnings_of(&*self.known_holdings().await?);
        if earnings.is_empty() {
            return Ok(Some(Vec::new()));
        }
        let Some(epochs) = self.epochs(provider).await? else { return Ok(None) };
        let at_ms = self.clock.now_ms();
        let reading = match self.last_reward_reading().await.filter(|kept| kept.holds_for(&earnings, at_ms)) {
            Some(kept) => kept,
            None => {
                let mut lists = Vec::new();
                for (address, _) in &earnings {
                    lists.push(provider.rewards(address).await?);
                }
                let rewards = lists.into_iter().collect::<Option<Vec<_>>>().map(|lists| lists.concat());
                let reading = Reading { earnings, at_ms, rewards };
                self.write_cache(|| Batch::default().with(REWARDS_KEY, &reading)).await;
                reading
            }
        };
        Ok(self.current_epoch(&epochs).and_then(|current| reading.paid(&epochs, current)))
    }

    /// As last read, with no call to the backend.
    pub async fn last_rewards(&self) -> Option<Vec<PaidReward>> {
        if earnings_of(&*self.last_holdings().await.ok()??).is_empty() {
            return Some(Vec::new());
        }
        let epochs = self.last_epochs().await?;
        self.last_reward_reading().await?.paid(&epochs, self.current_epoch(&epochs)?)
    }

    async fn last_reward_reading(&self) -> Option<Reading> {
        self.read_cache(&[REWARDS_KEY.into()]).await.ok()?.pop()
    }
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;
    use crate::account::fixtures::stranger;
    use crate::ledger::Network;

    fn reading(earned: u64, epochs: &[u64]) -> Reading {
        let reward = |epoch: &u64| Reward {
            earned_epoch: *epoch,
            spendable_epoch: epoch + 2,
            lovelace: 5,
            kind: RewardKind::Member,
            pool: None,
        };
        Reading { earnings: vec![(stranger(), earned)], at_ms: 0, rewards: Some(epochs.iter().map(reward).collect()) }
    }

    #[test]
    fn a_reward_is_dated_when_it_is_paid_and_left_out_until_then() {
        let epochs = Epochs::of_public(Network::MAINNET).unwrap();
        let paid = reading(10, &[499, 497, 498]).paid(&epochs, 500).unwrap();
        let dates: Vec<_> = paid.iter().map(|reward| (reward.epoch, reward.time_ms)).collect();
        assert_eq!(dates, [(497, epochs.start_ms(499)), (498, epochs.start_ms(500))]);
        assert_eq!(reading(15, &[499, 497, 498]).paid(&epochs, 500).unwrap().len(), 3);
    }

    #[test]
    fn a_history_is_kept_until_more_is_earned_or_for_a_while_if_it_is_short() {
        let (whole, short) = (reading(10, &[1, 2]), reading(10, &[1]));
        let holds = |reading: &Reading, earned, now_ms| reading.holds_for(&vec![(stranger(), earned)], now_ms);
        assert_eq!((holds(&whole, 10, u64::MAX), holds(&whole, 11, 0)), (true, false));
        assert_eq!((holds(&short, 10, 1), holds(&short, 10, SHORT_HISTORY_LIFETIME_MS)), (true, false));
    }
}
