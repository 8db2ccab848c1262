//! Choosing a network and its backend.

use serde::Deserialize;
use tsify::Tsify;
use wallet_core::chain::{ChainError, Endpoint, Service};
use wallet_core::ledger::Network;

use crate::accounts::{Accounts, connect};
use crate::error::Result;
use crate::profile::{NetworkSettings, Profiles, Wallet};

#[derive(Deserialize, Tsify)]
pub struct NetworkChoice {
    chain: Chain,
    #[serde(flatten)]
    backend: BackendChoice,
}

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct BackendChoice {
    service: Service,
    /// Left out for the hosted service.
    #[tsify(optional)]
    url: Option<String>,
    #[tsify(optional)]
    token: Option<String>,
    /// For a server that takes no transactions itself.
    #[tsify(optional)]
    submit_url: Option<String>,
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
        let index = connect(&backend).fast;
        let found = index.genesis().await?;
        if found.magic != chain.magic {
            return Err(ChainError::WrongNetwork { expected: chain.name(), found: found.name() }.into());
        }
        Ok(format!("Connected to {} (magic {}), at block {}.", found.name(), found.magic, index.tip().await?.height))
    }

    pub(super) async fn settings(&self) -> Result<NetworkSettings> {
        let named = match self.chain {
            Chain::Mainnet => Some(Network::MAINNET),
            Chain::Preprod => Some(Network::PREPROD),
            Chain::Preview => Some(Network::PREVIEW),
            Chain::Custom => None,
        };
        let (chain, backend) = self.backend.check(named).await?;
        Ok(NetworkSettings::new(chain, backend))
    }
}

impl BackendChoice {
    /// Asks a backend of the user's own which chain it serves. A hosted one is checked when it is first read,
    /// so that a wallet can be made offline.
    async fn check(&self, named: Option<Network>) -> Result<(Network, Endpoint)> {
        let url = self.url.clone().or_else(|| self.service.public_url(named?)).unwrap_or_default();
        let backend =
            Endpoint::new(self.service, &url, self.token.as_deref())?.submitting_to(self.submit_url.as_deref())?;
        let chain = match named {
            Some(_) if self.url.is_none() && self.service == Service::Blockfrost && backend.token.is_none() => {
                return Err("Blockfrost needs a project id. Koios needs none.".into());
            }
            Some(named) if self.url.is_none() => named,
            _ => connect(&backend).fast.genesis().await?,
        };
        match named.filter(|named| named.magic != chain.magic) {
            Some(named) => Err(ChainError::WrongNetwork { expected: named.name(), found: chain.name() }.into()),
            None => Ok((chain, backend)),
        }
    }
}

/// Adds the network, or changes its first backend, and brings it into view.
pub(super) async fn set_network(profiles: &Profiles, accounts: &Accounts, choice: NetworkChoice) -> Result<()> {
    let settings = choice.settings().await?;
    let id = settings.id.clone();
    let may_be_another_chain = profiles.edit(|profile| Ok(profile.set_network(settings))).await?;
    if may_be_another_chain {
        accounts.forget_caches(&[id]).await;
    }
    Ok(())
}

pub(super) async fn set_second_backend(profiles: &Profiles, id: &str, choice: Option<BackendChoice>) -> Result<()> {
    let first = profiles.current().await?.get()?.network(id)?.clone();
    let second = match choice {
        Some(choice) => Some(choice.check(Some(first.chain)).await?.1),
        None => None,
    };
    profiles.edit(|profile| profile.set_second_backend(&first.id, second)).await
}

pub(super) async fn remove_network(profiles: &Profiles, accounts: &Accounts, id: &str) -> Result<()> {
    let (removed, wallets) =
        profiles.edit(|profile| Ok((profile.remove_network(id)?, profile.wallets.clone()))).await?;
    forget_networks(accounts, &wallets, &removed).await;
    Ok(())
}

/// Erases all that was kept about networks or heads that the profile no longer has.
pub(super) async fn forget_networks(accounts: &Accounts, wallets: &[Wallet], networks: &[String]) {
    for wallet in wallets {
        accounts.forget(wallet, networks).await;
    }
    accounts.forget_caches(networks).await;
}
