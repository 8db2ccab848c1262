//! Trying a server that the user has just named, while they wait.

use std::rc::Rc;

use async_trait::async_trait;

use super::endpoint::{Endpoint, Service};
use super::error::ChainError;
use super::url::host_of;
use crate::host::{Clock, HttpRequest, HttpResponse, NoReply, Transport};
use crate::ledger::Network;

/// With the two retries that follow it, a silent server is given up after about ten seconds.
const PATIENCE_MS: u64 = 8000;
const SHORTEST_TIMEOUT_MS: u64 = 500;

/// A transport whose requests share one deadline.
pub struct Impatient {
    transport: Rc<dyn Transport>,
    clock: Rc<dyn Clock>,
    deadline_ms: u64,
}

impl Impatient {
    pub fn new(transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Self {
        Self { deadline_ms: clock.now_ms().saturating_add(PATIENCE_MS), transport, clock }
    }
}

#[async_trait(?Send)]
impl Transport for Impatient {
    async fn send(&self, request: &HttpRequest) -> Result<HttpResponse, NoReply> {
        let left_ms = self.deadline_ms.saturating_sub(self.clock.now_ms()).max(SHORTEST_TIMEOUT_MS);
        self.transport.send(&HttpRequest { timeout_ms: Some(left_ms), ..request.clone() }).await
    }
}

pub enum ProbeError {
    /// It seems to be this service, and not the one that was chosen.
    OtherService(Service, ChainError),
    Failed(ChainError),
}

impl Endpoint {
    /// The chain that it serves. Both services have a `/genesis`, but name its fields differently.
    pub async fn probe(&self, transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Result<Network, ProbeError> {
        let transport: Rc<dyn Transport> = Rc::new(Impatient::new(transport, clock.clone()));
        let ask = async |service| {
            let index = Self { service, ..self.clone() }.connect(transport.clone(), clock.clone());
            index.genesis().await
        };
        let error = match ask(self.service).await {
            Ok(chain) => return Ok(chain),
            Err(error) => error,
        };
        let other = self.service.other();
        let is_misunderstood =
            error.is_missing_route() || matches!(error, ChainError::Malformed { .. } | ChainError::Unauthorised { .. });
        if other.hosts(&self.url) || is_misunderstood && !self.service.hosts(&self.url) && ask(other).await.is_ok() {
            return Err(ProbeError::OtherService(other, error));
        }
        Err(ProbeError::Failed(error))
    }

    /// The height of its latest block, with the same patience.
    pub async fn probe_tip(&self, transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Result<u64, ChainError> {
        Ok(self.connect(Rc::new(Impatient::new(transport, clock.clone())), clock).tip().await?.height)
    }
}

impl Service {
    pub fn name(self) -> &'static str {
        match self {
            Self::Koios => "Koios",
            Self::Blockfrost => "Blockfrost",
        }
    }

    fn other(self) -> Self {
        match self {
            Self::Koios => Self::Blockfrost,
            Self::Blockfrost => Self::Koios,
        }
    }

    /// Whether the URL is on one of its public hosts.
    fn hosts(self, url: &str) -> bool {
        Network::PUBLIC.into_iter().filter_map(|chain| self.public_url(chain)).any(|own| host_of(&own) == host_of(url))
    }
}

#[cfg(test)]
mod tests {
    use super::Service;

    #[test]
    fn a_hosted_service_is_known_by_its_whole_host() {
        assert!(Service::Blockfrost.hosts("https://cardano-preprod.blockfrost.io/api/v1"));
        assert!(Service::Koios.hosts("https://api.koios.rest"));
        assert!(!Service::Koios.hosts("https://cardano-preprod.blockfrost.io/api/v0"));
        assert!(!Service::Koios.hosts("https://api.koios.rest.example/api/v1"));
    }
}
