//! Gathers the pages of a list, and stops a server that would never run out of them.

use crate::ledger::{Hash, hash_256};

/// Far above any wallet, and low enough for several lists at once to fit the wasm's memory.
const MAX_ROWS: usize = 250_000;
const MAX_BYTES: usize = 256 << 20;

pub struct Pages<T> {
    pub rows: Vec<T>,
    page_rows: usize,
    bytes: usize,
    last: Option<Hash<32>>,
}

impl<T> Pages<T> {
    pub fn of(page_rows: usize) -> Self {
        Self { rows: Vec::new(), page_rows, bytes: 0, last: None }
    }

    /// Takes a page with the body that it was read from, and says whether there may be another.
    pub fn add(&mut self, page: Vec<T>, body: &[u8]) -> Result<bool, &'static str> {
        let is_full = page.len() == self.page_rows;
        self.bytes += body.len();
        if page.len() > self.page_rows {
            return Err("a page has more rows than were asked for");
        }
        let repeats = is_full && self.last.replace(hash_256(body)) == self.last;
        if repeats || self.rows.len() >= MAX_ROWS || self.bytes > MAX_BYTES {
            return Err("a list has no end");
        }
        self.rows.extend(page);
        Ok(is_full)
    }
}
