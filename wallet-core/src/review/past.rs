//! What transactions did that are sent already.

use super::context::Context;
use super::subject::Subject;
use super::{Recipient, actions, reveal};
use crate::account::Account;
use crate::chain::ChainError;
use crate::ledger::cbor::{AUXILIARY_TAG, Item, Major};
use crate::ledger::{Transaction, Value, hash_256};

const MESSAGE_LABEL: u64 = 674;

#[derive(Debug, Clone, Default)]
pub struct PastEffect {
    pub net: Value,
    /// Only where the account put funds in.
    pub fee: Option<u64>,
    pub recipients: Vec<Recipient>,
    pub actions: Vec<String>,
    /// Its CIP-20 message: anyone's words.
    pub note: Option<String>,
    /// A script failed, and only the collateral was taken.
    pub has_failed: bool,
    /// Some input was not found or not verified, so `net` may be wrong.
    pub is_doubtful: bool,
}

pub async fn past_effects(account: &Account, transactions: &[Transaction]) -> Result<Vec<PastEffect>, ChainError> {
    let context = Context::gather(account, &[]).await?;
    let resolved = account.resolve_spent(&transactions.iter().collect::<Vec<_>>()).await?;
    let effect_of = |(tx, inputs)| {
        let subject = Subject::new(tx, inputs, &context);
        let (is_funded, mut lost) = (subject.is_funded_by_us(), Value::default());
        lost -= &subject.effect.collateral;
        PastEffect {
            fee: is_funded.then_some(subject.effect.fee).filter(|_| tx.is_valid()),
            recipients: if is_funded && tx.is_valid() { subject.effect.recipients.clone() } else { Vec::new() },
            actions: if tx.is_valid() { actions::describe(&subject) } else { Vec::new() },
            note: note_of(tx),
            has_failed: !tx.is_valid(),
            is_doubtful: is_funded && !subject.required.unresolved.is_empty() || !inputs.unverified.is_empty(),
            net: if tx.is_valid() { subject.effect.net } else { lost },
        }
    };
    Ok(transactions.iter().zip(&resolved).map(effect_of).collect())
}

fn note_of(tx: &Transaction) -> Option<String> {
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
