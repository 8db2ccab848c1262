//! Blockfrost's way of answering: lists in pages, and 404 for what it has never seen.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::rc::Rc;

use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use crate::chain::client::{Client, PATIENT_WAITS_MS, in_parallel};
use crate::chain::endpoint::Endpoint;
use crate::chain::error::Result;
use crate::chain::paging::Pages;
use crate::chain::rate::RateLimit;
use crate::chain::throttle::Throttle;
use crate::chain::url::is_loopback;
use crate::host::{Clock, HttpResponse, Transport};
use crate::ledger::{KeyHash, Parameters, TxId};

pub const PAGE_ROWS: usize = 100;

pub struct Blockfrost {
    pub(super) client: Client,
    pub(super) memory: Rc<Memory>,
}

/// What earlier replies showed. Both lanes share it.
#[derive(Default)]
pub struct Memory {
    pub searches_by_key: Cell<Option<bool>>,
    /// The latest blocks by their hashes, so that a second account costs no second reading.
    pub blocks: RefCell<VecDeque<(String, Rc<BlockTransactions>)>>,
    /// Whether its latest 404 for an address or an account had a body.
    explains_404: Cell<Option<bool>>,
}

#[derive(Default)]
pub struct BlockTransactions {
    /// By the payment keys that they touch.
    pub by_key: BTreeMap<KeyHash, BTreeSet<TxId>>,
    /// Blockfrost names no address for a transaction whose script failed, though it takes the collateral.
    pub unlisted: Vec<TxId>,
}

impl Blockfrost {
    pub fn new(endpoint: &Endpoint, transport: Rc<dyn Transport>, clock: Rc<dyn Clock>) -> Self {
        // The service allows a burst of 500, then 10 a second. A self-hosted server has no limit.
        let throttle =
            Throttle::new(RateLimit::bucket(450, 100), RateLimit::bucket(300, 140), !is_loopback(&endpoint.url));
        let mut client = Client::new("Blockfrost", &endpoint.url, throttle, transport, clock);
        client.authorisation = endpoint.token.clone().map(|token| ("project_id", token));
        client.submit_url = endpoint.submit_url.clone();
        Self { client, memory: Rc::default() }
    }

    pub fn in_slow_lane(&self) -> Self {
        Self { client: self.client.in_slow_lane(), memory: self.memory.clone() }
    }

    pub(super) async fn latest_parameters(&self) -> Result<Parameters> {
        self.client.parameters("/epochs/latest/parameters").await
    }

    /// `None` where the service has never seen the thing asked for.
    pub(super) async fn row_if_known<T: DeserializeOwned>(&self, path: String) -> Result<Option<T>> {
        self.read_row_if_known(&path, &self.client.fetch(&path, None).await?)
    }

    pub(super) async fn row_of_each<T: DeserializeOwned>(&self, paths: Vec<String>) -> Result<Vec<Option<T>>> {
        in_parallel(paths.into_iter().map(|path| self.row_if_known(path))).await
    }

    pub(super) async fn rows_if_known<T: DeserializeOwned>(&self, path: &str) -> Result<Option<Vec<T>>> {
        self.read_if_known(path, &self.client.fetch(path, None).await?)
    }

    /// `None` for something never seen on chain, as opposed to something that is empty now.
    pub(super) async fn all_pages<T: DeserializeOwned>(&self, list: &str) -> Result<Option<Vec<T>>> {
        self.pages(list, &[]).await
    }

    /// With `waits_ms`, a page that is not found is asked for again after each, and then the list is `None`.
    pub(super) async fn pages<T: DeserializeOwned>(&self, list: &str, waits_ms: &[u64]) -> Result<Option<Vec<T>>> {
        let (mut pages, mut waits) = (Pages::of(PAGE_ROWS), waits_ms.iter());
        loop {
            let (joint, page) = (if list.contains('?') { '&' } else { '?' }, pages.rows.len() / PAGE_ROWS + 1);
            let path = format!("{list}{joint}count={PAGE_ROWS}&page={page}");
            let response = self.client.fetch(&path, None).await?;
            match (self.read_if_known(&path, &response)?, waits.next()) {
                (Some(more), _) => {
                    if !pages.add(more, &response.body).map_err(|cause| self.client.malformed(cause))? {
                        return Ok(Some(pages.rows));
                    }
                    // The next page may come from a server that has not seen the list's first row yet.
                    waits = PATIENT_WAITS_MS.iter();
                }
                (None, Some(0)) => {}
                (None, Some(wait)) => self.client.clock.sleep(*wait).await,
                (None, None) if page == 1 || !waits_ms.is_empty() => return Ok(None),
                (None, None) => return Err(self.client.malformed("a list vanished while it was read")),
            }
        }
    }

    pub(super) fn read_row_if_known<T: DeserializeOwned>(
        &self,
        path: &str,
        response: &HttpResponse,
    ) -> Result<Option<T>> {
        if self.means_unseen(path, response) { Ok(None) } else { self.client.read_row(response).map(Some) }
    }

    pub(super) fn read_if_known<T: DeserializeOwned>(&self, path: &str, response: &HttpResponse) -> Result<Option<T>> {
        if self.means_unseen(path, response) { Ok(None) } else { self.client.read(response).map(Some) }
    }

    /// Blockfrost's 404 states its status, and servers that copy it send no body on some routes or on all. Any other
    /// comes from a gateway. So does a change of form on the routes that a balance rests on.
    fn means_unseen(&self, path: &str, response: &HttpResponse) -> bool {
        if response.status != 404 {
            return false;
        }
        let json: Json = serde_json::from_slice(&response.body).unwrap_or_default();
        let is_explained = json.get("status_code").is_some_and(|status| status == 404);
        if path.starts_with("/blocks/") {
            return is_explained;
        }
        if !path.starts_with("/addresses/") && !path.starts_with("/accounts/") {
            return is_explained || response.body.trim_ascii().is_empty();
        }
        match (is_explained, self.memory.explains_404.get()) {
            (true, before) => {
                self.memory.explains_404.set(Some(true));
                before != Some(false)
            }
            (false, None | Some(false)) if response.body.trim_ascii().is_empty() => {
                self.memory.explains_404.set(Some(false));
                true
            }
            (false, _) => false,
        }
    }
}
