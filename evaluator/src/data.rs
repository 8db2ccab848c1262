//! Plutus data means the same however it was written. `pallas` keeps the form that it came in.

use pallas_codec::minicbor::data::Token;
use pallas_codec::minicbor::decode::Tokenizer;
use pallas_primitives::PlutusData;
use uplc::ast::Data;
use uplc::machine::value::from_pallas_bigint;

use crate::stop::Gap;

const EMBEDDED_CBOR: u64 = 24;
const ANY_CONSTRUCTOR: u64 = 102;
const MAX_CHUNK_BYTES: usize = 64;

/// The bytes that `serialiseData` gives. Two values are equal exactly where these are.
pub fn serialise(data: &PlutusData) -> Vec<u8> {
    uplc::plutus_data_to_bytes(&in_shortest_form(data))
}

fn in_shortest_form(data: &PlutusData) -> PlutusData {
    let each = |items: &[PlutusData]| items.iter().map(in_shortest_form).collect();
    match data {
        PlutusData::Constr(constructor) => Data::constr(constructor.constr_index(), each(&constructor.fields)),
        PlutusData::Map(entries) => {
            Data::map(entries.iter().map(|(key, value)| (in_shortest_form(key), in_shortest_form(value))).collect())
        }
        PlutusData::Array(items) => Data::list(each(items)),
        PlutusData::BigInt(integer) => Data::integer(from_pallas_bigint(integer)),
        PlutusData::BoundedBytes(_) => data.clone(),
    }
}

/// Tag 102 may hold an array of no stated length. `pallas` leaves its end unread, and so misreads all that follows.
pub fn check_readable(cbor: &[u8]) -> Result<(), Gap> {
    let mut last_tag = None;
    for token in Tokenizer::new(cbor).map_while(Result::ok) {
        match (last_tag.take(), token) {
            (Some(ANY_CONSTRUCTOR), Token::BeginArray) => return Err(Gap::UnreadableData),
            (Some(EMBEDDED_CBOR), Token::Bytes(embedded)) => check_readable(embedded)?,
            (_, Token::Tag(tag)) => last_tag = Some(tag.as_u64()),
            _ => {}
        }
    }
    Ok(())
}

/// A constant in a script. A node wants long byte strings in chunks, which `pallas` does not check.
pub fn read_constant(cbor: &[u8]) -> Result<PlutusData, Gap> {
    check_readable(cbor)?;
    if Tokenizer::new(cbor)
        .map_while(Result::ok)
        .any(|token| matches!(token, Token::Bytes(bytes) if bytes.len() > MAX_CHUNK_BYTES))
    {
        return Err(Gap::UnreadableScript);
    }
    uplc::plutus_data(cbor).map_err(|_| Gap::UnreadableScript)
}
