//! The forms in which services write a single field.

use std::fmt;

use serde::Deserialize;
use serde::de::{DeserializeOwned, Deserializer, Error, Visitor};
use serde_json::Value as Json;

/// A whole number, which services write now as a string and now as a number.
#[derive(Debug, Clone, Copy, Default)]
pub struct Whole(pub u64);

impl<'de> Deserialize<'de> for Whole {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Digits;
        impl Visitor<'_> for Digits {
            type Value = u64;
            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a whole number below 2^64")
            }
            fn visit_u64<E: Error>(self, number: u64) -> Result<u64, E> {
                Ok(number)
            }
            fn visit_str<E: Error>(self, text: &str) -> Result<u64, E> {
                text.parse().map_err(|_| E::custom("expected a whole number below 2^64"))
            }
        }
        deserializer.deserialize_any(Digits).map(Self)
    }
}

impl From<Whole> for u64 {
    fn from(whole: Whole) -> Self {
        whole.0
    }
}

/// A number of zero or more, which may also come as a string.
#[derive(Debug, Clone, Copy, Default)]
pub struct Decimal(pub f64);

impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = match Json::deserialize(deserializer)? {
            Json::String(text) => serde_json::from_str(&text).ok(),
            other => other.as_f64(),
        };
        number.filter(|number| *number >= 0.0).map(Self).ok_or_else(|| Error::custom("expected a number of 0 or more"))
    }
}

/// For a field that we can do without: one that cannot be read counts as absent, and does not spoil its row.
pub fn or_none<'de, D: Deserializer<'de>, T: DeserializeOwned>(deserializer: D) -> Result<Option<T>, D::Error> {
    Ok(serde_json::from_value(Json::deserialize(deserializer)?).ok())
}

/// For a field whose null says something that its absence does not.
pub fn is_null<'de, D: Deserializer<'de>>(deserializer: D) -> Result<bool, D::Error> {
    Ok(Json::deserialize(deserializer)?.is_null())
}
