//! The vectors that the CIPs publish.

use wallet_core::keys::{Bip32Key, Derivation, Phrase, Role, Signer, account_path, parse_path};
use wallet_core::ledger::{Address, AssetId, Credential, GovActionId, Hash, action_id, bech32, hash_224};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::data::{bytes, text, vectors};

fn root(vector: &serde_json::Value) -> Bip32Key {
    Bip32Key::from_phrase(
        &Phrase::parse(text(vector, "mnemonic")).unwrap(),
        vector["passphrase"].as_str().unwrap_or(""),
    )
}

#[test]
fn cip3_icarus_root_keys() {
    for vector in vectors("cip3").iter().filter(|vector| vector["scheme"] == "icarus") {
        assert_eq!(root(vector).expose_bytes(), bytes(vector, "master_key"));
    }
}

#[test]
fn cip3_ledger_root_keys() {
    for vector in vectors("cip3").iter().filter(|vector| vector["scheme"] == "ledger") {
        let phrase = Phrase::parse(text(vector, "mnemonic")).unwrap();
        let root = Derivation::Ledger.root_key(&phrase, text(vector, "passphrase"));
        assert_eq!(root.expose_bytes(), bytes(vector, "master_key"));
    }
}

#[test]
fn cip11_stake_key() {
    for vector in vectors("cip11") {
        let key = root(&vector).derive(&parse_path(text(&vector, "path")).unwrap());
        assert_eq!(key.expose_bytes(), bytes(&vector, "xprv"));
        let address = Address::reward(1, Credential::Key(key.signer().public_key().hash()));
        assert_eq!(address.to_string(), text(&vector, "reward_address"));
    }
}

#[test]
fn cip14_fingerprints() {
    for vector in vectors("cip14") {
        let asset = AssetId::from_unit(&[text(&vector, "policy_id"), text(&vector, "asset_name")].concat()).unwrap();
        assert_eq!(asset.fingerprint(), text(&vector, "fingerprint"));
    }
}

#[test]
fn cip19_addresses() {
    for vector in vectors("cip19") {
        let decoded = |field| bech32::decode(text(&vector, field)).unwrap().1;
        let key = |field| Credential::Key(hash_224(&decoded(field)));
        let script = Credential::Script(Hash::from(decoded("script").as_slice()));
        let (kind, network) = (vector["type"].as_u64().unwrap(), vector["network"].as_u64().unwrap() as u8);
        let payment = (kind < 8).then(|| if kind % 2 == 0 { key("payment_vk") } else { script });
        let stake = match kind {
            0 | 1 | 14 => Some(key("stake_vk")),
            2 | 3 | 15 => Some(script),
            _ => None,
        };

        let address = Address::parse(text(&vector, "address")).unwrap();
        assert_eq!((address.payment(), address.stake(), address.network_id()), (payment, stake, Some(network)));
        assert_eq!(address.to_string(), text(&vector, "address"));
        assert_eq!(Address::parse(&address.to_hex()).unwrap(), address);
        match payment {
            Some(_) if address.is_pointer() => assert!(matches!(kind, 4 | 5)),
            Some(payment) => assert_eq!(Address::new(network, payment, stake), address),
            None => assert_eq!(Address::reward(network, stake.unwrap()), address),
        }
    }
}

#[test]
fn cip67_labels() {
    for vector in vectors("cip67") {
        let label = vector["label"].as_u64().unwrap() as u16;
        assert_eq!(AssetId::label_prefix(label).as_slice(), bytes(&vector, "hex"));
        let asset = AssetId::new(Hash::new([0; 28]), &[bytes(&vector, "hex"), b"name".to_vec()].concat()).unwrap();
        assert_eq!(asset.label(), Some((label, b"name".as_slice())));
    }
}

#[test]
fn cip105_drep_keys_and_ids() {
    for vector in vectors("cip105") {
        let entries = vector["entries"].as_array().unwrap();
        let named =
            |prefix: &'static str| entries.iter().filter(move |entry| text(entry, "bech32").starts_with(prefix));
        let only = |prefix| bytes(named(prefix).next().unwrap(), "hex");
        let index = u32::from_str_radix(text(&vector, "account_index").trim_start_matches("0x"), 16).unwrap();
        let account = root(&vector).derive(&account_path(index));

        let key = account.derive(&[Role::DRep as u32, 0]);
        assert_eq!(key.expose_bytes(), only("drep_xsk1"));
        assert_eq!(key.public().to_bytes(), only("drep_xvk1"));
        let public = account.public().chain(Role::DRep).unwrap().key(0);
        assert_eq!(public.0.as_slice(), only("drep_vk1"));
        assert_eq!(Signer::from_bytes(&only("drep_sk1")).unwrap().public_key(), public);

        for entry in named("drep1").chain(named("drep_vkh1")).chain(named("drep_script1")) {
            let credential = Credential::parse_drep_id(text(entry, "bech32")).unwrap();
            assert!(bytes(entry, "hex").ends_with(credential.hash().as_ref()));
            assert_eq!(credential == Credential::Key(public.hash()), !text(entry, "item").contains("Script"));
            if text(entry, "item").contains("CIP-0129") {
                assert_eq!(credential.drep_id(), text(entry, "bech32"));
            }
        }
    }
}

#[test]
fn cip129_governance_ids() {
    for vector in vectors("cip129") {
        let bytes = bytes(&vector, "hex");
        let hash = Hash::from(&bytes[1..29]);
        let credential = if bytes[0] & 1 == 1 { Credential::Script(hash) } else { Credential::Key(hash) };
        let id = match (bytes.len(), bytes[0] >> 4) {
            (33, _) => {
                action_id(&GovActionId { transaction_id: Hash::from(&bytes[..32]), action_index: bytes[32].into() })
            }
            (_, 0) => credential.committee_hot_id(),
            (_, 1) => credential.committee_cold_id(),
            _ => credential.drep_id(),
        };
        assert_eq!(id, text(&vector, "bech32"));
    }
}

/// RFC 8032, section 7.1, test 2.
#[test]
fn ed25519_with_a_normal_key() {
    let hex = |text| wallet_core::ledger::decode_hex(text).unwrap();
    let witness = Signer::from_bytes(&hex("4ccd089b28ff96da9db6c346ec114e0f5b8a319f35aba624da8cf6ed4fb8a6fb"))
        .unwrap()
        .sign(&[0x72]);
    assert_eq!(witness.public_key.as_slice(), hex("3d4017c3e843895a92b70aa74d1b7ebc9c982ccf2ec4968cc0cd55f12af4660c"));
    let signature = "92a009a9f0d4cab8720e820b5f642540a2b27b5416503f8fb3762223ebdb69da\
                     085ac1e43e15996e458f3613d0f11d8c387b2eaeb4302aeeb00d291612bb0c00";
    assert_eq!(witness.signature.as_slice(), hex(signature));
}
