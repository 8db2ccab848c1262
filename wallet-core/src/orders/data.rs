//! The shapes that datums are made of. Each reader gives `None` for anything but exactly its shape.

use std::borrow::Cow;

use super::order::Signers;
use crate::ledger::cbor::Item;
use crate::ledger::{Address, AssetId, Credential, DataNode, Hash, Value};

/// All the ADA that there can be.
const MAX_LOVELACE: i128 = 45_000_000_000_000_000;

/// Plutus data, read one level at a time.
#[derive(Debug, Clone, Copy)]
pub struct Data<'a>(Item<'a>);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Asset {
    Ada,
    Token(AssetId),
}

impl Asset {
    pub fn read(policy: Data, name: Data) -> Option<Self> {
        let name = name.bytes()?;
        match policy.bytes()?.is_empty() {
            true => name.is_empty().then_some(Self::Ada),
            false => AssetId::new(policy.hash()?, &name).ok().map(Self::Token),
        }
    }

    pub fn value(self, quantity: i128) -> Value {
        let mut value = Value::default();
        match self {
            Self::Ada => value.lovelace = quantity,
            Self::Token(token) => value.add_asset(token, quantity),
        }
        value
    }
}

impl<'a> Data<'a> {
    pub fn parse(bytes: &'a [u8]) -> Option<Self> {
        Item::parse(bytes).ok().map(Self)
    }

    /// A constructor's number and fields, to match on.
    pub fn variant(self) -> Option<(u64, Vec<Self>)> {
        let DataNode::Constructor(number, fields) = self.node()? else { return None };
        Some((number, Self(fields).list()?))
    }

    /// The fields of constructor 0.
    pub fn record<const N: usize>(self) -> Option<[Self; N]> {
        self.variant().filter(|(number, _)| *number == 0)?.1.try_into().ok()
    }

    /// The number of a constructor with no fields.
    pub fn choice(self) -> Option<u64> {
        self.variant().filter(|(_, fields)| fields.is_empty()).map(|(number, _)| number)
    }

    pub fn bool(self) -> Option<bool> {
        self.choice().filter(|number| *number < 2).map(|number| number == 1)
    }

    /// The inner `None` is the datum's own.
    pub fn optional<T>(self, read: impl FnOnce(Self) -> Option<T>) -> Option<Option<T>> {
        if self.choice() == Some(1) { Some(None) } else { self.record().and_then(|[some]| read(some)).map(Some) }
    }

    pub fn list(self) -> Option<Vec<Self>> {
        Some(self.0.array().ok()?.into_iter().map(Self).collect())
    }

    pub fn list_of<T>(self, read: impl FnMut(Self) -> Option<T>) -> Option<Vec<T>> {
        self.list()?.into_iter().map(read).collect()
    }

    pub fn tuple<const N: usize>(self) -> Option<[Self; N]> {
        self.list()?.try_into().ok()
    }

    /// A repeated key is refused, since a script might take either value.
    pub fn map(self) -> Option<Vec<(Self, Self)>> {
        Some(self.0.map().ok()?.into_iter().map(|(key, value)| (Self(key), Self(value))).collect())
    }

    /// A whole number that is not negative, such as a part of a price.
    pub fn natural(self) -> Option<u128> {
        let DataNode::Integer(number) = self.node()? else { return None };
        let (is_negative, digits) = number.to_cbor();
        let push = |number: u128, digit: &u8| Some(number.checked_mul(256)? + u128::from(*digit));
        digits.iter().try_fold(0, push).filter(|_| !is_negative)
    }

    /// No more than an output can hold.
    pub fn quantity(self) -> Option<i128> {
        u64::try_from(self.natural()?).ok().map(i128::from)
    }

    pub fn lovelace(self) -> Option<i128> {
        self.quantity().filter(|lovelace| *lovelace <= MAX_LOVELACE)
    }

    pub fn time_ms(self) -> Option<u64> {
        self.natural()?.try_into().ok()
    }

    pub fn bytes(self) -> Option<Cow<'a, [u8]>> {
        self.0.bytes().ok()
    }

    pub fn hash<const N: usize>(self) -> Option<Hash<N>> {
        self.0.hash().ok()
    }

    pub fn key(self) -> Option<Signers> {
        self.hash().map(Signers::Key)
    }

    pub fn asset(self) -> Option<Asset> {
        self.record().and_then(|[policy, name]| Asset::read(policy, name))
    }

    pub fn address(self, network_id: u8) -> Option<Address> {
        let [payment, stake] = self.record()?;
        let payment = payment.credential()?;
        let Some((kind, fields)) = stake.optional(Self::variant)? else {
            return Some(Address::new(network_id, payment, None));
        };
        match (kind, fields.as_slice()) {
            (0, [stake]) => Some(Address::new(network_id, payment, Some(stake.credential()?))),
            (1, [slot, transaction, certificate]) => Some(pointer_address(
                network_id,
                payment,
                [slot.quantity()?, transaction.quantity()?, certificate.quantity()?],
            )),
            _ => None,
        }
    }

    /// For a field that may hold any data.
    pub fn any(self) -> Option<()> {
        self.node().map(drop)
    }

    fn credential(self) -> Option<Credential> {
        let (kind, fields) = self.variant()?;
        match (kind, fields.as_slice()) {
            (0, [key]) => key.hash().map(Credential::Key),
            (1, [script]) => script.hash().map(Credential::Script),
            _ => None,
        }
    }

    fn node(self) -> Option<DataNode<'a>> {
        DataNode::read(self.0).ok()
    }
}

/// CIP-19 writes each number seven bits a byte, with the top bit set on all but the last.
fn pointer_address(network_id: u8, payment: Credential, pointer: [i128; 3]) -> Address {
    let kind = if payment.script().is_some() { 5 } else { 4 };
    let mut bytes = [&[kind << 4 | network_id], payment.hash().as_ref()].concat();
    for number in pointer {
        let leading = (1..10).rev().map(|group| number >> (7 * group)).filter(|bits| *bits > 0);
        bytes.extend(leading.map(|bits| bits as u8 | 0x80).chain([number as u8 & 0x7f]));
    }
    Address::from_bytes(&bytes)
}

/// `amount` times a ratio, rounded up, if an output could hold that.
pub fn scaled(amount: i128, numerator: u128, denominator: u128) -> Option<i128> {
    let product = u128::try_from(amount).ok()?.checked_mul(numerator).filter(|_| denominator > 0)?;
    u64::try_from(product.div_ceil(denominator)).ok().map(i128::from)
}
