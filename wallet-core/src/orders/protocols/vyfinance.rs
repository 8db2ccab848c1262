//! VyFinance. Only the script's hash says which assets are traded.

use crate::ledger::{Address, Credential, Hash};
use crate::orders::data::Data;
use crate::orders::order::{Asks, OrderKind, Signers};
use crate::orders::terms::{CUSTOMARY_DEPOSIT, Deposit, Placement, Step, Terms};

pub fn read<'a>(datum: Data<'a>, placement: &Placement) -> Option<Terms<'a>> {
    let [keys, step] = datum.record()?;
    let (payment, stake) = match keys.bytes()?.as_chunks() {
        ([payment], []) => (Hash::new(*payment), None),
        ([payment, stake], []) => (Hash::new(*payment), Some(Credential::Key(Hash::new(*stake)))),
        _ => return None,
    };
    let receiver = Address::new(placement.network_id, Credential::Key(payment), stake);
    Some(Terms {
        deposit: Deposit::Stated(CUSTOMARY_DEPOSIT),
        ..Terms::new(read_step(step, placement)?, receiver, Signers::Key(payment))
    })
}

fn read_step(step: Data, placement: &Placement) -> Option<Step> {
    let &[a, b] = placement.assets else { return None };
    let (kind, fields) = step.variant()?;
    Some(match (kind, fields.as_slice()) {
        (0, [shares]) => (OrderKind::Deposit, Asks::shares(shares.quantity()?).pro_rata()),
        (1, [least]) => {
            let [of_a, of_b] = least.record()?;
            (OrderKind::Withdraw, Asks::of(a, of_a.quantity()?).and(Some(b), of_b.quantity()?).pro_rata())
        }
        (3, [least]) => (OrderKind::Swap, Asks::of(b, least.quantity()?)),
        (4, [least]) => (OrderKind::Swap, Asks::of(a, least.quantity()?)),
        // A zap, of one asset alone.
        (5 | 6, [shares]) => (OrderKind::Deposit, Asks::shares(shares.quantity()?)),
        _ => return None,
    })
}
