//! A script's constants: a type as a list of tags, and then a value of that type.

use std::rc::Rc;

use pallas_codec::flat::de::Decoder;
use uplc::ast::{Constant, Type, Value};

use crate::data;
use crate::rules::Rules;
use crate::stop::Gap;

const MAX_TYPE_TAGS: usize = 32;
const LIST: u8 = 5;
const PAIR: u8 = 6;
const APPLY: u8 = 7;
const ARRAY: u8 = 12;

pub enum Literal {
    Plain(Rc<Constant>),
    /// Its items, as a list. `uplc` has no type for an array, so none can be inside another constant.
    Array(Rc<Constant>),
}

pub fn read(bits: &mut Decoder, rules: &Rules) -> Result<Literal, Gap> {
    let tags = list(bits, |bits| Ok(bits.bits8(4)?))?;
    if tags.len() > MAX_TYPE_TAGS && rules.has_van_rossem() {
        return Err(Gap::Forbidden("a script with a constant whose type has over 32 parts"));
    }
    Ok(match tags.as_slice() {
        [APPLY, ARRAY, item @ ..] => Literal::Array(value(bits, &Type::List(whole_type(item)?.into()))?),
        tags => Literal::Plain(value(bits, &whole_type(tags)?)?),
    })
}

fn whole_type(tags: &[u8]) -> Result<Type, Gap> {
    match first_type(tags)? {
        (whole, []) => Ok(whole),
        _ => Err(Gap::UnreadableScript),
    }
}

/// Gives the tags that are left, too.
fn first_type(tags: &[u8]) -> Result<(Type, &[u8]), Gap> {
    Ok(match tags {
        [0, rest @ ..] => (Type::Integer, rest),
        [1, rest @ ..] => (Type::ByteString, rest),
        [2, rest @ ..] => (Type::String, rest),
        [3, rest @ ..] => (Type::Unit, rest),
        [4, rest @ ..] => (Type::Bool, rest),
        [8, rest @ ..] => (Type::Data, rest),
        [9, rest @ ..] => (Type::Bls12_381G1Element, rest),
        [10, rest @ ..] => (Type::Bls12_381G2Element, rest),
        [11, rest @ ..] => (Type::Bls12_381MlResult, rest),
        [13, rest @ ..] => (Type::Value, rest),
        [APPLY, LIST, rest @ ..] => {
            let (item, rest) = first_type(rest)?;
            (Type::List(item.into()), rest)
        }
        [APPLY, APPLY, PAIR, rest @ ..] => {
            let (first, rest) = first_type(rest)?;
            let (second, rest) = first_type(rest)?;
            (Type::Pair(first.into(), second.into()), rest)
        }
        [APPLY, ARRAY, ..] => return Err(Gap::NestedArray),
        _ => return Err(Gap::UnreadableScript),
    })
}

fn value(bits: &mut Decoder, of_type: &Type) -> Result<Rc<Constant>, Gap> {
    Ok(Rc::new(match of_type {
        Type::Integer => Constant::Integer(bits.big_integer()?),
        Type::ByteString => Constant::ByteString(bits.bytes()?),
        Type::String => Constant::String(bits.utf8()?),
        Type::Unit => Constant::Unit,
        Type::Bool => Constant::Bool(bits.bits8(1)? == 1),
        Type::Data => Constant::Data(data::read_constant(&bits.bytes()?)?),
        Type::List(item) => Constant::ProtoList((**item).clone(), list(bits, |bits| value(bits, item))?),
        Type::Pair(first, second) => {
            Constant::ProtoPair((**first).clone(), (**second).clone(), value(bits, first)?, value(bits, second)?)
        }
        Type::Value => {
            let token = |bits: &mut Decoder| Ok((bits.bytes()?, bits.big_integer()?));
            let policies = list(bits, |bits| Ok((bits.bytes()?, list(bits, token)?)))?;
            Constant::Value(Value::from_canonical_entries(policies).map_err(|_| Gap::UnreadableScript)?)
        }
        // A script can hold an empty list of these, but a node reads none of them.
        Type::Bls12_381G1Element | Type::Bls12_381G2Element | Type::Bls12_381MlResult => {
            return Err(Gap::UnreadableScript);
        }
    }))
}

fn list<T>(bits: &mut Decoder, item: impl Fn(&mut Decoder) -> Result<T, Gap>) -> Result<Vec<T>, Gap> {
    let mut items = Vec::new();
    while bits.bits8(1)? == 1 {
        items.push(item(bits)?);
    }
    Ok(items)
}
