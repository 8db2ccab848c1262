//! MuesliSwap's order book. Whoever pays the least that is asked may take all that the order holds.

use crate::ledger::{Address, Credential};
use crate::orders::data::{Asset, Data};
use crate::orders::order::{Asks, Fee, OrderKind, Signers};
use crate::orders::terms::{Placement, Terms};

pub fn v1<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    let [order] = datum.record()?;
    let [key, policy, name, least] = order.record()?;
    let asks = Asks::of(Asset::read(policy, name)?, least.quantity()?);
    let receiver = Address::new(placement.network_id, Credential::Key(key.hash()?), None);
    Some(Terms::new((OrderKind::Swap, asks), receiver, key.key()?))
}

pub fn v4<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    let [order] = datum.record()?;
    let (0, fields) = order.variant()? else { return None };
    let ([creator, policy, name, given_policy, given_name, least, allows_parts], rest) = fields.split_first_chunk()?;
    Asset::read(*given_policy, *given_name).and(allows_parts.bool())?;
    let fee = match rest {
        [] => Fee::Unstated,
        [fee] => Fee::WithDeposit(fee.lovelace()?),
        _ => return None,
    };
    let asks = Asks::of(Asset::read(*policy, *name)?, least.quantity()?);
    let creator = creator.address(placement.network_id)?;
    let canceller = Signers::of(&creator);
    Some(Terms { fee, ..Terms::new((OrderKind::Swap, asks), creator, canceller) })
}
