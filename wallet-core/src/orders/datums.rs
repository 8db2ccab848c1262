//! Where a transaction may hold a datum that an output gives only the hash of.

use std::collections::BTreeMap;

use crate::ledger::cbor::{AUXILIARY_TAG, Item, Major};
use crate::ledger::{Hash, Transaction, Tree, decode_hex, hash_256};

type Metadata<'a> = BTreeMap<u64, Item<'a>>;

/// Every candidate, under the hash of its own bytes. So none can stand in for another, wherever it was found.
pub fn by_hash(tx: &Transaction) -> BTreeMap<Hash<32>, Vec<u8>> {
    let metadata = metadata(tx).unwrap_or_default();
    let mut candidates = tx.witnesses().datums.clone();
    candidates.extend(jpg_store(&metadata));
    candidates.extend(sundaeswap(&metadata).unwrap_or_default());
    candidates.extend(muesliswap(&metadata).unwrap_or_default());
    candidates.into_iter().map(|datum| (hash_256(&datum), datum)).collect()
}

/// From auxiliary data of any era.
fn metadata(tx: &Transaction) -> Option<Metadata<'_>> {
    let auxiliary = Item::parse(tx.auxiliary_bytes()?).ok()?;
    let labels = match auxiliary.untag(AUXILIARY_TAG) {
        Some(parts) => parts.entries().ok()?.into_iter().find(|(key, _)| key.uint() == Ok(0))?.1,
        None if auxiliary.is(Major::Array) => *auxiliary.array().ok()?.first()?,
        None => auxiliary,
    };
    labels.entries().ok()?.into_iter().map(|(label, content)| Some((label.uint().ok()?, content))).collect()
}

/// Hex text over labels that count up from 50, or from 0, with commas between datums.
fn jpg_store(metadata: &Metadata) -> Vec<Vec<u8>> {
    const VERSION_LABEL: u64 = 30;
    let mut datums = Vec::new();
    for first in [0, 50] {
        let labels = (first..).filter(|label| *label != VERSION_LABEL);
        let text: String = labels.map_while(|label| metadata.get(&label)?.text().ok()).collect();
        datums.extend(text.split(',').filter(|hex| !hex.is_empty()).filter_map(|hex| decode_hex(hex).ok()));
    }
    datums
}

/// A map from each hash to the pieces of its datum.
fn sundaeswap(metadata: &Metadata) -> Option<Vec<Vec<u8>>> {
    let joined = |(_, pieces): (Item, Item)| {
        let pieces: Option<Vec<_>> = pieces.array().ok()?.into_iter().map(|piece| piece.bytes().ok()).collect();
        Some(pieces?.concat())
    };
    Some(metadata.get(&103_251)?.entries().ok()?.into_iter().filter_map(joined).collect())
}

/// Version 1 sends only the fields, as text. Nothing says whether the token's name is in hex, so both are tried.
fn muesliswap(metadata: &Metadata) -> Option<Vec<Vec<u8>>> {
    let [key, policy, name, least] = [1001, 1002, 1003, 1004].map(|label| metadata.get(&label)?.text().ok());
    let (key, policy, name) = (decode_hex(&key?).ok()?, decode_hex(&policy?).ok()?, name?);
    let least: u64 = least?.parse().ok()?;
    let rebuilt = |name| {
        let fields =
            vec![Tree::Bytes(key.clone()), Tree::Bytes(policy.clone()), Tree::Bytes(name), Tree::number(least)];
        Tree::Constructor(0, vec![Tree::Constructor(0, fields)]).to_plutus_data()
    };
    Some(decode_hex(&name).into_iter().chain([name.into_bytes()]).map(rebuilt).collect())
}
