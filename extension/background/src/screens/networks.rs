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
        let id = chain.public_name().map_or_else(|| format!("magic-{}", chain.magic), str::to_owned);
        Ok(NetworkSettings { id, chain, backend, second_backend: None })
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
    let may_be_another_chain = profiles
        .change(|profile| {
            profile.view.network = settings.id.clone();
            let Some(network) = profile.networks.iter_mut().find(|network| network.id == settings.id) else {
                profile.networks.push(settings);
                return Ok(false);
            };
            // Private chains share their magic, so only the same server is known to have the same one.
            let is_same = settings.chain == network.chain
                && (settings.chain.public_name().is_some() || settings.backend.url == network.backend.url);
            let second_backend = network
                .second_backend
                .take()
                .filter(|second| settings.chain == network.chain && *second != settings.backend);
            *network = NetworkSettings { second_backend, ..settings };
            Ok(!is_same)
        })
        .await?;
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
    if second.as_ref() == Some(&first.backend) {
        return Err("This is the network's first backend. Choose another as its second.".into());
    }
    profiles
        .change(|profile| {
            let network = profile
                .networks
                .iter_mut()
                .find(|network| network.id == first.id)
                .ok_or("There is no such network.")?;
            network.second_backend = second;
            Ok(())
        })
        .await
}

pub(super) async fn remove_network(profiles: &Profiles, accounts: &Accounts, id: &str) -> Result<()> {
    let (wallets, removed) = profiles
        .change(|profile| {
            profile.networks.extract_if(.., |network| network.id == id).next().ok_or("There is no such network.")?;
            let other = profile
                .networks
                .first()
                .ok_or("Loupe needs one network. Add another before you remove this one.")?
                .id
                .clone();
            let heads = profile.heads.extract_if(.., |head| head.parent == id).map(|head| head.id);
            let removed: Vec<String> = heads.chain([id.to_owned()]).collect();
            profile.grants.retain(|grant| !removed.contains(&grant.target.network));
            if removed.contains(&profile.view.network) {
                profile.view.network = other;
            }
            Ok((profile.wallets.clone(), removed))
        })
        .await?;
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
