//! Who sent what the account received, as far as the transaction's own bytes tell.

use std::collections::BTreeSet;

use crate::ledger::{Address, KeyHash, Output, OutputRef, Purpose};
use crate::review::subject::Subject;
use crate::review::wording::{Names, Party};

#[derive(Debug, Clone)]
pub enum Sender {
    /// A contact or an account of the user's that signed it, or else a signer who gets change.
    Known(Party),
    /// Whoever held this output, which takes a request to find out.
    HolderOf(OutputRef),
}

impl Sender {
    pub(super) fn of(subject: &Subject, names: &Names) -> Option<Self> {
        let mut inputs = subject.body.inputs.clone();
        inputs.sort();
        // Whoever signs for a contract's payment may only be running it.
        let redeemers = &subject.tx.witnesses().redeemers;
        if let Some(redeemer) = redeemers.iter().find(|redeemer| redeemer.purpose == Purpose::Spend) {
            return inputs.get(usize::try_from(redeemer.index).ok()?).copied().map(Self::HolderOf);
        }
        match signer(subject) {
            Some(address) => Some(Self::Known(names.party(&address))),
            None => inputs.first().copied().map(Self::HolderOf),
        }
    }

    pub fn party(&self) -> Option<&Party> {
        match self {
            Self::Known(party) => Some(party),
            Self::HolderOf(_) => None,
        }
    }
}

fn signer(Subject { tx, body, context, .. }: &Subject) -> Option<Address> {
    let keys: BTreeSet<KeyHash> = tx.witnesses().keys.iter().map(|witness| witness.key_hash()).collect();
    let has_signed =
        |address: &&Address| address.payment().and_then(|part| part.key()).is_some_and(|key| keys.contains(&key));
    let people = &context.people;
    let accounts = people.accounts.iter().filter(|account| keys.iter().any(|key| account.keyring.find(key).is_some()));
    let contacts = people.contacts.iter().map(|contact| &contact.address).filter(has_signed).cloned();
    let change = body.outputs.iter().filter(|output| !context.is_ours(output)).map(Output::address).filter(has_signed);
    accounts.map(|account| account.keyring.main_address()).chain(contacts).chain(change.cloned()).next()
}
