//! Plain values, written as Plutus data or as metadata.

use super::cbor::{Major, Writer};
use super::data::{ANY_CONSTRUCTOR, FIRST_CONSTRUCTORS, LATER_CONSTRUCTORS, NEGATIVE_BIGNUM, POSITIVE_BIGNUM};
use super::{Integer, LedgerError};

/// The longest string that the ledger takes in one piece, in either form.
const CHUNK_BYTES: usize = 64;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Tree {
    Integer(Integer),
    Bytes(Vec<u8>),
    Text(String),
    List(Vec<Tree>),
    Map(Vec<(Tree, Tree)>),
    Constructor(u64, Vec<Tree>),
    /// Plutus data that is encoded already, and must stay as it is.
    Encoded(Vec<u8>),
}

impl Tree {
    pub fn number(number: impl Into<i128>) -> Self {
        Self::Integer(number.into().into())
    }

    pub fn entry(key: &str, value: Self) -> (Self, Self) {
        (Self::Text(key.into()), value)
    }

    /// As the node and Aiken encode it, so that hashes agree with theirs. Text becomes its UTF-8.
    pub fn to_plutus_data(&self) -> Vec<u8> {
        let mut writer = Writer::default();
        self.write_data(&mut writer);
        writer.finish()
    }

    fn write_data(&self, writer: &mut Writer) {
        match self {
            Self::Integer(number) => match number.small() {
                Some(small) => _ = writer.int(small),
                None => {
                    let (is_negative, magnitude) = number.to_cbor();
                    write_chunked(writer.tag(if is_negative { NEGATIVE_BIGNUM } else { POSITIVE_BIGNUM }), &magnitude);
                }
            },
            Self::Bytes(bytes) => write_chunked(writer, bytes),
            Self::Text(text) => write_chunked(writer, text.as_bytes()),
            Self::List(items) => write_list(writer, items),
            Self::Map(entries) => {
                writer.map(entries.len());
                entries.iter().flat_map(|(key, value)| [key, value]).for_each(|part| part.write_data(writer));
            }
            Self::Constructor(number @ 0..7, fields) => write_list(writer.tag(FIRST_CONSTRUCTORS + number), fields),
            Self::Constructor(number @ 7..128, fields) => {
                write_list(writer.tag(LATER_CONSTRUCTORS + number - 7), fields)
            }
            Self::Constructor(number, fields) => write_list(writer.tag(ANY_CONSTRUCTOR).array(2).uint(*number), fields),
            Self::Encoded(bytes) => _ = writer.raw(bytes),
        }
    }

    /// A string that is too long becomes a list of pieces.
    pub fn write_metadata(&self, writer: &mut Writer) -> Result<(), LedgerError> {
        match self {
            Self::Integer(number) => {
                _ = writer.int(number.small().ok_or(LedgerError::Expected("an integer of at most 64 bits"))?)
            }
            Self::Bytes(bytes) if bytes.len() <= CHUNK_BYTES => _ = writer.bytes(bytes),
            Self::Bytes(bytes) => {
                Self::List(bytes.chunks(CHUNK_BYTES).map(|piece| Self::Bytes(piece.into())).collect())
                    .write_metadata(writer)?
            }
            Self::Text(text) if text.len() <= CHUNK_BYTES => _ = writer.text(text),
            Self::Text(text) => Self::List(Self::pieces_of(text)).write_metadata(writer)?,
            Self::List(items) => {
                writer.array(items.len());
                items.iter().try_for_each(|item| item.write_metadata(writer))?;
            }
            Self::Map(entries) => {
                writer.map(entries.len());
                for (key, value) in entries {
                    if matches!(key, Self::Text(text) if text.len() > CHUNK_BYTES) {
                        return Err(LedgerError::Expected("keys of at most 64 bytes"));
                    }
                    key.write_metadata(writer).and_then(|()| value.write_metadata(writer))?;
                }
            }
            Self::Constructor(..) | Self::Encoded(_) => return Err(LedgerError::Expected("metadata, not Plutus data")),
        }
        Ok(())
    }

    /// Splits text to the ledger's limit, never inside a character.
    pub fn pieces_of(mut text: &str) -> Vec<Self> {
        let mut pieces = Vec::new();
        while pieces.is_empty() || !text.is_empty() {
            let (piece, rest) = text.split_at(text.floor_char_boundary(CHUNK_BYTES));
            pieces.push(Self::Text(piece.into()));
            text = rest;
        }
        pieces
    }
}

fn write_chunked(writer: &mut Writer, bytes: &[u8]) {
    if bytes.len() <= CHUNK_BYTES {
        writer.bytes(bytes);
    } else {
        writer.open(Major::Bytes);
        bytes.chunks(CHUNK_BYTES).for_each(|chunk| _ = writer.bytes(chunk));
        writer.close();
    }
}

fn write_list(writer: &mut Writer, items: &[Tree]) {
    if items.is_empty() {
        writer.array(0);
    } else {
        writer.open(Major::Array);
        items.iter().for_each(|item| item.write_data(writer));
        writer.close();
    }
}
