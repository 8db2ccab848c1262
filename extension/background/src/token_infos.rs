//! A network's token metadata. It is looked up as tokens come into view, and kept in the cache.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use futures_util::lock::Mutex;
use serde::{Deserialize, Serialize};
use wallet_core::account::Batch;
use wallet_core::chain::{Catalogue, ChainError, TokenInfo};
use wallet_core::host::Clock;
use wallet_core::ledger::AssetId;
use wallet_core::review::Tokens;
use wallet_core::web::SystemClock;

use crate::account_store::cache_of_network;
use crate::browser::Browser;

/// After this, it is still shown, and looked up again.
const LIFETIME_MS: u64 = 7 * 24 * 60 * 60 * 1000;
/// A new token's entry in the registry comes later than the token.
const LIFETIME_OF_NOTHING_MS: u64 = 24 * 60 * 60 * 1000;
/// What is found is stored after so many.
const LOOKED_UP_AT_ONCE: usize = 39;

#[derive(Serialize, Deserialize)]
struct Kept {
    unit: String,
    at_ms: u64,
    info: TokenInfo,
}

pub struct TokenInfos {
    browser: Browser,
    prefix: String,
    is_loaded: Mutex<bool>,
    kept: RefCell<BTreeMap<AssetId, Kept>>,
}

impl TokenInfos {
    pub fn new(browser: &Browser, network: &str) -> Self {
        let prefix = format!("{}token/", cache_of_network(network));
        Self { browser: browser.clone(), prefix, is_loaded: false.into(), kept: RefCell::default() }
    }

    /// Call it before the others.
    pub async fn load(&self) {
        let mut is_loaded = self.is_loaded.lock().await;
        if !std::mem::replace(&mut *is_loaded, true) {
            let texts = self.browser.read_cache(vec![self.prefix.clone()]).await.unwrap_or_default();
            let all = texts.iter().filter_map(|text| serde_json::from_str::<Kept>(text).ok());
            self.kept.borrow_mut().extend(all.filter_map(|kept| Some((AssetId::from_unit(&kept.unit).ok()?, kept))));
        }
    }

    /// All that the cache holds, since any of it may be imitated. Only the `shown` come with their pictures.
    pub fn known(&self, shown: &[AssetId], gateway: Option<&str>) -> Tokens {
        let (kept, shown) = (self.kept.borrow(), BTreeSet::from_iter(shown));
        let infos = kept.iter().map(|(asset, Kept { info, .. })| {
            let image = info.image.as_ref().filter(|_| shown.contains(asset)).cloned();
            (*asset, TokenInfo { name: info.name.clone(), ticker: info.ticker.clone(), image, ..*info })
        });
        Tokens::new(infos, gateway)
    }

    pub fn is_current(&self, asset: &AssetId) -> bool {
        self.kept.borrow().get(asset).is_some_and(|kept| {
            let lifetime_ms = if kept.info == TokenInfo::default() { LIFETIME_OF_NOTHING_MS } else { LIFETIME_MS };
            SystemClock.now_ms().abs_diff(kept.at_ms) < lifetime_ms
        })
    }

    /// Asks about those that are not current. It fails only if that leaves one unknown.
    pub async fn look_up(&self, catalogue: &dyn Catalogue, assets: &[AssetId]) -> Result<(), ChainError> {
        self.load().await;
        let wanted: Vec<AssetId> = assets.iter().filter(|asset| !self.is_current(asset)).copied().collect();
        for some in wanted.chunks(LOOKED_UP_AT_ONCE) {
            let infos = match catalogue.tokens(some).await {
                Err(_) if wanted.iter().all(|asset| self.kept.borrow().contains_key(asset)) => return Ok(()),
                infos => infos?,
            };
            let mut batch = Batch::default();
            for (asset, info) in some.iter().zip(infos) {
                let kept = Kept { unit: asset.to_string(), at_ms: SystemClock.now_ms(), info };
                batch.put(format!("{}{asset}", self.prefix), Some(&kept));
                self.kept.borrow_mut().insert(*asset, kept);
            }
            _ = self.browser.write_cache(&batch).await;
        }
        Ok(())
    }
}
