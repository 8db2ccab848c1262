//! HTTP to one service: pacing, retries, and its failures in plain words.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use futures_util::future::LocalBoxFuture;
use futures_util::{FutureExt, StreamExt, TryStreamExt, stream};
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use super::rate::RateLimit;
use super::service::host_of;
use super::{ChainError, Row, SubmitError};
use crate::host::{Clock, HttpRequest, HttpResponse, NoReply, Transport};
use crate::ledger::Transaction;

type Result<T> = std::result::Result<T, ChainError>;

const PARALLEL_REQUESTS: usize = 8;
const WAITS_AFTER_FAULT_MS: [u64; 2] = [250, 1000];
/// Long and few, because hard retries get an address banned.
const WAITS_AFTER_LIMIT_MS: [u64; 4] = [1000, 2000, 4000, 8000];
/// dApps poll, and must not pass a refusal on to the service as a flood.
const PAUSE_AFTER_REFUSAL_MS: u64 = 1000;
/// Through a longer pause, requests fail at once.
const LONGEST_WAIT_MS: u64 = 60_000;
const LONGEST_PAUSE_SECONDS: u64 = 3600;
const LONGEST_MESSAGE: usize = 2000;

pub struct Client {
    pub service: &'static str,
    pub url: String,
    pub authorisation: Option<(&'static str, String)>,
    transport: Rc<dyn Transport>,
    pub clock: Rc<dyn Clock>,
    limit: RefCell<RateLimit>,
    /// False for a server that is taken to have no limit until it says that it has.
    pub is_paced: Cell<bool>,
    paused_until_ms: Cell<u64>,
    /// Whether its latest 404 had a body.
    explains_404: Cell<Option<bool>>,
}

impl Client {
    pub fn new(
        service: &'static str,
        url: &str,
        limit: RateLimit,
        transport: Rc<dyn Transport>,
        clock: Rc<dyn Clock>,
    ) -> Self {
        Self {
            service,
            url: url.into(),
            authorisation: None,
            transport,
            clock,
            limit: limit.into(),
            is_paced: true.into(),
            paused_until_ms: 0.into(),
            explains_404: None.into(),
        }
    }

    pub async fn get(&self, path: &str) -> Result<Row> {
        self.row(self.read(&self.fetch(path, None).await?)?)
    }

    /// `None` where the service has never seen the thing asked for.
    pub async fn get_if_known(&self, path: String) -> Result<Option<Row>> {
        self.read_if_known(&self.fetch(&path, None).await?)?.map(|json| self.row(json)).transpose()
    }

    pub async fn get_each(&self, paths: Vec<String>) -> Result<Vec<Option<Row>>> {
        in_parallel(paths.into_iter().map(|path| self.get_if_known(path).boxed_local()).collect()).await
    }

    /// A GET, or with `json` a POST. Boxed, so that its code is not copied into each caller.
    pub fn fetch(&self, path: &str, json: Option<&str>) -> LocalBoxFuture<'_, Result<HttpResponse>> {
        let request = self.request(path, json.map(|json| ("application/json", json.as_bytes())));
        async move { self.send(&request, &mut false).await }.boxed_local()
    }

    pub fn read_if_known<T: DeserializeOwned>(&self, response: &HttpResponse) -> Result<Option<T>> {
        if response.status == 404 && self.means_unseen(response) { Ok(None) } else { self.read(response).map(Some) }
    }

    /// Blockfrost's 404 states its status, and some compatible servers send no body. Any other, or a change from one
    /// form to the other, comes from a gateway or a missing route, and says nothing about the chain.
    fn means_unseen(&self, response: &HttpResponse) -> bool {
        let json: Json = serde_json::from_slice(&response.body).unwrap_or_default();
        match (json.get("status_code").is_some_and(|status| status == 404), self.explains_404.get()) {
            (true, before) => {
                self.explains_404.set(Some(true));
                before != Some(false)
            }
            (false, None | Some(false)) if response.body.trim_ascii().is_empty() => {
                self.explains_404.set(Some(false));
                true
            }
            (false, _) => false,
        }
    }

    /// An object, or the first of a list of them.
    pub fn row(&self, mut json: Json) -> Result<Row> {
        let json = if json.is_array() { json.get_mut(0).map(Json::take).unwrap_or_default() } else { json };
        if json.is_object() { Ok(Row { service: self.service, json }) } else { Err(self.malformed("it has no row")) }
    }

    pub fn rows(&self, list: Vec<Json>) -> Result<Vec<Row>> {
        list.into_iter().map(|json| self.row(json)).collect()
    }

    pub async fn submit(&self, path: &str, tx: &Transaction) -> std::result::Result<(), SubmitError> {
        let mut may_have_arrived = false;
        let request = self.request(path, Some(("application/cbor", tx.as_bytes())));
        let error = match self.send(&request, &mut may_have_arrived).await {
            Ok(response) if is_success(&response) => match self.read::<Json>(&response) {
                Ok(id) if id == tx.id().to_string() => return Ok(()),
                _ => return Err(SubmitError::Uncertain(self.malformed("it is not the transaction's id").to_string())),
            },
            Ok(response) => self.failure(&response),
            Err(error) => error,
        };
        Err(match error {
            _ if may_have_arrived => SubmitError::Uncertain(error.to_string()),
            ChainError::Status { status: 400, message, .. } => SubmitError::Rejected(message),
            _ => SubmitError::Refused(error),
        })
    }

