use std::rc::Rc;

use wallet_core::keys::{Bip32Key, KeyError, Phrase, Signer, parse_path, secret_hex};
use wallet_core::ledger::{KeyWitness, decode_hex, encode_hex, hex_array};
use wallet_core::web::SystemRandom;
use wasm_bindgen::prelude::*;
use zeroize::Zeroizing;

use crate::boundary::{Result, bad, invalid};

#[wasm_bindgen]
pub struct KeySigner(pub(crate) Rc<Signer>);

#[wasm_bindgen]
impl KeySigner {
    /// `size` is 32 or 64, where only one kind of key will do.
    #[wasm_bindgen(js_name = fromHex)]
    pub fn from_hex(hex: &str, size: Option<usize>) -> Result<KeySigner> {
        let bytes = secret_hex(hex)?;
        match size {
            Some(size) if size != bytes.len() => {
                Err(KeyError::WrongSize { found: bytes.len(), expected: if size == 32 { "32" } else { "64" } }.into())
            }
            _ => Ok(Self(Signer::from_bytes(&bytes)?.into())),
        }
    }

    #[wasm_bindgen(js_name = fromCliKey)]
    pub fn from_cli_key(text: &str) -> Result<KeySigner> {
        Ok(Self(Signer::from_cli_key(text)?.into()))
    }

    #[wasm_bindgen(js_name = publicKey)]
    pub fn public_key(&self) -> String {
        self.0.public_key().to_hex()
    }

    #[wasm_bindgen(js_name = publicKeyHash)]
    pub fn public_key_hash(&self) -> String {
        self.0.public_key().hash().to_string()
    }

    pub fn sign(&self, data: &str) -> Result<String> {
        Ok(encode_hex(self.0.sign(&decode_hex(data).map_err(bad("data"))?).signature))
    }

    pub fn verify(&self, data: &str, signature: &str) -> Result<bool> {
        let witness = KeyWitness {
            public_key: self.0.public_key().0,
            signature: hex_array(signature).map_err(bad("signature"))?,
        };
        Ok(witness.signs(&decode_hex(data).map_err(bad("data"))?))
    }
}

#[wasm_bindgen]
pub struct RootKey(pub(crate) Bip32Key);

#[wasm_bindgen]
impl RootKey {
    #[wasm_bindgen(js_name = fromHex)]
    pub fn from_hex(hex: &str) -> Result<RootKey> {
        Ok(Self(Bip32Key::from_hex(hex)?))
    }

    #[wasm_bindgen(js_name = fromBech32)]
    pub fn from_bech32(text: &str) -> Result<RootKey> {
        Ok(Self(Bip32Key::from_bech32(text)?))
    }

    /// Takes the output of the platform's PBKDF2, and wipes the caller's copy.
    #[wasm_bindgen(js_name = fromStretched)]
    pub fn from_stretched(stretched: &mut [u8]) -> Result<RootKey> {
        let key = (&*stretched).try_into().map(Bip32Key::from_stretched);
        zeroize::Zeroize::zeroize(stretched);
        key.map(Self).map_err(|_| invalid("The stretched key has the wrong size."))
    }

    /// For a platform with no PBKDF2.
    #[wasm_bindgen(js_name = fromEntropy)]
    pub fn from_entropy(entropy: &mut [u8], passphrase: &str) -> Result<RootKey> {
        Ok(Self(Bip32Key::from_phrase(&Phrase::from_entropy(entropy)?, passphrase)))
    }

    #[wasm_bindgen(js_name = publicKey)]
    pub fn public_key(&self, path: &str) -> Result<String> {
        Ok(self.0.derive(&parse_path(path)?).public().into())
    }

    pub fn signer(&self, path: &str) -> Result<KeySigner> {
        Ok(KeySigner(self.0.derive(&parse_path(path)?).signer().into()))
    }
}

#[wasm_bindgen(js_name = stretchingRounds)]
pub fn stretching_rounds() -> u32 {
    Bip32Key::ICARUS_ROUNDS
}

#[wasm_bindgen(js_name = entropyOfPhrase)]
pub fn entropy_of_phrase(text: String) -> Result<js_sys::Uint8Array> {
    Ok(Phrase::parse(&Zeroizing::new(text))?.expose_entropy().as_slice().into())
}

#[wasm_bindgen(js_name = entropyOfHex)]
pub fn entropy_of_hex(hex: String) -> Result<js_sys::Uint8Array> {
    Ok(Phrase::from_entropy(&secret_hex(&Zeroizing::new(hex))?)?.expose_entropy().as_slice().into())
}

#[wasm_bindgen(js_name = newPhrase)]
pub fn new_phrase() -> Result<Vec<String>> {
    let phrase = Phrase::generate(&SystemRandom).map_err(|error| wallet_core::cip30::Fault::Internal.because(error))?;
    Ok(phrase.expose_words().into_iter().map(str::to_owned).collect())
}
