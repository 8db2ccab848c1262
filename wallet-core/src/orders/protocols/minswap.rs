//! Minswap V1 and its stableswap, which differ only in their steps.

use crate::orders::data::{Asset, Data};
use crate::orders::order::{Asks, Fee, OrderKind, Signers};
use crate::orders::terms::{Attached, Deposit, Placement, Step, Terms, holds_all};

pub fn v1<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    read(datum, placement, v1_step)
}

pub fn stable<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    read(datum, placement, |step| stable_step(step, placement))
}

fn read<'a>(datum: Data<'a>, placement: &Placement, read_step: impl Fn(Data) -> Option<Step>) -> Option<Terms<'a>> {
    let [sender, receiver, receiver_datum, step, fee, deposit] = datum.record()?;
    let sender = sender.address(placement.network_id)?;
    let canceller = Signers::of(&sender);
    Some(Terms {
        fee: Fee::Exactly(fee.lovelace()?),
        deposit: Deposit::Stated(deposit.lovelace()?),
        receiver_datum: receiver_datum.optional(Data::hash)?.map(Attached::Hash),
        refund: Some(sender),
        ..Terms::new(read_step(step)?, receiver.address(placement.network_id)?, canceller)
    })
}

fn v1_step(step: Data) -> Option<Step> {
    let (kind, fields) = step.variant()?;
    Some(match (kind, fields.as_slice()) {
        (0 | 1, [asset, least]) => (OrderKind::Swap, Asks::of(asset.asset()?, least.quantity()?)),
        (2, [shares]) => (OrderKind::Deposit, Asks::shares(shares.quantity()?).pro_rata()),
        (3, [a, b]) => (OrderKind::Withdraw, Asks::of_pool(None, a.quantity()?).and(None, b.quantity()?).pro_rata()),
        // A zap: half is swapped for the pool's other asset first.
        (4, [other, shares]) => other.asset().and(Some((OrderKind::Deposit, Asks::shares(shares.quantity()?))))?,
        _ => return None,
    })
}

fn stable_step(step: Data, Placement { assets, value, .. }: &Placement) -> Option<Step> {
    let asset = |index: &Data| -> Option<Asset> { assets.get(usize::try_from(index.natural()?).ok()?).copied() };
    let each = |amounts: &Data| {
        let amounts = amounts.list_of(Data::quantity).filter(|amounts| amounts.len() == assets.len())?;
        Some(assets.iter().zip(amounts).fold(Asks::default(), |asks, (asset, least)| asks.and(Some(*asset), least)))
    };
    let (kind, fields) = step.variant()?;
    Some(match (kind, fields.as_slice()) {
        (0, [given, asked, least]) if asset(given)? != asset(asked)? => {
            (OrderKind::Swap, Asks::of(asset(asked)?, least.quantity()?))
        }
        (1, [shares]) => (OrderKind::Deposit, Asks::shares(shares.quantity()?).pro_rata_if(holds_all(value, assets))),
        (2, [least]) => (OrderKind::Withdraw, each(least)?.pro_rata()),
        (3, [exact]) => (OrderKind::Withdraw, each(exact)?),
        (4, [asked, least]) => (OrderKind::Withdraw, Asks::of(asset(asked)?, least.quantity()?)),
        _ => return None,
    })
}
