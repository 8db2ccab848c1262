//! SundaeSwap V1 and V3.

use crate::orders::data::{Asset, Data};
use crate::orders::order::{Asks, Fee, OrderKind, Signers};
use crate::orders::terms::{Attached, CUSTOMARY_DEPOSIT, Deposit, Placement, Step, Terms, donation};

const MAX_OWNER_DEPTH: usize = 8;

pub fn v1<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    let [pool, parties, fee, step] = datum.record()?;
    pool.bytes()?;
    let [destination, other_canceller] = parties.record()?;
    let [receiver, receiver_datum] = destination.record()?;
    let receiver = receiver.address(placement.network_id)?;
    let canceller = other_canceller.optional(Data::key)?.unwrap_or_else(|| Signers::of(&receiver));
    Some(Terms {
        fee: Fee::Exactly(fee.lovelace()?),
        deposit: Deposit::Stated(CUSTOMARY_DEPOSIT),
        receiver_datum: receiver_datum.optional(Data::hash)?.map(Attached::Hash),
        ..Terms::new(v1_step(step)?, receiver, canceller)
    })
}

/// It names no asset.
fn v1_step(step: Data) -> Option<Step> {
    let (kind, fields) = step.variant()?;
    match (kind, fields.as_slice()) {
        (0, [side, amount, least]) => {
            side.bool().and(amount.quantity())?;
            Some((OrderKind::Swap, Asks::of_pool(None, least.optional(Data::quantity)?.unwrap_or(0))))
        }
        (1, [shares]) => shares.quantity().map(|_| (OrderKind::Withdraw, Asks::default().pro_rata())),
        (2, [amounts]) => {
            let (kind, fields) = amounts.variant()?;
            let has_both = match (kind, fields.as_slice()) {
                (0, [side, amount]) => side.bool().and(amount.quantity()).map(|_| false),
                (1, [pair]) => pair.record().and_then(|[a, b]| a.quantity().and(b.quantity())).map(|_| true),
                _ => None,
            };
            Some((OrderKind::Deposit, Asks::default().pro_rata_if(has_both?)))
        }
        _ => None,
    }
}

pub fn v3<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    let [pool, owner, fee, destination, step, extension] = datum.record()?;
    pool.optional(Data::bytes).and(extension.any())?;
    let (step, deposit) = v3_step(step)?;
    let (receiver, receiver_datum) = match destination.choice() {
        Some(1) => (placement.address.clone(), Some(Attached::Itself)),
        _ => destination
            .record()
            .and_then(|[address, datum]| address.address(placement.network_id).zip(attached(datum)))?,
    };
    Some(Terms {
        fee: Fee::AtMost(fee.lovelace()?),
        deposit,
        receiver_datum,
        ..Terms::new(step, receiver, signers(owner, 0)?)
    })
}

fn attached(datum: Data<'_>) -> Option<Option<Attached<'_>>> {
    let (kind, fields) = datum.variant()?;
    match (kind, fields.as_slice()) {
        (0, []) => Some(None),
        (1, [hash]) => Some(Some(Attached::Hash(hash.hash()?))),
        (2, [datum]) => datum.any().map(|()| Some(Attached::Inline(*datum))),
        _ => None,
    }
}

fn v3_step(step: Data) -> Option<(Step, Deposit)> {
    let ada_in = |pair: &Data| {
        let [a, b] =
            pair.tuple()?.map(|amount| self::amount(&amount).map(|(asset, quantity)| asset.value(quantity).lovelace));
        Some(Deposit::LeftAfter(a? + b?))
    };
    let (kind, fields) = step.variant()?;
    Some(match (kind, fields.as_slice()) {
        // A strategy: its signer sets the terms later.
        (0, [signer]) => {
            signer.variant().map(|_| ((OrderKind::Swap, Asks::default()), Deposit::Stated(CUSTOMARY_DEPOSIT)))?
        }
        (1, [given, least]) => {
            let ((given, quantity), (asked, least)) = (amount(given)?, amount(least)?);
            ((OrderKind::Swap, Asks::of(asked, least)), Deposit::beside(given, quantity))
        }
        (2, [pair]) => ((OrderKind::Deposit, Asks::default().pro_rata()), ada_in(pair)?),
        (3, [shares]) => {
            amount(shares).map(|_| ((OrderKind::Withdraw, Asks::default().pro_rata()), Deposit::LeftAfter(0)))?
        }
        (4, [pair]) => (donation(), ada_in(pair)?),
        _ => return None,
    })
}

fn amount(amount: &Data) -> Option<(Asset, i128)> {
    let [policy, name, quantity] = amount.tuple()?;
    Asset::read(policy, name).zip(quantity.quantity())
}

fn signers(owner: Data, depth: usize) -> Option<Signers> {
    let (kind, fields) = owner.variant().filter(|_| depth < MAX_OWNER_DEPTH)?;
    let among = |list: &Data| list.list_of(|member| signers(member, depth + 1));
    match (kind, fields.as_slice()) {
        (0, [key]) => key.key(),
        (1, [all]) => among(all).map(|all| Signers::AtLeast(all.len(), all)),
        (2, [any]) => Some(Signers::AtLeast(1, among(any)?)),
        (3, [needed, list]) => Some(Signers::AtLeast(needed.natural()?.try_into().ok()?, among(list)?)),
        (4 | 5, [time]) => time.time_ms().map(|_| Signers::Condition),
        (6, [script]) => script.hash::<28>().map(|_| Signers::Condition),
        _ => None,
    }
}
