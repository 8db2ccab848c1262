//! Whether nearly all that the account holds leaves, at once or over a batch.

use std::collections::BTreeMap;

use super::losses::fair_fee;
use crate::ledger::{TxId, Value};
use crate::review::finding::{Drain, Finding, Taken};
use crate::review::order_flaws::USUAL_FEE;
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
    /// Deposits of the user's that are freed and lost. One that is kept is a gain, and may be made up.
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
    let change = change_in_wealth(subject);
    let lost = lost_unpaid(&change);
    let refund_lost = effect.own_refund.min(lost.lovelace);
    so_far.count(tx.id(), &lost, refund_lost);
    let (gone, balance) = (&so_far.lost, &context.balance);

    let ours = subject.found(&body.inputs).into_iter().filter(|output| context.can_spend(output));
    let spent: i128 = ours.map(|output| output.value().lovelace).sum();
    let held = (balance.lovelace + context.rewards()).max(spent) + so_far.freed + effect.own_refund - refund_lost;
    let ada_goes = gone.lovelace * 100 >= held * NEARLY_ALL_ADA_PERCENT
        || held - gone.lovelace < CRUMBS && gone.lovelace * 4 >= held * 3;
    // They can be most of a small wallet's ADA.
    let is_only_order_fees = !subject.in_honest_orders().is_zero() && gone.lovelace <= USUAL_FEE + fair_fee(subject);

    let (kinds, nfts) = (Share::of(balance, gone, |_| true), Share::of(balance, gone, is_nft));
    let loses_an_nft = lost.assets().any(|(asset, _)| is_nft(balance.quantity_of(asset)));
    // To send one's only NFT is an everyday thing. To get crumbs for it is not.
    let is_dressed_as_trade = nfts.gone == nfts.held && !change.gains().is_zero();
    let (taken, share) = if lost.lovelace > 0 && ada_goes && !is_only_order_fees {
        (Taken::Ada, kinds)
    } else if !lost.is_ada_only() && kinds.is_most() {
        (Taken::Tokens, kinds)
    } else if loses_an_nft && (nfts.is_most() || is_dressed_as_trade) {
        (Taken::Nfts, nfts)
    } else {
        return None;
    };
    Some(Finding::SendsEverything(Drain {
        taken,
        counts_earlier: *gone != lost,
        gets_tokens: !change.gains().is_ada_only(),
        lovelace_gone: gone.lovelace.min(held),
        lovelace_held: held,
        kinds_gone: share.gone,
        kinds_held: share.held,
    }))
}

/// In kinds of token.
#[derive(Clone, Copy)]
struct Share {
    gone: usize,
    held: usize,
}

impl Share {
    fn of(balance: &Value, gone: &Value, counts: fn(i128) -> bool) -> Self {
        let held = || balance.assets().filter(|(_, quantity)| counts(*quantity));
        let is_gone =
            |(asset, quantity): &(&_, i128)| gone.quantity_of(asset) * 100 >= quantity * NEARLY_ALL_OF_A_KIND_PERCENT;
        Self { gone: held().filter(is_gone).count(), held: held().count() }
    }

    fn is_most(self) -> bool {
        self.gone >= MANY_KINDS && self.gone * 100 >= self.held * MOST_KINDS_PERCENT
    }
}

/// The supply is not known, so it goes by the quantity that is held.
fn is_nft(quantity: i128) -> bool {
    quantity == 1
}

/// Nothing, for a sale. Its price is of the same transaction, so it cannot be left out.
fn lost_unpaid(change: &Value) -> Value {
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
