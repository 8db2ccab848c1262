//! Which tokens are listed as NFTs.

use crate::chain::TokenInfo;
use crate::ledger::AssetId;

const NFT_LABEL: u16 = 222;

/// By its CIP-68 label, or else because it is one indivisible thing with a picture and no ticker.
pub fn is_nft(asset: &AssetId, held: i128, info: &TokenInfo) -> bool {
    asset.label().is_some_and(|(label, _)| label == NFT_LABEL)
        || held == 1 && info.decimals == 0 && info.image.is_some() && info.ticker.is_none()
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;
    use crate::ledger::Hash;

    fn token(name: &[u8]) -> AssetId {
        AssetId::new(Hash::new([1; 28]), name).unwrap()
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
