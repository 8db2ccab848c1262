//! WingRiders V1 and V2, and the stableswap of each. The fee is the pool's to state, not the order's.

use crate::orders::data::{Asset, Data};
use crate::orders::order::{Asks, Expiry, OrderKind, Signers};
use crate::orders::terms::{Attached, CUSTOMARY_DEPOSIT, Deposit, Placement, Step, Terms, donation, holds_all};

pub fn v1<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    let [details, step] = datum.record()?;
    let [receiver, canceller, deadline, pair] = details.record()?;
    let [a, b] = pair.record()?;
    let step = read_step(step, [a.asset()?, b.asset()?], placement)?;
    Some(Terms {
        deposit: Deposit::Stated(CUSTOMARY_DEPOSIT),
        expiry: Some(Expiry { time_ms: deadline.time_ms()?, tip: 0 }),
        ..Terms::new(step, receiver.address(placement.network_id)?, canceller.key()?)
    })
}

pub fn v2<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    let [
        deposit,
        receiver,
        owner,
        receiver_datum,
        form,
        deadline,
        policy_a,
        name_a,
        policy_b,
        name_b,
        step,
        scale_a,
        scale_b,
    ] = datum.record()?;
    receiver_datum.any().and(scale_a.natural()).and(scale_b.natural())?;
    let pair = [Asset::read(policy_a, name_a)?, Asset::read(policy_b, name_b)?];
    let step = if step.choice() == Some(4) { donation() } else { read_step(step, pair, placement)? };
    let owner = owner.address(placement.network_id)?;
    let canceller = Signers::of(&owner);
    Some(Terms {
        deposit: Deposit::Stated(deposit.lovelace()?),
        receiver_datum: match form.choice()? {
            0 => None,
            // The datum is here in full, whether the receiver is to get it by hash or inline.
            1 | 2 => Some(Attached::Inline(receiver_datum)),
            _ => return None,
        },
        refund: Some(owner),
        expiry: Some(Expiry { time_ms: deadline.time_ms()?, tip: 0 }),
        ..Terms::new(step, receiver.address(placement.network_id)?, canceller)
    })
}

fn read_step(step: Data, [a, b]: [Asset; 2], placement: &Placement) -> Option<Step> {
    let (kind, fields) = step.variant()?;
    Some(match (kind, fields.as_slice()) {
        (0, [is_b_to_a, least]) => {
            (OrderKind::Swap, Asks::of(if is_b_to_a.bool()? { a } else { b }, least.quantity()?))
        }
        (1, [shares]) => {
            (OrderKind::Deposit, Asks::shares(shares.quantity()?).pro_rata_if(holds_all(placement.value, &[a, b])))
        }
        (2, [of_a, of_b]) => {
            (OrderKind::Withdraw, Asks::of(a, of_a.quantity()?).and(Some(b), of_b.quantity()?).pro_rata())
        }
        _ => return None,
    })
}
