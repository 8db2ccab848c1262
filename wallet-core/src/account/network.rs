//! Which chain an account is on, its time and its parameters.

use super::Account;
use super::store::Batch;
use crate::chain::{ChainError, ChainIndex, Tip};
use crate::ledger::{Network, Parameters};

const PARAMETERS_KEY: &str = "parameters";
/// An older tip cannot vouch that the epoch is still the same.
const EPOCH_KNOWN_FOR_MS: u64 = 10 * 60 * 1000;

impl Account {
    /// The chain that the backend serves, once checked to be the right one. `None` if it cannot say.
    pub async fn network(&self) -> Result<Option<Network>, ChainError> {
        // A head keeps its parent's clock.
        let on_chain = self.parent.as_deref().filter(|_| self.expected_network.is_none()).unwrap_or(self);
        on_chain.restore().await?;
        match (on_chain.backend.index(), on_chain.network.get()) {
            (Some(_), Some(network)) => Ok(Some(network)),
            (Some(index), None) => on_chain.check_network(index).await.map(Some),
            (None, _) => Ok(self.expected_network.or(Network::by_id(self.keyring().network_id()))),
        }
    }

    /// With no call to the backend.
    pub fn last_network(&self) -> Option<Network> {
        self.network.get().or(self.expected_network)
    }

    pub async fn network_magic(&self) -> Result<Option<u32>, ChainError> {
        match self.expected_network {
            Some(network) => Ok(Some(network.magic)),
            None => Ok(self.network().await?.map(|network| network.magic)),
        }
    }

    /// As last read. `None` from a backend with no index.
    pub fn tip(&self) -> Option<Tip> {
        self.read_state(|state| state.tip().cloned())?
    }

    /// The later of our clock and the tip, since a private chain's clock can run ahead.
    pub async fn chain_time_ms(&self) -> Result<u64, ChainError> {
        self.holdings().await?;
        let at_tip = self.network().await?.zip(self.tip()).and_then(|(network, tip)| network.time_of(tip.slot));
        Ok(self.clock.now_ms().max(at_tip.unwrap_or(0)))
    }

    /// A server can be moved to another chain behind the same URL.
    pub(super) async fn check_network(&self, index: &dyn ChainIndex) -> Result<Network, ChainError> {
        let found = index.genesis().await?;
        let network_id = self.keyring().network_id();
        let expected = match self.expected_network.or(self.network.get()) {
            Some(expected) if expected.magic != found.magic => expected.name(),
            _ if network_id != found.id() => if network_id == 1 { "mainnet" } else { "a test network" }.into(),
            _ => {
                self.network.set(Some(found));
                return Ok(found);
            }
        };
        Err(ChainError::WrongNetwork { expected, found: found.name() })
    }

    /// Those in force. They are asked for once in an epoch.
    pub async fn parameters(&self) -> Result<Parameters, ChainError> {
        if !self.backend.has_chain_parameters() {
            return self.backend.parameters().await;
        }
        let tip_age_ms = self.read_state(|state| self.clock.now_ms().abs_diff(state.point.tip_read_at_ms));
        let epoch = self.tip().and_then(|tip| tip.epoch).filter(|_| tip_age_ms < Some(EPOCH_KNOWN_FOR_MS));
        if let Some(kept) = self.last_parameters().await.filter(|kept| Some(kept.epoch) == epoch) {
            return Ok(kept);
        }
        let parameters = self.backend.parameters().await?;
        self.parameters.replace(Some(parameters.clone()));
        self.write_cache(|| Batch::default().with(PARAMETERS_KEY, &parameters)).await;
        Ok(parameters)
    }

    /// As last read, however long ago, with no call to the backend.
    pub async fn last_parameters(&self) -> Option<Parameters> {
        if self.parameters.borrow().is_none() {
            let stored = self.read_cache(&[PARAMETERS_KEY.into()]).await.ok()?.pop();
            self.parameters.replace_with(|newer| newer.take().or(stored));
        }
        self.parameters.borrow().clone()
    }
}
