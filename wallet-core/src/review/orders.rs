//! The orders that a transaction places, and whose they are.

use super::contracts::{UnknownContract, unknown_contracts};
use super::evidence::Context;
use crate::account::Keyring;
use crate::ledger::{Address, Credential, KeyHash, Output, OutputRef, Transaction, Value};
use crate::orders::{
    Expiry, Fee, Order, OrderKind, Payout, Pricing, Protocol, Reader, Signers, UnnamedAsk, protocol_at,
};
use crate::signing::Inputs;

#[derive(Debug, Clone)]
pub struct PlacedOrder {
    /// The index of its output. A `next` order has that of the first.
    pub output: usize,
    pub protocol: Protocol,
    pub kind: OrderKind,
    /// The output's value, less the fee and the deposit.
    pub gives: Value,
    /// The least that the receiver gets. Zero where the order names nothing.
    pub asks: Value,
    pub unnamed_asks: Vec<UnnamedAsk>,
    /// With nothing asked, this tells a share of a pool from a donation, and from a trade at any price.
    pub pricing: Pricing,
    pub fee: Fee,
    /// The fee is taken from what is asked, not from what is locked.
    pub is_fee_from_proceeds: bool,
    /// Lovelace that come back with the proceeds.
    pub deposit: i128,
    /// With a `next` order, this is its address, and it is ours if all of that order is.
    pub receiver: OrderParty,
    /// Where the funds return to. With none, the canceller chooses.
    pub refund: Option<OrderParty>,
    pub canceller: OrderParty,
    /// What a sale pays to others: royalties and the market.
    pub payouts: Vec<OrderPayout>,
    pub expiry: Option<Expiry>,
    /// The order that the proceeds go into.
    pub next: Option<Box<PlacedOrder>>,
    pub is_funded_by_us: bool,
}

#[derive(Debug, Clone)]
pub struct OrderParty {
    pub is_ours: bool,
    /// A canceller is a key, and has one only where the order gives an address with that key.
    pub address: Option<Address>,
}

#[derive(Debug, Clone)]
pub struct OrderPayout {
    pub address: Address,
    pub value: Value,
    pub unnamed: Vec<UnnamedAsk>,
}

pub(super) struct CancelledOrder {
    pub input: OutputRef,
    pub protocol: Protocol,
}

/// What a transaction does at scripts' addresses.
pub(super) struct AtScripts {
    pub orders: Vec<PlacedOrder>,
    pub contracts: Vec<UnknownContract>,
    /// What was in the user's own orders, which their signature now cancels. No balance shows it.
    pub released: Value,
    pub cancelled: Vec<CancelledOrder>,
    /// The same for orders whose datums are withheld, and so may be the user's.
    pub perhaps_released: Value,
}

impl AtScripts {
    pub fn of(tx: &Transaction, inputs: &Inputs, context: &Context, net: &Value) -> Self {
        let (body, keyring) = (tx.body(), &context.keyring);
        let reader = Reader::new(tx).knowing(&context.balance);
        let is_our_key = |key: &KeyHash| keyring.find(key).is_some();
        // A script sees only the signatures that the body requires.
        let we_sign = |key: &KeyHash| is_our_key(key) && body.required_signers.contains(key);
        let is_signer = body.required_signers.iter().any(is_our_key);
        let (mut released, mut perhaps_released, mut spends_unknown_script) =
            (Value::default(), Value::default(), false);
        let mut cancelled = Vec::new();
        for (input, spent) in body.inputs.iter().filter_map(|input| Some((*input, inputs.get(input)?))) {
            match reader.order(spent) {
                Some(order) if order.canceller.are_met(&we_sign, false) => {
                    released += spent.value();
                    cancelled.push(CancelledOrder { input, protocol: order.protocol });
                }
                Some(_) => {}
                None => {
                    spends_unknown_script |= spent.address().payment().and_then(Credential::script).is_some();
                    if is_signer && reader.datum(spent).is_none() && protocol_at(spent.address()).is_some() {
                        perhaps_released += spent.value();
                    }
                }
            }
        }
        // Nothing tells whose money such a script holds, but that it asks for the user's consent.
        let we_unlock_a_script = spends_unknown_script && is_signer;
        let mut lost = released.clone();
        lost -= net;
        // Funds have no labels, so whatever the user loses beyond the fee may be what fills an order.
        let we_fund = |order: &Output| {
            we_unlock_a_script
                || lost.lovelace > body.fee.into()
                || order.value().assets().any(|(asset, _)| lost.quantity_of(asset) > 0)
        };

        let (mut orders, mut others) = (Vec::new(), Vec::new());
        for (index, output) in body.outputs.iter().enumerate() {
            match reader.order(output) {
                Some(order) => orders.push(PlacedOrder::new(order, index, we_fund(output), keyring)),
                None => others.push((index, output)),
            }
        }
        Self { orders, contracts: unknown_contracts(&others, &reader, keyring), released, cancelled, perhaps_released }
    }
}

impl PlacedOrder {
    fn new(order: Order, output: usize, is_funded_by_us: bool, keyring: &Keyring) -> Self {
        let party =
            |address: &Address| OrderParty { is_ours: is_ours(address, keyring), address: Some(address.clone()) };
        let next = order.next.map(|next| Box::new(Self::new(*next, output, is_funded_by_us, keyring)));
        let (mut receiver, mut asks, mut payouts) = (party(&order.receiver), order.asks, Vec::new());
        let we_cancel = order.canceller.are_only(&|key| keyring.find(key).is_some());
        receiver.is_ours |= order.pays_itself && we_cancel;
        receiver.is_ours |= next.as_ref().is_some_and(|next| next.is_wholly_ours());
        for Payout { address, asks: theirs } in order.payouts {
            if receiver.is_ours && is_ours(&address, keyring) {
                asks.named += &theirs.named;
                asks.unnamed.extend(theirs.unnamed);
            } else {
                payouts.push(OrderPayout { address, value: theirs.named, unnamed: theirs.unnamed });
            }
        }
        let has_cancelling_key =
            |address: &&Address| matches!(order.canceller, Signers::Key(_)) && Signers::of(address) == order.canceller;
        Self {
            output,
            protocol: order.protocol,
            kind: order.kind,
            gives: order.gives,
            asks: asks.named,
            unnamed_asks: asks.unnamed,
            pricing: asks.pricing,
            fee: order.fee,
            is_fee_from_proceeds: order.is_fee_from_proceeds,
            deposit: order.deposit,
            receiver,
            refund: order.refund.as_ref().map(party),
            canceller: OrderParty {
                is_ours: we_cancel,
                address: order.refund.iter().chain([&order.receiver]).find(has_cancelling_key).cloned(),
            },
            payouts,
            expiry: order.expiry,
            next,
            is_funded_by_us,
        }
    }

    /// This order, and those that its proceeds go into.
    pub fn steps(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |order| order.next.as_deref())
    }

    fn is_wholly_ours(&self) -> bool {
        [&self.receiver, &self.canceller].into_iter().chain(&self.refund).all(|party| party.is_ours)
    }
}

/// Both parts count: under another's stake key, the proceeds would earn and vote for them.
fn is_ours(address: &Address, keyring: &Keyring) -> bool {
    keyring.spender_of(address).is_some()
        && (address.is_enterprise() || address.stake().is_some_and(|stake| keyring.owns_stake(stake)))
}
