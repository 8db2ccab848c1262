//! One order's way through the transactions that come after it.

use serde::Serialize;

use crate::account::Keyring;
use crate::ledger::{Output, OutputRef, Transaction, Utxo, Value};
use crate::orders::{Ending, Order, Reader, ending};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum OrderState {
    Waiting,
    /// The rest waits as a new order.
    PartlyFilled,
    /// A transaction that cancels it has been sent.
    Cancelling,
    Filled,
    Cancelled,
    /// The exchange gave it back unfilled.
    Refunded,
    /// Something spent it that is not in the account's history.
    Closed,
    Unknown,
}

#[derive(Debug, Clone)]
pub struct Progress {
    pub state: OrderState,
    /// What its fills and refunds paid the account, with the deposit.
    pub came: Value,
    /// A fill paid the account more than once, so `came` may hold another order's proceeds.
    pub is_shared: bool,
    pub was_partly_filled: bool,
    /// The order that was last spent, or else the one that waits.
    pub order: Order,
    /// Where it waits. `None` once it has ended.
    pub(super) open: Option<Utxo>,
}

impl Progress {
    /// `None` if `maker` has no order there.
    pub(super) fn start(reference: OutputRef, maker: &Transaction) -> Option<Self> {
        let output = maker.output_at(&reference)?;
        Some(Self {
            state: OrderState::Waiting,
            came: Value::default(),
            is_shared: false,
            was_partly_filled: false,
            order: Reader::new(maker).order(output)?,
            open: Some(Utxo { reference, output: output.clone() }),
        })
    }

    pub(super) fn is_spent_by(&self, tx: &Transaction) -> bool {
        self.open.as_ref().is_some_and(|open| tx.is_valid() && tx.body().inputs.contains(&open.reference))
    }

    /// Takes in a later transaction on chain, which may have nothing to do with it.
    pub(super) fn advance(&mut self, tx: &Transaction, keyring: &Keyring) {
        let is_spent = self.is_spent_by(tx);
        let Some(Utxo { reference, output: locked }) = self.open.take_if(|_| is_spent) else { return };
        self.state = match ending(&reference, &locked, tx) {
            Some(Ending::Cancelled) => OrderState::Cancelled,
            Some(Ending::Filled) => self.fill(&locked, tx, keyring),
            None => OrderState::Closed,
        };
    }

    /// An exchange returns an order that it cannot fill with the same redeemer, so the outputs must tell which it was.
    fn fill(&mut self, locked: &Output, tx: &Transaction, keyring: &Keyring) -> OrderState {
        let order = &self.order;
        let is_named = |output: &&Output| {
            [&order.receiver]
                .into_iter()
                .chain(&order.refund)
                .any(|party| party.payment() == output.address().payment())
                && output.address().payment() != locked.address().payment()
        };
        let (refunds, mut proceeds): (Vec<_>, Vec<_>) =
            tx.body().outputs.iter().filter(is_named).partition(|paid| is_refund(paid.value(), locked.value(), order));
        let is_as_asked = |paid: &&Output| is_as_asked(paid.value(), order);
        let rest = self.remainder(locked, tx);
        let is_refunded = rest.is_none() && !refunds.is_empty() && !proceeds.iter().any(is_as_asked);
        if proceeds.iter().any(is_as_asked) {
            proceeds.retain(is_as_asked);
        }

        let mut paid = if is_refunded { refunds } else { proceeds };
        paid.retain(|output| keyring.spender_of(output.address()).is_some());
        self.is_shared |= paid.len() > 1;
        self.came += &paid.into_iter().map(Output::value).sum();
        match rest {
            Some((utxo, order)) => {
                (self.open, self.order, self.was_partly_filled) = (Some(utxo), order, true);
                OrderState::PartlyFilled
            }
            None if is_refunded => OrderState::Refunded,
            None => OrderState::Filled,
        }
    }

    /// What is left of the order after a part is filled, or the next order that its proceeds go into.
    fn remainder(&self, locked: &Output, tx: &Transaction) -> Option<(Utxo, Order)> {
        let (reader, order) = (Reader::new(tx), &self.order);
        tx.produced().into_iter().find_map(|utxo| {
            let expected = match &order.next {
                Some(next) if *utxo.output.address() == order.receiver => next,
                _ if utxo.output.address() == locked.address() => order,
                _ => return None,
            };
            let found = reader.order(&utxo.output).filter(|found| is_same_trade(found, expected))?;
            Some((utxo, found))
        })
    }
}

fn is_refund(paid: &Value, locked: &Value, order: &Order) -> bool {
    paid.assets().eq(locked.assets()) && paid.lovelace >= order.gives.lovelace
}

/// Where the order names nothing, anything is.
fn is_as_asked(paid: &Value, order: &Order) -> bool {
    let asked = &order.asks.named;
    if asked.is_ada_only() {
        asked.is_zero() || paid.is_ada_only()
    } else {
        asked.assets().all(|(asset, _)| paid.quantity_of(asset) > 0)
    }
}

fn is_same_trade(one: &Order, other: &Order) -> bool {
    let tokens_asked = |order: &Order| order.asks.named.assets().map(|(asset, _)| *asset).collect::<Vec<_>>();
    // Whether an asset can be named depends on the transaction that the order is read from.
    let is_either_unnamed = one.asks.named.is_zero() || other.asks.named.is_zero();
    (one.kind, &one.receiver, &one.canceller) == (other.kind, &other.receiver, &other.canceller)
        && (is_either_unnamed || tokens_asked(one) == tokens_asked(other))
}
