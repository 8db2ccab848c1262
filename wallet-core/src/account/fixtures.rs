//! Keys, transactions and states for the tests beside the rules.

use super::Keyring;
use super::state::{Outputs, Point, State, Usage};
use crate::chain::{Position, Sighting, Tip};
use crate::keys::{Bip32Key, KeyId, Role};
use crate::ledger::cbor::Writer;
use crate::ledger::{Address, Credential, Hash, Movement, Output, OutputRef, Transaction, Utxo, Value};

pub fn keyring() -> Keyring {
    let mut keyring = Keyring::derived(0, Bip32Key::from_stretched(&[7; 96]).public()).unwrap();
    Usage::default().derive_window(&mut keyring);
    keyring
}

pub fn address(keyring: &Keyring, index: u32) -> Address {
    keyring.address_of(Credential::Key(keyring.hash(KeyId { role: Role::External, index }).unwrap()))
}

pub fn stranger() -> Address {
    Address::new(0, Credential::Key(Hash::new([9; 28])), None)
}

pub fn coin(seed: u8, address: &Address, lovelace: u64) -> Utxo {
    let reference = OutputRef { transaction: Hash::new([seed; 32]), index: 0 };
    Utxo { reference, output: Output::new(address.clone(), Value::from_lovelace(lovelace), None, None) }
}

pub fn transaction(inputs: &[OutputRef], outputs: &[(&Address, u64)], valid_until: Option<u64>) -> Transaction {
    let mut writer = Writer::default();
    writer.array(4).map(3 + usize::from(valid_until.is_some())).uint(0).array(inputs.len());
    inputs.iter().for_each(|input| input.write(&mut writer));
    writer.uint(1).array(outputs.len());
    outputs.iter().for_each(|(address, lovelace)| _ = writer.array(2).bytes(address.as_bytes()).uint(*lovelace));
    writer.uint(2).uint(0);
    valid_until.into_iter().for_each(|slot| _ = writer.uint(3).uint(slot));
    Transaction::from_bytes(writer.map(0).bool(true).null().finish()).unwrap()
}

pub fn first_output(tx: &Transaction) -> OutputRef {
    OutputRef { transaction: tx.id(), index: 0 }
}

pub fn state_with(utxos: &[Utxo]) -> State {
    let mut state = State::new(Point::default(), Outputs::new(utxos.to_vec()), Usage::default(), Default::default());
    move_to(&mut state, 1000, 20_000);
    state
}

pub fn move_to(state: &mut State, height: u64, slot: u64) {
    let tip = Tip { hash: height.to_string(), slot, height, epoch: Some(0), seconds: None };
    state.point.position = Some(Position::near(tip));
}

pub fn confirm(state: &mut State, tx: &Transaction, height: u64, keyring: &Keyring) {
    let sighting = Sighting { height, position: 0, id: tx.id(), time_ms: 0, block: Some(height.to_string()) };
    state.apply(sighting, &Movement::read(tx.as_bytes()).unwrap(), Vec::new(), keyring).unwrap();
}
