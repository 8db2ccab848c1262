//! A token's metadata in its reference datum (CIP-68), as a JSON object of texts and numbers.

use serde_json::{Map, Value as Json};

use super::token_details::STANDARD_FIELDS;
use crate::ledger::cbor::Item;
use crate::ledger::{AssetId, decode_hex};

/// Version 4 nests one token's map under this, its policy, and its name without the label.
const NESTING_KEY: &str = "721";

/// As much of Plutus data as metadata is made of.
trait Data: Sized {
    fn entries(&self) -> Option<Vec<(Self, Self)>>;
    fn list(&self) -> Option<Vec<Self>>;
    fn bytes(&self) -> Option<Vec<u8>>;
    fn number(&self) -> Option<u64>;

    fn under(&self, key: &[u8]) -> Option<Self> {
        self.entries()?.into_iter().find(|(each, _)| each.bytes().as_deref() == Some(key)).map(|(_, value)| value)
    }

    /// Long text comes in pieces.
    fn text(&self) -> Option<String> {
        let pieces = || Some(self.list()?.iter().map(Self::bytes).collect::<Option<Vec<_>>>()?.concat());
        String::from_utf8(self.bytes().or_else(pieces)?).ok()
    }

    fn plain(&self) -> Option<Json> {
        self.text().map(Json::from).or_else(|| self.number().map(Json::from))
    }

    /// Attributes often come as a map of their own.
    fn plain_or_map(&self) -> Option<Json> {
        self.plain().or_else(|| self.object_of(Self::plain))
    }

    fn fields(&self) -> Option<Json> {
        self.object_of(Self::plain_or_map)
    }

    fn object_of(&self, read: fn(&Self) -> Option<Json>) -> Option<Json> {
        let field = |(key, value): &(Self, Self)| Some((key.text()?, read(value)?));
        Some(Json::Object(self.entries()?.iter().filter_map(field).collect()))
    }

    fn fields_of(&self, asset: &AssetId) -> Option<Json> {
        self.under(asset.policy.as_ref())?.under(asset.label()?.1)?.fields()
    }
}

/// From the node's JSON for the whole datum, which Koios passes on.
pub(super) fn from_node_json(datum: &Json, asset: &AssetId) -> Option<Json> {
    let map = datum.pointer("/fields/0")?;
    map.under(NESTING_KEY.as_bytes()).map_or_else(|| map.fields(), |policies| policies.fields_of(asset))
}

/// Blockfrost decodes the fields that the standard names for the token's label, and leaves the rest as CBOR in hex.
pub(super) fn from_blockfrost(metadata: &Json, asset: &AssetId) -> Option<Json> {
    let cbor = |field: &Json| decode_hex(field.as_str()?).ok();
    if let Some(policies) = metadata.get(NESTING_KEY) {
        return Item::parse(&cbor(policies)?).ok()?.fields_of(asset);
    }
    let undecoded: &[&str] = match asset.label()?.0 {
        222 => &["ticker", "logo", "decimals"],
        333 => &["image"],
        444 => &["ticker", "logo"],
        _ => &[],
    };
    let field = |(name, field): (&String, &Json)| {
        let decoded = || Item::parse(&cbor(field)?).ok()?.plain_or_map();
        let is_cbor = undecoded.contains(&name.as_str()) || !STANDARD_FIELDS.contains(&name.as_str());
        (name.clone(), is_cbor.then(decoded).flatten().unwrap_or_else(|| field.clone()))
    };
    Some(Json::Object(metadata.as_object()?.iter().map(field).collect::<Map<_, _>>()))
}

impl Data for &Json {
    fn entries(&self) -> Option<Vec<(Self, Self)>> {
        self.get("map")?.as_array()?.iter().map(|entry| entry.get("k").zip(entry.get("v"))).collect()
    }

    fn list(&self) -> Option<Vec<Self>> {
        Some(self.get("list")?.as_array()?.iter().collect())
    }

    fn bytes(&self) -> Option<Vec<u8>> {
        decode_hex(self.get("bytes")?.as_str()?).ok()
    }

    fn number(&self) -> Option<u64> {
        self.get("int")?.as_u64()
    }
}

impl Data for Item<'_> {
    fn entries(&self) -> Option<Vec<(Self, Self)>> {
        Item::entries(*self).ok()
    }

    fn list(&self) -> Option<Vec<Self>> {
        self.array().ok()
    }

    fn bytes(&self) -> Option<Vec<u8>> {
        Some(Item::bytes(*self).ok()?.into_owned())
    }

    fn number(&self) -> Option<u64> {
        self.uint().ok()
    }
}
