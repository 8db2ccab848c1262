use wallet_core::host::{NoRandomness, Random};
use wallet_core::ledger::{decode_hex, encode_hex};
use wallet_core::vault::{Vault, VaultError, VaultKey};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

const PASSWORD: &str = "caf\u{e9} au lait";
const SECRET: &[u8] = b"the secret";
/// Made from the format in docs/storage.md with Python's argon2-cffi and cryptography, every random byte being 7.
const FORMAT_1: &str = "4c4f5550450100010000000000030000000107070707070707070707070707070707070707070707070707070707\
                        998f4cdf1c1cefb85bf054500ff1025d10fa6d39f4fc55a9c096";

struct Sevens;

impl Random for Sevens {
    fn fill(&self, bytes: &mut [u8]) -> Result<(), NoRandomness> {
        bytes.fill(7);
        Ok(())
    }
}

fn vault_of(bytes: &[u8]) -> Vault {
    serde_json::from_value(encode_hex(bytes).into()).unwrap()
}

#[test]
fn format_1_is_what_other_libraries_write() {
    let (vault, key) = Vault::create(SECRET, PASSWORD, &Sevens).unwrap();
    assert_eq!(vault, vault_of(&decode_hex(FORMAT_1).unwrap()));
    assert_eq!(*vault.open(&key).unwrap(), SECRET);
    assert_eq!(format!("{key:?}"), "VaultKey(redacted)");
}

#[test]
fn only_the_password_opens_it_however_its_accents_are_spelled() {
    let vault = vault_of(&decode_hex(FORMAT_1).unwrap());
    assert_eq!(vault.unlock("cafe au lait").unwrap_err(), VaultError::WrongPassword);
    assert_eq!(*vault.open(&vault.unlock("cafe\u{301} au lait").unwrap()).unwrap(), SECRET);
    assert_eq!(Vault::create(SECRET, "short", &Sevens).unwrap_err(), VaultError::WeakPassword);
}

#[test]
fn altering_or_cutting_any_byte_is_refused() {
    let bytes = decode_hex(FORMAT_1).unwrap();
    let key = vault_of(&bytes).unlock(PASSWORD).unwrap();
    for position in 0..bytes.len() {
        let mut altered = bytes.clone();
        altered[position] ^= 1;
        assert!(vault_of(&altered).open(&key).is_err(), "byte {position}");
        assert!(vault_of(&bytes[..position]).open(&key).is_err(), "cut at {position}");
    }
    assert!(vault_of(&bytes).open(&VaultKey::from_bytes([0; 32])).is_err());
}

#[test]
fn a_header_cannot_demand_unbounded_work() {
    for position in [6, 10, 14] {
        let mut bytes = decode_hex(FORMAT_1).unwrap();
        bytes[position] = 0x7f;
        assert_eq!(vault_of(&bytes).unlock(PASSWORD).unwrap_err(), VaultError::Damaged);
    }
}
