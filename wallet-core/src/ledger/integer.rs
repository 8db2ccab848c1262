//! Plutus data's integers, which have no bound.

use std::fmt;
use std::str::FromStr;

use num_bigint::{BigInt, Sign};

use super::LedgerError;

/// Conversion from decimal takes quadratic time. No transaction has room for more.
const MAX_DIGITS: usize = 40_000;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Integer(BigInt);

impl Integer {
    /// CBOR holds a negative number n as -1 - n, in big-endian bytes.
    pub fn from_cbor(is_negative: bool, magnitude: &[u8]) -> Self {
        let magnitude = BigInt::from_bytes_be(Sign::Plus, magnitude);
        Self(if is_negative { -1 - magnitude } else { magnitude })
    }

    /// The inverse of `from_cbor`.
    pub fn to_cbor(&self) -> (bool, Vec<u8>) {
        let is_negative = self.0.sign() == Sign::Minus;
        (is_negative, (self.0.magnitude() - u32::from(is_negative)).to_bytes_be())
    }

    /// The number, if CBOR can write it without a tag.
    pub fn small(&self) -> Option<i128> {
        i128::try_from(&self.0).ok().filter(|number| (-(1 << 64)..1 << 64).contains(number))
    }
}

impl From<i128> for Integer {
    fn from(number: i128) -> Self {
        Self(number.into())
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Integer {
    type Err = LedgerError;

    /// The library would also take a plus sign and underscores.
    fn from_str(text: &str) -> Result<Self, LedgerError> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        let is_plain = digits.len() <= MAX_DIGITS && digits.bytes().all(|digit| digit.is_ascii_digit());
        let number = is_plain.then(|| text.parse().ok()).flatten();
        number.map(Self).ok_or(LedgerError::Expected("a whole number of at most 40,000 digits"))
    }
}

#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests {
    use super::*;
    use crate::ledger::cbor::Item;
    use crate::ledger::{DataNode, Tree, encode_hex};

    /// The four at the edge of 64 bits are in RFC 8949, appendix A.
    #[test]
    fn a_tag_is_used_only_beyond_64_bits() {
        for (text, hex) in [
            ("0", "00"),
            ("-1", "20"),
            ("18446744073709551615", "1bffffffffffffffff"),
            ("18446744073709551616", "c249010000000000000000"),
            ("-18446744073709551616", "3bffffffffffffffff"),
            ("-18446744073709551617", "c349010000000000000000"),
            ("-340282366920938463463374607431768211456", "c350ffffffffffffffffffffffffffffffff"),
        ] {
            let bytes = Tree::Integer(text.parse().unwrap()).to_plutus_data();
            assert_eq!(encode_hex(&bytes), hex);
            let Ok(DataNode::Integer(read)) = DataNode::read(Item::parse(&bytes).unwrap()) else { panic!("{text}") };
            assert_eq!(read.to_string(), text);
        }
    }

    #[test]
    fn zeros_in_front_mean_nothing() {
        assert_eq!([Integer::from_cbor(false, &[0, 0, 7]), "007".parse().unwrap()], [7.into(), 7.into()]);
        assert_eq!([Integer::from_cbor(false, &[]), "-0".parse().unwrap()], [0.into(), 0.into()]);
        assert_eq!(Integer::from_cbor(true, &[]), (-1).into());
    }

    #[test]
    fn only_plain_digits_are_read() {
        assert!("9".repeat(MAX_DIGITS).parse::<Integer>().is_ok());
        for text in ["", "-", "--1", "+1", "1_0", " 1", "1.0", "0x1", "１", &"9".repeat(MAX_DIGITS + 1)] {
            assert!(text.parse::<Integer>().is_err(), "{text}");
        }
    }
}
