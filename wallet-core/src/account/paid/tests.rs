use super::*;
use crate::account::fixtures::{address, coin, keyring, stranger, transaction};
use crate::keys::{Bip32Key, KeyId};
use crate::ledger::{Credential, Hash};
use crate::signing::{CardanoSigner, WitnessOutput};

fn witness(role: Role, over: &Transaction) -> KeyWitness {
    let signer = Bip32Key::from_stretched(&[7; 96]).account_signer(KeyId { role, index: 0 });
    signer.sign(over.id().as_ref())
}

fn with_witness(tx: &Transaction, witness: KeyWitness) -> Transaction {
    Transaction::from_bytes(CardanoSigner::assemble(tx, &[witness], WitnessOutput::WholeTransaction).unwrap()).unwrap()
}

/// With change to us.
fn paying(payees: &[Address]) -> Transaction {
    let home = address(&keyring(), 0);
    let outputs: Vec<_> = payees.iter().chain([&home]).map(|to| (to, 2_000_000)).collect();
    transaction(&[coin(1, &home, 0).reference], &outputs, None)
}

#[test]
fn only_a_signature_of_our_payment_key_makes_a_payee() {
    let (keyring, tx) = (keyring(), paying(&[stranger()]));
    assert_eq!(payees_of(&with_witness(&tx, witness(Role::External, &tx)), &keyring), [&stranger()]);
    assert!(payees_of(&tx, &keyring).is_empty());
    assert!(payees_of(&with_witness(&tx, witness(Role::Stake, &tx)), &keyring).is_empty());
}

#[test]
fn a_witness_that_is_copied_from_another_transaction_makes_none() {
    let forged = with_witness(&paying(&[stranger()]), witness(Role::External, &paying(&[])));
    assert!(payees_of(&forged, &keyring()).is_empty());
}

#[test]
fn the_oldest_addresses_make_room_and_leave_a_gap() {
    let numbered = |number: usize| {
        let mut hash = [0; 28];
        hash[..8].copy_from_slice(&(number as u64).to_be_bytes());
        Address::new(0, Credential::Key(Hash::new(hash)), None)
    };
    let (keyring, mut index) = (keyring(), PaidIndex::default());
    let mut pay = |payees: &[Address], height| {
        let tx = paying(payees);
        index.add(&with_witness(&tx, witness(Role::External, &tx)), height, &keyring);
        index.clone()
    };
    assert!(!pay(&Vec::from_iter((0..MAX_ADDRESSES).map(numbered)), 20).has_gaps);
    let after = pay(&[stranger()], 10);
    assert!(after.has_gaps && !after.addresses.contains_key(&stranger()));
    assert!(pay(&[stranger()], 30).addresses.contains_key(&stranger()));
    assert_eq!(serde_json::from_str::<PaidIndex>(&serde_json::to_string(&after).unwrap()).unwrap(), after);
}
