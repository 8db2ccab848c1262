//! The form in which a node takes and gives transactions and scripts: cardano-cli's.

use serde::{Deserialize, Serialize};

use crate::ledger::{LedgerError, Script, ScriptKind, Transaction, TxId, decode_hex, id_of};

pub const TRANSACTION_TYPE: &str = "Tx ConwayEra";

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct TextEnvelope {
    #[serde(rename = "type", default)]
    kind: String,
    description: Option<String>,
    cbor_hex: String,
    tx_id: Option<String>,
}

impl TextEnvelope {
    pub fn of_transaction(
        cbor_hex: String,
        kind: Option<String>,
        description: Option<String>,
    ) -> Result<Self, LedgerError> {
        Ok(Self {
            kind: kind.unwrap_or_else(|| TRANSACTION_TYPE.into()),
            description: Some(description.unwrap_or_default()),
            tx_id: Some(Transaction::from_hex(&cbor_hex)?.id().to_string()),
            cbor_hex,
        })
    }

    /// By its bytes.
    pub(super) fn id(&self) -> Option<TxId> {
        id_of(&decode_hex(&self.cbor_hex).ok()?).ok()
    }

    /// As the node's other messages name it.
    pub(super) fn stated_id(&self) -> Option<String> {
        self.tx_id.clone().or_else(|| Some(self.id()?.to_string()))
    }

    pub(super) fn has_id(&self, id: &str) -> bool {
        self.stated_id().is_some_and(|own| own == id)
    }

    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        other.stated_id().is_some_and(|id| self.has_id(&id))
    }

    pub(super) fn transaction(&self) -> Result<Transaction, LedgerError> {
        Transaction::from_hex(&self.cbor_hex)
    }

    pub(super) fn script(&self) -> Result<Script, LedgerError> {
        let bytes = decode_hex(&self.cbor_hex)?;
        match ScriptKind::PLUTUS.into_iter().find(|kind| self.kind == format!("PlutusScriptV{}", *kind as u8)) {
            Some(kind) => Ok(Script::plutus(kind, &bytes)),
            None if self.kind.starts_with("SimpleScript") => Ok(Script { kind: ScriptKind::Native, bytes }),
            None => Err(LedgerError::Expected("a native or Plutus V1 to V3 script")),
        }
    }
}
