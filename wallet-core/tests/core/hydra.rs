//! Hydra's forms, against what hydra-node itself has written.

use std::rc::Rc;

use async_trait::async_trait;
use futures_executor::block_on;
use wallet_core::chain::Hydra;
use wallet_core::deposit::commits_of;
use wallet_core::host::{Clock, HttpRequest, HttpResponse, NoReply, Transport};
use wallet_core::ledger::{Address, Hash, Output, OutputRef, Utxo, Value, encode_hex};

/// A deposit that a real node drafted, from docs/how-to/incremental-commit.md of cardano-scaling/hydra 2.3.0.
#[test]
fn an_output_is_serialised_as_a_node_does_it() {
    let mut value = Value::from_lovelace(15_000_000);
    for (name, quantity) in [
        ("58cfd525f109", 2),
        ("60c477033b55e1", 6_560_058_562_233_977_644),
        ("ab5f4e6486d24ad6744e54f95dd1bc4dbbe721", 3_250_906_605_877_226_653),
        ("f26fe54468b98902751e8d54553c1878b5f952d486", 1),
    ] {
        value.add_unit(&format!("dcf5fdd1d01c04b0e6262bba173a89c4b81b6570211f08bc059c8a75{name}"), quantity).unwrap();
    }
    let address = Address::parse("60a665a1ff95fe045c432c1ae8c1694a67d2fbfa373a3eb50db1e53be5").unwrap();
    let reference = OutputRef { transaction: Hash::new([0; 32]), index: 0 };
    let commits = commits_of(&[Utxo { reference, output: Output::new(address, value, None, None) }]).unwrap();
    assert_eq!(
        encode_hex(&commits[0].1),
        "d8799fd8799fd8799f581ca665a1ff95fe045c432c1ae8c1694a67d2fbfa373a3eb50db1e53be5ffd87a80ffa240a1401a00e4e1c0581cdcf5\
         fdd1d01c04b0e6262bba173a89c4b81b6570211f08bc059c8a75a44658cfd525f109024760c477033b55e11b5b0a028173b74b2c53ab5f4e64\
         86d24ad6744e54f95dd1bc4dbbe7211b2d1d8a5581486c9d55f26fe54468b98902751e8d54553c1878b5f952d48601d87980d87a80ff"
    );
}

struct Serving(String);

#[async_trait(?Send)]
impl Transport for Serving {
    async fn send(&self, _: &HttpRequest) -> Result<HttpResponse, NoReply> {
        Ok(HttpResponse { status: 200, retry_after_seconds: None, body: self.0.clone().into() })
    }
}

#[async_trait(?Send)]
impl Clock for Serving {
    fn now_ms(&self) -> u64 {
        0
    }

    async fn sleep(&self, _: u64) {}
}

fn read_as_snapshot(json: String) -> Vec<Utxo> {
    let node = Rc::new(Serving(json));
    block_on(Hydra::new("http://localhost", 0, node.clone(), node).unwrap().utxos()).unwrap()
}

#[test]
fn published_sets_of_outputs_are_read_exactly() {
    let mut all = Vec::new();
    for (message, field) in [
        ("CommitApproved", "/utxoToCommit"),
        ("CommitRecovered", "/recoveredUTxO"),
        ("DecommitApproved", "/utxoToDecommit"),
        ("HeadIsFinalized", "/finalizedUTxO"),
        ("SnapshotConfirmed", "/snapshot/utxo"),
    ] {
        let Some(golden) = crate::data::read(&format!("hydra/golden/ServerOutput-{message}.json")) else { return };
        let golden: serde_json::Value = serde_json::from_str(&golden).unwrap();
        let set = golden["samples"][0].pointer(field).unwrap();
        let utxos = read_as_snapshot(set.to_string());
        assert_eq!(utxos.len(), set.as_object().unwrap().len());
        all.extend(utxos);
    }
    assert!(all.iter().any(|utxo| utxo.output.script().is_some()));
    let mut quantities = all.iter().flat_map(|utxo| utxo.output.value().assets());
    assert!(quantities.any(|(_, quantity)| quantity == 2_205_090_324_786_957_174));
}

#[test]
fn a_strangers_deep_datum_does_not_break_the_listing() {
    let deep = format!("{}1{}", r#"{"list":["#.repeat(8000), "]}".repeat(8000));
    let output = format!(
        r#"{{"address":"60{}","value":{{"lovelace":5}},"inlineDatum":{deep},"inlineDatumRaw":"{}01"}}"#,
        "00".repeat(28),
        "81".repeat(8000)
    );
    assert_eq!(read_as_snapshot(format!(r#"{{"{}#0":{output}}}"#, "00".repeat(32)))[0].output.value().lovelace, 5);
}
