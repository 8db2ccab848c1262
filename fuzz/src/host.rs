//! The world around the core: a clock that never waits, a server that repeats itself, and an account's keys.

use std::cell::Cell;
use std::sync::LazyLock;

use async_trait::async_trait;
use wallet_core::account::Keyring;
use wallet_core::host::{Clock, HttpRequest, HttpResponse, NoReply, Transport};
use wallet_core::keys::Bip32Key;

/// Enough for paging and retries to show, and few enough to keep a run short.
const MOST_REPLIES: usize = 4;

pub static KEY: LazyLock<Bip32Key> = LazyLock::new(|| Bip32Key::from_stretched(&[7; 96]));

thread_local! {
    pub static KEYRING: Keyring = Keyring::derived(0, KEY.public()).unwrap();
}

#[derive(Default)]
pub struct SkippingClock(Cell<u64>);

#[async_trait(?Send)]
impl Clock for SkippingClock {
    fn now_ms(&self) -> u64 {
        self.0.get()
    }

    async fn sleep(&self, ms: u64) {
        self.0.set(self.0.get() + ms.max(1));
    }
}

/// Gives its bodies in turn, over and over, until it falls silent.
pub struct Server {
    status: u16,
    bodies: Vec<Vec<u8>>,
    served: Cell<usize>,
}

impl Server {
    pub fn new(status: u16, bodies: Vec<Vec<u8>>) -> Self {
        Self { status, bodies, served: 0.into() }
    }
}

#[async_trait(?Send)]
impl Transport for Server {
    async fn send(&self, _: &HttpRequest) -> Result<HttpResponse, NoReply> {
        let served = self.served.replace(self.served.get() + 1);
        let body = self.bodies.iter().cycle().take(MOST_REPLIES).nth(served).ok_or_else(|| NoReply("silent".into()))?;
        Ok(HttpResponse { status: self.status, retry_after_seconds: None, body: body.clone() })
    }
}
