//! Choosing a network and its backend.

use serde::Deserialize;
use tsify::Tsify;
use wallet_core::chain::{ChainError, Endpoint, Service};
use wallet_core::ledger::Network;

use crate::State;
use crate::accounts::connect;
use crate::error::Result;
use crate::profile::NetworkSettings;

#[derive(Deserialize, Tsify)]
pub struct NetworkChoice {
    chain: Chain,
    service: Service,
    #[tsify(optional)]
    url: Option<String>,
    #[tsify(optional)]
    token: Option<String>,
}

#[derive(Clone, Copy, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum Chain {
    Mainnet,
    Preprod,
    Preview,
    Custom,
}

impl NetworkChoice {
    /// Asks the backend for its chain and its tip, and stores nothing.
    pub(super) async fn test(&self) -> Result<String> {
        let NetworkSettings { chain, backend, .. } = self.settings().await?;
        let backend = connect(&backend);
        let index = backend.index().ok_or("This backend cannot say which network it serves.")?;
        let found = index.genesis().await?;
        if found.magic != chain.magic {
            return Err(ChainError::WrongNetwork { expected: chain.name(), found: found.name() }.into());
        }
        Ok(format!("Connected to {} (magic {}), at block {}.", found.name(), found.magic, index.tip().await?.height))
    }

    /// Asks a backend of the user's own which chain it serves. A public one is checked when it is first read,
    /// so that a wallet can be made offline.
    pub(super) async fn settings(&self) -> Result<NetworkSettings> {
        let named = match self.chain {
            Chain::Mainnet => Some(Network::MAINNET),
            Chain::Preprod => Some(Network::PREPROD),
            Chain::Preview => Some(Network::PREVIEW),
            Chain::Custom => None,
        };
        let url = self.url.clone().or_else(|| self.service.public_url(named?)).unwrap_or_default();
        let backend = Endpoint::new(self.service, &url, self.token.as_deref())?;
        let chain = match named {
            Some(_) if self.url.is_none() && self.service == Service::Blockfrost && backend.token.is_none() => {
                return Err("Blockfrost needs a project id. Koios needs none.".into());
            }
            Some(named) if self.url.is_none() => named,
            _ => connect(&backend).index().ok_or("This backend cannot say which network it serves.")?.genesis().await?,
        };
        if let Some(named) = named.filter(|named| *named != chain) {
            return Err(ChainError::WrongNetwork { expected: named.name(), found: chain.name() }.into());
        }
        let id = chain.public_name().map_or_else(|| format!("magic-{}", chain.magic), str::to_owned);
        Ok(NetworkSettings { id, chain, backend })
    }
}

impl State {
    /// Adds the network, or changes its backend, and brings it into view.
    pub(super) async fn set_network(&self, choice: NetworkChoice) -> Result<()> {
        let settings = choice.settings().await?;
        self.change_profile(|profile| {
            profile.view.network = settings.id.clone();
            match profile.networks.iter_mut().find(|network| network.id == settings.id) {
                Some(network) => *network = settings,
                None => profile.networks.push(settings),
            }
            Ok(())
        })
        .await
    }
}
