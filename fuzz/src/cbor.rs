//! The pieces of a transaction that also arrive alone: outputs, values, scripts, data and addresses.

use wallet_core::deposit::{commits_of, own_deposit};
use wallet_core::ledger::cbor::Item;
use wallet_core::ledger::{Address, Output, Script, Utxo, Value, encode_hex, json, named_keys};

use crate::host::KEYRING;

pub fn check(input: &[u8]) {
    check_address(&Address::from_bytes(input));
    if let Ok(script) = Script::from_reference(input) {
        assert_eq!(Script::from_reference(&script.to_reference()).unwrap().hash(), script.hash());
        script.native().ok().flatten().as_ref().map(named_keys);
    }
    if let Ok(utxo) = Utxo::from_hex(&encode_hex(input)) {
        assert_eq!(Utxo::from_hex(&utxo.to_hex()).unwrap(), utxo);
        commits_of(&[utxo]);
    }

    let _ = Item::parse_any_depth(input);
    let Ok(item) = Item::parse(input) else { return };
    assert_eq!(item.raw(), input);
    for to_json in [json::plutus_data, json::utxo, json::value, json::auxiliary_data] {
        let _ = to_json(item);
    }
    if let Ok(value) = Value::read(item) {
        assert_eq!(Value::read(Item::parse(&value.to_cbor()).unwrap()).unwrap(), value);
    }
    if let Ok(output) = Output::read(item) {
        assert_eq!(output.as_bytes(), input);
        check_address(output.address());
        KEYRING.with(|keyring| own_deposit(&output, keyring));
    }
}

/// The text on a screen must never name another address.
pub fn check_address(address: &Address) {
    let _ = (address.payment(), address.stake(), address.network_id(), address.byron_root());
    if let Ok(read_back) = Address::parse(&address.to_string()) {
        assert_eq!(read_back.as_bytes(), address.as_bytes());
    }
}
