//! An account's transactions, the latest first, each with its effect worked out from its bytes.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::account::{Account, Entry, Fate, HeadChange};
use crate::chain::{ChainError, Provider};
use crate::ledger::{AssetId, Transaction, TxId, Utxo, Value};
use crate::review::{PastEffect, PastEvidence, People, Tokens, past_effects};

#[derive(Debug, Clone)]
pub struct Activity {
    pub id: TxId,
    /// When it got on chain, or else when it was sent.
    pub time_ms: u64,
    /// Its record in the journal, unless it is on chain.
    pub flight: Option<Entry>,
    /// `None` if its bytes cannot be had or read, and the backend does not describe it either.
    pub effect: Option<PastEffect>,
}

#[derive(Debug)]
pub struct Page {
    pub rows: Vec<Activity>,
    pub has_more: bool,
    /// Every transaction on chain that is known, on this page or not, the latest first.
    pub(super) history: Vec<TxId>,
}

impl Page {
    /// Those that its rows name. Each row gets its turn, so that one with hundreds does not hold up the others.
    pub fn tokens(&self) -> Vec<AssetId> {
        let effects = self.rows.iter().flat_map(|row| &row.effect);
        let mut turns: Vec<_> = effects.flat_map(|effect| effect.tokens().enumerate()).collect();
        turns.sort_by_key(|(turn, _)| *turn);
        let mut seen = BTreeSet::new();
        turns.into_iter().map(|(_, asset)| asset).filter(|asset| seen.insert(*asset)).collect()
    }
}

/// What the rows call their recipients and tokens.
#[derive(Debug, Default)]
pub struct Naming {
    pub people: People,
    pub tokens: Tokens,
}

/// Those at these positions. With no provider, they come from the cache alone.
pub async fn activity(
    account: &Account,
    provider: Option<&dyn Provider>,
    positions: Range<usize>,
    naming: &Naming,
) -> Result<Page, ChainError> {
    let (journal, _) = account.journal().await?;
    let provider = provider.filter(|_| account.parent().is_none());
    let all = merged(on_chain(account, provider, positions.end.saturating_add(1)).await?, &journal);
    let has_more = all.len() > positions.end;
    let history = all.iter().filter(|row| row.flight.is_none()).map(|row| row.id).collect();
    let mut listed: Vec<Activity> = all.into_iter().take(positions.end).skip(positions.start).collect();

    let sent: BTreeMap<TxId, &Entry> = journal.iter().map(|entry| (entry.id(), entry)).collect();
    let needs_bytes = |row: &&Activity| row.effect.is_none() && !sent.contains_key(&row.id);
    let wanted: Vec<TxId> = listed.iter().filter(needs_bytes).map(|row| row.id).collect();
    if let Some(provider) = provider {
        account.past_bytes(provider, &wanted).await?;
    }
    let mut effects = BTreeMap::new();
    for some in listed.chunks(READ_AT_ONCE) {
        let bytes = account.cached_bytes(&some.iter().map(|row| row.id).collect::<Vec<_>>()).await;
        // The chain's own bytes count first, since they say whether a script failed.
        let transaction_of = |row: &Activity| match bytes.get(&row.id) {
            Some(bytes) => Transaction::from_bytes(bytes.to_vec()).ok(),
            None => sent.get(&row.id).map(|entry| entry.transaction.clone()),
        };
        let transactions: Vec<_> = some.iter().filter(|row| row.effect.is_none()).filter_map(transaction_of).collect();
        if !transactions.is_empty() {
            let ids: Vec<TxId> = transactions.iter().map(Transaction::id).collect();
            let mut evidence = PastEvidence::gather(account, transactions, provider).await?;
            evidence.know_people(naming.people.clone());
            evidence.know_tokens(naming.tokens.clone());
            effects.extend(ids.into_iter().zip(past_effects(&evidence)));
        }
    }
    for row in listed.iter_mut().filter(|row| row.effect.is_none()) {
        let described = |net| PastEffect { net, is_doubtful: true, ..PastEffect::default() };
        row.effect = match effects.remove(&row.id) {
            Some(effect) => Some(effect),
            None => account.described_net(provider, row.id).await?.map(described),
        };
    }
    Ok(Page { rows: listed, has_more, history })
}

/// Few enough for their bytes to fit the memory of an account with no cache.
const READ_AT_ONCE: usize = 200;

async fn on_chain(
    account: &Account,
    provider: Option<&dyn Provider>,
    count: usize,
) -> Result<Vec<Activity>, ChainError> {
    if account.parent().is_some() {
        return Ok(account.head_changes().await.into_iter().rev().map(Activity::from).collect());
    }
    let history = match provider {
        Some(provider) => account.history(provider, count).await?,
        None => account.last_history().await,
    };
    Ok(history
        .into_iter()
        .map(|seen| Activity { id: seen.id, time_ms: seen.time_ms, flight: None, effect: None })
        .collect())
}

/// What is still open comes first. The journal's other records go among those on chain by their times.
fn merged(on_chain: Vec<Activity>, journal: &[Entry]) -> Vec<Activity> {
    let known: BTreeSet<_> = on_chain.iter().filter(|row| row.effect.is_none()).map(|row| row.id).collect();
    let row_of = |entry: &Entry| match entry.fate {
        Fate::Confirmed { at_ms, .. } => Activity { id: entry.id(), time_ms: at_ms, flight: None, effect: None },
        _ => Activity { id: entry.id(), time_ms: entry.sent_at_ms, flight: Some(entry.clone()), effect: None },
    };
    let own = journal.iter().rev().filter(|entry| !known.contains(&entry.id())).map(row_of);
    let (mut all, mut ended): (Vec<_>, Vec<_>) = own.partition(|row| row.flight.as_ref().is_some_and(Entry::is_open));
    ended.sort_by_key(|row| std::cmp::Reverse(row.time_ms));

    let mut ended = ended.into_iter().peekable();
    for row in on_chain {
        all.extend(std::iter::from_fn(|| ended.next_if(|own| own.time_ms >= row.time_ms)));
        all.push(row);
    }
    all.extend(ended);
    all
}

impl From<HeadChange> for Activity {
    fn from(HeadChange { id, seen_at_ms, gained, lost }: HeadChange) -> Self {
        let sum = |utxos: &[Utxo]| -> Value { utxos.iter().map(|utxo| utxo.output.value()).sum() };
        let mut net = sum(&gained);
        net -= &sum(&lost);
        Self { id, time_ms: seen_at_ms, flight: None, effect: Some(PastEffect { net, ..PastEffect::default() }) }
    }
}
