//! An output and a transaction's metadata, read as an order or an unknown contract, and reviewed.

use wallet_core::ledger::cbor::{Item, Writer};
use wallet_core::ledger::{Datum, Output, Transaction};
use wallet_core::orders;

pub fn check(input: &[u8]) {
    let Ok([output, metadata]) = Item::parse(input).and_then(Item::tuple) else { return };
    let mut writer = Writer::default();
    // The review of `transaction` finds a large coin of the wallet's at index 1.
    writer.array(4).map(3).uint(0).array(1).array(2).bytes(&[0; 32]).uint(1);
    writer.uint(1).array(1).raw(output.raw()).uint(2).uint(200_000).map(0).bool(true).raw(metadata.raw());
    let Ok(tx) = Transaction::from_bytes(writer.finish()) else { return };
    check_order(&tx.body().outputs[0], &tx);
    crate::transaction::check(tx.as_bytes());
}

fn check_order(output: &Output, tx: &Transaction) {
    let Some(order) = orders::read(output, tx) else { return };
    let mut accounted_for = order.gives.clone();
    accounted_for.lovelace += order.deposit;
    assert!(output.value().covers(&accounted_for));
    for step in std::iter::successors(Some(&order), |order| order.next.as_deref()) {
        assert!(step.gives.losses().is_zero() && step.asks.named.losses().is_zero() && step.deposit >= 0);
        assert!(step.fee.stated().is_none_or(|fee| fee >= 0) && step.fee.stated() <= step.fee.most());
        assert_eq!(step.receiver.network_id(), output.address().network_id());
    }
    if let Some(Datum::Inline(datum)) = output.datum() {
        let truncated = Datum::Inline(datum[..datum.len() - 1].into());
        assert_eq!(
            orders::read(&Output::new(output.address().clone(), output.value().clone(), Some(truncated), None), tx),
            None
        );
    }
}
