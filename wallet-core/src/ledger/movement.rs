//! What a transaction on chain took from the ledger and added to it.

use super::cbor::Item;
use super::{LedgerError, OutputRef, TxId, Utxo, outputs_of};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Movement {
    pub id: TxId,
    pub spent: Vec<OutputRef>,
    pub made: Vec<Utxo>,
}

impl Movement {
    /// Reads only what it needs, so that a stranger's odd transaction, or one of a later era, can still be followed.
    pub fn read(bytes: &[u8]) -> Result<Self, LedgerError> {
        let (id, outputs) = outputs_of(bytes)?;
        let parts = Item::parse_any_depth(bytes)?.array()?;
        let has_failed = parts.get(2).is_some_and(|flag| flag.bool() == Ok(false));
        let fields = parts.first().ok_or(LedgerError::Missing("the body"))?.map()?;
        let field = |wanted| fields.iter().find(|(key, _)| key.uint() == Ok(wanted)).map(|(_, field)| *field);

        let taken = field(if has_failed { 13 } else { 0 }).ok_or(LedgerError::Missing("the inputs"))?;
        let return_index = field(16).map(|_| outputs.len() as u64 - 1);
        let made = (0..).zip(outputs).filter(|(index, _)| (Some(*index) == return_index) == has_failed);
        Ok(Self {
            id,
            spent: taken.set_of(OutputRef::read)?,
            made: made
                .map(|(index, output)| Utxo { reference: OutputRef { transaction: id, index }, output })
                .collect(),
        })
    }
}
