//! Seeded random inputs: the fast paths against `ed25519-bip32`, and the parsers against damage.

use ed25519_bip32::{DerivationScheme, XPrv};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use wallet_core::keys::{Bip32Key, HARDENED, Phrase, Role, Signer};
use wallet_core::ledger::{Address, Transaction, Utxo, encode_hex, outputs_of};
use wallet_core::signing::{CardanoSigner, MessageSigner, Requirements, WitnessOutput};

use crate::corpus::samples;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1815), failure_persistence: None, ..ProptestConfig::default() }
}

fn keys() -> impl Strategy<Value = (Bip32Key, [u8; 96])> {
    (any::<[u8; 96]>(), prop::collection::vec(any::<u32>(), 0..6)).prop_map(|(stretched, path)| {
        let root = XPrv::normalize_bytes_force3rd(stretched);
        let reference = path.iter().fold(root, |key, index| key.derive(DerivationScheme::V2, *index));
        (Bip32Key::from_stretched(&stretched).derive(&path), reference.as_ref().try_into().unwrap())
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn signing_gives_the_reference_bytes((key, reference) in keys(), message in prop::collection::vec(any::<u8>(), 0..300)) {
        let reference = XPrv::from_extended_and_chaincode(reference[..64].try_into().unwrap(), reference[64..].try_into().unwrap());
        for signer in [key.signer(), Signer::from_bytes(&reference.extended_secret_key()).unwrap()] {
            let witness = signer.sign(&message);
            prop_assert_eq!(witness.public_key, reference.public().public_key());
            prop_assert_eq!(witness.signature, *reference.sign::<()>(&message).to_bytes());
        }
    }

    #[test]
    fn public_derivation_gives_the_reference_bytes((key, reference) in keys(), role in 0..4usize, index in 0..HARDENED) {
        let reference = XPrv::from_extended_and_chaincode(reference[..64].try_into().unwrap(), reference[64..].try_into().unwrap());
        let child = reference.derive(DerivationScheme::V2, role as u32).derive(DerivationScheme::V2, index);
        prop_assert_eq!(key.public().chain(Role::ALL[role]).unwrap().key(index).0, child.public().public_key());
    }

    #[test]
    fn no_text_makes_a_parser_panic(text in "(addr|stake|drep|[0-9a-f]{0,120}|[a-z]{3,8} ){0,14}\\PC{0,20}") {
        if let Ok(address) = Address::parse(&text) {
            prop_assert_eq!(Address::parse(&address.to_string()), Ok(address));
        }
        let _ = (Phrase::parse(&text), MessageSigner::parse(&text), Transaction::from_hex(&text), Utxo::from_hex(&text));
    }
}

#[test]
fn base58_gives_only_a_byron_address() {
    let shelley = Address::from_bytes(&[0x61; 29]);
    assert_eq!(Address::parse(&shelley.to_hex()).as_ref(), Ok(&shelley));
    assert!(Address::parse(&bs58::encode(shelley.as_bytes()).into_string()).is_err());
}

#[test]
fn a_damaged_transaction_is_refused_or_signed_as_it_is() {
    let (samples, signer) = (samples(), Signer::from_bytes(&[1; 32]).unwrap());
    if samples.is_empty() {
        return;
    }
    proptest!(seeded(3000), |(sample in 0..samples.len(), edits in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..4))| {
        let mut bytes = samples[sample].bytes.clone();
        for (position, byte) in edits {
            *position.get_mut(&mut bytes) = byte;
        }
        let outputs = outputs_of(&bytes);
        if let Ok(tx) = Transaction::from_bytes(bytes) {
            prop_assert_eq!(outputs.unwrap().0, tx.id());
            Requirements::of(&tx, &Default::default()).unwrap();
            let signed = CardanoSigner::sign_tx(&tx, &[&signer], WitnessOutput::WholeTransaction).unwrap();
            prop_assert_eq!(Transaction::from_hex(&encode_hex(signed)).unwrap().id(), tx.id());
        }
    });
}
