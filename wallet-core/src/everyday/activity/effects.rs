//! Works out what listed transactions did, from their bytes.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::row::{Activity, Row};
use crate::account::{Account, Entry, HeadChange, Keyring, Kind};
use crate::chain::{ChainError, ListedDRep, Pool, Provider};
use crate::deposit::own_deposit;
use crate::ledger::{DRep, Output, StakeChange, Transaction, TxId, Utxo, Value, drep_id, pool_id};
use crate::review::{ActivityKind, ListedNames, PastEffect, PastEvidence, People, Title, Tokens, past_effects};

/// Few enough for their bytes to fit the memory of an account with no cache.
const READ_AT_ONCE: usize = 200;

/// What the rows call their recipients and tokens.
#[derive(Debug, Default)]
pub struct Naming {
    pub people: People,
    pub tokens: Tokens,
}

/// Gives an effect to each transaction that lacks one. With no provider, from the cache alone.
pub(super) async fn fill_in(
    rows: &mut [Row],
    account: &Account,
    provider: Option<&dyn Provider>,
    naming: &Naming,
) -> Result<(), ChainError> {
    let lacking = rows.iter().filter_map(Row::transaction).filter(|row| row.effect.is_none());
    let lacking: Vec<TxId> = lacking.map(|row| row.id).collect();
    let sent: BTreeMap<TxId, Entry> =
        lacking.iter().filter_map(|id| Some((*id, account.journal_entry(*id)?))).collect();
    if let Some(provider) = provider {
        let wanted: Vec<TxId> = lacking.iter().filter(|id| !sent.contains_key(id)).copied().collect();
        account.past_bytes(provider, &wanted).await?;
    }
    let mut effects = BTreeMap::new();
    for some in lacking.chunks(READ_AT_ONCE) {
        let bytes = account.cached_bytes(some).await;
        // The chain's own bytes count first, since they say whether a script failed.
        let transaction_of = |id: &TxId| match bytes.get(id) {
            Some(bytes) => Transaction::from_bytes(bytes.to_vec()).ok(),
            None => sent.get(id).map(|entry| entry.transaction.clone()),
        };
        let transactions: Vec<_> = some.iter().filter_map(transaction_of).collect();
        if transactions.is_empty() {
            continue;
        }
        let listed = Rc::new(delegates_in(&transactions, account, provider).await);
        let mut evidence = PastEvidence::gather(account, transactions, provider).await?;
        evidence.know_people(People { listed, ..naming.people.clone() });
        evidence.know_tokens(naming.tokens.clone());
        for ((tx, spent), mut effect) in evidence.spending().zip(past_effects(&evidence)) {
            let is_decommit = sent.get(&tx.id()).is_some_and(|entry| entry.kind == Kind::Decommit);
            if tx.is_valid() {
                note_head_move(&mut effect, tx, &spent, is_decommit, evidence.names().keyring);
            }
            effects.insert(tx.id(), effect);
        }
    }
    for row in rows {
        let Row::Transaction(row) = row else { continue };
        let described = |net| PastEffect { is_doubtful: true, ..PastEffect::of_net(net) };
        row.effect = match row.effect.take().or_else(|| effects.remove(&row.id)) {
            Some(effect) => Some(effect),
            None => account.described_net(provider, row.id).await?.map(described),
        };
    }
    Ok(())
}

/// The names of those that the account delegates to in these transactions.
async fn delegates_in(all: &[Transaction], account: &Account, provider: Option<&dyn Provider>) -> ListedNames {
    let changes = all.iter().flat_map(|tx| &tx.body().certificates).filter_map(StakeChange::of);
    let ids_of = |change: StakeChange| {
        let drep = change.drep.filter(|drep| matches!(drep, DRep::Key(_) | DRep::Script(_)));
        change.pool.map(|pool| pool_id(&pool)).into_iter().chain(drep.map(|drep| drep_id(&drep)))
    };
    let ids: BTreeSet<String> =
        changes.filter(|change| account.keyring().owns_stake(change.credential)).flat_map(ids_of).collect();
    let (mut pools, mut dreps) = (Vec::new(), Vec::new());
    for (id, name) in account.delegate_names(provider, &ids).await {
        match id.starts_with("drep") {
            true => dreps.push(ListedDRep { id, name: Some(name), ..ListedDRep::default() }),
            false => pools.push(Pool { id, ticker: Some(name), ..Pool::default() }),
        }
    }
    let mut listed = ListedNames::default();
    listed.learn_pools(&pools);
    listed.learn_dreps(&dreps);
    listed
}

fn note_head_move(effect: &mut PastEffect, tx: &Transaction, spent: &[&Output], is_decommit: bool, keyring: &Keyring) {
    let outputs = &tx.body().outputs;
    let is_deposit = |output: &Output| own_deposit(output, keyring).is_some();
    let text = if is_decommit {
        // Its outputs are made on the parent chain, so the head loses the account's own too.
        let own = outputs.iter().filter(|output| keyring.spender_of(output.address()).is_some());
        own.for_each(|output| effect.net -= output.value());
        "Moved out of this head"
    } else if effect.fee.is_some() && outputs.iter().any(is_deposit) {
        "Moved into a Hydra head"
    } else if !effect.net.gains().is_zero() && spent.iter().copied().any(is_deposit) {
        "Recovered a deposit from a Hydra head"
    } else {
        return;
    };
    effect.title = Title::new(ActivityKind::Head, text);
}

/// The latest first.
pub(super) async fn head_rows(account: &Account, parent: &Account) -> Vec<Activity> {
    let changes = account.head_changes().await;
    // An output keeps its reference as it moves in.
    let moved_in = parent.in_history(changes.iter().map(|change| change.id)).await;
    let row_of = |HeadChange { id, seen_at_ms, gained, lost }| {
        let sum = |utxos: &[Utxo]| -> Value { utxos.iter().map(|utxo| utxo.output.value()).sum() };
        let mut net = sum(&gained);
        net -= &sum(&lost);
        let mut effect = PastEffect::of_net(net);
        if lost.is_empty() && moved_in.contains(&id) {
            effect.title = Title::new(ActivityKind::Head, "Moved into this head");
        }
        Activity { id, time_ms: seen_at_ms, flight: None, effect: Some(effect) }
    };
    changes.into_iter().rev().map(row_of).collect()
}
