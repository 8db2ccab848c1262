//! What a node's HTTP API tells, which is the same in hydra-node 1.x and 2.x.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use super::envelope::TextEnvelope;
use super::outputs::{self, Outputs};
use super::state::{self, HeadState};
use crate::chain::ChainError;
use crate::chain::client::Client;
use crate::chain::rate::RateLimit;
use crate::chain::throttle::Throttle;
use crate::chain::url::plain_url;
use crate::host::{Clock, HttpResponse, Transport};
use crate::ledger::{Transaction, TxId, Utxo, hex_array};

type Result<T> = std::result::Result<T, ChainError>;

const CONFIRMED_KEPT: usize = 1024;

pub struct Hydra {
    pub(super) client: Client,
    /// How long a confirmed snapshot is waited for.
    pub(super) patience_ms: u64,
    /// A snapshot lists only its own transactions, so the latest that were seen are kept.
    confirmed: RefCell<VecDeque<TxId>>,
}

impl Hydra {
    /// Takes the URL as it was pasted. Its WebSocket form names the same node.
    pub fn new(url: &str, patience_ms: u64, transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Result<Self> {
        let url = url.trim().strip_prefix("ws").map_or_else(|| url.to_owned(), |rest| format!("http{rest}"));
        let throttle = Throttle::new(RateLimit::bucket(100, 10), RateLimit::bucket(100, 10), false);
        let client = Client::new("The Hydra node", plain_url(&url)?, throttle, transport, clock);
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
            return Err(ChainError::HeadRefused(format!(
                "The Hydra node refused the deposit: {}",
                self.reason_in(&response)
            )));
        }
        self.client.read::<TextEnvelope>(&response)?.transaction().map_err(|cause| self.client.malformed(cause))
    }

    /// The node answers 404 with an empty string while it has no snapshot. Any other 404 is from something else.
    pub(super) async fn once_open<T: DeserializeOwned>(&self, path: &str) -> Result<Option<T>> {
        let response = self.client.fetch(path, None).await?;
        if response.status == 404 && response.body.trim_ascii() == b"\"\"" {
            return Ok(None);
        }
        self.client.read(&response).map(Some)
    }

    /// For a host that hears of every snapshot, where a look now and then can miss one.
    pub fn note_confirmed(&self, id: TxId) {
        let mut confirmed = self.confirmed.borrow_mut();
        if !confirmed.contains(&id) {
            confirmed.push_front(id);
            confirmed.truncate(CONFIRMED_KEPT);
        }
    }

    /// Whether a snapshot that was seen held it.
    pub fn has_confirmed(&self, id: TxId) -> bool {
        self.confirmed.borrow().contains(&id)
    }

    /// The node gives a reason as a string, in one of several fields, or as a tagged object.
    pub(super) fn reason_in(&self, response: &HttpResponse) -> String {
        let json: Json = serde_json::from_slice(&response.body).unwrap_or_default();
        let field = ["validationError", "reason", "failureReason"].into_iter().find_map(|name| json.get(name));
        self.client.fit_to_show(field.unwrap_or(&json).as_str().unwrap_or(&String::from_utf8_lossy(&response.body)))
    }
}
