//! Native and Plutus scripts.

use std::collections::BTreeSet;

use super::cbor::{Item, Writer};
use super::{KeyHash, LedgerError, NativeScript, ScriptHash, hash_224};

/// Numbered as in a script's hash and in a reference script.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub enum ScriptKind {
    Native = 0,
    PlutusV1 = 1,
    PlutusV2 = 2,
    PlutusV3 = 3,
}

impl ScriptKind {
    pub const PLUTUS: [Self; 3] = [Self::PlutusV1, Self::PlutusV2, Self::PlutusV3];

    /// Whether an output at such a script is lost without a datum.
    pub fn needs_datum(self) -> bool {
        matches!(self, Self::PlutusV1 | Self::PlutusV2)
    }

    /// Its key in a witness set.
    pub fn witness_field(self) -> u64 {
        match self {
            Self::Native => 1,
            Self::PlutusV1 => 3,
            Self::PlutusV2 => 6,
            Self::PlutusV3 => 7,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Script {
    pub kind: ScriptKind,
    /// What is hashed: a native script's CBOR, or the content of a Plutus script's byte string.
    pub bytes: Vec<u8>,
}

impl Script {
    /// Reads a script as a witness set holds it.
    pub fn read(kind: ScriptKind, item: Item) -> Result<Self, LedgerError> {
        let bytes = if kind == ScriptKind::Native { item.raw().to_vec() } else { item.bytes()?.into_owned() };
        Ok(Self { kind, bytes })
    }

    /// Tools wrap a Plutus program in no byte string, in one or in two. The ledger hashes it in one.
    pub fn plutus(kind: ScriptKind, bytes: &[u8]) -> Self {
        let mut program = bytes.to_vec();
        for _ in 0..2 {
            program = Item::parse(&program).and_then(Item::bytes).map(|inner| inner.into_owned()).unwrap_or(program);
        }
        Self { kind, bytes: Writer::default().bytes(&program).finish() }
    }

    /// Reads `[kind, script]`, as an output holds it.
    pub fn from_reference(bytes: &[u8]) -> Result<Self, LedgerError> {
        let [kind, script] = Item::parse_any_depth(bytes)?.tuple()?;
        let kind = match kind.uint()? {
            0 => ScriptKind::Native,
            1 => ScriptKind::PlutusV1,
            2 => ScriptKind::PlutusV2,
            3 => ScriptKind::PlutusV3,
            _ => return Err(LedgerError::Expected("a native or Plutus V1 to V3 script")),
        };
        Self::read(kind, script)
    }

    pub fn to_reference(&self) -> Vec<u8> {
        let mut writer = Writer::default();
        self.write(writer.array(2).uint(self.kind as u64));
        writer.finish()
    }

    pub fn write(&self, writer: &mut Writer) {
        match self.kind {
            ScriptKind::Native => writer.raw(&self.bytes),
            _ => writer.bytes(&self.bytes),
        };
    }

    pub fn hash(&self) -> ScriptHash {
        hash_224(&[&[self.kind as u8], self.bytes.as_slice()].concat())
    }

    /// The rules of a native script; `None` for Plutus.
    pub fn native(&self) -> Result<Option<NativeScript>, LedgerError> {
        (self.kind == ScriptKind::Native).then(|| Item::parse(&self.bytes)?.decode()).transpose()
    }
}

/// The slots in which a transaction is valid: from `start`, and before `end`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Validity {
    pub start: Option<u64>,
    pub end: Option<u64>,
}

/// Every key that a native script names, at any depth.
pub fn named_keys(script: &NativeScript) -> BTreeSet<KeyHash> {
    use NativeScript::*;
    let (mut keys, mut waiting) = (BTreeSet::new(), vec![script]);
    while let Some(script) = waiting.pop() {
        match script {
            ScriptPubkey(key) => drop(keys.insert(*key)),
            ScriptAll(parts) | ScriptAny(parts) | ScriptNOfK(_, parts) => waiting.extend(parts),
            InvalidBefore(_) | InvalidHereafter(_) => {}
        }
    }
    keys
}

/// The ledger's evaluation of a native script.
pub fn is_satisfied(script: &NativeScript, has_signed: &dyn Fn(&KeyHash) -> bool, validity: Validity) -> bool {
    use NativeScript::*;
    let (needed, parts) = match script {
        ScriptPubkey(key) => return has_signed(key),
        InvalidBefore(slot) => return validity.start.is_some_and(|start| start >= *slot),
        InvalidHereafter(slot) => return validity.end.is_some_and(|end| end <= *slot),
        ScriptAll(parts) => (parts.len() as i64, parts),
        ScriptAny(parts) => (1, parts),
        ScriptNOfK(needed, parts) => (*needed, parts),
    };
    let mut met = 0;
    for part in parts {
        met += i64::from(is_satisfied(part, has_signed, validity));
    }
    met >= needed
}
