//! What the wallet's own screens look up: history, tokens, pools and governance. All of it rests on the backend's word.

use async_trait::async_trait;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::{ChainError, Row};
use crate::ledger::{Address, AssetId, KeyHash, TxId, hex_array};

type Result<T> = std::result::Result<T, ChainError>;

/// No token needs more, and a quantity has only 20 digits.
const MAX_DECIMALS: u64 = 19;
const MAX_NAME_LETTERS: usize = 64;
const MAX_IMAGE_BYTES: usize = 100_000;

/// A list is `None` where the backend has no route for it.
#[async_trait(?Send)]
pub trait Catalogue {
    /// At least the latest `count` that pay or spend these keys, in any order, with repeats.
    async fn history(&self, keys: &[KeyHash], count: usize) -> Result<Vec<Recorded>>;
    /// One for each asset, empty where nothing is known.
    async fn tokens(&self, assets: &[AssetId]) -> Result<Vec<TokenInfo>>;
    async fn holders(&self, asset: &AssetId) -> Result<Vec<Address>>;
    async fn pools(&self) -> Result<Option<Vec<Pool>>>;
    async fn dreps(&self) -> Result<Option<Vec<ListedDRep>>>;
    /// `None` where the backend cannot tell.
    async fn is_registered_drep(&self, id: &str) -> Result<Option<bool>>;
    /// The latest first.
    async fn proposals(&self) -> Result<Option<Vec<ListedProposal>>>;
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Recorded {
    pub height: u64,
    /// Its place in the block, where the backend gives it.
    pub position: u64,
    pub id: TxId,
    pub time_ms: u64,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TokenInfo {
    pub name: Option<String>,
    pub ticker: Option<String>,
    pub decimals: u32,
    /// A stranger's URI. It must not be fetched as it stands.
    pub image: Option<String>,
}

#[derive(Debug, Clone)]
pub struct Pool {
    pub id: String,
    pub ticker: Option<String>,
    pub name: Option<String>,
    pub margin: f64,
    pub cost: u64,
    pub pledge: u64,
    pub stake: u64,
}

#[derive(Debug, Clone)]
pub struct ListedDRep {
    pub id: String,
    pub name: Option<String>,
    pub stake: Option<u64>,
}

#[derive(Debug, Clone)]
pub struct ListedProposal {
    /// `hash#index`.
    pub id: String,
    pub kind: String,
    pub title: Option<String>,
}

impl TokenInfo {
    /// The registry's entry counts before what the minter wrote on chain.
    pub(super) fn new(registry: Option<&Json>, on_chain: Option<&Json>) -> Self {
        let field = |name| {
            [registry, on_chain].into_iter().find_map(|source| source?.get(name).filter(|field| !field.is_null()))
        };
        let short = |name| {
            joined(field(name)?)
                .map(|text| text.chars().take(MAX_NAME_LETTERS).collect::<String>())
                .filter(|text| !text.trim().is_empty())
        };
        let decimals = field("decimals").and_then(|number| number.as_u64().or_else(|| number.as_str()?.parse().ok()));
        let logo = || {
            Some(format!("data:image/png;base64,{}", registry?.get("logo")?.as_str().filter(|logo| !logo.is_empty())?))
        };
        Self {
            name: short("name"),
            ticker: short("ticker"),
            decimals: decimals.filter(|decimals| *decimals <= MAX_DECIMALS).unwrap_or(0) as u32,
            image: field("image").and_then(joined).or_else(logo).filter(|image| image.len() <= MAX_IMAGE_BYTES),
        }
    }
}

/// Metadata holds long text as a list of pieces.
fn joined(json: &Json) -> Option<String> {
    json.as_str().map(str::to_owned).or_else(|| json.as_array()?.iter().map(Json::as_str).collect())
}

impl Row {
    pub(super) fn recorded(&self) -> Result<Recorded> {
        Ok(Recorded {
            height: self.whole("block_height")?,
            position: self.optional_whole("tx_index")?.unwrap_or(0),
            id: TxId::new(hex_array(self.text("tx_hash")?).map_err(|_| self.bad("tx_hash"))?),
            time_ms: self.whole("block_time")?.saturating_mul(1000),
        })
    }

    pub(super) fn pool(&self) -> Result<Pool> {
        let described = |name| self.field("metadata").unwrap_or(&self.json).get(name)?.as_str().map(str::to_owned);
        Ok(Pool {
            id: self.text("pool_id pool_id_bech32")?.into(),
            ticker: described("ticker"),
            name: described("name"),
            margin: self.decimal("margin_cost margin").unwrap_or(0.0),
            cost: self.whole("fixed_cost").unwrap_or(0),
            pledge: self.whole("declared_pledge pledge").unwrap_or(0),
            stake: self.whole("active_stake").unwrap_or(0),
        })
    }

    pub(super) fn listed_drep(&self) -> Result<ListedDRep> {
        let name =
            self.json.pointer("/metadata/json_metadata/body/givenName").and_then(Json::as_str).map(str::to_owned);
        Ok(ListedDRep { id: self.text("drep_id")?.into(), name, stake: self.whole("amount").ok() })
    }

    pub(super) fn listed_proposal(&self) -> Result<ListedProposal> {
        Ok(ListedProposal {
            id: format!("{}#{}", self.text("tx_hash proposal_tx_hash")?, self.whole("cert_index proposal_index")?),
            kind: self.text("governance_type proposal_type")?.into(),
            title: self.json.pointer("/meta_json/body/title").and_then(Json::as_str).map(str::to_owned),
        })
    }
}

/// Reads each row of a list that the backend may not have a route for.
pub(super) fn if_offered<T>(rows: Result<Vec<Row>>, read: fn(&Row) -> Result<T>) -> Result<Option<Vec<T>>> {
    match rows {
        Err(ChainError::Status { status: 400 | 404 | 501, .. }) => Ok(None),
        rows => rows?.iter().map(read).collect::<Result<_>>().map(Some),
    }
}
