//! Seals secrets under a password. docs/storage.md gives the format.

use std::fmt;

use cryptoxide::chacha20poly1305::ChaCha20Poly1305;
use cryptoxide::kdf::argon2;
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use zeroize::Zeroizing;

use crate::host::{NoRandomness, Random};
use crate::ledger::{decode_hex, encode_hex};

const MAGIC: &[u8; 5] = b"LOUPE";
const FORMAT: u8 = 1;
const TAG_SIZE: usize = 16;
const MIN_PASSWORD_LENGTH: usize = 8;

/// Argon2id's cost.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Cost {
    memory_kib: u32,
    passes: u32,
    lanes: u32,
}

const COST: Cost = Cost { memory_kib: 64 * 1024, passes: 3, lanes: 1 };
/// A header is read before it can be authenticated, so what it may demand is bounded.
const MAX_COST: Cost = Cost { memory_kib: 256 * 1024, passes: 8, lanes: 4 };

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum VaultError {
    #[error("Wrong password.")]
    WrongPassword,
    #[error("Use a password of at least {MIN_PASSWORD_LENGTH} characters.")]
    WeakPassword,
    #[error("The stored vault is damaged. Restore the wallet from its recovery phrase.")]
    Damaged,
    #[error("The vault has format {0}, which this version of Loupe cannot open. Update Loupe.")]
    UnknownFormat(u8),
    #[error(transparent)]
    NoRandomness(#[from] NoRandomness),
}

pub fn check_password(password: &str) -> Result<(), VaultError> {
    if password.nfkc().count() < MIN_PASSWORD_LENGTH { Err(VaultError::WeakPassword) } else { Ok(()) }
}

/// Opens one vault without the password. It is all that an unlocked wallet keeps.
pub struct VaultKey(Box<Zeroizing<[u8; 32]>>);

impl VaultKey {
    pub fn from_bytes(bytes: [u8; 32]) -> Self {
        Self(Box::new(Zeroizing::new(bytes)))
    }

    pub fn expose_bytes(&self) -> &[u8; 32] {
        &self.0
    }

    fn stretch(password: &str, header: &Header) -> Result<Self, VaultError> {
        let Cost { memory_kib, passes, lanes } = header.cost;
        let params = argon2::Params::argon2id()
            .parallelism(lanes)
            .and_then(|params| params.memory_kb(memory_kib)?.iterations(passes));
        // Keyboards spell the same accented letter in different ways.
        let password = Zeroizing::new(password.nfkc().collect::<String>());
        let mut key = Self::from_bytes([0; 32]);
        argon2::argon2_at(
            &params.map_err(|_| VaultError::Damaged)?,
            password.as_bytes(),
            &header.salt,
            &[],
            &[],
            &mut **key.0,
        );
        Ok(key)
    }
}

impl fmt::Debug for VaultKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("VaultKey(redacted)")
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Header {
    cost: Cost,
    salt: [u8; 16],
    nonce: [u8; 12],
}

impl Header {
    fn to_bytes(self) -> Vec<u8> {
        let cost = [self.cost.memory_kib, self.cost.passes, self.cost.lanes].map(u32::to_be_bytes);
        [MAGIC.as_slice(), &[FORMAT], cost.as_flattened(), &self.salt, &self.nonce].concat()
    }

    fn take_from(bytes: &mut &[u8]) -> Result<Self, VaultError> {
        if take(bytes)? != *MAGIC {
            return Err(VaultError::Damaged);
        }
        let [format] = take(bytes)?;
        if format != FORMAT {
            return Err(VaultError::UnknownFormat(format));
        }
        let mut number = |least: u32, most: u32| {
            Some(u32::from_be_bytes(take(bytes)?))
                .filter(|number| (least..=most).contains(number))
                .ok_or(VaultError::Damaged)
        };
        let cost = Cost {
            memory_kib: number(COST.memory_kib, MAX_COST.memory_kib)?,
            passes: number(COST.passes, MAX_COST.passes)?,
            lanes: number(COST.lanes, MAX_COST.lanes)?,
        };
        Ok(Self { cost, salt: take(bytes)?, nonce: take(bytes)? })
    }
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Result<[u8; N], VaultError> {
    let (taken, rest) = bytes.split_first_chunk().ok_or(VaultError::Damaged)?;
    *bytes = rest;
    Ok(*taken)
}

/// Sealed secrets, as hex. They are checked when opened, so that damage here leaves the rest of a profile readable.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Vault(String);

impl Vault {
    pub fn create(secrets: &[u8], password: &str, random: &dyn Random) -> Result<(Self, VaultKey), VaultError> {
        check_password(password)?;
        let mut header = Header { cost: COST, salt: [0; 16], nonce: [0; 12] };
        random.fill(&mut header.salt)?;
        random.fill(&mut header.nonce)?;
        let key = VaultKey::stretch(password, &header)?;
        Ok((Self::seal(secrets, &key, header), key))
    }

    /// The same vault with other contents. It gets a new nonce, and keeps its password.
    pub fn refilled(&self, secrets: &[u8], key: &VaultKey, random: &dyn Random) -> Result<Self, VaultError> {
        // A key that does not open it would seal one that the password does not open.
        self.open(key)?;
        let mut header = self.parts()?.0;
        random.fill(&mut header.nonce)?;
        Ok(Self::seal(secrets, key, header))
    }

    fn seal(secrets: &[u8], key: &VaultKey, header: Header) -> Self {
        let (mut sealed, mut tag) = (vec![0; secrets.len()], [0; TAG_SIZE]);
        ChaCha20Poly1305::new(key.expose_bytes(), &header.nonce, &header.to_bytes()).encrypt(
            secrets,
            &mut sealed,
            &mut tag,
        );
        Self(encode_hex([header.to_bytes(), sealed, tag.to_vec()].concat()))
    }

    pub fn unlock(&self, password: &str) -> Result<VaultKey, VaultError> {
        let key = VaultKey::stretch(password, &self.parts()?.0)?;
        self.open(&key).map(|_| key)
    }

    pub fn open(&self, key: &VaultKey) -> Result<Zeroizing<Vec<u8>>, VaultError> {
        let (header, rest) = self.parts()?;
        let (sealed, tag) = rest.split_last_chunk::<TAG_SIZE>().ok_or(VaultError::Damaged)?;
        let mut secrets = Zeroizing::new(vec![0; sealed.len()]);
        let mut cipher = ChaCha20Poly1305::new(key.expose_bytes(), &header.nonce, &header.to_bytes());
        if cipher.decrypt(sealed, &mut secrets, tag) { Ok(secrets) } else { Err(VaultError::WrongPassword) }
    }

    fn parts(&self) -> Result<(Header, Vec<u8>), VaultError> {
        let bytes = decode_hex(&self.0).ok().filter(|bytes| encode_hex(bytes) == self.0).ok_or(VaultError::Damaged)?;
        let mut rest = bytes.as_slice();
        Ok((Header::take_from(&mut rest)?, rest.to_vec()))
    }
}
