//! JPG Store. Whoever makes every payout may take what the order holds.

use crate::ledger::Address;
use crate::orders::data::{Asset, Data};
use crate::orders::order::{Asks, Fee, OrderKind, Payout, Signers, UnnamedAsset};
use crate::orders::terms::{Placement, Terms};

/// Listings and offers.
pub fn v1_and_v2<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    let [owner, payouts] = datum.record()?;
    terms(owner.key()?, read_payouts(payouts, placement, expected_value)?)
}

/// Listings alone. The buyer pays the market's fee on top.
pub fn v3<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    let [payouts, owner] = datum.record()?;
    terms(owner.key()?, read_payouts(payouts, placement, |price| Some(Asks::of(Asset::Ada, price.lovelace()?)))?)
}

fn read_payouts(payouts: Data, placement: &Placement, read_asks: fn(Data) -> Option<Asks>) -> Option<Vec<Payout>> {
    payouts.list_of(|payout| {
        let [address, asks] = payout.record()?;
        Some(Payout { address: address.address(placement.network_id)?, asks: read_asks(asks)? })
    })
}

/// For each policy, either any so many of its tokens, or these.
fn expected_value(value: Data) -> Option<Asks> {
    let mut asks = Asks::default();
    for (policy, wanted) in value.map()? {
        let [any, names] = wanted.record()?;
        match (any.quantity()?, names.map()?) {
            (0, names) => {
                for (name, quantity) in names {
                    asks = asks.and(Some(Asset::read(policy, name)?), quantity.quantity()?);
                }
            }
            (any, names) if names.is_empty() => asks = asks.and_unnamed(UnnamedAsset::OfPolicy(policy.hash()?), any),
            _ => return None,
        }
    }
    Some(asks)
}

/// Nothing marks the owner's payout. It is the one with the tokens, or else the owner's key, or else the most ADA.
fn terms<'a>(owner: Signers, mut payouts: Vec<Payout>) -> Option<Terms<'a>> {
    let asks_tokens = |asks: &Asks| !asks.named.is_ada_only() || !asks.unnamed.is_empty();
    let has_owners_key = |address: &Address| Signers::of(address) == owner;
    let rank = |Payout { address, asks }: &Payout| (asks_tokens(asks), has_owners_key(address), asks.named.lovelace);
    let (index, _) = payouts.iter().enumerate().max_by_key(|(_, payout)| rank(payout))?;
    let Payout { address, asks } = payouts.remove(index);
    let kind = if asks_tokens(&asks) { OrderKind::Offer } else { OrderKind::Listing };
    Some(Terms { fee: Fee::None, payouts, ..Terms::new((kind, asks), address, owner) })
}
