//! The ledger's rules on value, fees and collateral, stated apart from the builder. The fuzz target shares this file.

use std::collections::BTreeSet;

use crate::ledger::{
    Certificate, KeyWitness, MAX_REFERENCE_SCRIPT_BYTES, Output, OutputRef, Parameters, Transaction, Value,
};
use crate::signing::{Inputs, Requirements};

/// Panics where the ledger would refuse `tx` once it is signed. Gives by how much its fee passes the minimum.
pub fn check(tx: &Transaction, utxos: &Inputs, parameters: &Parameters) -> u64 {
    let body = tx.body();
    let spent: BTreeSet<_> = body.inputs.iter().collect();
    assert!(!spent.is_empty() && spent.len() == body.inputs.len(), "the inputs are not a set with a member");
    assert!(body.reference_inputs.iter().all(|input| !spent.contains(input)), "an input is also a reference input");

    let mut consumed = value_of(&body.inputs, utxos);
    consumed += &body.mint;
    consumed.lovelace += body.withdrawals.iter().map(|withdrawal| i128::from(withdrawal.lovelace)).sum::<i128>();
    let mut produced: Value = body.outputs.iter().map(Output::value).sum();
    produced.lovelace += i128::from(body.fee) + i128::from(body.donation.unwrap_or(0));
    produced.lovelace += body.certificates.iter().map(|certificate| deposit_of(certificate, parameters)).sum::<i128>();
    produced.lovelace += body.proposals.iter().map(|proposal| i128::from(proposal.deposit)).sum::<i128>();
    assert_eq!(consumed, produced, "value is not conserved");

    for output in body.outputs.iter().chain(&body.collateral_return) {
        let minimum = (160 + output.as_bytes().len() as i128) * i128::from(parameters.lovelace_per_output_byte);
        assert!(output.value().lovelace >= minimum, "an output is below its minimum ADA");
        assert!(output.value().to_cbor().len() as u64 <= parameters.max_value_bytes, "a value is too large");
    }
    check_collateral(tx, utxos, parameters);
    fee_excess(tx, utxos, parameters)
}

fn value_of(references: &[OutputRef], utxos: &Inputs) -> Value {
    references.iter().map(|reference| utxos[reference].value()).sum()
}

/// A refund is negative. A pool is taken to be new.
fn deposit_of(certificate: &Certificate, parameters: &Parameters) -> i128 {
    use Certificate::*;
    match certificate {
        StakeRegistration(_) => parameters.stake_deposit.into(),
        PoolRegistration { .. } => parameters.pool_deposit.into(),
        Reg(_, paid)
        | StakeRegDeleg(.., paid)
        | VoteRegDeleg(.., paid)
        | StakeVoteRegDeleg(.., paid)
        | RegDRepCert(_, paid, _) => (*paid).into(),
        UnReg(_, refund) | UnRegDRepCert(_, refund) => -i128::from(*refund),
        _ => 0,
    }
}

fn check_collateral(tx: &Transaction, utxos: &Inputs, parameters: &Parameters) {
    let body = tx.body();
    assert_eq!(body.collateral.is_empty(), tx.witnesses().redeemers.is_empty(), "collateral goes with redeemers");
    if body.collateral.is_empty() {
        return;
    }
    assert!(body.collateral.len() as u64 <= parameters.max_collateral_inputs, "too many collateral inputs");
    for input in &body.collateral {
        assert!(utxos[input].address().payment().unwrap().key().is_some(), "no key spends the collateral");
    }
    let mut at_risk = value_of(&body.collateral, utxos);
    at_risk -= &body.collateral_return.iter().map(Output::value).sum();
    assert_eq!(at_risk, Value::from_lovelace(body.total_collateral.unwrap()), "the total collateral is wrong");
    let needed = u128::from(body.fee) * u128::from(parameters.collateral_percent);
    assert!(at_risk.lovelace as u128 * 100 >= needed, "the collateral is too small");
}

/// Measures the bytes with a witness spliced in for each key that must sign.
fn fee_excess(tx: &Transaction, utxos: &Inputs, parameters: &Parameters) -> u64 {
    let required = Requirements::of(tx, utxos).unwrap();
    assert!(required.scripts.values().all(Option::is_some), "a script is missing");
    let witnesses = vec![KeyWitness { public_key: [0; 32], signature: [0; 64] }; required.keys.len()];
    let size = tx.with_witnesses(&witnesses).unwrap().len();
    assert!(size as u64 <= parameters.max_transaction_bytes, "the transaction is too large");

    let used = tx.body().inputs.iter().chain(&tx.body().reference_inputs);
    let script_bytes = used.filter_map(|input| utxos[input].script()).map(|script| script.bytes.len() as u64).sum();
    assert!(script_bytes <= MAX_REFERENCE_SCRIPT_BYTES, "the reference scripts are too large");
    let budget = tx.witnesses().redeemers.iter().map(|redeemer| redeemer.budget).sum();
    tx.body().fee.checked_sub(parameters.minimum_fee(size, budget, script_bytes)).expect("the fee is too low")
}
