//! What the wallet's own screens look up: history and tokens. All of it rests on the backend's word.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::backend::AddressParts;
use super::error::{ChainError, Result};
use super::follow::Sighting;
use super::token_details::TokenDetails;
use crate::ledger::{Address, AssetId, KeyHash, TxId, Value};

/// No token needs more, and a quantity has only 20 digits.
const MAX_DECIMALS: u64 = 19;
const MAX_NAME_LETTERS: usize = 64;
const MAX_IMAGE_BYTES: usize = 100_000;
const MAX_HISTORY_PAGES: usize = 100;

#[async_trait(?Send)]
pub trait Catalogue {
    /// The latest that pay or spend these keys in blocks up to this height. It covers one whole block at the least.
    async fn history(&self, keys: &[KeyHash], parts: &AddressParts, up_to: u64) -> Result<HistoryPage>;
    /// For a transaction whose bytes the backend lacks. `None` if it has no description either.
    async fn flow(&self, id: TxId) -> Result<Option<Flow>>;
    /// One for each asset, empty where nothing is known.
    async fn tokens(&self, assets: &[AssetId]) -> Result<Vec<TokenInfo>>;
    async fn holders(&self, asset: &AssetId) -> Result<Vec<Address>>;
}

/// What a transaction took from each address, and gave to each.
#[derive(Debug)]
pub struct Flow {
    pub taken: Vec<(Address, Value)>,
    pub given: Vec<(Address, Value)>,
}

#[derive(Debug, Default)]
pub struct HistoryPage {
    /// In any order, with repeats.
    pub rows: Vec<Sighting>,
    /// None is missing from this height on.
    pub whole_from: u64,
}

impl HistoryPage {
    /// Adds one list, which `page_at` gives by pages, the latest rows first.
    pub(super) async fn read_list<R: Into<Sighting>>(
        &mut self,
        up_to: u64,
        page_rows: usize,
        page_at: impl AsyncFn(usize) -> Result<Vec<R>>,
    ) -> Result<()> {
        for number in 0..MAX_HISTORY_PAGES {
            let rows: Vec<Sighting> = page_at(number).await?.into_iter().map(R::into).collect();
            // A full page may end in the middle of a block.
            let cut_at = rows.iter().map(|row| row.height).min().filter(|_| rows.len() >= page_rows);
            self.rows.extend(rows.into_iter().filter(|row| row.height <= up_to));
            if cut_at.is_none_or(|height| height < up_to) {
                self.whole_from = self.whole_from.max(cut_at.map_or(0, |height| height + 1));
                return Ok(());
            }
        }
        Err(ChainError::Other("The backend's list of transactions has no end.".into()))
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TokenInfo {
    pub name: Option<String>,
    pub ticker: Option<String>,
    pub decimals: u32,
    /// A stranger's URI. It must not be fetched as it stands.
    pub image: Option<String>,
    /// The token registry lists it, and its name and ticker are the registry's.
    pub is_registered: bool,
    /// Otherwise they are what its maker wrote on chain, and may write again.
    pub are_decimals_registered: bool,
    /// Only a token's own page shows these, so they are stored apart.
    #[serde(skip)]
    pub details: TokenDetails,
}

impl TokenInfo {
    /// The registry's entry counts before what the minter wrote on chain.
    pub(super) fn new(registry: Option<&Json>, on_chain: Option<&Json>) -> Self {
        let text = |source: Option<&Json>, field| joined(source?.get(field)?).filter(|text| !text.trim().is_empty());
        let is_registered = text(registry, "name").or_else(|| text(registry, "ticker")).is_some();
        // A name that the maker can change must not borrow the registry's standing.
        let named_by = if is_registered { registry } else { on_chain };
        let short = |field| Some(text(named_by, field)?.trim().chars().take(MAX_NAME_LETTERS).collect());
        let registered_decimals = registry.and_then(decimals_in);
        let registered_logo = text(registry, "logo").map(|logo| format!("data:image/png;base64,{logo}"));
        let images = [registered_logo, text(on_chain, "image"), text(on_chain, "logo")];
        Self {
            name: short("name"),
            ticker: short("ticker"),
            decimals: registered_decimals.or_else(|| decimals_in(on_chain?)).unwrap_or(0),
            image: images.into_iter().flatten().find(|image| image.len() <= MAX_IMAGE_BYTES),
            is_registered,
            are_decimals_registered: registered_decimals.is_some(),
            details: TokenDetails::new(registry, on_chain),
        }
    }
}

/// Zero counts as none, since Koios writes it for an entry that gives none.
fn decimals_in(metadata: &Json) -> Option<u32> {
    let number = metadata.get("decimals")?;
    let decimals = number.as_u64().or_else(|| number.as_str()?.parse().ok())?;
    (1..=MAX_DECIMALS).contains(&decimals).then_some(decimals as u32)
}

/// Metadata holds long text as a list of pieces.
fn joined(json: &Json) -> Option<String> {
    json.as_str().map(str::to_owned).or_else(|| json.as_array()?.iter().map(Json::as_str).collect())
}

/// For a list that the backend may not have a route for. It says so with one of `statuses`.
pub(super) fn if_offered<R: Into<T>, T>(rows: Result<Vec<R>>, statuses: &[u16]) -> Result<Option<Vec<T>>> {
    match rows {
        Err(ChainError::Status { status, .. }) if statuses.contains(&status) => Ok(None),
        rows => Ok(Some(rows?.into_iter().map(R::into).collect())),
    }
}
