//! Spectrum, which has a script for each kind of order. One key is paid, and cancels.

use crate::ledger::{Address, Credential};
use crate::orders::data::{Asset, Data};
use crate::orders::order::{Asks, Fee, OrderKind};
use crate::orders::terms::{Deposit, Placement, Step, Terms};

pub fn swap<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    let [given, asked, pool, pool_fee, fee_numerator, fee_denominator, key, stake, amount, least] = datum.record()?;
    pool.asset().and(pool_fee.natural())?;
    let (given, amount, asked, least) = (given.asset()?, amount.quantity()?, asked.asset()?, least.quantity()?);
    // The fee is so much for each unit received, and all the ADA that is not traded can go to it.
    let fee = least.unsigned_abs().checked_mul(fee_numerator.natural()?)?.checked_div(fee_denominator.natural()?)?;
    let fee = i128::from(u64::try_from(fee).ok()?);
    let most = fee.max(placement.value.lovelace - given.value(amount).lovelace);
    Some(Terms {
        fee: Fee::Between { least: fee, most },
        deposit: Deposit::beside(given, amount),
        ..paying(key, stake, (OrderKind::Swap, Asks::of(asked, least)), placement)?
    })
}

pub fn deposit<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    let [pool, a, b, shares, fee, key, stake, deposit] = datum.record()?;
    assets([pool, a, b, shares])?;
    Some(Terms {
        fee: Fee::Exactly(fee.lovelace()?),
        deposit: Deposit::Stated(deposit.lovelace()?),
        ..paying(key, stake, (OrderKind::Deposit, Asks::default().pro_rata()), placement)?
    })
}

pub fn withdraw<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    let [pool, a, b, shares, fee, key, stake] = datum.record()?;
    assets([pool, a, b, shares])?;
    Some(Terms {
        fee: Fee::Exactly(fee.lovelace()?),
        deposit: Deposit::LeftAfter(0),
        ..paying(key, stake, (OrderKind::Withdraw, Asks::default().pro_rata()), placement)?
    })
}

pub fn is_cancel(redeemer: Data) -> bool {
    redeemer.record().is_some_and(|[_, _, _, action]| action.natural() == Some(1))
}

fn assets(assets: [Data; 4]) -> Option<Vec<Asset>> {
    assets.into_iter().map(Data::asset).collect()
}

fn paying<'a>(key: Data, stake: Data, step: Step, placement: &Placement) -> Option<Terms<'a>> {
    let stake = stake.optional(Data::hash)?.map(Credential::Key);
    Some(Terms::new(step, Address::new(placement.network_id, Credential::Key(key.hash()?), stake), key.key()?))
}
