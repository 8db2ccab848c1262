//! ADA Handles: their names, and the tokens that stand for them.

use crate::ledger::cbor::Item;
use crate::ledger::{Address, AssetId, DataNode, Hash, hex_array};

/// The first policy, and that of decentralised minting. They are the same on mainnet and on the public test networks.
const POLICIES: [&str; 2] = [
    "f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a",
    "6c32db33a422e0bc2cb535bb850b5a6e9a9572222056d6ddc9cbc26e",
];
const OWNED_LABEL: u16 = 222;
const VIRTUAL_LABEL: u16 = 0;
/// What an asset's name has room for behind its label.
const MAX_LETTERS: usize = 28;

/// A name, or a subhandle: `name@handle`.
pub(super) fn is_handle(text: &str) -> bool {
    let is_name = |name: &str| {
        !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
    };
    text.len() <= MAX_LETTERS && text.splitn(2, '@').all(is_name)
}

/// The tokens whose holder is paid. One has CIP-68's label, or none if it is an early one.
pub fn handle_assets(handle: &str) -> Vec<AssetId> {
    let mut assets = assets_named(&AssetId::label_prefix(OWNED_LABEL), handle);
    assets.extend(assets_named(&[], handle));
    assets
}

/// A virtual subhandle's token lies at a script, and its datum names whom to pay.
pub fn virtual_handle_assets(handle: &str) -> Vec<AssetId> {
    if handle.contains('@') { assets_named(&AssetId::label_prefix(VIRTUAL_LABEL), handle) } else { Vec::new() }
}

fn assets_named(label: &[u8], handle: &str) -> Vec<AssetId> {
    let name = [label, handle.as_bytes()].concat();
    POLICIES.iter().filter_map(|policy| AssetId::new(Hash::new(hex_array(policy).ok()?), &name).ok()).collect()
}

/// The datum is CIP-68's: metadata, a version and `extra`, which has the address under `resolved_addresses.ada`.
pub fn virtual_handle_address(datum: &[u8]) -> Option<Address> {
    let DataNode::Constructor(0, fields) = DataNode::read(Item::parse(datum).ok()?).ok()? else { return None };
    let extra = *fields.array().ok()?.get(2)?;
    let bytes = under(under(extra, b"resolved_addresses")?, b"ada")?.bytes().ok()?;
    Address::parse(&Address::from_bytes(&bytes).to_hex()).ok()
}

/// A key that is there twice leaves it open which is meant, and so gives nothing.
fn under<'a>(map: Item<'a>, key: &[u8]) -> Option<Item<'a>> {
    let entries = map.entries().ok()?;
    let mut found = entries.into_iter().filter(|(each, _)| each.bytes().is_ok_and(|each| *each == *key));
    found.next().filter(|_| found.next().is_none()).map(|(_, value)| value)
}
