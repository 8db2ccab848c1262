//! Choosing a service, and where it is.

use serde::{Deserialize, Serialize};

use super::error::ChainError;
use super::url::{is_padding, is_plain, plain_url};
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
}