    /// For a request that must not arrive twice. It goes as plain text, since a Hydra node answers no CORS preflight.
    pub async fn post_once(&self, path: &str, json: &str, timeout_ms: Option<u64>) -> Result<HttpResponse> {
        let request = HttpRequest { timeout_ms, ..self.request(path, Some(("text/plain", json.as_bytes()))) };
        self.transport.send(&request).await.map_err(|cause| self.unreachable(cause))
    }

    fn unreachable(&self, cause: NoReply) -> ChainError {
        ChainError::Unreachable { service: self.service, cause: cause.0 }
    }

    pub fn malformed(&self, cause: impl ToString) -> ChainError {
        ChainError::Malformed { service: self.service, cause: self.fit_to_show(&cause.to_string()) }
    }

    fn request(&self, path: &str, body: Option<(&str, &[u8])>) -> HttpRequest {
        let content_type = body.map(|(kind, _)| ("content-type", kind.to_owned()));
        HttpRequest {
            url: format!("{}{path}", self.url),
            headers: self.authorisation.iter().cloned().chain(content_type).collect(),
            body: body.map(|(_, bytes)| bytes.to_vec()),
            timeout_ms: None,
        }
    }

    /// Gives the first answer that trying again would not change, or else the last.
    async fn send(&self, request: &HttpRequest, may_have_arrived: &mut bool) -> Result<HttpResponse> {
        let (mut after_fault, mut after_limit) = (WAITS_AFTER_FAULT_MS.into_iter(), WAITS_AFTER_LIMIT_MS.into_iter());
        loop {
            if self.paused_until_ms.get() > self.clock.now_ms() + LONGEST_WAIT_MS {
                return Err(ChainError::RateLimited { service: self.service, status: 429 });
            }
            self.wait_for_turn().await;
            let outcome = self.transport.send(request).await;
            let wait = match &outcome {
                Ok(HttpResponse { status: 425 | 429, retry_after_seconds, .. }) => {
                    self.is_paced.set(true);
                    let asked = retry_after_seconds.unwrap_or(0).min(LONGEST_PAUSE_SECONDS) * 1000;
                    self.pause(asked.max(PAUSE_AFTER_REFUSAL_MS));
                    after_limit.next().filter(|_| asked <= LONGEST_WAIT_MS)
                }
                Ok(HttpResponse { status: 402 | 418, .. }) => {
                    self.pause(PAUSE_AFTER_REFUSAL_MS);
                    None
                }
                Ok(HttpResponse { status: 500.., .. }) | Err(_) => {
                    *may_have_arrived = true;
                    after_fault.next()
                }
                Ok(_) => None,
            };
            match wait {
                Some(wait) => self.pause(wait),
                None => return outcome.map_err(|cause| self.unreachable(cause)),
            }
        }
    }

    /// Every request waits, since the service judges them together.
    fn pause(&self, ms: u64) {
        self.paused_until_ms.set(self.paused_until_ms.get().max(self.clock.now_ms() + ms));
    }

    async fn wait_for_turn(&self) {
        let now = self.clock.now_ms();
        let earliest = now.max(self.paused_until_ms.get());
        let turn = if self.is_paced.get() { self.limit.borrow_mut().book(earliest) } else { earliest };
        if turn > now {
            self.clock.sleep(turn - now).await;
        }
    }

    pub fn read<T: DeserializeOwned>(&self, response: &HttpResponse) -> Result<T> {
        if !is_success(response) {
            return Err(self.failure(response));
        }
        serde_json::from_slice(&response.body).map_err(|error| self.malformed(error))
    }

    fn failure(&self, response: &HttpResponse) -> ChainError {
        let service = self.service;
        match response.status {
            status @ (401 | 403) => ChainError::Unauthorised { service, status },
            402 => ChainError::QuotaUsed(service),
            413 => ChainError::TooLarge(service),
            status @ (418 | 429) => ChainError::RateLimited { service, status },
            status => {
                let json: Option<Json> = serde_json::from_slice(&response.body).ok();
                let stated = json.as_ref().and_then(|json| json.get("message")?.as_str());
                let message = self.fit_to_show(stated.unwrap_or(&String::from_utf8_lossy(&response.body)));
                ChainError::Status { service, status, message }
            }
        }
    }

    /// A server may echo the request's token or its own host, and errors reach pages.
    pub fn fit_to_show(&self, text: &str) -> String {
        let token = self.authorisation.as_ref().map(|(_, value)| value.trim_start_matches("Bearer "));
        let text = token.map_or_else(|| text.to_owned(), |token| text.replace(token, "(token)"));
        let host = host_of(&self.url).unwrap_or(&self.url);
        let authority = self.url.split('/').nth(2).unwrap_or(host);
        text.replace(authority, "(host)").replace(host, "(host)").chars().take(LONGEST_MESSAGE).collect()
    }
}

fn is_success(response: &HttpResponse) -> bool {
    (200..300).contains(&response.status)
}

/// For what a self-hosted server may not offer, and a wallet can do without.
pub fn or_none_without_route<T>(rows: Result<Vec<T>>) -> Result<Vec<T>> {
    if matches!(rows, Err(ChainError::Status { status: 400 | 404 | 501, .. })) { Ok(Vec::new()) } else { rows }
}

/// Runs a few requests at a time, keeps their order, and stops at the first failure.
pub async fn in_parallel<T>(requests: Vec<LocalBoxFuture<'_, Result<T>>>) -> Result<Vec<T>> {
    stream::iter(requests).buffered(PARALLEL_REQUESTS).try_collect().await
}
