//! Finds where an item ends, without recursion (RFC 8949).

use crate::ledger::LedgerError;

const BREAK: u8 = 0xff;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Major {
    Unsigned = 0,
    Negative = 1,
    Bytes = 2,
    Text = 3,
    Array = 4,
    Map = 5,
    Tag = 6,
    Simple = 7,
}

/// The first bytes of an item.
#[derive(Debug, Clone, Copy)]
pub struct Head {
    pub major: Major,
    /// A number, a length or a tag; `None` for an indefinite length.
    pub argument: Option<u64>,
    pub size: usize,
}

impl Head {
    #[inline(always)]
    pub fn read(bytes: &[u8]) -> Result<Self, LedgerError> {
        use Major::*;
        let Some((first, rest)) = bytes.split_first() else { return Err(LedgerError::Truncated) };
        let major = match first >> 5 {
            0 => Unsigned,
            1 => Negative,
            2 => Bytes,
            3 => Text,
            4 => Array,
            5 => Map,
            6 => Tag,
            _ => Simple,
        };
        match first & 0x1f {
            small @ 0..24 => Ok(Self { major, argument: Some(small.into()), size: 1 }),
            width @ 24..28 => {
                let Some(digits) = rest.get(..1 << (width - 24)) else { return Err(LedgerError::Truncated) };
                let argument = digits.iter().fold(0, |number, digit| number << 8 | u64::from(*digit));
                Ok(Self { major, argument: Some(argument), size: 1 + digits.len() })
            }
            31 if matches!(major, Bytes | Text | Array | Map) => Ok(Self { major, argument: None, size: 1 }),
            _ => Err(LedgerError::NotCbor),
        }
    }
}

/// The length of the first item in `bytes`.
pub fn item_length(bytes: &[u8], max_nesting: usize) -> Result<usize, LedgerError> {
    match simple_length(bytes, max_nesting) {
        Some(length) => Ok(length),
        None => any_length(bytes, max_nesting),
    }
}

/// Most items have only definite lengths, and too few containers to nest too deeply. Counting then needs no stack.
fn simple_length(bytes: &[u8], mut containers_left: usize) -> Option<usize> {
    let (mut rest, mut needed) = (bytes, 1u64);
    while needed > 0 {
        let Ok(Head { major, argument: Some(argument), size }) = Head::read(rest) else { return None };
        rest = rest.get(size..)?;
        needed -= 1;
        match major {
            Major::Bytes | Major::Text => rest = rest.get(usize::try_from(argument).ok()?..)?,
            Major::Array | Major::Map => {
                containers_left = containers_left.checked_sub(1)?;
                needed = needed.checked_add(argument)?.checked_add(if major == Major::Map { argument } else { 0 })?;
            }
            Major::Tag => needed += 1,
            Major::Unsigned | Major::Negative | Major::Simple => {}
        }
    }
    Some(bytes.len() - rest.len())
}

fn any_length(bytes: &[u8], max_nesting: usize) -> Result<usize, LedgerError> {
    // For each open container, how many items it still needs; `None` where a break ends it.
    let mut open: Vec<Option<u64>> = Vec::new();
    let mut rest = bytes;
    let mut after_tag = false;
    loop {
        if rest.first() == Some(&BREAK) && open.last() == Some(&None) && !after_tag {
            rest = skip(rest, 1)?;
            open.pop();
        } else {
            let head = Head::read(rest)?;
            rest = skip(rest, head.size as u64)?;
            after_tag = head.major == Major::Tag;
            match (head.major, head.argument) {
                (Major::Tag, _) => continue,
                (Major::Bytes | Major::Text, Some(length)) => rest = skip(rest, length)?,
                (Major::Bytes | Major::Text, None) => rest = skip_chunks(rest, head.major)?,
                (Major::Array | Major::Map, count) if count != Some(0) => {
                    if open.len() == max_nesting {
                        return Err(LedgerError::TooDeep);
                    }
                    let per_entry = if head.major == Major::Map { 2 } else { 1 };
                    open.push(count.map(|count| count.saturating_mul(per_entry)));
                    continue;
                }
                _ => {}
            }
        }
        while open.last() == Some(&Some(1)) {
            open.pop();
        }
        match open.last_mut() {
            None => return Ok(bytes.len() - rest.len()),
            Some(Some(needed)) => *needed -= 1,
            Some(None) => {}
        }
    }
}

#[inline(always)]
fn skip(bytes: &[u8], count: u64) -> Result<&[u8], LedgerError> {
    match bytes.get(usize::try_from(count).unwrap_or(usize::MAX)..) {
        Some(rest) => Ok(rest),
        None => Err(LedgerError::Truncated),
    }
}

fn skip_chunks(mut rest: &[u8], major: Major) -> Result<&[u8], LedgerError> {
    while rest.first() != Some(&BREAK) {
        let head = Head::read(rest)?;
        let length = head.argument.filter(|_| head.major == major).ok_or(LedgerError::NotCbor)?;
        rest = skip(skip(rest, head.size as u64)?, length)?;
    }
    skip(rest, 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_simple_count_agrees_with_the_full_one() {
        let heads = [0x00, 0x18, 0x41, 0x5f, 0x80, 0x81, 0x82, 0x9f, 0xa1, 0xc2, 0xf6, 0xff];
        for number in 0..heads.len().pow(5) {
            let bytes = [0, 1, 2, 3, 4].map(|place| heads[number / heads.len().pow(place) % heads.len()]);
            assert_eq!(item_length(&bytes, 3).ok(), any_length(&bytes, 3).ok(), "{bytes:02x?}");
        }
    }
}
