//! The tokens that an account holds: which are NFTs, their order, and searching them.

use std::collections::BTreeSet;

use serde::Deserialize;

use crate::chain::TokenInfo;
use crate::entry::trim_pasted;
use crate::ledger::{AssetId, Value};
use crate::review::{TokenStanding, Tokens};

const NFT_LABEL: u16 = 222;
const CURRENCY_LABEL: u16 = 333;
/// A shorter search that happens to be hex, such as "face", is meant as a name.
const SHORTEST_POLICY_SEARCH: usize = 6;

/// By its CIP-68 label, or else because it is one indivisible thing with no ticker. It takes no picture to be one, so
/// that nearly every token is in its list before it is looked up, and stays there.
pub fn is_nft(asset: &AssetId, held: i128, info: Option<&TokenInfo>) -> bool {
    match asset.label() {
        Some((NFT_LABEL, _)) => true,
        Some((CURRENCY_LABEL, _)) => false,
        _ => held == 1 && info.is_none_or(|info| info.decimals == 0 && info.ticker.is_none()),
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum TokenKind {
    /// Tokens and then NFTs. A search finds the hidden ones too.
    All,
    Tokens,
    Nfts,
    Hidden,
}

/// It is made once for a balance, so that a page of it costs the same in a wallet of any size.
pub struct TokenList {
    /// The tokens, then the NFTs, then the hidden ones.
    assets: Vec<AssetId>,
    nfts_from: usize,
    hidden_from: usize,
    unknown: Vec<AssetId>,
    names: Tokens,
}

impl TokenList {
    /// Registered tokens lead, by name. The rest go by policy and asset name, which keeps a collection together, and
    /// which no look-up changes: else a page that was looked up would fill with others, to be looked up in their turn.
    pub fn new(balance: &Value, names: Tokens, hidden_units: &BTreeSet<String>) -> Self {
        let hidden_assets: BTreeSet<_> = hidden_units.iter().filter_map(|unit| AssetId::from_unit(unit).ok()).collect();
        let (mut registered, mut others, mut nfts, mut hidden) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (asset, quantity) in balance.assets() {
            let group = if hidden_assets.contains(asset) {
                &mut hidden
            } else if is_nft(asset, quantity, names.info(asset)) {
                &mut nfts
            } else if names.is_registered(asset) && names.standing(asset) == TokenStanding::Registered {
                &mut registered
            } else {
                &mut others
            };
            group.push(*asset);
        }
        registered.sort_by_cached_key(|asset| names.name(asset).to_lowercase());
        let nfts_from = registered.len() + others.len();
        let hidden_from = nfts_from + nfts.len();
        let assets = [registered, others, nfts, hidden].concat();
        let unknown = assets.iter().filter(|asset| names.info(asset).is_none()).copied().collect();
        Self { assets, nfts_from, hidden_from, unknown, names }
    }

    pub fn of_kind(&self, kind: TokenKind) -> &[AssetId] {
        let range = match kind {
            TokenKind::All => 0..self.hidden_from,
            TokenKind::Tokens => 0..self.nfts_from,
            TokenKind::Nfts => self.nfts_from..self.hidden_from,
            TokenKind::Hidden => self.hidden_from..self.assets.len(),
        };
        self.assets.get(range).unwrap_or_default()
    }

    /// Those that were never looked up, so that a search knows only their asset names.
    pub fn unknown(&self) -> &[AssetId] {
        &self.unknown
    }

    /// By a part of any of its names, or the start of its fingerprint or policy. `None` if nothing is sought.
    pub fn search(&self, kind: TokenKind, typed: &str) -> Option<Vec<AssetId>> {
        let sought = Some(trim_pasted(typed).to_lowercase()).filter(|sought| !sought.is_empty())?;
        let may_be_fingerprint = sought.starts_with("asset1");
        let may_be_unit = sought.len() >= SHORTEST_POLICY_SEARCH && sought.bytes().all(|byte| byte.is_ascii_hexdigit());
        let is_in = |name: &str| name.to_lowercase().contains(&sought);
        let is_sought = |asset: &&AssetId| {
            is_in(&self.names.name(asset))
                || self.names.ticker(asset).is_some_and(|ticker| is_in(&ticker))
                || is_in(&String::from_utf8_lossy(asset.name()))
                || may_be_fingerprint && asset.fingerprint().starts_with(&sought)
                || may_be_unit && asset.to_string().starts_with(&sought)
        };
        let among = if kind == TokenKind::All { &self.assets } else { self.of_kind(kind) };
        Some(among.iter().filter(is_sought).copied().collect())
    }
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;
    use crate::ledger::Hash;

    fn token(name: &[u8]) -> AssetId {
        AssetId::new(Hash::new([1; 28]), name).unwrap()
    }

    fn registered(name: &str, ticker: &str) -> TokenInfo {
        TokenInfo { name: Some(name.into()), ticker: Some(ticker.into()), is_registered: true, ..TokenInfo::default() }
    }

    /// Of a to f, "a" and "f" are single, "c" and "d" are registered, and "e" is hidden.
    fn list() -> TokenList {
        let mut balance = Value::default();
        for (name, quantity) in [(b"a", 1), (b"b", 5), (b"c", 5), (b"d", 1), (b"e", 5), (b"f", 1)] {
            balance.add_asset(token(name), quantity);
        }
        let infos = [(token(b"c"), registered("Plum", "PLM")), (token(b"d"), registered("kiwi", "KWI"))];
        let hidden = BTreeSet::from([token(b"e").to_string(), "damaged".into()]);
        TokenList::new(&balance, Tokens::new(infos, None).holding(&balance), &hidden)
    }

    fn letters(assets: &[AssetId]) -> String {
        assets.iter().map(|asset| String::from_utf8_lossy(asset.name())).collect()
    }

    #[test]
    fn the_last_unit_of_a_currency_is_no_nft() {
        let plain = TokenInfo::default();
        assert!(is_nft(&token(b"a"), 1, None) && is_nft(&token(b"a"), 1, Some(&plain)));
        assert!(!is_nft(&token(b"a"), 2, Some(&plain)));
        assert!(!is_nft(&token(b"a"), 1, Some(&TokenInfo { decimals: 6, ..plain.clone() })));
        assert!(!is_nft(&token(b"a"), 1, Some(&TokenInfo { ticker: Some("A".into()), ..plain })));
        assert!(is_nft(&token(&AssetId::label_prefix(NFT_LABEL)), 2, None));
        assert!(!is_nft(&token(&AssetId::label_prefix(CURRENCY_LABEL)), 1, None));
    }

    #[test]
    fn registered_tokens_lead_by_name_and_each_is_in_one_list() {
        let list = list();
        let kinds = [TokenKind::Tokens, TokenKind::Nfts, TokenKind::Hidden, TokenKind::All];
        assert_eq!(kinds.map(|kind| letters(list.of_kind(kind))), ["dcb", "af", "e", "dcbaf"]);
        assert_eq!(letters(list.unknown()), "bafe");
    }

    #[test]
    fn a_search_takes_names_tickers_fingerprints_and_policies() {
        let list = list();
        let found = |kind, typed: &str| letters(&list.search(kind, typed).unwrap());
        assert_eq!([" LUM ", "kwi", "zzz"].map(|typed| found(TokenKind::Tokens, typed)), ["c", "d", ""]);
        assert_eq!(found(TokenKind::Nfts, &token(b"f").fingerprint()), "f");
        assert_eq!(["0101", "010101"].map(|typed| found(TokenKind::Nfts, typed)), ["", "af"]);
        assert_eq!([TokenKind::Tokens, TokenKind::All].map(|kind| found(kind, "e")), ["", "e"]);
        assert!(list.search(TokenKind::All, " ").is_none());
    }
}
