//! A whole transaction. It keeps the bytes that arrived, and nothing here changes them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::cbor::{Item, Major, SET_TAG, Writer};
use super::{
    Body, KeyWitness, LedgerError, Output, OutputRef, TxId, Utxo, Witnesses, decode_hex, encode_hex, hash_256,
};

type Result<T> = std::result::Result<T, LedgerError>;

/// Four times what the ledger takes today.
pub const MAX_TRANSACTION_BYTES: usize = 65_536;

/// Stored as CBOR hex.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Transaction {
    bytes: Vec<u8>,
    id: TxId,
    body: Body,
    witnesses: Witnesses,
    body_range: Range<usize>,
    witness_range: Range<usize>,
    is_valid: bool,
    auxiliary_range: Option<Range<usize>>,
}

impl Transaction {
    pub fn from_hex(text: &str) -> Result<Self> {
        check_size(text.len().div_ceil(2))?;
        Self::from_bytes(decode_hex(text)?)
    }

    /// Reads either envelope: with the validity flag, or without it as before Alonzo and from Dijkstra on.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self> {
        check_size(bytes.len())?;
        let (body, witnesses, is_valid, auxiliary) = match Item::parse(&bytes)?.array().as_deref() {
            Ok(&[body, witnesses, flag, auxiliary]) => {
                (body, witnesses, flag.bool().map_err(LedgerError::within("the validity flag"))?, auxiliary)
            }
            Ok(&[body, witnesses, auxiliary]) if auxiliary.bool().is_err() => (body, witnesses, true, auxiliary),
            _ => {
                return Err(LedgerError::Expected(
                    "an array of a body, a witness set, a validity flag and auxiliary data",
                ));
            }
        };
        if !auxiliary.is_null() && ![Major::Map, Major::Array, Major::Tag].into_iter().any(|major| auxiliary.is(major))
        {
            return Err(LedgerError::Expected("auxiliary data or null after the witness set"));
        }
        Ok(Self {
            id: hash_256(body.raw()),
            body: Body::read(body).map_err(LedgerError::within("the body"))?,
            witnesses: Witnesses::read(witnesses).map_err(LedgerError::within("the witness set"))?,
            body_range: body.range_in(&bytes),
            witness_range: witnesses.range_in(&bytes),
            is_valid,
            auxiliary_range: (!auxiliary.is_null()).then(|| auxiliary.range_in(&bytes)),
            bytes,
        })
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The hash of the body's original bytes, which is what a key signs.
    pub fn id(&self) -> TxId {
        self.id
    }

    pub fn body(&self) -> &Body {
        &self.body
    }

    pub fn witnesses(&self) -> &Witnesses {
        &self.witnesses
    }

    pub fn body_bytes(&self) -> &[u8] {
        self.bytes.get(self.body_range.clone()).unwrap_or_default()
    }

    pub fn witness_bytes(&self) -> &[u8] {
        self.bytes.get(self.witness_range.clone()).unwrap_or_default()
    }

    pub fn auxiliary_bytes(&self) -> Option<&[u8]> {
        self.bytes.get(self.auxiliary_range.clone()?)
    }

    /// False where the sender admits that a script fails, and forfeits the collateral.
    pub fn is_valid(&self) -> bool {
        self.is_valid
    }

    /// What it takes from the ledger if accepted.
    pub fn spent(&self) -> &[OutputRef] {
        if self.is_valid { &self.body.inputs } else { &self.body.collateral }
    }

    /// What it adds to the ledger if accepted.
    pub fn produced(&self) -> Vec<Utxo> {
        let outputs = self.body.outputs.iter().map(|output| (output, true));
        let returned = self.body.collateral_return.iter().map(|output| (output, false));
        (0..)
            .zip(outputs.chain(returned))
            .filter(|(_, (_, when_valid))| *when_valid == self.is_valid)
            .map(|(index, (output, _))| Utxo {
                reference: OutputRef { transaction: self.id, index },
                output: output.clone(),
            })
            .collect()
    }

