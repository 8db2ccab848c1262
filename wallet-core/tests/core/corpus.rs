//! Transactions from the chain and from other projects' tests.

use std::collections::BTreeSet;

use pallas_codec::minicbor;
use pallas_codec::utils::{AnyCbor, KeyValuePairs, MaybeIndefArray};
use serde_json::Value as Json;
use wallet_core::keys::Signer;
use wallet_core::ledger::{Transaction, Utxo, decode_hex, outputs_of};
use wallet_core::signing::{CardanoSigner, Inputs, Requirements, WitnessOutput};

use crate::data::{read, text};

pub struct Sample {
    pub entry: Json,
    pub name: String,
    pub bytes: Vec<u8>,
}

pub fn samples() -> Vec<Sample> {
    let entries: Vec<Json> =
        read("transactions/index.json").map_or_else(Vec::new, |index| serde_json::from_str(&index).unwrap());
    let load = |entry: Json| {
        let name = text(&entry, "file").trim_end_matches(".hex").to_owned();
        Sample { bytes: decode_hex(read(&format!("transactions/{name}.hex")).unwrap().trim()).unwrap(), name, entry }
    };
    entries.into_iter().map(load).collect()
}

impl Sample {
    /// Those that no Conway node would take.
    pub fn may_be_refused(&self) -> bool {
        ["pallas/byron1", "pallas/byron2", "pallas/allegra1", "pallas/duplicateinput"].contains(&self.name.as_str())
            || self.name.starts_with("cardano-ledger/")
                && !self.name.contains("conway")
                && !self.name.contains("dijkstra")
    }

    pub fn transaction(&self) -> Option<Transaction> {
        match Transaction::from_bytes(self.bytes.clone()) {
            Err(error) if !self.may_be_refused() => panic!("{}: {error}", self.name),
            outcome => outcome.ok(),
        }
    }

    fn inputs(&self) -> Inputs {
        let rows: Vec<Json> = serde_json::from_str(&read(&format!("resolved/{}.json", self.name)).unwrap()).unwrap();
        let utxos =
            rows.iter().map(|row| Utxo::from_hex(&format!("82{}{}", text(row, "input"), text(row, "output"))).unwrap());
        utxos.map(|utxo| (utxo.reference, utxo.output)).collect()
    }
}

/// The parts of a transaction, and the entries of its witness set, as another CBOR library finds them.
fn dissect(bytes: &[u8]) -> (Vec<AnyCbor>, Vec<(u64, AnyCbor)>) {
    let mut parts = minicbor::decode::<MaybeIndefArray<AnyCbor>>(bytes).unwrap().to_vec();
    let witness_set = parts.remove(1);
    (parts, minicbor::decode::<KeyValuePairs<u64, AnyCbor>>(witness_set.raw_bytes()).unwrap().to_vec())
}

#[test]
fn adding_a_witness_changes_nothing_else() {
    let signer = Signer::from_bytes(&[0xa5; 32]).unwrap();
    for sample in samples() {
        let Some(tx) = sample.transaction() else { continue };
        let bytes = CardanoSigner::sign_tx(&tx, &[&signer], WitnessOutput::WholeTransaction).unwrap();
        let ((parts, mut entries), (signed_parts, mut signed_entries)) = (dissect(&sample.bytes), dissect(&bytes));
        entries.retain(|(key, _)| *key != 0);
        signed_entries.retain(|(key, _)| *key != 0);
        assert_eq!((bytes[0], signed_parts, signed_entries), (sample.bytes[0], parts, entries), "{}", sample.name);

        let signed = Transaction::from_bytes(bytes).unwrap();
        let (added, kept) = signed.witnesses().keys.split_last().unwrap();
        assert_eq!(kept, tx.witnesses().keys, "{}", sample.name);
        assert!(added.signs(&decode_hex(text(&sample.entry, "txid")).unwrap()), "{}", sample.name);
    }
}

#[test]
fn ids_and_signatures_are_those_of_the_chain() {
    for sample in samples() {
        let Some(tx) = sample.transaction() else { continue };
        assert_eq!(tx.id().to_string(), text(&sample.entry, "txid"), "{}", sample.name);
        assert_eq!(outputs_of(&sample.bytes).unwrap().0, tx.id());
        let keys = tx.witnesses().keys.iter().chain(tx.witnesses().bootstraps.iter().map(|witness| &witness.key));
        let valid = keys.filter(|witness| witness.signs(tx.id().as_ref())).count();
        assert_eq!(valid as u64, sample.entry["signatures_valid"].as_u64().unwrap_or(0), "{}", sample.name);
    }
}

#[test]
fn the_keys_that_we_require_are_among_those_that_signed() {
    for sample in samples().iter().filter(|sample| sample.entry["origin"] == "ledger-scenario") {
        let tx = sample.transaction().unwrap();
        let inputs = if sample.name.starts_with("amaru-scenarios/") { sample.inputs() } else { Inputs::new() };
        let required = Requirements::of(&tx, &inputs).unwrap();
        let signed: BTreeSet<_> = tx.witnesses().keys.iter().map(|witness| witness.key_hash()).collect();
        assert!(required.keys.keys().all(|key| signed.contains(key)), "{}", sample.name);
        // The ledger accepts each of these, so nothing may be found wanting.
        assert_eq!(required.first_unmet(&tx, &signed), None, "{}", sample.name);
    }
}
