//! Finds the orders that a page of Activity places or ends, and the later transactions that spend them.

use std::collections::{BTreeMap, BTreeSet};

use super::progress::{OrderState, Progress};
use crate::account::{Account, Entry, Keyring, Urgency};
use crate::chain::{ChainError, ChainIndex, Provider};
use crate::everyday::activity::{Activity, Page};
use crate::ledger::{OutputRef, Purpose, Transaction, TxId};
use crate::orders::Order;

/// The search stops after the first batch that settles every order.
const READ_AT_ONCE: usize = 20;
/// Bounds the requests for a transaction whose scripts' inputs come from outside the history that has been read.
const MAX_UNKNOWN_MAKERS: usize = 8;

#[derive(Debug, Default)]
pub struct OrderNews {
    /// Each order that a row on chain placed, by its output.
    pub placed: BTreeMap<OutputRef, Progress>,
    /// What each row did to orders of the account.
    pub settled: BTreeMap<TxId, Vec<Progress>>,
}

/// With no provider, from the cache alone.
pub async fn follow_orders(
    account: &Account,
    provider: Option<&dyn Provider>,
    page: &Page,
    urgency: Urgency,
) -> Result<OrderNews, ChainError> {
    if account.parent().is_some() {
        return Ok(OrderNews::default());
    }
    let (reading, listed) = Reading::of(account, provider, page).await?;
    Ok(OrderNews { placed: reading.placed(page, &listed, urgency).await?, settled: reading.settled(&listed).await? })
}

/// Only what each row did to earlier orders, which is all that a title needs.
pub async fn settlements(account: &Account, provider: &dyn Provider, page: &Page) -> Result<OrderNews, ChainError> {
    if account.parent().is_some() {
        return Ok(OrderNews::default());
    }
    let (reading, listed) = Reading::of(account, Some(provider), page).await?;
    Ok(OrderNews { settled: reading.settled(&listed).await?, ..OrderNews::default() })
}

struct Reading<'a> {
    account: &'a Account,
    provider: Option<&'a dyn Provider>,
    keyring: Keyring,
    journal: Vec<Entry>,
}

type Transactions = BTreeMap<TxId, Transaction>;

impl<'a> Reading<'a> {
    /// With the page's own transactions.
    async fn of(
        account: &'a Account,
        provider: Option<&'a dyn Provider>,
        page: &Page,
    ) -> Result<(Self, Transactions), ChainError> {
        let (journal, _) = account.journal().await?;
        let reading = Self { account, provider, keyring: account.widest_keyring(), journal };
        let has_moved = |row: &&Activity| row.flight.as_ref().is_none_or(Entry::is_open);
        let listed = reading.transactions(page.transactions().filter(has_moved).map(|row| row.id), false).await?;
        Ok((reading, listed))
    }

    async fn placed(
        &self,
        page: &Page,
        listed: &Transactions,
        urgency: Urgency,
    ) -> Result<BTreeMap<OutputRef, Progress>, ChainError> {
        let mut placed = BTreeMap::new();
        for row in page.transactions().filter(|row| row.flight.is_none()) {
            for order in row.effect.iter().flat_map(|effect| &effect.orders) {
                let reference = OutputRef { transaction: row.id, index: order.output as u64 };
                placed.extend(listed.get(&row.id).and_then(|tx| Some((reference, Progress::start(reference, tx)?))));
            }
        }
        let has_placed = |id: &TxId| placed.keys().any(|reference| reference.transaction == *id);
        let Some(oldest) = page.history.iter().rposition(has_placed) else { return Ok(placed) };

        let mut later: Vec<TxId> = page.history.iter().take(oldest).rev().copied().collect();
        // A block's transactions may be listed in any order.
        later.extend(page.history.iter().skip(oldest + 1).filter(|id| listed.contains_key(id)));
        let (mut read, mut has_gap) = (Vec::new(), false);
        for some in later.chunks(READ_AT_ONCE) {
            if placed.values().all(|progress| progress.open.is_none()) {
                break;
            }
            let found = self.transactions(some.iter().copied(), true).await?;
            has_gap |= found.len() < some.len();
            read.extend(found.into_values().filter(|tx| !tx.witnesses().redeemers.is_empty()));
            for progress in placed.values_mut() {
                while let Some(spender) = read.iter().find(|tx| progress.is_spent_by(tx)) {
                    progress.advance(spender, &self.keyring);
                }
            }
        }
        self.judge_open(&mut placed, has_gap, urgency).await;
        Ok(placed)
    }

