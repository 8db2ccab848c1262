//! When a chain's epochs begin.

use serde::{Deserialize, Serialize};

use super::Account;
use super::store::Batch;
use crate::chain::{ChainError, Provider};
use crate::ledger::Network;

const EPOCHS_KEY: &str = "epochs";
const YEAR_MS: f64 = 365.0 * 86_400_000.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Epochs {
    /// The epoch that began at `anchor_time_ms`. From it on, each lasts `length_ms`.
    anchor_epoch: u64,
    anchor_time_ms: u64,
    length_ms: u64,
}

impl Epochs {
    /// Those of a public chain are known.
    pub fn of_public(network: Network) -> Option<Self> {
        let known = [(Network::MAINNET, 208, 432_000), (Network::PREPROD, 4, 432_000), (Network::PREVIEW, 0, 86_400)];
        let (_, anchor_epoch, slots) = known.into_iter().find(|(public, ..)| *public == network)?;
        Self::anchored(network, anchor_epoch, slots)
    }

    fn anchored(network: Network, anchor_epoch: u64, slots: u64) -> Option<Self> {
        let length_ms = slots.checked_mul(network.slot_ms).filter(|length| *length > 0)?;
        Some(Self { anchor_epoch, anchor_time_ms: network.anchor_time_ms, length_ms })
    }

    pub fn start_ms(&self, epoch: u64) -> u64 {
        self.anchor_time_ms.saturating_add(epoch.saturating_sub(self.anchor_epoch).saturating_mul(self.length_ms))
    }

    pub fn at(&self, time_ms: u64) -> u64 {
        let passed = time_ms.saturating_sub(self.anchor_time_ms).checked_div(self.length_ms).unwrap_or(0);
        self.anchor_epoch.saturating_add(passed)
    }

    pub fn in_a_year(&self) -> f64 {
        YEAR_MS / self.length_ms as f64
    }
}

impl Account {
    /// `None` for a private chain whose backend does not say.
    pub async fn epochs(&self, provider: &dyn Provider) -> Result<Option<Epochs>, ChainError> {
        let Some(network) = self.network().await? else { return Ok(None) };
        if let Some(epochs) = self.last_epochs().await {
            return Ok(Some(epochs));
        }
        let epochs = provider.epoch_length().await?.and_then(|slots| Epochs::anchored(network, 0, slots));
        if let Some(epochs) = &epochs {
            self.write_cache(|| Batch::default().with(EPOCHS_KEY, epochs)).await;
        }
        Ok(epochs)
    }

    /// With no call to the backend.
    pub(super) async fn last_epochs(&self) -> Option<Epochs> {
        match Epochs::of_public(self.last_network()?) {
            None => self.read_cache(&[EPOCHS_KEY.into()]).await.ok()?.pop(),
            public => public,
        }
    }

    /// The epoch of the tip, as last read.
    pub fn current_epoch(&self, epochs: &Epochs) -> Option<u64> {
        let tip = self.tip()?;
        tip.epoch.or_else(|| Some(epochs.at(self.last_network()?.time_of(tip.slot)?)))
    }
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;

    #[test]
    fn a_public_chain_has_had_epochs_of_one_length_since_its_genesis() {
        let starts = [(1_506_203_091, 432_000), (1_654_041_600, 432_000), (1_666_656_000, 86_400)];
        for (network, (genesis, seconds)) in Network::PUBLIC.into_iter().zip(starts) {
            let (epochs, start_ms) = (Epochs::of_public(network).unwrap(), (genesis + 500 * seconds) * 1000);
            assert_eq!((epochs.start_ms(500), epochs.at(start_ms), epochs.at(start_ms - 1)), (start_ms, 500, 499));
        }
    }

    #[test]
    fn a_length_that_cannot_be_is_refused() {
        let private = Network::from_genesis(42, 1000, 1.0);
        assert_eq!([0, u64::MAX].map(|slots| Epochs::anchored(private, 0, slots)), [None, None]);
        assert_eq!(Epochs::anchored(private, 0, 60).unwrap().start_ms(u64::MAX), u64::MAX);
    }
}
