//! A review's orders, as plain values.

use std::collections::BTreeMap;

use serde::Serialize;
use tsify::Tsify;
use wallet_core::ledger::Value;
use wallet_core::orders::{Fee, OrderKind};
use wallet_core::review::PlacedOrder;

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
#[serde(rename_all = "camelCase")]
pub struct Order {
    /// As in `minswap` or `jpgstore`.
    protocol: &'static str,
    version: &'static str,
    kind: OrderKind,
    output_index: u32,
    /// What the output holds, less the fee and the deposit that comes back.
    #[tsify(type = "{ [unit: string]: bigint }")]
    gives: BTreeMap<String, i128>,
    /// The least that the receiver gets. Empty where the order names no asset.
    #[tsify(type = "{ [unit: string]: bigint }")]
    asks: BTreeMap<String, i128>,
    /// Lovelace for whoever fills it, where the order states that.
    #[tsify(type = "bigint | null")]
    fee: Option<i128>,
    receiver: String,
    /// The order at `receiver` that the proceeds go into.
    next: Option<Box<Order>>,
}

impl From<PlacedOrder> for Order {
    fn from(order: PlacedOrder) -> Self {
        let units = |value: &Value| value.units().filter(|(_, quantity)| *quantity != 0).collect();
        Self {
            protocol: order.protocol.id,
            version: order.protocol.version,
            kind: order.kind,
            output_index: order.output as u32,
            gives: units(&order.gives),
            asks: units(&order.asks),
            fee: order.fee.stated().filter(|_| !matches!(order.fee, Fee::WithDeposit(_))),
            receiver: order.receiver.address.map(|address| address.to_string()).unwrap_or_default(),
            next: order.next.map(|next| Box::new(Self::from(*next))),
        }
    }
}
