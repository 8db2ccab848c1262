//! From an output to its order.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use super::data::Data;
use super::order::{Order, Protocol};
use super::pools::Pools;
use super::terms::{Attached, Deposit, Placement, Terms};
use super::{datums, protocols};
use crate::ledger::{Address, Datum, Hash, Output, OutputRef, Purpose, Transaction, Value};

/// How many orders may pay into one another. Beyond that, the receiver is a script like any other.
const MAX_STEPS: usize = 4;
/// Ten times a usual one. Hundreds of outputs can share a datum, and each reads it anew.
const MAX_DATUM_BYTES: usize = 4096;
/// ADA left over beyond this is not called a deposit, and so counts as given.
const MAX_UNSTATED_DEPOSIT: i128 = 5_000_000;

/// How an order left the chain.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Filled,
    Cancelled,
}

/// Reads the orders that one transaction makes or spends.
pub struct Reader<'a> {
    tx: &'a Transaction,
    datums: OnceCell<BTreeMap<Hash<32>, Vec<u8>>>,
    pools: Pools<'a>,
}

/// The order in an output that `tx` makes or spends. For several outputs, one [`Reader`] is cheaper.
pub fn read(output: &Output, tx: &Transaction) -> Option<Order> {
    Reader::new(tx).order(output)
}

/// Whose order script the address is that of, whatever its outputs hold.
pub fn protocol_at(address: &Address) -> Option<Protocol> {
    protocols::at(address).map(|(contract, _)| contract.protocol)
}

/// What `spender` did with the order at `reference`. `None` if it is at no order's address, or `spender` does not
/// spend it.
pub fn ending(reference: &OutputRef, order: &Output, spender: &Transaction) -> Option<Ending> {
    let (contract, _) = protocols::at(order.address())?;
    let inputs = &spender.body().inputs;
    if !spender.is_valid() || !inputs.contains(reference) {
        return None;
    }
    let index = inputs.iter().filter(|input| *input < reference).count() as u64;
    let redeemers = &spender.witnesses().redeemers;
    let redeemer = redeemers.iter().find(|redeemer| (redeemer.purpose, redeemer.index) == (Purpose::Spend, index))?;
    Some(if Data::parse(&redeemer.data).is_some_and(contract.is_cancel) { Ending::Cancelled } else { Ending::Filled })
}

impl<'a> Reader<'a> {
    pub fn new(tx: &'a Transaction) -> Self {
        Self { tx, datums: OnceCell::new(), pools: Pools::new(&tx.body().outputs) }
    }

    /// Also tries these tokens where an order names its pool only by a hash.
    pub fn knowing(mut self, tokens: &'a Value) -> Self {
        self.pools.hint(tokens);
        self
    }

    pub fn order(&self, output: &Output) -> Option<Order> {
        output.address().payment()?.script()?;
        self.step(output.address(), output.value(), parse(self.datum(output)?)?, 1)
    }

    /// An output's datum: inline, or from the transaction if that holds bytes with its hash.
    pub fn datum<'b>(&'b self, output: &'b Output) -> Option<&'b [u8]> {
        match output.datum()? {
            Datum::Inline(bytes) => Some(bytes),
            Datum::Hash(hash) => self.preimage(hash),
        }
    }

    fn preimage(&self, hash: &Hash<32>) -> Option<&[u8]> {
        self.datums.get_or_init(|| datums::by_hash(self.tx)).get(hash).map(Vec::as_slice)
    }

    fn step(&self, address: &Address, value: &Value, datum: Data, number: usize) -> Option<Order> {
        let (contract, assets) = protocols::at(address)?;
        let placement =
            Placement { address, network_id: address.network_id()?, value, assets: &assets, pools: &self.pools };
        let terms = (contract.read)(datum, &placement)?;

        let fee_locked = terms.fee.stated().filter(|_| !terms.is_fee_from_proceeds).unwrap_or(0);
        let after_fee = (value.lovelace - fee_locked).max(0);
        let deposit = match terms.deposit {
            Deposit::Stated(deposit) => deposit.min(after_fee),
            Deposit::LeftAfter(traded) => {
                Some(after_fee - traded).filter(|left| (0..=MAX_UNSTATED_DEPOSIT).contains(left)).unwrap_or(0)
            }
        };
        let mut gives = value.clone();
        gives.lovelace = after_fee - deposit;

        let next = (number < MAX_STEPS).then(|| self.next_step(&terms, deposit, number + 1)).flatten().map(Box::new);
        let pays_itself = matches!(terms.receiver_datum, Some(Attached::Itself));
        let Terms { kind, asks, fee, is_fee_from_proceeds, receiver, refund, canceller, payouts, expiry, .. } = terms;
        Some(Order {
            protocol: contract.protocol,
            kind,
            gives,
            asks,
            fee,
            is_fee_from_proceeds,
            deposit,
            receiver,
            pays_itself,
            refund,
            canceller,
            payouts,
            expiry,
            next,
        })
    }

    fn next_step(&self, terms: &Terms, deposit: i128, number: usize) -> Option<Order> {
        let datum = match terms.receiver_datum.as_ref()? {
            Attached::Inline(datum) => *datum,
            Attached::Hash(hash) => parse(self.preimage(hash)?)?,
            Attached::Itself => return None,
        };
        let mut proceeds = terms.asks.named.clone();
        proceeds.lovelace += deposit;
        self.step(&terms.receiver, &proceeds, datum, number)
    }
}

fn parse(datum: &[u8]) -> Option<Data<'_>> {
    (datum.len() <= MAX_DATUM_BYTES).then(|| Data::parse(datum))?
}
