//! Splash's limit order, with the fields in the order that they have on chain.

use crate::orders::data::{Asset, Data, scaled};
use crate::orders::order::{Asks, Fee, OrderKind};
use crate::orders::terms::{Deposit, Placement, Terms};

pub fn read<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    let [tag, beacon, given, amount, step_cost, least_step, asked, price, fee, receiver, canceller, executors] =
        datum.record()?;
    tag.bytes().filter(|tag| **tag == [0]).and(beacon.hash::<28>()).and(executors.list_of(Data::key))?;
    let (given, amount, asked) = (given.asset()?, amount.quantity()?, asked.asset()?);
    let [numerator, denominator] = price.record()?;
    let least = scaled(amount, numerator.natural()?, denominator.natural()?)?;

    // It may be filled in parts of at least `least_step`, and each part costs the same.
    let parts = (least / least_step.quantity()?.max(1)).max(1);
    let (fee, step_cost) = (fee.lovelace()?, step_cost.lovelace()?);
    let is_fee_from_proceeds = asked == Asset::Ada;
    let funds = placement.value.lovelace + asked.value(least).lovelace - given.value(amount).lovelace;
    let (one_part, most) = (fee + step_cost, step_cost.saturating_mul(parts).saturating_add(fee).min(funds));
    Some(Terms {
        fee: if most > one_part { Fee::Between { least: one_part, most } } else { Fee::Exactly(one_part) },
        is_fee_from_proceeds,
        deposit: Deposit::beside(given, amount),
        ..Terms::new(
            (OrderKind::Swap, Asks::of(asked, least)),
            receiver.address(placement.network_id)?,
            canceller.key()?,
        )
    })
}
