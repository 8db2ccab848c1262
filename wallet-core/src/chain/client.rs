//! HTTP to one service: pacing, retries, and its failures in plain words.

use std::rc::Rc;

use futures_util::{StreamExt, TryStreamExt, stream};
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use super::error::{ChainError, NO_REASON, Result, SubmitError};
use super::json_errors::in_plain_words;
use super::parameters::read_parameters;
use super::throttle::{LONGEST_WAIT_MS, Lane, PAUSE_AFTER_REFUSAL_MS, Throttle};
use super::url::host_of;
use crate::host::{Clock, HttpRequest, HttpResponse, NoReply, Transport};
use crate::ledger::{Parameters, Transaction};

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
    pub throttle: Rc<Throttle>,
    transport: Rc<dyn Transport>,
    lane: Lane,
}

impl Client {
    pub fn new(
        service: &'static str,
        url: &str,
        throttle: Throttle,
        transport: Rc<dyn Transport>,
        clock: Rc<dyn Clock>,
    ) -> Self {
        Self {
            service,
            url: url.into(),
            authorisation: None,
            submit_url: None,
            throttle: throttle.into(),
            lane: Lane::Fast,
            transport,
            clock,
        }
    }

    pub fn in_slow_lane(&self) -> Self {
        Self { lane: Lane::Slow, ..self.clone() }
    }

    /// A GET, or with `json` a POST.
    pub async fn fetch(&self, path: &str, json: Option<&str>) -> Result<HttpResponse> {
        self.send(&self.request(path, json.map(|json| ("application/json", json.as_bytes()))), &mut false).await
    }

    pub async fn row<T: DeserializeOwned>(&self, path: &str) -> Result<T> {
        self.read_row(&self.fetch(path, None).await?)
    }

    pub async fn rows<T: DeserializeOwned>(&self, path: &str, json: Option<&str>) -> Result<Vec<T>> {
        self.read(&self.fetch(path, json).await?)
    }

    pub async fn parameters(&self, path: &str) -> Result<Parameters> {
        read_parameters(self.service, &self.row(path).await?)
    }

    pub async fn submit(&self, path: &str, tx: &Transaction) -> Result<(), SubmitError> {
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

    /// For a field that is needed only in some cases, which serde cannot know.
    pub fn lacks(&self, field: &str) -> ChainError {
        self.malformed(format!("it lacks the field `{field}`"))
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
            self.throttle.admit(self.lane, &*self.clock, self.service).await?;
            let outcome = self.transport.send(request).await;
            let now = self.clock.now_ms();
            let wait = match &outcome {
                Ok(response) if response.status == 418 || is_quota_used(response) => {
                    self.throttle.lock_out(self.failure(response), now);
                    None
                }
                Ok(HttpResponse { status: 425 | 429, retry_after_seconds, .. }) => {
                    self.throttle.is_paced.set(true);
                    let asked = retry_after_seconds.unwrap_or(0).min(LONGEST_PAUSE_SECONDS) * 1000;
                    self.throttle.pause_until(now + asked.max(PAUSE_AFTER_REFUSAL_MS));
                    after_limit.next().filter(|_| asked <= LONGEST_WAIT_MS)
                }
                Ok(HttpResponse { status: 500 | 502.., .. }) | Err(_) => {
                    *may_have_arrived = true;
                    after_fault.next()
                }
                Ok(_) => {
                    self.throttle.end_lockout();
                    None
                }
            };
            match wait {
                Some(wait) => self.throttle.pause_until(now + wait),
                None => return outcome.map_err(|cause| self.unreachable(cause)),
            }
        }
    }

    pub fn read<T: DeserializeOwned>(&self, response: &HttpResponse) -> Result<T> {
        if !is_success(response) {
            return Err(self.failure(response));
        }
        serde_json::from_slice(&response.body).map_err(|error| self.malformed(in_plain_words(&error)))
    }

    /// An object, or the first of a list of them, as Koios gives even a single row.
    pub fn read_row<T: DeserializeOwned>(&self, response: &HttpResponse) -> Result<T> {
        let row = match self.read(response)? {
            Json::Array(rows) => rows.into_iter().next(),
            row => Some(row),
        };
        let row = row.filter(Json::is_object).ok_or_else(|| self.malformed("it has no row"))?;
        serde_json::from_value(row).map_err(|error| self.malformed(in_plain_words(&error)))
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
pub async fn in_parallel<T>(requests: impl IntoIterator<Item = impl Future<Output = Result<T>>>) -> Result<Vec<T>> {
    stream::iter(requests).buffered(PARALLEL_REQUESTS).try_collect().await
}
