//! Adding, changing and removing networks.

use super::document::Profile;
use super::error::{ProfileError, Result};
use super::parts::{NetworkSettings, checked_name};
use crate::chain::Endpoint;
use crate::entry::trim_pasted;
use crate::ledger::Network;

impl Profile {
    /// Adds the network, or changes its first backend, and brings it into view. Says whether what was read under its
    /// id may be of another chain.
    pub fn set_network(&mut self, settings: NetworkSettings) -> bool {
        self.view.network = settings.id.clone();
        let Some(network) = self.networks.iter_mut().find(|network| network.id == settings.id) else {
            self.networks.push(settings);
            return false;
        };
        // Private chains share their magic, so only the same server is known to have the same one.
        let is_same = settings.chain == network.chain
            && (settings.chain.public_name().is_some() || settings.backend.url == network.backend.url);
        let second_backend = network
            .second_backend
            .take()
            .filter(|second| settings.chain == network.chain && *second != settings.backend);
        *network = NetworkSettings { second_backend, own_name: network.own_name.take(), ..settings };
        !is_same
    }

    /// As `set_network`, but the first backend until now becomes the second, if it is another server of the same chain.
    pub fn set_network_keeping_former(&mut self, settings: NetworkSettings) -> bool {
        let same_chain = self.networks.iter_mut().find(|own| own.chain == settings.chain);
        if let Some(own) = same_chain.filter(|own| own.backend.url != settings.backend.url) {
            own.second_backend = Some(own.backend.clone());
        }
        self.set_network(settings)
    }

    /// Takes a network's id or a head's. An empty name gives a network its usual one back.
    pub fn rename_network(&mut self, id: &str, typed: &str) -> Result<()> {
        if let Some(head) = self.heads.iter_mut().find(|head| head.id == id) {
            head.name = checked_name(typed)?;
            return Ok(());
        }
        let usual = self.network(id)?.default_name();
        let name = if trim_pasted(typed).is_empty() { usual.clone() } else { checked_name(typed)? };
        // Nor may one pass for a public network that has not been added.
        let public = Network::PUBLIC.iter().filter_map(|chain| chain.public_name()).map(str::to_owned);
        let others = self.networks.iter().filter(|other| other.id != id).map(NetworkSettings::name);
        if !name.eq_ignore_ascii_case(&usual) && public.chain(others).any(|other| other.eq_ignore_ascii_case(&name)) {
            return Err(ProfileError::NetworkNameTaken);
        }
        if let Some(network) = self.networks.iter_mut().find(|network| network.id == id) {
            network.own_name = (name != usual).then_some(name);
        }
        Ok(())
    }

    pub fn set_second_backend(&mut self, id: &str, second: Option<Endpoint>) -> Result<()> {
        let network =
            self.networks.iter_mut().find(|network| network.id == id).ok_or(ProfileError::NoSuch("network"))?;
        if second.as_ref() == Some(&network.backend) {
            return Err(ProfileError::SameBackend);
        }
        network.second_backend = second;
        Ok(())
    }

    /// Its heads and its sites go with it. Gives the ids of the heads and the network.
    pub fn remove_network(&mut self, id: &str) -> Result<Vec<String>> {
        let position =
            self.networks.iter().position(|network| network.id == id).ok_or(ProfileError::NoSuch("network"))?;
        if self.networks.len() == 1 {
            return Err(ProfileError::LastNetwork);
        }
        self.networks.remove(position);
        let heads = self.heads.extract_if(.., |head| head.parent == id).map(|head| head.id);
        let removed: Vec<String> = heads.chain([id.to_owned()]).collect();
        self.grants.retain(|grant| !removed.contains(&grant.target.network));
        self.mend_view();
        Ok(removed)
    }
}
