//! HTTP to one service: pacing, retries, and its failures in plain words.

use std::cell::Cell;
use std::rc::Rc;

use futures_util::future::LocalBoxFuture;
use futures_util::{FutureExt, StreamExt, TryStreamExt, stream};
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use super::error::NO_REASON;
use super::gate::{Gate, LONGEST_WAIT_MS, Lane, PAUSE_AFTER_REFUSAL_MS};
use super::service::host_of;
use super::{ChainError, Row, SubmitError};
use crate::host::{Clock, HttpRequest, HttpResponse, NoReply, Transport};
use crate::ledger::Transaction;

type Result<T> = std::result::Result<T, ChainError>;

const PARALLEL_REQUESTS: usize = 8;
const WAITS_AFTER_FAULT_MS: [u64; 2] = [250, 1000];
/// Long and few, because hard retries get an address banned.
const WAITS_AFTER_LIMIT_MS: [u64; 4] = [1000, 2000, 4000, 8000];
/// Before each try for what one server has named and another lacks. Most often the next to answer has it.
pub const PATIENT_WAITS_MS: [u64; 7] = [0, 0, 0, 100, 200, 400, 800];
const LONGEST_PAUSE_SECONDS: u64 = 3600;
const LONGEST_MESSAGE: usize = 2000;
const TAKES_NONE: &str = "The backend takes no transactions at this URL. Give the URL of a server to submit to.";

#[derive(Clone)]
pub struct Client {
    pub service: &'static str,
    pub url: String,
    pub authorisation: Option<(&'static str, String)>,
    /// Where transactions go, for a server that takes none itself.
    pub submit_url: Option<String>,
    pub clock: Rc<dyn Clock>,
    pub gate: Rc<Gate>,
    transport: Rc<dyn Transport>,
    lane: Lane,
    /// Whether its latest 404 for an address or an account had a body.
    explains_404: Rc<Cell<Option<bool>>>,
}

impl Client {
    pub fn new(
        service: &'static str,
        url: &str,
        gate: Gate,
        transport: Rc<dyn Transport>,
        clock: Rc<dyn Clock>,
    ) -> Self {
        Self {
            service,
            url: url.into(),
            authorisation: None,
            submit_url: None,
            gate: gate.into(),
            lane: Lane::Fast,
            explains_404: Rc::default(),
            transport,
            clock,
        }
    }

    pub fn in_slow_lane(&self) -> Self {
        Self { lane: Lane::Slow, ..self.clone() }
    }

    pub async fn get(&self, path: &str) -> Result<Row> {
        self.row(self.read(&self.fetch(path, None).await?)?)
    }

    /// `None` where the service has never seen the thing asked for.
    pub async fn get_if_known(&self, path: String) -> Result<Option<Row>> {
        self.read_if_known(&path, &self.fetch(&path, None).await?)?.map(|json| self.row(json)).transpose()
    }

    pub async fn get_each(&self, paths: Vec<String>) -> Result<Vec<Option<Row>>> {
        in_parallel(paths.into_iter().map(|path| self.get_if_known(path).boxed_local()).collect()).await
    }

    /// A GET, or with `json` a POST. Boxed, so that its code is not copied into each caller.
    pub fn fetch(&self, path: &str, json: Option<&str>) -> LocalBoxFuture<'_, Result<HttpResponse>> {
        let request = self.request(path, json.map(|json| ("application/json", json.as_bytes())));
        async move { self.send(&request, &mut false).await }.boxed_local()
    }

    pub fn read_if_known<T: DeserializeOwned>(&self, path: &str, response: &HttpResponse) -> Result<Option<T>> {
        let is_unseen = response.status == 404 && self.means_unseen(path, response);
        if is_unseen { Ok(None) } else { self.read(response).map(Some) }
    }

