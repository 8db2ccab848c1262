//! What transactions did that are sent already.

use std::collections::BTreeSet;

use super::context::Context;
use super::subject::Subject;
use super::{Recipient, actions, reveal};
use crate::account::{Account, Effort, Resolved};
use crate::chain::{ChainError, Provider};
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

/// With no provider, inputs come from the cache alone.
pub async fn past_effects(
    account: &Account,
    transactions: &[Transaction],
    provider: Option<&dyn Provider>,
) -> Result<Vec<PastEffect>, ChainError> {
    if transactions.is_empty() {
        return Ok(Vec::new());
    }
    let context = Context::recall(account).await?;
    // One that none of our keys signed spends nothing of ours, so its inputs need not be fetched. A failed one is
    // listed only for what it took.
    let may_spend_ours = |tx: &Transaction| {
        !tx.is_valid() || tx.witnesses().keys.iter().any(|witness| context.keyring.find(&witness.key_hash()).is_some())
    };
    if let Some(provider) = provider {
        let inputs = transactions.iter().filter(|tx| may_spend_ours(tx)).flat_map(Transaction::spent);
        let makers: BTreeSet<_> =
            inputs.map(|input| input.transaction).filter(|id| account.journal_entry(*id).is_none()).collect();
        account.past_bytes(provider, &makers.into_iter().collect::<Vec<_>>()).await?;
    }
    let mut resolved = account.resolve_spent(&transactions.iter().collect::<Vec<_>>(), Effort::Recall).await?;
    for (tx, inputs) in
        transactions.iter().zip(&mut resolved).filter(|(tx, _)| provider.is_some() && may_spend_ours(tx))
    {
        // What a server has pruned, it may still describe.
        account.resolve(tx.spent(), &[], inputs).await?;
    }

    let effect_of = |(tx, inputs): (&Transaction, &Resolved)| {
        let subject = Subject::new(tx, inputs, &context);
        let (is_funded, mut lost) = (subject.is_funded_by_us(), Value::default());
        lost -= &subject.effect.collateral;
        PastEffect {
            fee: is_funded.then_some(subject.effect.fee).filter(|_| tx.is_valid()),
            recipients: if is_funded && tx.is_valid() { subject.effect.recipients.clone() } else { Vec::new() },
            actions: if tx.is_valid() { actions::describe(&subject) } else { Vec::new() },
            note: note_of(tx),
            has_failed: !tx.is_valid(),
            is_doubtful: (is_funded || may_spend_ours(tx))
                && tx.spent().iter().any(|input| !inputs.outputs.contains_key(input))
                || context.can_verify && tx.spent().iter().any(|input| inputs.unverified.contains(input)),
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
