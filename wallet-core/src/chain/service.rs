//! Choosing a service, and where it is.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::blockfrost::Blockfrost;
use super::koios::Koios;
use super::{Backend, Catalogue, ChainError};
use crate::host::{Clock, Transport};
use crate::ledger::Network;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Service {
    Koios,
    Blockfrost,
}

impl Service {
    /// The hosted service for a public network.
    pub fn public_url(self, network: Network) -> Option<String> {
        Some(match (self, network.public_name()?) {
            (Self::Koios, "mainnet") => "https://api.koios.rest/api/v1".into(),
            (Self::Koios, name) => format!("https://{name}.koios.rest/api/v1"),
            (Self::Blockfrost, name) => format!("https://cardano-{name}.blockfrost.io/api/v0"),
        })
    }
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Endpoint {
    pub service: Service,
    pub url: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub token: Option<String>,
}

impl Endpoint {
    /// Takes a URL and a token as they were pasted.
    pub fn new(service: Service, url: &str, token: Option<&str>) -> Result<Self, ChainError> {
        let url = plain_url(url)?;
        let token = token.map(|token| token.trim_matches(is_padding)).filter(|token| !token.is_empty());
        if token.is_some_and(|token| !is_plain(token)) {
            return Err(ChainError::Other("The backend's key has a space or a character that no key has.".into()));
        }
        Ok(Self { service, url: url.into(), token: token.map(str::to_owned) })
    }

    /// One connection in both roles, so that they share its rate limit.
    pub fn connect_with_catalogue(
        &self,
        transport: Rc<dyn Transport>,
        clock: Rc<dyn Clock>,
    ) -> (Rc<dyn Backend>, Rc<dyn Catalogue>) {
        fn in_both_roles(service: impl Backend + Catalogue + 'static) -> (Rc<dyn Backend>, Rc<dyn Catalogue>) {
            let service = Rc::new(service);
            (service.clone(), service)
        }
        match self.service {
            Service::Koios => in_both_roles(Koios::new(self, transport, clock)),
            Service::Blockfrost => in_both_roles(Blockfrost::new(self, transport, clock)),
        }
    }

    pub fn connect(&self, transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Rc<dyn Backend> {
        match self.service {
            Service::Koios => Rc::new(Koios::new(self, transport, clock)),
            Service::Blockfrost => Rc::new(Blockfrost::new(self, transport, clock)),
        }
    }
}

fn is_padding(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}')
}

fn is_plain(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_graphic())
}

/// A pasted URL, fit to have a path added.
pub(super) fn plain_url(url: &str) -> Result<&str, ChainError> {
    let url = url.trim_matches(is_padding).trim_end_matches('/');
    if host_of(url).is_none_or(str::is_empty) || !is_plain(url) || url.contains(['?', '#', '@']) {
        let rule = "The backend's URL must start with https:// or http://, and have no space, query or user name.";
        return Err(ChainError::Other(rule.into()));
    }
    Ok(url)
}

/// Whether an http or https URL, or an origin, names this machine.
pub fn is_loopback(url: &str) -> bool {
    host_of(url).is_some_and(|host| matches!(host, "localhost" | "127.0.0.1" | "[::1]") || host.ends_with(".localhost"))
}

pub(super) fn host_of(url: &str) -> Option<&str> {
    let authority = url.strip_prefix("https://").or_else(|| url.strip_prefix("http://"))?.split('/').next()?;
    let without_port = authority.rsplit_once(':').filter(|(_, port)| port.bytes().all(|byte| byte.is_ascii_digit()));
    Some(without_port.map_or(authority, |(host, _)| host))
}
