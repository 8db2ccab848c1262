//! Keeps each site's requests to sign in the order of their arrival, however long each takes to check.

use std::cell::RefCell;
use std::collections::BTreeMap;

use futures_channel::oneshot::{Receiver, Sender, channel};

/// For each origin, the signal that its latest call has left the line.
#[derive(Default)]
pub struct ArrivalOrder(RefCell<BTreeMap<String, Receiver<()>>>);

/// Dropping it lets the next call go on.
pub struct Place {
    ahead: Option<Receiver<()>>,
    _leaving: Sender<()>,
}

impl ArrivalOrder {
    pub fn join(&self, origin: &str) -> Place {
        let (leaving, left) = channel();
        let mut lines = self.0.borrow_mut();
        lines.retain(|_, left| left.try_recv().is_ok());
        Place { ahead: lines.insert(origin.into(), left), _leaving: leaving }
    }
}

impl Place {
    pub async fn reached(mut self) -> Self {
        if let Some(ahead) = self.ahead.take() {
            _ = ahead.await;
        }
        self
    }
}
