//! A network and a backend as a form gives them, and the check that they get before they are saved.

use std::rc::Rc;

use serde::Deserialize;
use tsify::Tsify;
use wallet_core::chain::{ChainError, Endpoint, ProbeError, Service};
use wallet_core::ledger::Network;
use wallet_core::web::{Fetch, SystemClock};

use crate::error::{Error, Result};
use crate::profile::{NetworkSettings, Profiles};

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
    /// The token is the one that is saved for this same server.
    #[serde(default)]
    keeps_token: bool,
    /// For a server that takes no transactions itself.
    #[tsify(optional)]
    submit_url: Option<String>,
    /// What `checkNetwork` gave for this choice. Saving then asks no server, so a user who went back has saved nothing.
    #[tsify(optional)]
    checked: Option<String>,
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
    fn named(&self) -> Option<Network> {
        match self.chain {
            Chain::Mainnet => Some(Network::MAINNET),
            Chain::Preprod => Some(Network::PREPROD),
            Chain::Preview => Some(Network::PREVIEW),
            Chain::Custom => None,
        }
    }

    pub(super) async fn with_saved_token(mut self, profiles: &Profiles) -> Result<Self> {
        let named = self.named();
        self.backend.take_saved_token(profiles, named).await.map(|()| self)
    }

    /// Asks the backend for its chain and its tip, and stores nothing.
    pub(super) async fn test(&self) -> Result<String> {
        let backend = self.backend.endpoint(self.named())?;
        let chain = probe(&backend, self.named()).await?;
        let height = backend.probe_tip(Rc::new(Fetch), Rc::new(SystemClock)).await.map_err(at("url"))?;
        Ok(format!("Connected to {} (magic {}), at block {height}.", chain.name(), chain.magic))
    }

    pub(super) async fn settings(&self) -> Result<NetworkSettings> {
        self.backend.settings(self.named()).await
    }
}

impl BackendChoice {
    /// A token goes to no server but the one that it was saved for.
    pub(super) async fn take_saved_token(&mut self, profiles: &Profiles, named: Option<Network>) -> Result<()> {
        if self.keeps_token && self.token.is_none() {
            let (bare, current) = (self.server(named)?, profiles.current().await?);
            let saved = current.get()?.networks.iter().flat_map(NetworkSettings::backends);
            let mut same = saved.filter(|saved| saved.service == bare.service && saved.url == bare.url);
            self.token = same.find_map(|saved| saved.token.clone());
        }
        Ok(())
    }

    /// Whatever was typed is tried. Public Koios with no token is checked when it is first read, so that a wallet can be
    /// made offline.
    pub(super) async fn settings(&self, named: Option<Network>) -> Result<NetworkSettings> {
        let backend = self.endpoint(named)?;
        let checked = self.checked.as_deref().and_then(|checked| serde_json::from_str(checked).ok());
        let chain = match checked.or(named.filter(|_| self.url.is_none() && backend.token.is_none())) {
            Some(chain) => require_named(chain, named).map(|()| chain)?,
            None => probe(&backend, named).await?,
        };
        Ok(NetworkSettings::new(chain, backend))
    }

    fn server(&self, named: Option<Network>) -> Result<Endpoint> {
        let url = self.url.clone().or_else(|| self.service.public_url(named?)).unwrap_or_default();
        Endpoint::new(self.service, &url, None).map_err(at("url"))
    }

    fn endpoint(&self, named: Option<Network>) -> Result<Endpoint> {
        let server = self.server(named)?;
        let backend = Endpoint::new(server.service, &server.url, self.token.as_deref()).map_err(at("token"))?;
        if self.url.is_none() && self.service == Service::Blockfrost && backend.token.is_none() {
            return Err(Error::from("Blockfrost needs a project id. Koios needs none.").at("token"));
        }
        backend.submitting_to(self.submit_url.as_deref()).map_err(at("submitUrl"))
    }
}

async fn probe(backend: &Endpoint, named: Option<Network>) -> Result<Network> {
    let chosen = backend.service.name();
    let chain = backend.probe(Rc::new(Fetch), Rc::new(SystemClock)).await.map_err(|error| match error {
        ProbeError::OtherService(service, cause) => {
            let found = service.name();
            let advice = format!("This seems to be a {found} server, not {chosen}. Choose {found} as the service.");
            Error::advising(Some(advice), cause).at("service")
        }
        ProbeError::Failed(cause @ (ChainError::Unauthorised { .. } | ChainError::QuotaUsed(_))) => at("token")(cause),
        ProbeError::Failed(cause @ (ChainError::Status { status: ..500, .. } | ChainError::Malformed { .. })) => {
            let path = if backend.service == Service::Koios { "/api/v1" } else { "/api/v0" };
            at("url")(cause).saying(format!("No {chosen} server answers at this URL. One usually ends with {path}."))
        }
        ProbeError::Failed(cause) => at("url")(cause),
    })?;
    require_named(chain, named).map(|()| chain)
}

fn require_named(found: Network, named: Option<Network>) -> Result<()> {
    match named.filter(|named| named.magic != found.magic) {
        Some(named) => Err(at("url")(ChainError::WrongNetwork { expected: named.name(), found: found.name() })),
        None => Ok(()),
    }
}

fn at(field: &'static str) -> impl Fn(ChainError) -> Error {
    move |error| Error::from(error).at(field)
}
