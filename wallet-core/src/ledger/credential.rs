//! A key or a script that controls something, and its governance ids (CIP-129).

use pallas_primitives::StakeCredential;

use super::cbor::Writer;
use super::{Hash, KeyHash, LedgerError, ScriptHash, bech32, decode_hex};

const DREP_KEY: u8 = 0x22;
const DREP_SCRIPT: u8 = 0x23;

/// Scripts come first, as in the ledger's ordering.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub enum Credential {
    Script(ScriptHash),
    Key(KeyHash),
}

impl Credential {
    pub fn hash(self) -> Hash<28> {
        match self {
            Self::Script(hash) | Self::Key(hash) => hash,
        }
    }

    pub fn key(self) -> Option<KeyHash> {
        matches!(self, Self::Key(_)).then(|| self.hash())
    }

    pub fn script(self) -> Option<ScriptHash> {
        matches!(self, Self::Script(_)).then(|| self.hash())
    }

    /// Reads a DRep id of CIP-129, or the older one without a header byte, as bech32 or hex.
    pub fn parse_drep_id(text: &str) -> Result<Self, LedgerError> {
        let (prefix, bytes) =
            decode_hex(text).map(|bytes| ("drep".to_owned(), bytes)).or_else(|_| bech32::decode(text))?;
        match (prefix.as_str(), bytes.split_last_chunk()) {
            ("drep" | "drep_vkh", Some(([], hash))) | ("drep", Some(([DREP_KEY], hash))) => {
                Ok(Self::Key(Hash::new(*hash)))
            }
            ("drep_script", Some(([], hash))) | ("drep", Some(([DREP_SCRIPT], hash))) => {
                Ok(Self::Script(Hash::new(*hash)))
            }
            _ => Err(LedgerError::Expected("a DRep id")),
        }
    }

    /// Reads a committee member's hot or cold id of CIP-129.
    pub fn parse_committee_id(text: &str) -> Option<Self> {
        let (_, bytes) =
            bech32::decode(text).ok().filter(|(prefix, _)| matches!(prefix.as_str(), "cc_hot" | "cc_cold"))?;
        match bytes.split_last_chunk()? {
            ([0x02 | 0x12], hash) => Some(Self::Key(Hash::new(*hash))),
            ([0x03 | 0x13], hash) => Some(Self::Script(Hash::new(*hash))),
            _ => None,
        }
    }

    pub fn write(self, writer: &mut Writer) -> &mut Writer {
        writer.array(2).uint(self.script_bit().into()).bytes(self.hash().as_ref())
    }

    pub fn drep_id(self) -> String {
        self.governance_id("drep", DREP_KEY)
    }

    pub fn committee_hot_id(self) -> String {
        self.governance_id("cc_hot", 0x02)
    }

    pub fn committee_cold_id(self) -> String {
        self.governance_id("cc_cold", 0x12)
    }

    fn governance_id(self, prefix: &'static str, key_header: u8) -> String {
        bech32::encode(prefix, &[&[key_header | self.script_bit()], self.hash().as_ref()].concat())
    }

    pub(super) fn script_bit(self) -> u8 {
        self.script().is_some().into()
    }
}

impl From<&StakeCredential> for Credential {
    fn from(credential: &StakeCredential) -> Self {
        match credential {
            StakeCredential::AddrKeyhash(hash) => Self::Key(*hash),
            StakeCredential::ScriptHash(hash) => Self::Script(*hash),
        }
    }
}
