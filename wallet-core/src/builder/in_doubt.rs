//! Keeps a payment in doubt from going through twice, and from being stopped by accident.

use std::collections::BTreeSet;

use super::{Draft, NamedOutput, Payment};
use crate::account::{Account, Entry, Fate, Holdings};
use crate::ledger::{Output, OutputRef, Value};

/// Where the draft repeats a payment that is in doubt, it spends one of that one's inputs. Only one can then succeed.
pub(super) fn conflict_with_original(draft: &mut Draft, account: &Account, holdings: &Holdings) {
    let is_repeated = |entry: &Entry| {
        let foreign = || {
            entry
                .transaction
                .body()
                .outputs
                .iter()
                .filter(|output| account.keyring().spender_of(output.address()).is_none())
        };
        entry.fate == Fate::InDoubt
            && draft.payments.iter().any(|payment| foreign().any(|output| is_same(payment, output)))
    };
    let is_free =
        |reference| holdings.holds(reference) && !draft.earlier.iter().any(|tx| tx.spent().contains(reference));
    let doubted: Vec<Entry> = account.doubted_entries().into_iter().filter(is_repeated).collect();
    let free = doubted.iter().filter_map(|entry| entry.inputs.iter().find(|utxo| is_free(&utxo.reference)));
    let named: Vec<_> =
        free.map(|utxo| NamedOutput { reference: utxo.reference, output: Some(utxo.output.clone()) }).collect();
    for input in named {
        if draft.inputs.iter().all(|other| other.reference != input.reference) {
            draft.inputs.push(input);
        }
    }
}

pub(crate) fn doubted_inputs(account: &Account) -> BTreeSet<OutputRef> {
    let doubted =
        account.doubted_entries().into_iter().filter(|entry| entry.fate == Fate::InDoubt && !entry.is_replaced);
    doubted.flat_map(|entry| entry.inputs).map(|utxo| utxo.reference).collect()
}

fn is_same(payment: &Payment, output: &Output) -> bool {
    let tokens_of = |value: &Value| value.assets().map(|(asset, quantity)| (*asset, quantity)).collect::<Vec<_>>();
    payment.address == *output.address()
        && tokens_of(&payment.value) == tokens_of(output.value())
        && (!payment.names_lovelace || payment.value.lovelace == output.value().lovelace)
}
