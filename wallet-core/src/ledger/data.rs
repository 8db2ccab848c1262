//! Plutus data, one level at a time.

use std::borrow::Cow;

use super::cbor::{Item, Major};
use super::{Integer, LedgerError};

pub(super) const POSITIVE_BIGNUM: u64 = 2;
pub(super) const NEGATIVE_BIGNUM: u64 = 3;
pub(super) const ANY_CONSTRUCTOR: u64 = 102;
/// Constructors 0 to 6, and 7 to 127, have tags of their own.
pub(super) const FIRST_CONSTRUCTORS: u64 = 121;
pub(super) const LATER_CONSTRUCTORS: u64 = 1280;

pub enum DataNode<'a> {
    /// Its number, and the array of its fields.
    Constructor(u64, Item<'a>),
    Map(Item<'a>),
    List(Item<'a>),
    Integer(Integer),
    Bytes(Cow<'a, [u8]>),
}

impl<'a> DataNode<'a> {
    pub fn read(item: Item<'a>) -> Result<Self, LedgerError> {
        let not_data = LedgerError::Expected("Plutus data");
        let head = item.head()?;
        let tagged = head.argument.and_then(|tag| Some((tag, item.untag(tag)?)));
        let node = match (head.major, tagged) {
            (Major::Map, _) => Self::Map(item),
            (Major::Array, _) => Self::List(item),
            (Major::Unsigned | Major::Negative, _) => Self::Integer(item.int()?.into()),
            (Major::Bytes, _) => Self::Bytes(item.bytes()?),
            (_, Some((POSITIVE_BIGNUM, digits))) => Self::Integer(Integer::from_cbor(false, &digits.bytes()?)),
            (_, Some((NEGATIVE_BIGNUM, digits))) => Self::Integer(Integer::from_cbor(true, &digits.bytes()?)),
            (_, Some((tag @ FIRST_CONSTRUCTORS..128, fields))) => Self::Constructor(tag - FIRST_CONSTRUCTORS, fields),
            (_, Some((tag @ LATER_CONSTRUCTORS..1401, fields))) => {
                Self::Constructor(tag - LATER_CONSTRUCTORS + 7, fields)
            }
            (_, Some((ANY_CONSTRUCTOR, pair))) => {
                pair.tuple().and_then(|[number, fields]| Ok(Self::Constructor(number.uint()?, fields)))?
            }
            _ => return Err(not_data),
        };
        if matches!(node, Self::Constructor(_, fields) if !fields.is(Major::Array)) { Err(not_data) } else { Ok(node) }
    }
}