    /// The history shows no end of these, but an order can also end without paying the account.
    async fn judge_open(&self, placed: &mut BTreeMap<OutputRef, Progress>, has_gap: bool, urgency: Urgency) {
        let open: Vec<_> = placed.values().filter_map(|progress| Some(progress.open.as_ref()?.reference)).collect();
        let index = self.provider.map(|provider| provider as &dyn ChainIndex);
        let are_spent = self.account.are_spent(index, &open, urgency).await;
        for progress in placed.values_mut() {
            let Some(open) = &progress.open else { continue };
            let is_cancelling = |entry: &Entry| entry.is_open() && progress.is_spent_by(&entry.transaction);
            progress.state = match are_spent.get(&open.reference) {
                _ if self.journal.iter().any(is_cancelling) => OrderState::Cancelling,
                Some(false) => progress.state,
                None if self.provider.is_none() && !has_gap => progress.state,
                Some(true) if !has_gap => OrderState::Closed,
                Some(true) | None => OrderState::Unknown,
            };
        }
    }

    async fn settled(&self, listed: &Transactions) -> Result<BTreeMap<TxId, Vec<Progress>>, ChainError> {
        let inputs = listed.values().flat_map(script_inputs);
        let history = self.account.in_history(inputs.map(|input| input.transaction)).await;
        let mut wanted = BTreeSet::new();
        for tx in listed.values() {
            let makers = script_inputs(tx).into_iter().map(|input| input.transaction);
            let (ours, unknown): (Vec<_>, Vec<_>) = makers.partition(|id| history.contains(id));
            wanted.extend(unknown.into_iter().take(if ours.is_empty() { MAX_UNKNOWN_MAKERS } else { 0 }).chain(ours));
        }
        let makers = self.transactions(wanted.into_iter(), true).await?;
        let settled_by = |tx: &Transaction| -> Vec<Progress> {
            let start = |input: OutputRef| Progress::start(input, makers.get(&input.transaction)?);
            let spent = script_inputs(tx).into_iter().filter_map(start);
            let mut own: Vec<_> = spent.filter(|progress| self.is_ours(&progress.order)).collect();
            own.iter_mut().for_each(|progress| progress.advance(tx, &self.keyring));
            own
        };
        Ok(listed.iter().map(|(id, tx)| (*id, settled_by(tx))).collect())
    }

    /// The right to cancel is what marks an order as the account's. Anyone can name it as a receiver.
    fn is_ours(&self, order: &Order) -> bool {
        order.canceller.are_met(&|key| self.keyring.find(key).is_some(), false)
    }

    /// Those that can be had and read. The chain's own bytes count first, since they say whether a script failed.
    async fn transactions(&self, ids: impl Iterator<Item = TxId>, may_fetch: bool) -> Result<Transactions, ChainError> {
        let ids: Vec<TxId> = ids.collect();
        let sent = |id: &TxId| self.journal.iter().find(|entry| entry.id() == *id);
        if let Some(provider) = self.provider.filter(|_| may_fetch) {
            let unsent: Vec<TxId> = ids.iter().filter(|id| sent(id).is_none()).copied().collect();
            self.account.past_bytes(provider, &unsent).await?;
        }
        let bytes = self.account.cached_bytes(&ids).await;
        let read = |id: &TxId| match bytes.get(id) {
            Some(bytes) => Transaction::from_bytes(bytes.to_vec()).ok(),
            None => sent(id).map(|entry| entry.transaction.clone()),
        };
        Ok(ids.iter().filter_map(|id| Some((*id, read(id)?))).collect())
    }
}

/// The inputs that a redeemer unlocks. Redeemers count them in sorted order.
fn script_inputs(tx: &Transaction) -> Vec<OutputRef> {
    let mut inputs = tx.body().inputs.clone();
    inputs.sort();
    let spending = tx.witnesses().redeemers.iter().filter(|redeemer| redeemer.purpose == Purpose::Spend);
    let unlocked = spending.filter_map(|redeemer| inputs.get(usize::try_from(redeemer.index).ok()?).copied());
    unlocked.filter(|_| tx.is_valid()).collect::<BTreeSet<_>>().into_iter().collect()
}
