//! Root keys from phrases that were made on a Ledger or a Trezor (CIP-3).

use cryptoxide::hashing::sha2::{Sha256, Sha512};
use cryptoxide::hashing::sha256;
use cryptoxide::hmac;
use cryptoxide::pbkdf2::pbkdf2;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use zeroize::Zeroizing;

use super::{Bip32Key, Phrase};

const SEED_ROUNDS: u32 = 2048;
const LEDGER_MAC_KEY: &[u8] = b"ed25519 seed";

/// How a phrase becomes a root key.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Derivation {
    /// Every software wallet's.
    #[default]
    Icarus,
    Ledger,
    Trezor,
}

impl Derivation {
    pub fn root_key(self, phrase: &Phrase, passphrase: &str) -> Bip32Key {
        // Both devices' software normalises a passphrase, as BIP-39 asks.
        let normalised = || Zeroizing::new(passphrase.nfkd().collect::<String>());
        match self {
            Self::Icarus => Bip32Key::from_phrase(phrase, passphrase),
            Self::Ledger => ledger_root(phrase, &normalised()),
            Self::Trezor => trezor_root(phrase, &normalised()),
        }
    }
}

/// Icarus, except that the checksum of 24 words stays on the entropy.
fn trezor_root(phrase: &Phrase, passphrase: &str) -> Bip32Key {
    let (entropy, mut stretched) = (phrase.expose_entropy(), Zeroizing::new([0; 96]));
    let checksum = [sha256(&entropy)[0]];
    let salt = Zeroizing::new([entropy.as_slice(), if entropy.len() == 32 { &checksum } else { &[] }].concat());
    pbkdf2::<Sha512>(passphrase.as_bytes(), &salt, Bip32Key::ICARUS_ROUNDS, stretched.as_mut());
    Bip32Key::from_stretched(&stretched)
}

fn ledger_root(phrase: &Phrase, passphrase: &str) -> Bip32Key {
    let (words, salt) =
        (Zeroizing::new(phrase.expose_words().join(" ")), Zeroizing::new(format!("mnemonic{passphrase}")));
    let mut seed = Zeroizing::new([0u8; 64]);
    pbkdf2::<Sha512>(words.as_bytes(), salt.as_bytes(), SEED_ROUNDS, seed.as_mut());

    let mut key = seed.clone();
    loop {
        let mut mac = hmac::Context::<Sha512>::new(LEDGER_MAC_KEY);
        mac.update(key.as_ref());
        mac.finalize_at(key.as_mut());
        if (*key)[31] & 0x20 == 0 {
            break;
        }
    }
    let mut root = Zeroizing::new([0; 96]);
    (*root)[..64].copy_from_slice(key.as_ref());
    let mut mac = hmac::Context::<Sha256>::new(LEDGER_MAC_KEY);
    mac.update(&[1]);
    mac.update(seed.as_ref());
    mac.finalize_at(&mut (*root)[64..]);
    // With that bit clear already, this sets the same bits as the device does.
    Bip32Key::from_stretched(&root)
}
