//! Why a key signs.

use std::collections::BTreeSet;

use crate::keys::KeyId;
use crate::signing::Reason;

pub fn signer(key: KeyId, reasons: &BTreeSet<Reason>) -> String {
    format!("Your {key}: {}", reasons.iter().copied().map(reason).collect::<Vec<_>>().join(", "))
}

fn reason(reason: Reason) -> &'static str {
    match reason {
        Reason::Input => "it spends an input",
        Reason::Collateral => "it backs the collateral",
        Reason::Withdrawal => "it withdraws rewards",
        Reason::Certificate => "it approves a certificate",
        Reason::PoolOwner => "it owns a pool",
        Reason::Vote => "it votes",
        Reason::RequiredSigner => "the transaction asks for it",
        Reason::NativeScript => "a native script names it",
    }
}
