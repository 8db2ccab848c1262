//! What is known of each token, and the one rule by which every screen, sentence and file names it.

mod looks;
mod picture;

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use serde::Serialize;

use self::looks::{is_like_ada, look_of};
pub use self::picture::picture_url;
use super::text::{readable_text, reveal};
use crate::chain::TokenInfo;
use crate::ledger::{AssetId, Value, encode_hex};

/// A token that is missing here has not been looked up. Copies share what grows with the wallet.
#[derive(Debug, Clone, Default)]
pub struct Tokens {
    infos: Rc<BTreeMap<AssetId, TokenInfo>>,
    /// For infos that came without theirs.
    images: BTreeMap<AssetId, String>,
    gateway: Option<String>,
    held: Rc<BTreeSet<AssetId>>,
    /// The tokens worth imitating, registered or held, by the look of each of their names.
    originals: Rc<OnceCell<BTreeMap<String, Vec<AssetId>>>>,
}

/// How far a name can be taken at its word. None of these says that a token is worth anything.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum TokenStanding {
    Ada,
    /// The token registry lists it under this name.
    Registered,
    /// The registry does not list it, or has not been asked.
    Unverified,
    /// It is named like ADA or like another token, whether or not the registry lists it.
    Lookalike,
}

/// What a look-alike is named like.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Original {
    Ada,
    Held(AssetId),
    Registered(AssetId),
}

impl Tokens {
    /// `gateway` is the user's own for pictures, if they have chosen one.
    pub fn new(infos: impl IntoIterator<Item = (AssetId, TokenInfo)>, gateway: Option<&str>) -> Self {
        Self { infos: Rc::new(infos.into_iter().collect()), gateway: gateway.map(str::to_owned), ..Self::default() }
    }

    /// Images are large, so only those of the tokens in view are added.
    #[must_use]
    pub fn with_images(self, images: BTreeMap<AssetId, String>, gateway: Option<&str>) -> Self {
        Self { images, gateway: gateway.map(str::to_owned), ..self }
    }

    /// So that a token named like one in the balance is caught too.
    #[must_use]
    pub fn holding(self, balance: &Value) -> Self {
        let held = || balance.assets().map(|(asset, _)| asset);
        if held().eq(self.held.iter()) {
            return self;
        }
        Self { held: Rc::new(held().copied().collect()), originals: Rc::default(), ..self }
    }

    pub fn info(&self, asset: &AssetId) -> Option<&TokenInfo> {
        self.infos.get(asset)
    }

    /// What follows a quantity: the ticker, or else the name.
    pub fn label(&self, asset: &AssetId) -> String {
        self.ticker(asset).unwrap_or_else(|| self.name(asset))
    }

    pub fn name(&self, asset: &AssetId) -> String {
        self.info(asset).and_then(|info| info.name.as_deref()).map_or_else(|| asset_name(asset), one_line)
    }

    pub fn ticker(&self, asset: &AssetId) -> Option<String> {
        self.info(asset)?.ticker.as_deref().map(one_line)
    }

    /// `None` until it has been looked up.
    pub fn decimals(&self, asset: &AssetId) -> Option<u32> {
        self.info(asset).map(|info| info.decimals)
    }

    /// Whether its maker alone says where the decimal point goes, and so can make any amount look tiny.
    pub fn has_own_decimals(&self, asset: &AssetId) -> bool {
        self.info(asset).is_some_and(|info| info.decimals > 0 && !info.are_decimals_registered)
    }

    /// A `data:` URL, or one at the user's gateway. A look-alike gets none, as it would show the original's.
    pub fn picture(&self, asset: &AssetId) -> Option<String> {
        let image = self.images.get(asset).or(self.info(asset)?.image.as_ref())?;
        let url = picture_url(image, self.gateway.as_deref())?;
        (self.standing(asset) != TokenStanding::Lookalike).then_some(url)
    }

    pub fn is_held(&self, asset: &AssetId) -> bool {
        self.held.contains(asset)
    }

    pub fn is_registered(&self, asset: &AssetId) -> bool {
        self.info(asset).is_some_and(|info| info.is_registered)
    }

    pub fn standing(&self, asset: &AssetId) -> TokenStanding {
        let is_registered = self.is_registered(asset);
        match self.original_of(asset) {
            // Or anyone could discredit a registered token, by sending its holders a copy.
            Some(Original::Held(other)) if is_registered && !self.is_registered(&other) => TokenStanding::Registered,
            Some(_) => TokenStanding::Lookalike,
            None if is_registered => TokenStanding::Registered,
            None => TokenStanding::Unverified,
        }
    }

    /// ADA, or a token of another policy, whose asset name, name or ticker looks like any of this one's.
    pub fn original_of(&self, asset: &AssetId) -> Option<Original> {
        if self.names_of(asset).any(is_like_ada) {
            return Some(Original::Ada);
        }
        let originals = self.originals.get_or_init(|| self.index_originals());
        let namesakes = self.names_of(asset).filter_map(|name| originals.get(&look_of(name))).flatten();
        let others = namesakes.filter(|other| other.policy != asset.policy);
        let other = *others.max_by_key(|other| self.rank_as_original(other))?;
        Some(if self.is_held(&other) { Original::Held(other) } else { Original::Registered(other) })
    }

    fn rank_as_original(&self, asset: &AssetId) -> (bool, bool) {
        (self.is_registered(asset), self.is_held(asset))
    }

    fn index_originals(&self) -> BTreeMap<String, Vec<AssetId>> {
        let registered = self.infos.iter().filter(|(_, info)| info.is_registered).map(|(asset, _)| asset);
        let mut index = BTreeMap::<_, Vec<AssetId>>::new();
        for asset in registered.chain(self.held.iter()) {
            for look in self.names_of(asset).map(look_of).filter(|look| !look.is_empty()) {
                let namesakes = index.entry(look).or_default();
                namesakes.push(*asset);
                // Thousands may share a name. Of the best two policies, one differs from any token's own.
                namesakes.sort_by_key(|each| Reverse(self.rank_as_original(each)));
                namesakes.dedup_by_key(|each| each.policy);
                namesakes.truncate(2);
            }
        }
        index
    }

    fn names_of<'a>(&'a self, asset: &'a AssetId) -> impl Iterator<Item = &'a [u8]> {
        let described = self.info(asset).into_iter().flat_map(|info| [&info.name, &info.ticker]).flatten();
        described.map(String::as_bytes).chain([unlabelled_name(asset)])
    }
}

fn unlabelled_name(asset: &AssetId) -> &[u8] {
    asset.label().map_or(asset.name(), |(_, rest)| rest)
}

/// An asset name is any bytes: it is shown as text where it is one line of text, else as hex.
fn asset_name(asset: &AssetId) -> String {
    match readable_text(unlabelled_name(asset)).filter(|text| !text.contains(['\n', '\t'])) {
        _ if asset.name().is_empty() => "(no name)".into(),
        Some(text) if !text.trim().is_empty() => text,
        _ => encode_hex(asset.name()),
    }
}

fn one_line(text: &str) -> String {
    reveal(text).split_whitespace().collect::<Vec<_>>().join(" ")
}
