use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;

use pallas_codec::minicbor;

use super::limits::MAX_NESTING;
use super::scan::{Head, Major, item_length};
use super::{SET_TAG, Writer};
use crate::ledger::{Hash, LedgerError, encode_hex};

type Result<T> = std::result::Result<T, LedgerError>;

/// Exactly one well-formed CBOR item.
#[derive(Debug, Clone, Copy)]
pub struct Item<'a>(&'a [u8]);

impl<'a> Item<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_within(bytes, MAX_NESTING)
    }

    /// For what is already on chain, where anyone can nest deeply. The caller must not recurse into it.
    pub fn parse_any_depth(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_within(bytes, usize::MAX)
    }

    fn parse_within(bytes: &'a [u8], max_nesting: usize) -> Result<Self> {
        match bytes.len() - item_length(bytes, max_nesting)? {
            0 => Ok(Self(bytes)),
            extra => Err(LedgerError::TrailingBytes(extra)),
        }
    }

    pub fn raw(self) -> &'a [u8] {
        self.0
    }

    /// Where this item lies in the bytes that it was parsed from.
    pub fn range_in(self, whole: &[u8]) -> Range<usize> {
        let start = self.0.as_ptr().addr().saturating_sub(whole.as_ptr().addr());
        start..start + self.0.len()
    }

    pub fn head(self) -> Result<Head> {
        Head::read(self.0)
    }

    pub fn is(self, major: Major) -> bool {
        self.head().is_ok_and(|head| head.major == major)
    }

    pub fn is_null(self) -> bool {
        self.0 == [0xf6]
    }

    pub fn bool(self) -> Result<bool> {
        match self.0 {
            [0xf4] => Ok(false),
            [0xf5] => Ok(true),
            _ => Err(LedgerError::Expected("true or false")),
        }
    }

    pub fn uint(self) -> Result<u64> {
        let (head, _) = self.open(Major::Unsigned, "an unsigned integer")?;
        head.argument.ok_or(LedgerError::NotCbor)
    }

    pub fn int(self) -> Result<i128> {
        match self.head()? {
            Head { major: Major::Unsigned, argument: Some(number), .. } => Ok(number.into()),
            Head { major: Major::Negative, argument: Some(number), .. } => Ok(-1 - i128::from(number)),
            _ => Err(LedgerError::Expected("an integer")),
        }
    }

    pub fn bytes(self) -> Result<Cow<'a, [u8]>> {
        self.string(Major::Bytes, "a byte string")
    }

    pub fn text(self) -> Result<String> {
        String::from_utf8(self.string(Major::Text, "text")?.into_owned())
            .map_err(|_| LedgerError::Expected("text in UTF-8"))
    }

    fn string(self, major: Major, expected: &'static str) -> Result<Cow<'a, [u8]>> {
        let (head, content) = self.open(major, expected)?;
        if head.argument.is_some() {
            return Ok(Cow::Borrowed(content));
        }
        let chunks: Result<Vec<_>> =
            split(head, content)?.into_iter().map(|chunk| chunk.string(major, expected)).collect();
        Ok(Cow::Owned(chunks?.concat()))
    }

    pub fn byte_array<const N: usize>(self) -> Result<[u8; N]> {
        let bytes = self.bytes()?;
        (*bytes).try_into().map_err(|_| LedgerError::Invalid(format!("expected {N} bytes, found {}", bytes.len())))
    }

    pub fn hash<const N: usize>(self) -> Result<Hash<N>> {
        self.byte_array().map(Hash::new)
    }

    pub fn array(self) -> Result<Vec<Self>> {
        let (head, content) = self.open(Major::Array, "an array")?;
        split(head, content)
    }

    pub fn tuple<const N: usize>(self) -> Result<[Self; N]> {
        let items = self.array()?;
        let found = items.len();
        items.try_into().map_err(|_| LedgerError::Invalid(format!("expected an array of {N} items, found {found}")))
    }

    /// The item under `tag`, if it has that tag.
    pub fn untag(self, tag: u64) -> Option<Self> {
        let (head, content) = self.open(Major::Tag, "a tag").ok()?;
        (head.argument == Some(tag)).then_some(Self(content))
    }

    /// An array, with or without the set tag.
    pub fn set(self) -> Result<Vec<Self>> {
        self.untag(SET_TAG).unwrap_or(self).array()
    }

    /// Reads each member of a set.
    pub fn set_of<T>(self, read: impl Fn(Self) -> Result<T>) -> Result<Vec<T>> {
        self.set()?.into_iter().map(read).collect()
    }

    /// A map's entries, where keys may repeat.
    pub fn entries(self) -> Result<Vec<(Self, Self)>> {
        let (head, content) = self.open(Major::Map, "a map")?;
        let items = split(head, content)?;
        match items.as_chunks() {
            (pairs, []) => Ok(pairs.iter().map(|[key, value]| (*key, *value)).collect()),
            _ => Err(LedgerError::NotCbor),
        }
    }

    /// A map's entries. A repeated key is refused, because we and the ledger might each take a different value.
    pub fn map(self) -> Result<Vec<(Self, Self)>> {
        let entries = self.entries()?;
        // Integers that ascend, as a body's and an output's keys mostly do, cannot repeat.
        let ascend =
            |(a, _): &(Self, Self), (b, _): &(Self, Self)| matches!((a.uint(), b.uint()), (Ok(a), Ok(b)) if a < b);
        if !entries.is_sorted_by(ascend) {
            let mut seen = BTreeSet::new();
            for (key, _) in &entries {
                if !seen.insert(key.shortest_form()?) {
                    let name = key.uint().map_or_else(|_| encode_hex(key.0), |number| number.to_string());
                    return Err(LedgerError::RepeatedKey(name.chars().take(80).collect()));
                }
            }
        }
        Ok(entries)
    }

    /// Refuses a repeated key in any map inside this item.
    pub fn require_unique_keys(self) -> Result<()> {
        let mut waiting = vec![self];
        while let Some(item) = waiting.pop() {
            let head = item.head()?;
            match head.major {
                Major::Array => waiting.extend(item.array()?),
                Major::Map => waiting.extend(item.map()?.into_iter().map(|(_, value)| value)),
                Major::Tag => waiting.push(Self(item.open(Major::Tag, "a tag")?.1)),
                _ => {}
            }
        }
        Ok(())
    }

    /// Reads one of pallas's types.
    pub fn decode<T: minicbor::Decode<'a, ()>>(self) -> Result<T> {
        minicbor::decode(self.0).map_err(|error| LedgerError::Invalid(error.to_string()))
    }

    /// One spelling for equal keys. The ledger's keys are integers, byte strings and flat arrays of those.
    fn shortest_form(self) -> Result<Vec<u8>> {
        let mut writer = Writer::default();
        let parts = if self.is(Major::Array) { self.array()? } else { vec![self] };
        for part in parts {
            match part.head()? {
                Head { major: Major::Bytes, .. } => writer.bytes(&part.bytes()?),
                Head { major: Major::Unsigned, argument: Some(number), .. } => writer.uint(number),
                _ => writer.raw(part.0),
            };
        }
        Ok(writer.finish())
    }

    fn open(self, major: Major, expected: &'static str) -> Result<(Head, &'a [u8])> {
        let head = self.head()?;
        match self.0.get(head.size..) {
            Some(content) if head.major == major => Ok((head, content)),
            _ => Err(LedgerError::Expected(expected)),
        }
    }
}

fn split(head: Head, content: &[u8]) -> Result<Vec<Item<'_>>> {
    let mut rest = match (head.argument, content) {
        (None, [items @ .., _break]) => items,
        _ => content,
    };
    let mut items = Vec::with_capacity(head.argument.unwrap_or(0).min(rest.len() as u64) as usize);
    while !rest.is_empty() {
        let (item, after) = rest.split_at(item_length(rest, usize::MAX)?);
        items.push(Item(item));
        rest = after;
    }
    Ok(items)
}
