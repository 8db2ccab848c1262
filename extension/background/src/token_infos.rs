//! A network's token metadata. It is looked up as tokens come into view, and kept in the cache.

use std::cell::{RefCell, RefMut};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::{Rc, Weak};

use futures_util::lock::Mutex;
use serde::{Deserialize, Serialize};
use wallet_core::account::{Batch, Holdings};
use wallet_core::chain::{Catalogue, ChainError, TokenDetails, TokenInfo};
use wallet_core::everyday::TokenList;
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

/// What was last worked out for a balance. It goes when the balance or what is known changes.
struct ForBalance {
    /// Weak, since an account that shares its outputs must copy them to change them.
    holdings: Weak<Holdings>,
    tokens: Tokens,
    /// With the hidden units that it was made for.
    list: Option<(BTreeSet<String>, Rc<TokenList>)>,
}

pub struct TokenInfos {
    browser: Browser,
    prefix: String,
    details_prefix: String,
    is_loaded: Mutex<bool>,
    kept: RefCell<BTreeMap<AssetId, Kept>>,
    for_balance: RefCell<Option<ForBalance>>,
}

impl TokenInfos {
    pub fn new(browser: &Browser, network: &str) -> Self {
        Self {
            browser: browser.clone(),
            prefix: format!("{}token/", cache_of_network(network)),
            details_prefix: format!("{}token-details/", cache_of_network(network)),
            is_loaded: false.into(),
            kept: RefCell::default(),
            for_balance: None.into(),
        }
    }

    /// Call it before the others.
    pub async fn load(&self) {
        let mut is_loaded = self.is_loaded.lock().await;
        if !std::mem::replace(&mut *is_loaded, true) {
            let texts = self.browser.read_cache(vec![self.prefix.clone()]).await.unwrap_or_default();
            let all = texts.iter().filter_map(|text| serde_json::from_str::<Kept>(text).ok());
            self.kept.borrow_mut().extend(all.filter_map(|kept| Some((AssetId::from_unit(&kept.unit).ok()?, kept))));
            self.for_balance.take();
        }
    }

    /// All that the cache holds, since any of it may be imitated. Only the `shown` come with their pictures.
    pub fn known(&self, shown: &[AssetId], gateway: Option<&str>) -> Tokens {
        self.with_images(self.without_images(), shown, gateway)
    }

    /// The same, judged against a balance, and at no cost that grows with it unless something has changed.
    pub fn known_beside(&self, holdings: &Rc<Holdings>, shown: &[AssetId], gateway: Option<&str>) -> Tokens {
        self.with_images(self.for_balance(holdings).tokens.clone(), shown, gateway)
    }

    pub fn list(&self, holdings: &Rc<Holdings>, hidden_units: &BTreeSet<String>) -> Rc<TokenList> {
        let mut kept = self.for_balance(holdings);
        let ForBalance { tokens, list, .. } = &mut *kept;
        list.take_if(|(hidden, _)| hidden != hidden_units);
        let new_list = || TokenList::new(holdings.balance(), tokens.clone(), hidden_units);
        list.get_or_insert_with(|| (hidden_units.clone(), new_list().into())).1.clone()
    }

    pub async fn details(&self, asset: &AssetId) -> TokenDetails {
        let texts = self.browser.read_cache(vec![self.details_key(asset)]).await.unwrap_or_default();
        texts.first().and_then(|text| serde_json::from_str(text).ok()).unwrap_or_default()
    }

    /// The cache is read by prefix, and one unit can be the start of another.
    fn details_key(&self, asset: &AssetId) -> String {
        format!("{}{asset}/", self.details_prefix)
    }

    fn for_balance(&self, holdings: &Rc<Holdings>) -> RefMut<'_, ForBalance> {
        RefMut::map(self.for_balance.borrow_mut(), |kept| {
            let current = Rc::downgrade(holdings);
            let outdated = kept.take_if(|kept| !kept.holdings.ptr_eq(&current));
            kept.get_or_insert_with(|| {
                let tokens = outdated.map_or_else(|| self.without_images(), |outdated| outdated.tokens);
                ForBalance { holdings: current, tokens: tokens.holding(holdings.balance()), list: None }
            })
        })
    }

    fn without_images(&self) -> Tokens {
        let kept = self.kept.borrow();
        let infos = kept.iter().map(|(asset, Kept { info, .. })| {
            let (name, ticker) = (info.name.clone(), info.ticker.clone());
            (*asset, TokenInfo { name, ticker, image: None, details: TokenDetails::default(), ..*info })
        });
        Tokens::new(infos, None)
    }

    fn with_images(&self, tokens: Tokens, shown: &[AssetId], gateway: Option<&str>) -> Tokens {
        let kept = self.kept.borrow();
        let images = shown.iter().filter_map(|asset| Some((*asset, kept.get(asset)?.info.image.clone()?)));
        tokens.with_images(images.collect(), gateway)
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
            self.for_balance.take();
            for (asset, mut info) in some.iter().zip(infos) {
                let details = Some(std::mem::take(&mut info.details)).filter(|some| *some != TokenDetails::default());
                batch.put(self.details_key(asset), details.as_ref());
                let kept = Kept { unit: asset.to_string(), at_ms: SystemClock.now_ms(), info };
                batch.put(format!("{}{asset}", self.prefix), Some(&kept));
                self.kept.borrow_mut().insert(*asset, kept);
            }
            _ = self.browser.write_cache(&batch).await;
        }
        Ok(())
    }
}
