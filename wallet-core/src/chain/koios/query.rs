//! Koios's way of asking: a list in a small body, and the rows in pages.

use serde::de::DeserializeOwned;

use crate::chain::client::{Client, in_parallel};
use crate::chain::error::Result;
use crate::chain::paging::Pages;
use crate::chain::rows::AnyRow;

pub const PAGE_ROWS: usize = 1000;
/// With a token or without.
const MAX_BODY_BYTES: usize = 5119;

#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub route: &'static str,
    /// The name of the list in the body.
    pub list: &'static str,
    /// Further members of the body, each with its comma.
    pub arguments: &'a str,
    /// Pages of an unordered query may overlap.
    pub order: &'static str,
}

/// Without `_extended`, an output with tokens looks like plain ADA.
const fn outputs_query(route: &'static str, list: &'static str) -> Query<'static> {
    Query { route, list, arguments: r#""_extended":true,"#, order: "tx_hash.asc,tx_index.asc" }
}

const fn transactions_query(route: &'static str, list: &'static str) -> Query<'static> {
    Query { route, list, arguments: "", order: "tx_hash.asc" }
}

pub const KEY_OUTPUTS: Query = outputs_query("/credential_utxos", "_payment_credentials");
pub const ADDRESS_OUTPUTS: Query = outputs_query("/address_utxos", "_addresses");
pub const OUTPUTS: Query = outputs_query("/utxo_info", "_utxo_refs");
pub const KEY_HISTORY: Query = transactions_query("/credential_txs", "_payment_credentials");
pub const BYTES: Query = transactions_query("/tx_cbor", "_tx_hashes");
pub const STATUS: Query = transactions_query("/tx_status", "_tx_hashes");
/// The other columns hold the whole script.
pub const SCRIPTS: Query = Query {
    route: "/script_info",
    list: "_script_hashes",
    arguments: "",
    order: "script_hash.asc&select=script_hash,type",
};
pub const ACCOUNTS: Query =
    Query { route: "/account_info", list: "_stake_addresses", arguments: "", order: "stake_address.asc" };
/// Without `_empty`, an address that was emptied is left out.
pub const ACCOUNT_ADDRESSES: Query = Query { route: "/account_addresses", arguments: r#""_empty":true,"#, ..ACCOUNTS };

pub fn texts(items: &[impl ToString]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}

impl Query<'_> {
    pub async fn rows<T: DeserializeOwned>(&self, client: &Client, items: Vec<String>) -> Result<Vec<T>> {
        let bodies = self.bodies(items);
        let batches = in_parallel(bodies.iter().map(|body| self.all_pages(client, body)));
        Ok(batches.await?.into_iter().flatten().collect())
    }

    /// Whether there is any row at all for these items.
    pub async fn has_rows(&self, client: &Client, items: Vec<String>) -> Result<bool> {
        for body in self.bodies(items) {
            let rows: Vec<AnyRow> = client.rows(&format!("{}?limit=1", self.route), Some(&body)).await?;
            if !rows.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    async fn all_pages<T: DeserializeOwned>(&self, client: &Client, body: &str) -> Result<Vec<T>> {
        let mut pages = Pages::of(PAGE_ROWS);
        loop {
            let path = format!("{}?order={}&limit={PAGE_ROWS}&offset={}", self.route, self.order, pages.rows.len());
            let response = client.fetch(&path, Some(body)).await?;
            if !pages.add(client.read(&response)?, &response.body).map_err(|cause| client.malformed(cause))? {
                return Ok(pages.rows);
            }
        }
    }

    /// As few bodies as fit the service's limit. The items need no escaping.
    pub fn bodies(&self, items: Vec<String>) -> Vec<String> {
        let mut bodies: Vec<String> = Vec::new();
        for item in items {
            match bodies.last_mut() {
                Some(body) if body.len() + item.len() + r#",""]}"#.len() <= MAX_BODY_BYTES => {
                    *body += &format!(r#","{item}""#)
                }
                _ => bodies.push(format!(r#"{{{}"{}":["{item}""#, self.arguments, self.list)),
            }
        }
        bodies.into_iter().map(|body| body + "]}").collect()
    }
}