    /// The output that `reference` names if it is one of these, whichever way the validity flag is set.
    pub fn output_at(&self, reference: &OutputRef) -> Option<&Output> {
        let index = usize::try_from(reference.index).ok().filter(|_| reference.transaction == self.id)?;
        self.body.outputs.iter().chain(&self.body.collateral_return).nth(index)
    }

    /// The bytes with `added` spliced into the witness set. Apart from the counts that must grow, all else stays,
    /// except that a witness by the same key, such as a placeholder for the fee, gives way.
    pub fn with_witnesses(&self, added: &[KeyWitness]) -> Result<Vec<u8>> {
        if added.is_empty() {
            return Ok(self.bytes.clone());
        }
        let set = Item::parse(self.witness_bytes())?;
        let mut writer = Writer::default();
        let replaced = match set.entries()?.into_iter().find(|(key, _)| key.uint() == Ok(0)) {
            Some((_, list)) => {
                let list = list.untag(SET_TAG).unwrap_or(list);
                let mut kept = list.array()?;
                kept.retain(|old| {
                    KeyWitness::read(*old).is_ok_and(|old| added.iter().all(|new| new.public_key != old.public_key))
                });
                write_count(list, kept.len() + added.len(), &mut writer)?;
                kept.iter().for_each(|old| _ = writer.raw(old.raw()));
                added.iter().for_each(|new| new.write(&mut writer));
                if list.head()?.argument.is_none() {
                    writer.raw(&[0xff]);
                }
                list.range_in(&self.bytes)
            }
            None => {
                write_count(set, set.entries()?.len() + 1, &mut writer)?;
                KeyWitness::write_entry(added, self.body.tags_sets, &mut writer);
                self.witness_range.start..self.witness_range.start + set.head()?.size
            }
        };
        let mut bytes = self.bytes.clone();
        bytes.splice(replaced, writer.finish());
        Ok(bytes)
    }
}

impl From<Transaction> for String {
    fn from(tx: Transaction) -> Self {
        encode_hex(tx.bytes)
    }
}

impl TryFrom<String> for Transaction {
    type Error = LedgerError;

    fn try_from(text: String) -> Result<Self> {
        Self::from_hex(&text)
    }
}

/// Writes a container's head again with a new count, spelled as it was.
fn write_count(container: Item, count: usize, writer: &mut Writer) -> Result<()> {
    let head = container.head()?;
    match head.argument {
        Some(_) => writer.head_of_size(head.major, count as u64, head.size),
        None => writer.raw(container.raw().get(..head.size).unwrap_or_default()),
    };
    Ok(())
}

fn check_size(size: usize) -> Result<()> {
    if size > MAX_TRANSACTION_BYTES {
        Err(LedgerError::TooLarge { size, limit: MAX_TRANSACTION_BYTES })
    } else {
        Ok(())
    }
}

/// The id of a transaction from the chain, whatever else it holds.
pub fn id_of(bytes: &[u8]) -> Result<TxId> {
    Ok(hash_256(Item::parse_any_depth(bytes)?.array()?.first().ok_or(LedgerError::Missing("the body"))?.raw()))
}

/// The id and the outputs of a transaction from the chain, of any era since Shelley, whatever else it holds.
/// The collateral return comes last, where the ledger numbers it.
pub fn outputs_of(bytes: &[u8]) -> Result<(TxId, Vec<Output>)> {
    let body = *Item::parse_any_depth(bytes)?.array()?.first().ok_or(LedgerError::Missing("the body"))?;
    let fields = body.map()?;
    let field = |wanted| fields.iter().find(|(key, _)| key.uint() == Ok(wanted)).map(|(_, field)| *field);
    let outputs = field(1).ok_or(LedgerError::Missing("the outputs"))?.array()?;
    Ok((hash_256(body.raw()), outputs.into_iter().chain(field(16)).map(Output::read).collect::<Result<_>>()?))
}
