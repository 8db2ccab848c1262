//! The way to a Koios server.

use std::rc::Rc;

use crate::chain::client::Client;
use crate::chain::endpoint::Endpoint;
use crate::chain::rate::RateLimit;
use crate::chain::throttle::Throttle;
use crate::host::{Clock, Transport};

pub struct Koios {
    pub(super) client: Client,
}

impl Koios {
    pub fn new(endpoint: &Endpoint, transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Self {
        // The service allows 100 in 10 seconds, and then shuts the caller out for a minute.
        let throttle = Throttle::new(RateLimit::window(90, 10_000), RateLimit::window(60, 10_000), true);
        let mut client = Client::new("Koios", &endpoint.url, throttle, transport, clock);
        client.submit_url = endpoint.submit_url.clone();
        client.authorisation = endpoint.token.as_ref().map(|token| ("authorization", format!("Bearer {token}")));
        Self { client }
    }

    pub fn in_slow_lane(&self) -> Self {
        Self { client: self.client.in_slow_lane() }
    }
}
