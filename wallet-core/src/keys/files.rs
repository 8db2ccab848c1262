//! Keys as other tools save them.

use zeroize::Zeroizing;

use super::{AccountPublicKey, Bip32Key, KeyError, Role, Signer};
use crate::ledger::{bech32, decode_hex, encode_hex};

impl Signer {
    /// Reads a key file of cardano-cli, or just its `cborHex`.
    pub fn from_cli_key(text: &str) -> Result<Self, KeyError> {
        #[derive(serde::Deserialize)]
        struct KeyFile<'a> {
            #[serde(rename = "type")]
            kind: Option<&'a str>,
            #[serde(rename = "cborHex")]
            cbor_hex: &'a str,
        }
        let text = trim(text);
        let file = match text.chars().next() {
            None => return Err(KeyError::EmptyKeyFile),
            Some('{') => serde_json::from_str(text).map_err(|error| {
                if error.is_data() { KeyError::NotAKeyFile } else { KeyError::BrokenKeyFile(error.line()) }
            })?,
            Some(_) => KeyFile { kind: None, cbor_hex: text },
        };
        // A verification key has a signing key's length, and would make a wallet of a key that everyone knows.
        if file.kind.is_some_and(|kind| !kind.contains("SigningKey")) {
            return Err(KeyError::NotASigningKey);
        }
        let bytes = Zeroizing::new(decode_hex(trim(file.cbor_hex)).map_err(|_| KeyError::NotAKeyFile)?);
        match bytes.as_slice() {
            [0x58, 32, key @ ..] if key.len() == 32 => Self::from_bytes(key),
            // The public key and the chain code follow, and are not needed.
            [0x58, 128, key @ ..] if key.len() == 128 => Self::from_bytes(key.split_at(64).0),
            _ => Err(KeyError::NotAKeyFile),
        }
    }

    pub fn from_hex(text: &str) -> Result<Self, KeyError> {
        Self::from_bytes(&secret_hex(text)?)
    }
}

impl Bip32Key {
    pub fn from_hex(text: &str) -> Result<Self, KeyError> {
        Self::from_bytes(&secret_hex(text)?)
    }

    pub fn from_bech32(text: &str) -> Result<Self, KeyError> {
        let (_, bytes) = bech32::decode(trim(text)).map_err(KeyError::Unreadable)?;
        Self::from_bytes(&Zeroizing::new(bytes))
    }
}

impl AccountPublicKey {
    /// As wallets export it: hex, CIP-104's CBOR, or bech32. A private key has another length or prefix, and is refused.
    pub fn parse(text: &str) -> Result<Self, KeyError> {
        let text: String = trim(text).split_whitespace().collect();
        let from_bech32 = || {
            bech32::decode(&text)
                .ok()
                .filter(|(prefix, _)| matches!(prefix.as_str(), "acct_xvk" | "xpub"))
                .map(|(_, bytes)| bytes)
        };
        let bytes = decode_hex(&text).ok().or_else(from_bech32).ok_or(KeyError::NotAnAccountKey)?;
        let bare = bytes.strip_prefix(&[0x58, 64]).filter(|bare| bare.len() == 64).unwrap_or(&bytes);
        let key = Self::try_from(encode_hex(bare)).map_err(|_| KeyError::NotAnAccountKey)?;
        key.chain(Role::External).map(|_| key)
    }
}

pub fn secret_hex(text: &str) -> Result<Zeroizing<Vec<u8>>, KeyError> {
    decode_hex(trim(text)).map(Zeroizing::new).map_err(KeyError::Unreadable)
}

fn trim(text: &str) -> &str {
    text.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}')
}
