//! How a token is shown. A stranger's token never chooses whom the wallet contacts for its picture.

use std::collections::BTreeSet;

use crate::chain::TokenInfo;
use crate::ledger::{AssetId, Value, format_quantity};
use crate::review::Amount;

const IMAGE_TYPES: [&str; 5] = ["png", "jpeg", "gif", "webp", "svg+xml"];
const SHORTEST_CID: usize = 46;
const NFT_LABEL: u16 = 222;

/// By its CIP-68 label, or else because it is one indivisible thing with a picture and no ticker.
pub fn is_nft(asset: &AssetId, held: i128, info: &TokenInfo) -> bool {
    asset.label().is_some_and(|(label, _)| label == NFT_LABEL)
        || held == 1 && info.decimals == 0 && info.image.is_some() && info.ticker.is_none()
}

/// The tokens whose decimals are worth looking up. One of a kind has none.
pub fn divisible_tokens<'a>(moved: impl Iterator<Item = &'a Value>) -> Vec<AssetId> {
    let several = moved.flat_map(Value::assets).filter(|(_, quantity)| quantity.unsigned_abs() > 1);
    several.map(|(asset, _)| *asset).collect::<BTreeSet<_>>().into_iter().collect()
}

/// As `Amount::list`, with each token's quantity in its own decimals.
pub fn amounts_in_decimals(value: &Value, decimals_of: impl Fn(&AssetId) -> u32) -> Vec<Amount> {
    let tokens = Amount::tokens(value).zip(value.assets()).map(|(amount, (asset, quantity))| Amount {
        quantity: format_quantity(quantity, decimals_of(asset)),
        ..amount
    });
    Amount::list(&Value::from_lovelace(value.lovelace)).into_iter().chain(tokens).collect()
}

/// A picture that is in the metadata itself, or one on IPFS through the user's gateway. Anything else gives `None`.
pub fn picture_url(image: &str, gateway: Option<&str>) -> Option<String> {
    if let Some(rest) = image.strip_prefix("data:image/") {
        return IMAGE_TYPES.contains(&rest.split([';', ',']).next()?).then(|| image.into());
    }
    // Another gateway's URL names the same content, so only its path is taken.
    let path = image
        .strip_prefix("ipfs://")
        .map(|path| path.trim_start_matches("ipfs/"))
        .or_else(|| Some(image.split_once("/ipfs/")?.1))
        .unwrap_or(image);
    let mut steps = path.split('/');
    let is_cid = steps
        .next()
        .is_some_and(|cid| cid.len() >= SHORTEST_CID && cid.bytes().all(|byte| byte.is_ascii_alphanumeric()));
    let is_plain = |step: &str| {
        !step.starts_with('.') && step.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
    };
    (is_cid && steps.all(is_plain)).then_some(format!("{}/ipfs/{path}", gateway?))
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;
    use crate::ledger::Hash;

    fn token(name: &[u8]) -> AssetId {
        AssetId::new(Hash::new([1; 28]), name).unwrap()
    }

    fn value(lovelace: i128, tokens: &[(&[u8], i128)]) -> Value {
        let mut value = Value::from_lovelace(lovelace);
        tokens.iter().for_each(|(name, quantity)| value.add_asset(token(name), *quantity));
        value
    }

    #[test]
    fn each_token_is_shown_in_its_own_decimals() {
        let shown = |lovelace| {
            let decimals_of = |asset: &AssetId| if *asset == token(b"a") { 2 } else { 0 };
            let amounts = amounts_in_decimals(&value(lovelace, &[(b"a", 1250), (b"b", 1250)]), decimals_of);
            amounts.into_iter().map(|amount| format!("{} {}", amount.quantity, amount.name)).collect::<Vec<_>>()
        };
        assert_eq!(shown(1_500_000), ["1.5 ADA", "12.5 a", "1,250 b"]);
        assert_eq!(shown(0), ["12.5 a", "1,250 b"]);
    }

    #[test]
    fn one_of_a_kind_is_not_looked_up() {
        let moved = [value(0, &[(b"a", -1), (b"b", -2)]), value(0, &[(b"b", 5), (b"c", 1)])];
        assert_eq!(divisible_tokens(moved.iter()), [token(b"b")]);
    }

    #[test]
    fn the_last_unit_of_a_currency_is_no_nft() {
        let pictured = TokenInfo { image: Some("ipfs://x".into()), ..TokenInfo::default() };
        assert!(is_nft(&token(b"a"), 1, &pictured) && !is_nft(&token(b"a"), 2, &pictured));
        assert!(!is_nft(&token(b"a"), 1, &TokenInfo { decimals: 6, ..pictured.clone() }));
        assert!(!is_nft(&token(b"a"), 1, &TokenInfo { ticker: Some("A".into()), ..pictured }));
        assert!(is_nft(&token(&AssetId::label_prefix(NFT_LABEL)), 1, &TokenInfo::default()));
    }
}
