//! Outputs, and the references by which transactions spend them.

use std::cell::OnceCell;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::cbor::{EMBEDDED_TAG, Item, Major, Writer};
use super::{Address, Hash, LedgerError, Script, TxId, Value, decode_hex, encode_hex};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct OutputRef {
    pub transaction: TxId,
    pub index: u64,
}

impl OutputRef {
    pub fn read(item: Item) -> Result<Self, LedgerError> {
        let [transaction, index] = item.tuple()?;
        Ok(Self { transaction: transaction.hash()?, index: index.uint()? })
    }

    /// Orders as the reference does, mostly without comparing bytes one by one.
    pub fn sort_key(&self) -> (u64, Self) {
        (self.transaction.as_ref().first_chunk().copied().map_or(0, u64::from_be_bytes), *self)
    }

    /// The output that it names, among all those of its transaction.
    pub fn pick<'a>(&self, outputs: &'a [Output]) -> Option<&'a Output> {
        outputs.get(usize::try_from(self.index).ok()?)
    }

    pub fn write(&self, writer: &mut Writer) {
        writer.array(2).bytes(self.transaction.as_ref()).uint(self.index);
    }
}

impl fmt::Display for OutputRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}#{}", self.transaction, self.index)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Datum {
    Hash(Hash<32>),
    /// Plutus data as it was encoded. It stays unread, so that no stranger's datum can break a listing.
    Inline(Vec<u8>),
}

#[derive(Debug, Clone, Eq)]
pub struct Output {
    address: Address,
    value: Value,
    datum: Option<Datum>,
    script: Option<Script>,
    /// As they arrived. An output that was listed by its parts is encoded when its bytes are first needed.
    bytes: OnceCell<Vec<u8>>,
}

impl PartialEq for Output {
    fn eq(&self, other: &Self) -> bool {
        self.as_bytes() == other.as_bytes()
    }
}

impl Output {
    pub fn new(address: Address, value: Value, datum: Option<Datum>, script: Option<Script>) -> Self {
        Self { address, value, datum, script, bytes: OnceCell::new() }
    }

    /// Takes the array form, which is shorter and which every library reads, wherever it suffices.
    fn encode(&self) -> Vec<u8> {
        let Self { address, value, datum, script, .. } = self;
        let mut writer = Writer::default();
        if script.is_none() && !matches!(datum, Some(Datum::Inline(_))) {
            value.write(writer.array(2 + usize::from(datum.is_some())).bytes(address.as_bytes()));
            if let Some(Datum::Hash(hash)) = datum {
                writer.bytes(hash.as_ref());
            }
        } else {
            writer.map(2 + usize::from(datum.is_some()) + usize::from(script.is_some()));
            value.write(writer.uint(0).bytes(address.as_bytes()).uint(1));
            match datum {
                Some(Datum::Hash(hash)) => writer.uint(2).array(2).uint(0).bytes(hash.as_ref()),
                Some(Datum::Inline(data)) => writer.uint(2).array(2).uint(1).tag(EMBEDDED_TAG).bytes(data),
                None => &mut writer,
            };
            if let Some(script) = script {
                writer.uint(3).tag(EMBEDDED_TAG).bytes(&script.to_reference());
            }
        }
        writer.finish()
    }

    pub fn read(item: Item) -> Result<Self, LedgerError> {
        let (mut address, mut value, mut datum, mut script) = (None, None, None, None);
        let is_map = item.is(Major::Map);
        let mut read_field = |key: u64, field: Item| {
            match key {
                0 => address = Some(Address::from_bytes(&field.bytes()?)),
                1 => value = Some(Value::read(field).map_err(LedgerError::within("a value"))?),
                2 if is_map => datum = Some(read_datum(field)?),
                2 => datum = Some(Datum::Hash(field.hash()?)),
                3 if is_map => script = Some(Script::from_reference(&embedded(field)?)?),
                _ => return Err(LedgerError::UnknownField(key)),
            }
            Ok(())
        };
        if is_map {
            item.map()?.into_iter().try_for_each(|(key, field)| read_field(key.uint()?, field))?;
        } else {
            (0..).zip(item.array()?).try_for_each(|(key, field)| read_field(key, field))?;
        }
        Ok(Self {
            address: address.ok_or(LedgerError::Missing("an address"))?,
            value: value.ok_or(LedgerError::Missing("a value"))?,
            datum,
            script,
            bytes: item.raw().to_vec().into(),
        })
    }

    pub fn address(&self) -> &Address {
        &self.address
    }

    pub fn value(&self) -> &Value {
        &self.value
    }

    pub fn datum(&self) -> Option<&Datum> {
        self.datum.as_ref()
    }

    pub fn script(&self) -> Option<&Script> {
        self.script.as_ref()
    }

    pub fn as_bytes(&self) -> &[u8] {
        self.bytes.get_or_init(|| self.encode())
    }

    /// Spending it needs no datum and pays for no reference script.
    pub fn is_plain(&self) -> bool {
        self.datum.is_none() && self.script.is_none()
    }
}

fn read_datum(item: Item) -> Result<Datum, LedgerError> {
    let [kind, datum] = item.tuple()?;
    match kind.uint()? {
        0 => datum.hash().map(Datum::Hash),
        1 => embedded(datum).map(Datum::Inline),
        _ => Err(LedgerError::Expected("a datum hash or an inline datum")),
    }
}

fn embedded(item: Item) -> Result<Vec<u8>, LedgerError> {
    Ok(item.untag(EMBEDDED_TAG).ok_or(LedgerError::Expected("embedded CBOR (tag 24)"))?.bytes()?.into_owned())
}

/// An output with its reference. Stored, and given to dApps, as CBOR hex.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Utxo {
    pub reference: OutputRef,
    pub output: Output,
}

impl Utxo {
    pub fn from_hex(text: &str) -> Result<Self, LedgerError> {
        let bytes = decode_hex(text)?;
        let [reference, output] = Item::parse(&bytes)?.tuple()?;
        Ok(Self { reference: OutputRef::read(reference)?, output: Output::read(output)? })
    }

    pub fn to_hex(&self) -> String {
        let mut writer = Writer::default();
        self.reference.write(writer.array(2));
        encode_hex(writer.raw(self.output.as_bytes()).finish())
    }
}

impl From<Utxo> for String {
    fn from(utxo: Utxo) -> Self {
        utxo.to_hex()
    }
}

impl TryFrom<String> for Utxo {
    type Error = LedgerError;

    fn try_from(text: String) -> Result<Self, LedgerError> {
        Self::from_hex(&text)
    }
}
