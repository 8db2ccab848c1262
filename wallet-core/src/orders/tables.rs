//! The protocols that have an order script for each pool. The tables are searched as text, so nothing is parsed at
//! start-up.

use std::collections::BTreeSet;

use super::data::Asset;
use crate::ledger::{AssetId, ScriptHash};

/// A line for each pool: the script's hash, then the pool's assets in their order.
#[derive(Debug, Clone, Copy)]
pub struct Table(&'static str);

pub const MINSWAP_STABLE: Table = Table(include_str!("tables/minswap-stable.txt"));
pub const VYFINANCE: Table = Table(include_str!("tables/vyfinance.txt"));

impl Table {
    pub fn assets_of(self, script: &ScriptHash) -> Option<Vec<Asset>> {
        let script = script.to_string();
        self.0.lines().find_map(|line| line.strip_prefix(&script))?.split_whitespace().map(asset).collect()
    }

    fn assets(self) -> impl Iterator<Item = Asset> {
        let pools = self.0.lines().filter(|line| !line.starts_with('#'));
        pools.flat_map(|line| line.split_whitespace().skip(1)).filter_map(asset)
    }
}

/// What the tables' pools trade, and so what other pools are likely to.
pub fn traded_assets() -> BTreeSet<Asset> {
    MINSWAP_STABLE.assets().chain(VYFINANCE.assets()).collect()
}

fn asset(unit: &str) -> Option<Asset> {
    if unit == "lovelace" { Some(Asset::Ada) } else { AssetId::from_unit(unit).ok().map(Asset::Token) }
}
