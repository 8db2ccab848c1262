//! The world around the core: a clock that never waits, a server that repeats itself, an account's keys, and parameters.

use std::cell::Cell;
use std::sync::LazyLock;

use async_trait::async_trait;
use wallet_core::account::Keyring;
use wallet_core::host::{Clock, HttpRequest, HttpResponse, NoReply, Transport};
use wallet_core::keys::Bip32Key;
use wallet_core::ledger::{Budget, Parameters, Price, ScriptKind};

/// Enough for paging and retries to show, and few enough to keep a run short.
const MOST_REPLIES: usize = 4;

pub static KEY: LazyLock<Bip32Key> = LazyLock::new(|| Bip32Key::from_stretched(&[7; 96]));

thread_local! {
    pub static KEYRING: Keyring = Keyring::derived(0, KEY.public()).unwrap();
}

/// With cost models that are only fit to be hashed.
pub fn mainnet_parameters() -> Parameters {
    Parameters {
        fee_per_byte: 44,
        fee_fixed: 155_381,
        max_transaction_bytes: 16_384,
        max_value_bytes: 5000,
        lovelace_per_output_byte: 4310,
        stake_deposit: 2_000_000,
        drep_deposit: Some(500_000_000),
        proposal_deposit: Some(100_000_000_000),
        memory_price: Price::from_decimal(0.0577),
        step_price: Price::from_decimal(0.000_072_1),
        reference_script_price: Some(Price::from_decimal(15.0)),
        max_budget: Budget { memory: 14_000_000, steps: 10_000_000_000 },
        collateral_percent: 150,
        max_collateral_inputs: 3,
        cost_models: ScriptKind::PLUTUS.map(|language| (language, vec![1])).into(),
        ..Parameters::default()
    }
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
