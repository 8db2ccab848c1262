//! From an endpoint to the backend that serves it.

use std::rc::Rc;

use super::blockfrost::Blockfrost;
use super::endpoint::{Endpoint, Service};
use super::koios::Koios;
use super::provider::{Lanes, Provider};
use crate::host::{Clock, Transport};

impl Endpoint {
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

    pub fn connect(&self, transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Rc<dyn Provider> {
        match self.service {
            Service::Koios => Rc::new(Koios::new(self, transport, clock)),
            Service::Blockfrost => Rc::new(Blockfrost::new(self, transport, clock)),
        }
    }
}
