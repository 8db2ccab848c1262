//! Koios's way of asking: a list in a small body, and the rows in pages.

use futures_util::FutureExt;
use serde::de::DeserializeOwned;

use crate::chain::client::{Client, in_parallel};
use crate::chain::paging::Pages;
use crate::chain::{ChainError, Row};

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

impl Query<'_> {
    pub async fn rows(&self, client: &Client, items: Vec<String>) -> Result<Vec<Row>, ChainError> {
        client.rows(self.read(client, items).await?)
    }

    pub async fn read<T: DeserializeOwned>(&self, client: &Client, items: Vec<String>) -> Result<Vec<T>, ChainError> {
        let bodies = self.bodies(items);
        let batches = in_parallel(bodies.iter().map(|body| self.all_pages(client, body).boxed_local()).collect());
        Ok(batches.await?.into_iter().flatten().collect())
    }

    /// Whether there is any row at all for these items.
    pub async fn has_rows(&self, client: &Client, items: Vec<String>) -> Result<bool, ChainError> {
        for body in self.bodies(items) {
            let rows: Vec<serde_json::Value> =
                client.read(&client.fetch(&format!("{}?limit=1", self.route), Some(&body)).await?)?;
            if !rows.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    async fn all_pages<T: DeserializeOwned>(&self, client: &Client, body: &str) -> Result<Vec<T>, ChainError> {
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
