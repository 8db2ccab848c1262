//! A Hydra head, through its node's HTTP API, which is the same in hydra-node 1.x and 2.x.

mod handover;
mod outputs;
mod state;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use async_trait::async_trait;
use serde::de::DeserializeOwned;

use self::outputs::Outputs;
pub use self::state::{HeadState, HeadStatus};
use super::client::Client;
use super::gate::Gate;
use super::rate::RateLimit;
use super::service::plain_url;
use super::{Backend, ChainError, SubmitError};
use crate::host::{Clock, Transport};
use crate::ledger::{Address, OutputRef, Parameters, Transaction, TxId, Utxo, hex_array};

type Result<T> = std::result::Result<T, ChainError>;

pub struct Hydra {
    client: Client,
    /// How long a confirmed snapshot is waited for.
    patience_ms: u64,
    /// A snapshot lists only its own transactions, so the latest that were seen are kept.
    confirmed: RefCell<VecDeque<TxId>>,
}

impl Hydra {
    /// Takes the URL as it was pasted. Its WebSocket form names the same node.
    pub fn new(url: &str, patience_ms: u64, transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Result<Self> {
        let url = url.trim().strip_prefix("ws").map_or_else(|| url.to_owned(), |rest| format!("http{rest}"));
        let gate = Gate::new(RateLimit::bucket(100, 10), RateLimit::bucket(100, 10), false);
        let client = Client::new("The Hydra node", plain_url(&url)?, gate, transport, clock);
        Ok(Self { client, patience_ms, confirmed: RefCell::default() })
    }

    pub fn url(&self) -> &str {
        &self.client.url
    }

    pub fn socket_url(&self) -> String {
        self.url().replacen("http", "ws", 1)
    }

    pub async fn state(&self) -> Result<HeadState> {
        let state: state::Reported = self.client.read(&self.client.fetch("/head", None).await?)?;
        state.try_into().map_err(|cause| self.client.malformed(cause))
    }

    /// Everyone's outputs in the latest confirmed snapshot. A head that is not open yet, or is paid out, has none.
    pub async fn utxos(&self) -> Result<Vec<Utxo>> {
        let listed: Option<Outputs> = self.once_open("/snapshot/utxo").await?;
        listed.unwrap_or_default().read().map_err(|cause| self.client.malformed(cause))
    }

    /// The transactions on the parent chain whose deposits the head has not taken in.
    pub async fn pending_deposits(&self) -> Result<Vec<TxId>> {
        let ids: Vec<String> = self.client.read(&self.client.fetch("/commits", None).await?)?;
        ids.iter().map(|id| hex_array(id).map(TxId::new).map_err(|cause| self.client.malformed(cause))).collect()
    }

    /// The node's draft of a transaction on the parent chain that puts these outputs in the head. It is unchecked.
    pub async fn draft_commit(&self, utxos: &[Utxo]) -> Result<Transaction> {
        let response = self.client.post_once("/commit", &outputs::write(utxos), None).await?;
        if response.status != 200 {
            return Err(ChainError::Other(format!(
                "The Hydra node refused the deposit: {}",
                self.reason_in(&response)
            )));
        }
        let envelope = self.client.row(self.client.read(&response)?)?;
        Transaction::from_hex(envelope.text("cborHex")?).map_err(|cause| self.client.malformed(cause))
    }

    /// The node answers 404 with an empty string while it has no snapshot. Any other 404 is from something else.
    async fn once_open<T: DeserializeOwned>(&self, path: &str) -> Result<Option<T>> {
        let response = self.client.fetch(path, None).await?;
        if response.status == 404 && response.body.trim_ascii() == b"\"\"" {
            return Ok(None);
        }
        self.client.read(&response).map(Some)
    }
}

#[async_trait(?Send)]
impl Backend for Hydra {
    async fn address_utxos(&self, address: &Address) -> Result<Vec<Utxo>> {
        let mut utxos = self.utxos().await?;
        utxos.retain(|utxo| utxo.output.address() == address);
        Ok(utxos)
    }

    async fn resolve(&self, _: &[OutputRef]) -> Result<Vec<Utxo>> {
        self.utxos().await
    }

    async fn parameters(&self) -> Result<Parameters> {
        self.client.get("/protocol-parameters").await?.parameters()
    }

    /// Ends once a confirmed snapshot holds the transaction.
    async fn submit(&self, tx: &Transaction) -> std::result::Result<(), SubmitError> {
        self.hand_over(handover::Kind::Transaction, tx).await
    }

    fn head(&self) -> Option<&Hydra> {
        Some(self)
    }
}
