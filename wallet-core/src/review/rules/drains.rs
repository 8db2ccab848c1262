//! Whether nearly all that the account holds leaves, at once or over a batch.

use std::collections::BTreeMap;

use crate::ledger::{TxId, Value};
use crate::review::finding::{Drain, Finding};
use crate::review::subject::Subject;

const ADA: i128 = 1_000_000;
const NEARLY_ALL_ADA_PERCENT: i128 = 95;
/// No more than an output or two must hold, so as good as nothing.
const CRUMBS: i128 = 2 * ADA;
/// A kind of token is gone with this much of it.
const NEARLY_ALL_OF_A_KIND_PERCENT: i128 = 90;
const MOST_KINDS_PERCENT: usize = 75;
/// People send, swap or pool their only one or two tokens every day.
const MANY_KINDS: usize = 3;
/// Well above the ADA that travels with a token. Tokens that arrive count for nothing, since anyone can mint some.
const LEAST_PRICE_OF_A_KIND: i128 = 5 * ADA;

/// What the transactions of a batch have taken so far. Gains are left out, since the site may never submit those.
#[derive(Default)]
pub struct RunningLoss {
    lost: Value,
    /// Deposits of the user's that are freed, and so can be lost too.
    freed: i128,
    /// One that is given twice can go through only once.
    counted: BTreeMap<TxId, (Value, i128)>,
}

impl RunningLoss {
    fn count(&mut self, id: TxId, lost: &Value, freed: i128) {
        if let Some((lost, freed)) = self.counted.insert(id, (lost.clone(), freed)) {
            self.lost -= &lost;
            self.freed -= freed;
        }
        self.lost += lost;
        self.freed += freed;
    }
}

pub fn sends_everything(subject: &Subject, so_far: &mut RunningLoss) -> Option<Finding> {
    let Subject { tx, body, context, effect, .. } = subject;
    let lost = lost_unpaid(subject);
    so_far.count(tx.id(), &lost, effect.own_refund);
    let (gone, balance) = (&so_far.lost, &context.balance);

    let ours = subject.found(&body.inputs).into_iter().filter(|output| context.can_spend(output));
    let spent: i128 = ours.map(|output| output.value().lovelace).sum();
    let held = (balance.lovelace + context.rewards()).max(spent) + so_far.freed;
    let ada_goes = gone.lovelace * 100 >= held * NEARLY_ALL_ADA_PERCENT
        || held - gone.lovelace < CRUMBS && gone.lovelace * 4 >= held * 3;

    let kinds_held = balance.assets().count();
    let kinds_gone = balance
        .assets()
        .filter(|(asset, quantity)| gone.quantity_of(asset) * 100 >= quantity * NEARLY_ALL_OF_A_KIND_PERCENT)
        .count();
    let tokens_go = kinds_gone >= MANY_KINDS && kinds_gone * 100 >= kinds_held * MOST_KINDS_PERCENT;

    let drain = Drain {
        takes_ada: ada_goes,
        counts_earlier: *gone != lost,
        lovelace_gone: gone.lovelace.min(held),
        lovelace_held: held,
        kinds_gone,
        kinds_held,
    };
    (lost.lovelace > 0 && ada_goes || !lost.is_ada_only() && tokens_go).then_some(Finding::SendsEverything(drain))
}

/// Nothing, for a sale. Its price is of the same transaction, so it cannot be left out.
fn lost_unpaid(subject: &Subject) -> Value {
    let change = change_in_wealth(subject);
    let lost = change.losses();
    let is_sale = change.lovelace >= LEAST_PRICE_OF_A_KIND * lost.assets().count() as i128;
    if is_sale { Value::default() } else { lost }
}

/// `net`, with what leaves the account and stays the user's: deposits, honest orders, and funds in another account.
pub fn change_in_wealth(subject: &Subject) -> Value {
    let Subject { context, effect, .. } = subject;
    let mut change = effect.net_with_deposits();
    change += &subject.in_honest_orders();
    for moved in effect.recipients.iter().filter(|to| context.is_other_signing_account(&to.address)) {
        change += &moved.value;
    }
    change
}
