//! A transaction's note (CIP-20): anyone's words.

use super::text::reveal;
use crate::ledger::cbor::{AUXILIARY_TAG, Item, Major};
use crate::ledger::{Transaction, hash_256};

const MESSAGE_LABEL: u64 = 674;

/// Only one that the body commits to, with its hidden characters spelled out.
pub(super) fn note_of(tx: &Transaction) -> Option<String> {
    let bytes = tx.auxiliary_bytes().filter(|bytes| Some(hash_256(bytes)) == tx.body().auxiliary_data_hash)?;
    let auxiliary = Item::parse(bytes).ok()?;
    let metadata = match auxiliary.untag(AUXILIARY_TAG) {
        Some(fields) => under(fields, &|key| key.uint() == Ok(0))?,
        None if auxiliary.is(Major::Array) => *auxiliary.array().ok()?.first()?,
        None => auxiliary,
    };
    let lines = under(under(metadata, &|label| label.uint() == Ok(MESSAGE_LABEL))?, &|key| {
        key.text().is_ok_and(|key| key == "msg")
    })?;
    let lines: Vec<String> =
        lines.array().unwrap_or_else(|_| vec![lines]).into_iter().filter_map(|line| line.text().ok()).collect();
    // A line that is full was cut for length, and goes on in the next.
    let joined: String =
        lines.iter().flat_map(|line| [line.as_str(), if line.len() > 60 { "" } else { "\n" }]).collect();
    Some(reveal(joined.trim_end())).filter(|note| !note.is_empty())
}

fn under<'a>(map: Item<'a>, is_wanted: &dyn Fn(Item) -> bool) -> Option<Item<'a>> {
    map.entries().ok()?.into_iter().find(|(key, _)| is_wanted(*key)).map(|(_, value)| value)
}
