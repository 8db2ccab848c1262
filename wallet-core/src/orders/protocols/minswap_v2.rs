//! Minswap V2. An order names its pool's token, and of the pool's assets only which way the trade goes.

use crate::ledger::AssetId;
use crate::orders::data::{Asset, Data, scaled};
use crate::orders::order::{Asks, Expiry, Fee, OrderKind, Signers};
use crate::orders::terms::{Attached, CUSTOMARY_DEPOSIT, Deposit, Placement, Step, Terms, donation};

pub fn read<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    let [canceller, refund, refund_datum, receiver, receiver_datum, shares, step, fee, expiry] = datum.record()?;
    attached(refund_datum)?;
    let (step, fee) = read_step(step, token(shares)?, fee.lovelace()?, placement)?;
    let trades_ada = placement.value.is_ada_only() || step.0 == OrderKind::Deposit;
    Some(Terms {
        fee: Fee::AtMost(fee),
        deposit: if trades_ada { Deposit::Stated(CUSTOMARY_DEPOSIT) } else { Deposit::LeftAfter(0) },
        receiver_datum: attached(receiver_datum)?,
        refund: Some(refund.address(placement.network_id)?),
        expiry: expiry.optional(|pair| {
            let [time, tip] = pair.tuple()?;
            Some(Expiry { time_ms: time.time_ms()?, tip: tip.lovelace()? })
        })?,
        ..Terms::new(step, receiver.address(placement.network_id)?, read_canceller(canceller)?)
    })
}

/// By the canceller, or by anyone once it has expired.
pub fn is_cancel(redeemer: Data) -> bool {
    matches!(redeemer.choice(), Some(1 | 2))
}

fn read_canceller(canceller: Data) -> Option<Signers> {
    let (kind, fields) = canceller.variant()?;
    match (kind, fields.as_slice()) {
        (0, [key]) => key.key(),
        (1..=3, [script]) => script.hash::<28>().map(|_| Signers::Condition),
        _ => None,
    }
}

/// Also a datum that is to be inline is given by its hash.
fn attached(datum: Data<'_>) -> Option<Option<Attached<'_>>> {
    let (kind, fields) = datum.variant()?;
    match (kind, fields.as_slice()) {
        (0, []) => Some(None),
        (1 | 2, [hash]) => Some(Some(Attached::Hash(hash.hash()?))),
        _ => None,
    }
}

/// With the most that it can cost in fees.
fn read_step(step: Data, shares: AssetId, fee: i128, placement: &Placement) -> Option<(Step, i128)> {
    let held = placement.value.assets().map(|(token, _)| Asset::Token(*token)).take(1);
    let sides: Vec<Asset> = held.chain([Asset::Ada]).collect();
    let pair = || placement.pools.pair(&shares, &sides);
    let asks = |direction: &Data, least: i128| Some(Asks::of_pool(bought(pair(), direction.bool()?), least));
    let of_both = |a, b| Asks::of_pool(pair().map(|[a, _]| a), a).and(pair().map(|[_, b]| b), b);

    let (kind, fields) = step.variant()?;
    let step = match (kind, fields.as_slice()) {
        (0 | 3 | 6, [direction, amount, least, killable]) => {
            amounts::<1>(amount).and(killable.bool())?;
            (if kind == 6 { OrderKind::Withdraw } else { OrderKind::Swap }, asks(direction, least.quantity()?)?)
        }
        // A stop-loss sells once the price is below a figure, however far below.
        (1, [direction, amount, stop]) => {
            direction.bool().and(amounts::<1>(amount)).and(stop.quantity())?;
            (OrderKind::Swap, Asks::default())
        }
        (2, [direction, amount, limit, stop]) => {
            direction.bool().and(amounts::<1>(amount)).and(limit.quantity()).and(stop.quantity())?;
            (OrderKind::Swap, Asks::default())
        }
        (4, [amount, least, killable]) => {
            let (is_all_but, [a, b]) = killable.bool().and(amounts(amount))?;
            let has_both = if is_all_but { !placement.value.is_ada_only() } else { a > 0 && b > 0 };
            (OrderKind::Deposit, Asks::of(Asset::Token(shares), least.quantity()?).pro_rata_if(has_both))
        }
        (5, [amount, a, b, killable]) => {
            amounts::<1>(amount).and(killable.bool())?;
            (OrderKind::Withdraw, of_both(a.quantity()?, b.quantity()?).pro_rata())
        }
        (7, [direction, total, numerator, denominator, parts, least_part, fee_each]) => {
            least_part.quantity()?;
            let least = scaled(total.quantity()?, numerator.natural()?, denominator.natural()?)?;
            let fees = scaled(fee_each.lovelace()?, parts.natural()?, 1)?;
            return Some(((OrderKind::Swap, asks(direction, least)?), fee.max(fees)));
        }
        (8, [amount, share_of_a, share_of_b, a, killable]) => {
            amounts::<1>(amount).and(share_of_a.natural()).and(share_of_b.natural()).and(killable.bool())?;
            (OrderKind::Withdraw, of_both(a.quantity()?, 0))
        }
        (9, [route, amount, least]) => {
            amounts::<1>(amount)?;
            (OrderKind::Swap, Asks::of_pool(end_of_route(*route, &sides, placement)?, least.quantity()?))
        }
        (10, []) => donation(),
        _ => return None,
    };
    Some((step, fee))
}

/// What the last pool pays, if that can be proved. Each pool's proceeds are a side of the next.
fn end_of_route(route: Data, sides: &[Asset], placement: &Placement) -> Option<Option<Asset>> {
    let (mut sides, mut proceeds) = (sides.to_vec(), None);
    for hop in route.list().filter(|hops| !hops.is_empty())? {
        let [shares, direction] = hop.record()?;
        proceeds = bought(placement.pools.pair(&token(shares)?, &sides), direction.bool()?);
        sides = proceeds.into_iter().chain([Asset::Ada]).collect();
    }
    Some(proceeds)
}

fn bought(pair: Option<[Asset; 2]>, is_a_to_b: bool) -> Option<Asset> {
    pair.map(|[a, b]| if is_a_to_b { b } else { a })
}

/// How much is traded: these figures, or else all but these.
fn amounts<const N: usize>(amounts: &Data) -> Option<(bool, [i128; N])> {
    let (kind, fields) = amounts.variant().filter(|(kind, _)| *kind < 2)?;
    let figures: Option<Vec<_>> = fields.into_iter().map(Data::quantity).collect();
    Some((kind == 1, figures?.try_into().ok()?))
}

fn token(asset: Data) -> Option<AssetId> {
    let Asset::Token(token) = asset.asset()? else { return None };
    Some(token)
}
