//! What is typed, pasted or sent by a page.

use wallet_core::chain::{Endpoint, Service, is_loopback};
use wallet_core::cip30::{Arguments, Call};
use wallet_core::entry::{Payee, handle_assets, parse_amount};
use wallet_core::keys::{AccountPublicKey, Bip32Key, Phrase, Signer, parse_path};
use wallet_core::ledger::{Address, AssetId, format_quantity, parse_action_id};
use wallet_core::review::picture_url;
use wallet_core::review::{readable_text, reveal};
use wallet_core::signing::MessageSigner;
use wallet_core::vault::{Vault, VaultKey};

const GATEWAY: &str = "https://gateway.example";

pub fn check(input: &[u8]) {
    readable_text(input);
    let Ok(text) = std::str::from_utf8(input) else { return };
    reveal(text);
    check_keys(text);
    check_payment(text);
    check_urls(text);
    parse_action_id(text);
    if let Some((method, arguments)) = text.split_once(' ') {
        let _ = Arguments::parse(arguments).and_then(|arguments| Call::parse(method, &arguments));
    }
}

fn check_keys(text: &str) {
    if let Ok(phrase) = Phrase::parse(text) {
        assert_eq!(Phrase::parse(&phrase.expose_words().join(" ")).unwrap().expose_entropy(), phrase.expose_entropy());
    }
    let _ = (Signer::from_cli_key(text), Signer::from_hex(text), AccountPublicKey::parse(text));
    let _ = (Bip32Key::from_hex(text), Bip32Key::from_bech32(text), parse_path(text), MessageSigner::parse(text));
    let vault: Vault = serde_json::from_value(text.into()).unwrap();
    assert!(vault.open(&VaultKey::from_bytes([7; 32])).is_err());
}

fn check_payment(text: &str) {
    if let Ok(address) = Address::parse(text) {
        crate::cbor::check_address(&address);
    }
    match Payee::parse(text, 0) {
        Ok(Payee::Address(address, _)) => assert!(!address.is_reward() && address.network_id() != Some(1)),
        Ok(Payee::Handle(handle)) => drop(handle_assets(&handle)),
        Err(_) => {}
    }
    for decimals in [0, 6, 19] {
        if let Ok(amount) = parse_amount(text, decimals) {
            let shown = format_quantity(amount, decimals);
            assert_eq!(parse_amount(&shown, decimals).ok(), Some(amount));
        }
    }
    if let Ok(asset) = AssetId::from_unit(text) {
        let _ = (asset.label(), asset.fingerprint());
    }
}

fn check_urls(text: &str) {
    is_loopback(text);
    let _ = Endpoint::new(Service::Koios, text, Some(text));
    if let Some(url) = picture_url(text, Some(GATEWAY)) {
        assert!(url.starts_with("data:image/") || url.starts_with(&format!("{GATEWAY}/")));
    }
}
