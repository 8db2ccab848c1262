//! Adding, changing and removing networks.

use super::document::Profile;
use super::error::{ProfileError, Result};
use super::parts::NetworkSettings;
use crate::chain::Endpoint;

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
        *network = NetworkSettings { second_backend, ..settings };
        !is_same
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
