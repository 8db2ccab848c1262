//! `uplc` writes an output's native script again before it hashes it. This puts in the hash of the bytes that arrived.

use std::collections::{BTreeMap, BTreeSet};

use pallas_primitives::PlutusData;
use pallas_primitives::conway::{MintedTransactionOutput, MintedTx, PseudoScript, TransactionInput};
use pallas_traverse::OriginalHash;
use uplc::tx::to_plutus_data::ToPlutusData;

use super::parts::parts;

pub type Utxos<'a> = BTreeMap<TransactionInput, MintedTransactionOutput<'a>>;

/// For V2 and V3, whose contexts both start with the inputs, the reference inputs and the outputs.
pub fn mend_hashes(context: &mut PlutusData, tx: &MintedTx, utxos: &Utxos) {
    let [info, ..] = parts(context) else { return };
    let [inputs, references, outputs, ..] = parts(info) else { return };
    let body = &tx.transaction_body;
    let spent: BTreeSet<_> = body.inputs.iter().collect();
    let referred: BTreeSet<_> = body.reference_inputs.iter().flat_map(|all| all.iter()).collect();
    for (shown, input) in parts(inputs).iter_mut().zip(spent).chain(parts(references).iter_mut().zip(referred)) {
        if let ([_, shown], Some(output)) = (parts(shown), utxos.get(input)) {
            mend(shown, output);
        }
    }
    parts(outputs).iter_mut().zip(&body.outputs).for_each(|(shown, output)| mend(shown, output));
}

fn mend(shown: &mut PlutusData, output: &MintedTransactionOutput) {
    if let MintedTransactionOutput::PostAlonzo(output) = output
        && let Some(PseudoScript::NativeScript(script)) = output.script_ref.as_deref()
        && let [.., hash] = parts(shown)
    {
        *hash = Some(script.original_hash()).to_plutus_data();
    }
}