    /// Blockfrost's 404 states its status, and servers that copy it send no body on some routes or on all. Any other
    /// comes from a gateway. So does a change of form on the routes that a balance rests on.
    fn means_unseen(&self, path: &str, response: &HttpResponse) -> bool {
        let json: Json = serde_json::from_slice(&response.body).unwrap_or_default();
        let is_explained = json.get("status_code").is_some_and(|status| status == 404);
        if path.starts_with("/blocks/") {
            return is_explained;
        }
        if !path.starts_with("/addresses/") && !path.starts_with("/accounts/") {
            return is_explained || response.body.trim_ascii().is_empty();
        }
        match (is_explained, self.explains_404.get()) {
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
        let mut request = self.request(path, Some(("application/cbor", tx.as_bytes())));
        if let Some(url) = &self.submit_url {
            // The key belongs to the other server.
            request.headers.retain(|(name, _)| *name == "content-type");
            request.url = url.clone();
        }
        let error = match self.send(&request, &mut may_have_arrived).await {
            // Some servers give the id as JSON, and some bare.
            Ok(response) if is_success(&response) => {
                return match String::from_utf8_lossy(&response.body).trim().trim_matches('"') {
                    id if id == tx.id().to_string() => Ok(()),
                    _ => Err(SubmitError::Uncertain(self.malformed("it is not the transaction's id").to_string())),
                };
            }
            Ok(HttpResponse { status: 409, .. }) => return Err(SubmitError::Duplicate),
            Ok(response) => self.failure(&response),
            Err(error) => error,
        };
        Err(match error {
            _ if may_have_arrived => SubmitError::Uncertain(error.to_string()),
            ChainError::Status { status: 400, message, .. } if !message.starts_with("Invalid path") => {
                SubmitError::Rejected(if message.trim().is_empty() { NO_REASON.into() } else { message })
            }
            _ if error.is_missing_route() => SubmitError::Refused(ChainError::Other(TAKES_NONE.into())),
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
            self.gate.pass(self.lane, &*self.clock, self.service).await?;
            let outcome = self.transport.send(request).await;
            let now = self.clock.now_ms();
            let wait = match &outcome {
                Ok(response) if response.status == 418 || is_quota_used(response) => {
                    self.gate.shut(self.failure(response), now);
                    None
                }
                Ok(HttpResponse { status: 425 | 429, retry_after_seconds, .. }) => {
                    self.gate.is_paced.set(true);
                    let asked = retry_after_seconds.unwrap_or(0).min(LONGEST_PAUSE_SECONDS) * 1000;
                    self.gate.pause_until(now + asked.max(PAUSE_AFTER_REFUSAL_MS));
                    after_limit.next().filter(|_| asked <= LONGEST_WAIT_MS)
                }
                Ok(HttpResponse { status: 500 | 502.., .. }) | Err(_) => {
                    *may_have_arrived = true;
                    after_fault.next()
                }
                Ok(_) => {
                    self.gate.open();
                    None
                }
            };
            match wait {
                Some(wait) => self.gate.pause_until(now + wait),
                None => return outcome.map_err(|cause| self.unreachable(cause)),
            }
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
            _ if is_quota_used(response) => ChainError::QuotaUsed(service),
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
        let hide = |text: String, url: &String| {
            let host = host_of(url).unwrap_or(url);
            text.replace(url.split('/').nth(2).unwrap_or(host), "(host)").replace(host, "(host)")
        };
        self.submit_url.iter().fold(hide(text, &self.url), hide).chars().take(LONGEST_MESSAGE).collect()
    }
}

fn is_success(response: &HttpResponse) -> bool {
    (200..300).contains(&response.status)
}

/// Koios gives a spent quota the status of a passing limit, and tells them apart only in words.
fn is_quota_used(response: &HttpResponse) -> bool {
    response.status == 402
        || response.status == 429 && String::from_utf8_lossy(&response.body).contains("Exceeded Tier Limit")
}

/// For what a self-hosted server may not offer, and a wallet can do without.
pub fn or_none_without_route<T>(rows: Result<Vec<T>>) -> Result<Vec<T>> {
    if rows.as_ref().is_err_and(ChainError::is_missing_route) { Ok(Vec::new()) } else { rows }
}

/// Runs a few requests at a time, keeps their order, and stops at the first failure.
pub async fn in_parallel<T>(requests: Vec<LocalBoxFuture<'_, Result<T>>>) -> Result<Vec<T>> {
    stream::iter(requests).buffered(PARALLEL_REQUESTS).try_collect().await
}
