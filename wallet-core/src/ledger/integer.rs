//! Plutus data's integers, which have no bound. They are only read and written, so a library would be mostly unused.

use std::fmt;
use std::str::FromStr;

use super::LedgerError;

/// Conversion to and from decimal takes quadratic time. No transaction has room for more.
const MAX_DIGITS: usize = 40_000;

/// As CBOR holds it: a negative number n is kept as -1 - n.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Integer {
    pub is_negative: bool,
    /// Big-endian, with no zero in front.
    pub magnitude: Vec<u8>,
}

impl Integer {
    pub fn from_cbor(is_negative: bool, magnitude: &[u8]) -> Self {
        Self { is_negative, magnitude: magnitude.iter().copied().skip_while(|byte| *byte == 0).collect() }
    }

    /// The number, if CBOR can write it without a tag.
    pub fn small(&self) -> Option<i128> {
        let size = || self.magnitude.iter().fold(0, |size, byte| size << 8 | i128::from(*byte));
        (self.magnitude.len() <= 8).then(|| if self.is_negative { -1 - size() } else { size() })
    }
}

impl From<i128> for Integer {
    fn from(number: i128) -> Self {
        Self::from_cbor(number < 0, &if number < 0 { -1 - number } else { number }.to_be_bytes())
    }
}

/// Multiplies little-endian digits of `base` by `factor`, and adds `carry`.
fn multiply_add(digits: &mut Vec<u32>, base: u64, factor: u64, mut carry: u64) {
    for digit in digits.iter_mut() {
        let sum = u64::from(*digit) * factor + carry;
        (*digit, carry) = ((sum % base) as u32, sum / base);
    }
    while carry > 0 {
        digits.push((carry % base) as u32);
        carry /= base;
    }
}

const BILLION: u64 = 1_000_000_000;

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut groups = vec![0];
        for word in self.magnitude.chunks(4) {
            let value = word.iter().fold(0, |value, byte| value << 8 | u64::from(*byte));
            multiply_add(&mut groups, BILLION, 1 << (8 * word.len()), value);
        }
        multiply_add(&mut groups, BILLION, 1, self.is_negative.into());
        write!(f, "{}{}", if self.is_negative { "-" } else { "" }, groups.pop().unwrap_or(0))?;
        groups.iter().rev().try_for_each(|group| write!(f, "{group:09}"))
    }
}

impl FromStr for Integer {
    type Err = LedgerError;

    fn from_str(text: &str) -> Result<Self, LedgerError> {
        let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
        if !(1..=MAX_DIGITS).contains(&digits.len()) || !digits.iter().all(u8::is_ascii_digit) {
            return Err(LedgerError::Expected("a whole number of at most 40,000 digits"));
        }
        let mut words = Vec::new();
        for group in digits.chunks(9) {
            let value = group.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'));
            multiply_add(&mut words, 1 << 32, 10_u64.pow(group.len() as u32), value);
        }
        let is_negative = text.starts_with('-') && !words.is_empty();
        let mut borrows = is_negative;
        for word in &mut words {
            (*word, borrows) = word.overflowing_sub(borrows.into());
        }
        Ok(Self::from_cbor(is_negative, &words.iter().rev().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>()))
    }
}
