//! Reading transactions, and adding witnesses, on bytes written by hand.

use wallet_core::cip30::parse_tx_to_sign;
use wallet_core::keys::Signer;
use wallet_core::ledger::cbor::MAX_NESTING;
use wallet_core::ledger::{Transaction, decode_hex, encode_hex, hash_256};
use wallet_core::signing::{CardanoSigner, Requirements, WitnessOutput};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

fn inputs() -> String {
    format!("0081825820{}00", "11".repeat(32))
}

fn body_with_value(value: &str) -> String {
    format!("a3{}018182581d60{}{value}0200", inputs(), "22".repeat(28))
}

fn body() -> String {
    body_with_value("01")
}

fn refusal(hex: &str) -> String {
    let error = serde_json::to_value(parse_tx_to_sign(hex, false).err().unwrap()).unwrap();
    assert_eq!(error["code"], -1);
    error["info"].as_str().unwrap().to_owned()
}

#[test]
fn a_bad_transaction_is_refused_with_its_cause() {
    let whole = format!("84{}a0f5f6", body());
    let policy = format!("581c{}", "33".repeat(28));
    let cases = [
        (format!("{whole}0"), "odd number"),
        (format!("0x{whole}"), "character 2"),
        (String::new(), "cut short"),
        (whole[..whole.len() - 2].to_owned(), "cut short"),
        (format!("{whole}00"), "trailing bytes"),
        ("00".repeat(65_537), "limit is 65536 bytes"),
        (format!("84a4{}01800200186300a0f5f6", inputs()), "unknown field 99"),
        (format!("84a4{}018002000201a0f5f6", inputs()), "key 2 is repeated"),
        (format!("84a4{}01800200180201a0f5f6", inputs()), "key 2 is repeated"),
        (format!("84a2{}0180a0f5f6", inputs()), "(fee) is missing"),
        (format!("84{}a204800480f5f6", body()), "in the witness set, the key 4 is repeated"),
        (format!("84{}80f5f6", body()), "in the witness set, expected a map"),
        (format!("84{}a0f5f6", body_with_value(&format!("8201a2{policy}a14001{policy}a14001"))), "in a value, the key"),
        (format!("84{}a0f5f6", body_with_value(&format!("8201a1{policy}a241aa015801aa01"))), "in a value, the key"),
        (format!("84{}a0f5a100{}00", body(), "81".repeat(MAX_NESTING)), "nesting"),
        (format!("84{}a0f59bffffffffffffffff", body()), "cut short"),
    ];
    for (hex, cause) in cases {
        assert!(refusal(&hex).contains(cause), "{} lacks {cause}", refusal(&hex));
    }
}

#[test]
fn metadata_and_plutus_data_may_repeat_keys() {
    assert!(Transaction::from_hex(&format!("84{}a10481a201010102f5a100a201010102", body())).is_ok());
}

#[test]
fn a_native_script_at_the_nesting_limit_is_walked() {
    let depth = (MAX_NESTING - 4) / 2;
    let script = format!("{}8200581c{}", "820181".repeat(depth), "44".repeat(28));
    let policy = wallet_core::ledger::hash_224(&decode_hex(&format!("00{script}")).unwrap());
    let tx = Transaction::from_hex(&format!("84a400800180020009a1581c{policy}a14001a10181{script}f5f6")).unwrap();
    let required = Requirements::of(&tx, &Default::default()).unwrap();
    let keys = required.useful_keys().into_keys().collect();
    assert!(required.first_unmet(&tx, &Default::default()).is_some());
    assert_eq!(required.first_unmet(&tx, &keys), None);
}

#[test]
fn a_witness_is_spliced_into_each_spelling_of_a_witness_set() {
    let signer = Signer::from_bytes(&[1; 32]).unwrap();
    let witness = signer.sign(hash_256(&decode_hex(&body()).unwrap()).as_ref());
    let ours = format!("825820{}5840{}", encode_hex(witness.public_key), encode_hex(witness.signature));
    let placeholder = format!("825820{}5840{}", encode_hex(witness.public_key), "00".repeat(64));
    let other = format!("825820{}5840{}", "55".repeat(32), "66".repeat(64));
    let cases = [
        ("a0".into(), format!("a10081{ours}")),
        ("bfff".into(), format!("bf0081{ours}ff")),
        ("b801049f01ff".into(), format!("b8020081{ours}049f01ff")),
        (format!("a100d9010281{other}"), format!("a100d9010282{other}{ours}")),
        (format!("a1009f{other}ff"), format!("a1009f{other}{ours}ff")),
        (format!("a10097{}", other.repeat(23)), format!("a1009818{}{ours}", other.repeat(23))),
        (format!("a10081{placeholder}"), format!("a10081{ours}")),
        (format!("a10081{ours}"), format!("a10081{ours}")),
    ];
    for (before, after) in cases {
        let tx = Transaction::from_hex(&format!("84{}{before}f4a10001", body())).unwrap();
        let signed = CardanoSigner::sign_tx(&tx, &[&signer, &signer], WitnessOutput::WholeTransaction).unwrap();
        assert_eq!(encode_hex(signed), format!("84{}{after}f4a10001", body()));
    }
}
