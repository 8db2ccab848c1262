//! Choosing a service, and where it is.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::blockfrost::Blockfrost;
use super::koios::Koios;
use super::{Backend, Catalogue, ChainError, ChainIndex};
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

/// A service in all its roles.
pub trait Provider: Backend + ChainIndex + Catalogue {}

impl<T: Backend + ChainIndex + Catalogue> Provider for T {}

/// Two ways to one service, which share its rate limit. Long work takes the slow one, and so gives way to the user.
#[derive(Clone)]
pub struct Lanes {
    pub fast: Rc<dyn Provider>,
    pub slow: Rc<dyn Provider>,
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Endpoint {
    pub service: Service,
    pub url: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub token: Option<String>,
    /// Where transactions go, for a server that takes none itself.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub submit_url: Option<String>,
}

impl Endpoint {
    /// Takes a URL and a token as they were pasted.
    pub fn new(service: Service, url: &str, token: Option<&str>) -> Result<Self, ChainError> {
        let url = plain_url(url)?;
        let token = token.map(|token| token.trim_matches(is_padding)).filter(|token| !token.is_empty());
        if token.is_some_and(|token| !is_plain(token)) {
            return Err(ChainError::Other("The backend's key has a space or a character that no key has.".into()));
        }
        Ok(Self { service, url: url.into(), token: token.map(str::to_owned), submit_url: None })
    }

    /// Takes a whole URL as it was pasted. One with no path is taken for a cardano-submit-api.
    pub fn submitting_to(self, url: Option<&str>) -> Result<Self, ChainError> {
        let url = url.filter(|url| !url.trim_matches(is_padding).is_empty()).map(plain_url).transpose()?;
        let whole = |url: &str| format!("{url}{}", if url.matches('/').count() == 2 { "/api/submit/tx" } else { "" });
        Ok(Self { submit_url: url.map(whole), ..self })
    }

    pub fn connect_lanes(&self, transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Lanes {
        match self.service {
            Service::Koios => {
                let koios = Koios::new(self, transport, clock);
                Lanes { slow: Rc::new(koios.in_slow_lane()), fast: Rc::new(koios) }
            }
            Service::Blockfrost => {
                let blockfrost = Blockfrost::new(self, transport, clock);
                Lanes { slow: Rc::new(blockfrost.in_slow_lane()), fast: Rc::new(blockfrost) }
            }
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
