//! Outputs to scripts that Loupe does not know, with their datums laid out.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::text::readable_text;
use crate::account::Keyring;
use crate::keys::Role;
use crate::ledger::cbor::{Head, Item, Major};
use crate::ledger::{Address, DataNode, Datum, Hash, Output, ScriptHash, encode_hex};
use crate::orders::Reader;

/// Of one datum, and of all those in a transaction.
const MAX_NODES: usize = 200;
const MAX_NODES_IN_ALL: usize = 1000;
const MAX_DEPTH: usize = 12;
/// Of one byte string or number.
const MAX_BYTES: usize = 128;
const KEY_HASH_BYTES: usize = 28;

#[derive(Debug, Clone)]
pub struct UnknownContract {
    /// The index of its output.
    pub output: usize,
    pub address: Address,
    pub script: ScriptHash,
    pub datum: ContractDatum,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum ContractDatum {
    Absent,
    /// The output has only a hash, and the transaction does not hold what it stands for.
    Withheld {
        hash: String,
    },
    /// Not Plutus data, or nested too deeply to be read.
    Unreadable,
    #[serde(rename_all = "camelCase")]
    Shown {
        tree: DatumNode,
        /// Those in the whole datum, also where the tree is cut. Empty if none of ours is in it.
        our_keys: Vec<OwnKey>,
        is_cut: bool,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum OwnKey {
    Payment,
    Stake,
    Drep,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum DatumNode {
    Constructor {
        index: String,
        fields: Vec<DatumNode>,
    },
    List {
        items: Vec<DatumNode>,
    },
    /// Each of its items is an `Entry`, or a `Cut`.
    Map {
        items: Vec<DatumNode>,
    },
    Entry {
        key: Box<DatumNode>,
        value: Box<DatumNode>,
    },
    Integer {
        value: String,
    },
    #[serde(rename_all = "camelCase")]
    Bytes {
        hex: String,
        /// A stranger's text, where the bytes read as such.
        text: Option<String>,
        /// Those that the bytes are, or hold.
        our_keys: Vec<OwnKey>,
        /// How many bytes are left off the end.
        omitted: u32,
    },
    /// Stands for this many items that are left out.
    Cut {
        omitted: u32,
    },
}

/// Those of `outputs` that go to a script.
pub(super) fn unknown_contracts(
    outputs: &[(usize, &Output)],
    reader: &Reader,
    keyring: &Keyring,
) -> Vec<UnknownContract> {
    let mut layout = Layout { keyring, searched: BTreeMap::new(), nodes: 0, limit: 0, is_cut: false };
    let contract = |(index, output): &(usize, &Output)| {
        let script = output.address().payment()?.script()?;
        let datum = match (reader.datum(output), output.datum()) {
            (Some(bytes), _) => layout.datum(bytes),
            (None, Some(Datum::Hash(hash))) => ContractDatum::Withheld { hash: hash.to_string() },
            (None, _) => ContractDatum::Absent,
        };
        Some(UnknownContract { output: *index, address: output.address().clone(), script, datum })
    };
    outputs.iter().filter_map(contract).collect()
}

struct Layout<'a> {
    keyring: &'a Keyring,
    /// The keys in each datum, since hundreds of outputs can share a large one.
    searched: BTreeMap<Vec<u8>, Vec<OwnKey>>,
    /// How many have been laid out, and at how many the present datum is cut.
    nodes: usize,
    limit: usize,
    is_cut: bool,
}

impl Layout<'_> {
    fn datum(&mut self, bytes: &[u8]) -> ContractDatum {
        (self.limit, self.is_cut) = (MAX_NODES_IN_ALL.min(self.nodes + MAX_NODES), false);
        let tree = match self.nodes < self.limit {
            true => Item::parse(bytes).ok().and_then(|item| self.node(item, 0)),
            false => Some(self.cut(1)),
        };
        let Some(tree) = tree else {
            // It may have been as much work as a full tree.
            self.nodes = self.nodes.max(self.limit);
            return ContractDatum::Unreadable;
        };
        let our_keys = self.searched.entry(bytes.to_vec()).or_insert_with(|| keys_in_datum(bytes, self.keyring));
        ContractDatum::Shown { tree, our_keys: our_keys.clone(), is_cut: self.is_cut }
    }

    fn node(&mut self, item: Item, depth: usize) -> Option<DatumNode> {
        self.nodes += 1;
        let child = |layout: &mut Self, item| layout.node(item, depth + 1);
        Some(match DataNode::read(item).ok()? {
            DataNode::Constructor(index, fields) => DatumNode::Constructor {
                index: index.to_string(),
                fields: self.each(fields.array().ok()?, depth, child)?,
            },
            DataNode::List(items) => DatumNode::List { items: self.each(items.array().ok()?, depth, child)? },
            DataNode::Map(entries) => {
                let entry = |layout: &mut Self, (key, value)| {
                    Some(DatumNode::Entry { key: child(layout, key)?.into(), value: child(layout, value)?.into() })
                };
                DatumNode::Map { items: self.each(entries.entries().ok()?, depth, entry)? }
            }
            DataNode::Integer(_) if item.raw().len() > MAX_BYTES => self.cut(1),
            DataNode::Integer(number) => DatumNode::Integer { value: number.to_string() },
            DataNode::Bytes(bytes) => {
                let (shown, omitted) = bytes.split_at(bytes.len().min(MAX_BYTES));
                self.is_cut |= !omitted.is_empty();
                DatumNode::Bytes {
                    hex: encode_hex(shown),
                    // On one line, so that it cannot pose as more of the tree.
                    text: readable_text(shown).filter(|text| !text.is_empty() && !text.contains(['\n', '\t'])),
                    our_keys: keys_in(shown, self.keyring).into_iter().collect(),
                    omitted: omitted.len() as u32,
                }
            }
        })
    }

    fn each<T>(
        &mut self,
        items: Vec<T>,
        depth: usize,
        lay_out: impl Fn(&mut Self, T) -> Option<DatumNode>,
    ) -> Option<Vec<DatumNode>> {
        let (count, mut nodes) = (items.len(), Vec::new());
        for item in items {
            if depth >= MAX_DEPTH || self.nodes >= self.limit {
                nodes.push(self.cut(count - nodes.len()));
                break;
            }
            nodes.push(lay_out(self, item)?);
        }
        Some(nodes)
    }

    fn cut(&mut self, omitted: usize) -> DatumNode {
        self.is_cut = true;
        DatumNode::Cut { omitted: omitted as u32 }
    }
}

/// One pass over the heads, which joins the pieces of a long byte string, and does not recurse.
fn keys_in_datum(mut rest: &[u8], keyring: &Keyring) -> Vec<OwnKey> {
    let mut strings = Vec::new();
    while let Ok(head) = Head::read(rest) {
        let length = head.argument.filter(|_| head.major == Major::Bytes).unwrap_or(0);
        let split = rest.get(head.size..).zip(usize::try_from(length).ok());
        let Some((content, after)) = split.and_then(|(rest, length)| rest.split_at_checked(length)) else { break };
        strings.extend_from_slice(content);
        rest = after;
    }
    keys_in(&strings, keyring).into_iter().collect()
}

/// A key may be part of a longer string, such as an address.
fn keys_in(bytes: &[u8], keyring: &Keyring) -> BTreeSet<OwnKey> {
    let hashes = bytes.windows(KEY_HASH_BYTES).filter_map(|window| Some(Hash::new(*window.first_chunk()?)));
    let own_key = |role| match role {
        Role::External | Role::Change => OwnKey::Payment,
        Role::Stake => OwnKey::Stake,
        Role::DRep => OwnKey::Drep,
    };
    hashes.filter_map(|hash| keyring.find(&hash)).map(|id| own_key(id.role)).collect()
}
