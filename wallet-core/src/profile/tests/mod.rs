mod accounts;
mod checking;
mod merge_properties;
mod merging;
mod naming;
mod networks;
mod reading;
mod recovering;

use std::cell::Cell;
use std::sync::LazyLock;

use serde_json::Value as Json;

use super::{Checked, Grant, Identity, NetworkSettings, NewPhrase, Profile, Secrets, Target};
use crate::chain::{Endpoint, Service};
use crate::host::{NoRandomness, Random};
use crate::keys::{Bip32Key, Derivation, Phrase};
use crate::ledger::{Address, Credential, Hash, Network, hash_256};
use crate::vault::{Vault, VaultKey};

/// No two draws of a test are alike.
struct Draws;

impl Random for Draws {
    fn fill(&self, bytes: &mut [u8]) -> Result<(), NoRandomness> {
        thread_local!(static COUNT: Cell<u64> = const { Cell::new(0) });
        let draw = hash_256(&COUNT.replace(COUNT.get() + 1).to_be_bytes());
        bytes.copy_from_slice(&draw[..bytes.len()]);
        Ok(())
    }
}

/// Stretching a password is slow, so every profile starts from this vault.
static EMPTY: LazyLock<(Vault, VaultKey)> =
    LazyLock::new(|| Vault::create(br#"{"wallets":[]}"#, "a long password", &Draws).unwrap());

fn key() -> &'static VaultKey {
    &EMPTY.1
}

fn phrase(seed: u8) -> NewPhrase {
    let phrase = Phrase::from_entropy(&[seed; 16]).unwrap().expose_words().join(" ");
    NewPhrase { phrase, passphrase: String::new(), derivation: Derivation::Icarus, restored: false }
}

fn strangers_key(seed: u8) -> Identity {
    Identity::PublicKey(Bip32Key::from_stretched(&[seed; 96]).public())
}

fn address(seed: u8) -> Address {
    Address::new(0, Credential::Key(Hash::new([seed; 28])), None)
}

fn backend(host: &str, token: Option<&str>) -> Endpoint {
    Endpoint::new(Service::Koios, &format!("https://{host}.example"), token).unwrap()
}

fn network(chain: Network) -> NetworkSettings {
    NetworkSettings::new(chain, backend("first", None))
}

/// One wallet on preview, as the first run makes it.
fn profile_of(typed: &NewPhrase) -> Profile {
    let mut profile = Profile::empty(EMPTY.0.clone());
    profile.set_network(network(Network::PREVIEW));
    profile.add_phrase("Wallet 1", typed, key(), &Draws).unwrap();
    profile
}

fn add_account(profile: &mut Profile, number: u64) {
    profile.add_account(Some(number), &Secrets::open(&profile.vault, key()).unwrap(), &Draws).unwrap();
}

fn watch(profile: &mut Profile, name: &str, identity: Identity) {
    profile.add_watch_only(name, &String::from(identity.public_key().unwrap()), key(), &Draws).unwrap();
}

fn connect(profile: &mut Profile, origin: &str, target: Target) {
    profile.grants.push(Grant {
        id: origin.into(),
        origin: origin.into(),
        target,
        moves: 0,
        shares_account_key: false,
    });
}

fn checked(profile: &Profile) -> Checked {
    Checked::open(profile, key()).unwrap()
}

/// As it is after it has been written and read again.
fn stored(checked: Checked) -> Profile {
    Profile::read(&serde_json::to_string(&checked.into_profile(key(), &Draws).unwrap()).unwrap()).unwrap()
}

fn json(profile: &Profile) -> Json {
    serde_json::to_value(profile).unwrap()
}
