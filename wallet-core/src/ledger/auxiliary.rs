//! Taking a transaction's metadata out and putting it back. The body keeps its hash, so signatures hold throughout.

use super::cbor::Item;
use super::{LedgerError, Transaction, hash_256};

const NULL: &[u8] = &[0xf6];

impl Transaction {
    pub fn without_auxiliary_data(&self) -> Result<Vec<u8>, LedgerError> {
        self.ending_in(NULL)
    }

    pub fn with_auxiliary_data(&self, bytes: &[u8]) -> Result<Vec<u8>, LedgerError> {
        if self.body().auxiliary_data_hash != Some(hash_256(Item::parse(bytes)?.raw())) {
            return Err(LedgerError::Expected("the metadata whose hash the transaction states"));
        }
        self.ending_in(bytes)
    }

    fn ending_in(&self, auxiliary: &[u8]) -> Result<Vec<u8>, LedgerError> {
        let last = *Item::parse(self.as_bytes())?.array()?.last().ok_or(LedgerError::Missing("the auxiliary data"))?;
        let mut bytes = self.as_bytes().to_vec();
        bytes.splice(last.range_in(self.as_bytes()), auxiliary.iter().copied());
        Ok(bytes)
    }
}
