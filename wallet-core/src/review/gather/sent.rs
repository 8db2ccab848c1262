//! Which of a batch's transactions are sent already.
//!
//! A site could put the transaction that once funded the account before one that spends those funds. The two add up
//! to nothing, though only the loss is still to come.

use std::collections::BTreeSet;

use crate::account::Account;
use crate::ledger::{OutputRef, TxId};
use crate::review::effect::Effect;
use crate::review::evidence::{Context, TxEvidence};

/// It asks only where a gain could be set against a later loss. Where the backend cannot say, the answer is "maybe".
pub(super) async fn mark(account: &Account, batch: &mut [TxEvidence], context: &Context, is_offline: bool) {
    let used: BTreeSet<OutputRef> = batch.iter().flat_map(|each| each.tx.body().used()).copied().collect();
    let links_to = |id: TxId| {
        used.range(OutputRef { transaction: id, index: 0 }..=OutputRef { transaction: id, index: u64::MAX }).copied()
    };
    let is_built_on = |each: &&TxEvidence| links_to(each.tx.id()).next().is_some();
    let gains = |each: &&TxEvidence| !Effect::of(each.tx.body(), &each.inputs.outputs, context).net.gains().is_zero();
    let links: Vec<OutputRef> =
        batch.iter().filter(is_built_on).filter(gains).flat_map(|each| links_to(each.tx.id())).collect();
    if links.is_empty() {
        return;
    }
    let on_chain = if is_offline { None } else { account.backend().resolve(&links).await.ok() };
    let holdings = account.last_holdings().await.ok().flatten();
    let exists = |link: &OutputRef| {
        on_chain.as_ref().is_none_or(|utxos| utxos.iter().any(|utxo| utxo.reference == *link))
            || holdings.as_ref().is_some_and(|holdings| holdings.holds(link))
    };
    let sent: BTreeSet<TxId> = links.iter().filter(|link| exists(link)).map(|link| link.transaction).collect();
    for each in batch {
        each.may_be_sent = sent.contains(&each.tx.id());
    }
}
