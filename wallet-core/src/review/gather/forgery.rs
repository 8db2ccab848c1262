//! Tries a transaction's Plutus minting policies as a stranger would.

use crate::evaluation::{Evaluation, Outcome};
use crate::host::Evaluator;
use crate::ledger::cbor::Writer;
use crate::ledger::{Address, Credential, Hash, Output, OutputRef, Purpose, ScriptHash, Transaction, Value};
use crate::review::subject::{Mint, Subject};
use crate::signing::Inputs;

/// Each try can take as long as all the transaction's own scripts.
const MAX_POLICIES_TRIED: usize = 8;
const STRANGER_LOVELACE: u64 = 1_000_000_000;
const STRANGER_FEE: u64 = 1_000_000;

pub(super) async fn first_forged_policy(subject: &Subject<'_>, evaluator: &dyn Evaluator) -> Option<ScriptHash> {
    let under_plutus = subject.mints().into_iter().filter(|mint| subject.is_plutus(&mint.policy));
    for mint in under_plutus.take(MAX_POLICIES_TRIED) {
        if passes_for_stranger(subject, &mint, evaluator).await == Some(true) {
            return Some(mint.policy);
        }
    }
    None
}

/// Runs the policy on a transaction in which a stranger mints the same tokens for themselves, with the same redeemer
/// and reference inputs, but only an input and a signature of their own.
async fn passes_for_stranger(subject: &Subject<'_>, mint: &Mint<'_>, evaluator: &dyn Evaluator) -> Option<bool> {
    let Mint { index, script, minted, .. } = mint;
    let (body, context) = (subject.body, subject.context);
    let redeemer = subject
        .tx
        .witnesses()
        .redeemers
        .iter()
        .find(|redeemer| (redeemer.purpose, redeemer.index) == (Purpose::Mint, *index))?;
    let (key, input) = (Hash::new([0x57; 28]), OutputRef { transaction: Hash::new([0x57; 32]), index: 0 });
    let holding = |lovelace: u64, tokens: &Value| {
        let mut value = tokens.clone();
        value.lovelace = lovelace.into();
        Output::new(Address::new(context.keyring.network_id(), Credential::Key(key), None), value, None, None)
    };
    let referenced = body
        .reference_inputs
        .iter()
        .filter_map(|reference| Some((*reference, subject.inputs.outputs.get(reference)?.clone())));
    let mut inputs: Inputs = referenced.collect();
    let bounds: Vec<_> = [(3, body.validity.end), (8, body.validity.start)]
        .into_iter()
        .filter_map(|(field, slot)| Some((field, slot?)))
        .collect();

    let writer = &mut Writer::default();
    input.write(writer.array(4).map(5 + bounds.len() + usize::from(!inputs.is_empty())).uint(0).array(1));
    writer
        .uint(1)
        .array(1)
        .raw(holding(STRANGER_LOVELACE - STRANGER_FEE, minted).as_bytes())
        .uint(2)
        .uint(STRANGER_FEE);
    bounds.into_iter().for_each(|(field, slot)| _ = writer.uint(field).uint(slot));
    minted.write_assets(writer.uint(9));
    writer.uint(14).array(1).bytes(key.as_ref());
    if !inputs.is_empty() {
        writer.uint(18).array(inputs.len());
        inputs.keys().for_each(|reference| reference.write(writer));
    }
    writer
        .map(2)
        .uint(5)
        .array(1)
        .array(4)
        .uint(Purpose::Mint as u64)
        .uint(0)
        .raw(&redeemer.data)
        .array(2)
        .uint(0)
        .uint(0);
    script.write(writer.uint(script.kind.witness_field()).array(1));
    let tx = Transaction::from_bytes(writer.bool(true).null().finish()).ok()?;

    inputs.insert(input, holding(STRANGER_LOVELACE, &Value::default()));
    let evaluation = Evaluation {
        tx: &tx,
        inputs: &inputs,
        parameters: &context.parameters,
        network: context.network,
        keeps_to_stated: false,
    };
    Some(matches!(evaluation.run(evaluator).await.ok()?.first()?, (.., Outcome::Passed(_))))
}
