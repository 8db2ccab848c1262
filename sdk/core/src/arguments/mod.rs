//! A JavaScript value with the path by which the caller gave it, so that an error can name the place.

mod ledger;
mod plain;

pub use self::plain::data_to_js;

use js_sys::{Array, BigInt, Map, Object, Reflect};
use wallet_core::builder::BuildError;
use wallet_core::ledger::{Hash, Integer, LedgerError, decode_hex, hex_array};
use wasm_bindgen::prelude::*;

pub type Result<T> = std::result::Result<T, BuildError>;

const MAX_SAFE_INTEGER: f64 = 9_007_199_254_740_991.0;
const LONGEST_PATH: usize = 200;

#[derive(Clone)]
pub struct Arg {
    pub value: JsValue,
    path: String,
}

impl Arg {
    pub fn new(value: JsValue, path: &str) -> Self {
        Self { value, path: path.into() }
    }

    /// It never quotes the value, which may be a secret put in the wrong place.
    pub fn must_be(&self, expected: &str) -> BuildError {
        format!("{} must be {expected}.", self.path).into()
    }

    pub fn wrong(&self, cause: LedgerError) -> BuildError {
        format!("Invalid {}: {cause}.", self.path).into()
    }

    pub fn get(&self, name: &str) -> Self {
        // `Reflect::get` throws for an absent value, and making that error takes longer than all the rest of a step.
        let field = self.is_given().then(|| Reflect::get(&self.value, &name.into()).ok()).flatten();
        self.child(field.unwrap_or_default(), name)
    }

    fn child(&self, value: JsValue, name: &str) -> Self {
        Self {
            value,
            path: if self.path.len() < LONGEST_PATH { format!("{}.{name}", self.path) } else { self.path.clone() },
        }
    }

    pub fn is_given(&self) -> bool {
        !self.value.is_undefined() && !self.value.is_null()
    }

    pub fn given(self) -> Option<Self> {
        self.is_given().then_some(self)
    }

    /// The field, if it is there, read by `read`.
    pub fn optional<T>(&self, name: &str, read: fn(&Self) -> Result<T>) -> Result<Option<T>> {
        self.get(name).given().as_ref().map(read).transpose()
    }

    /// A misspelt option would otherwise be passed over, and a datum might be left out.
    pub fn allow_only(&self, names: &str) -> Result<()> {
        let keys = self.value.dyn_ref::<Object>().map(Object::keys).unwrap_or_default();
        match keys.iter().filter_map(|key| key.as_string()).find(|key| !names.split(' ').any(|name| name == key)) {
            Some(unknown) => Err(format!("{} has no option {unknown:.30}. It takes: {names}.", self.path).into()),
            None => Ok(()),
        }
    }

    pub fn is_list(&self) -> bool {
        Array::is_array(&self.value)
    }

    /// A single value counts as a list of one, and an absent one as an empty list.
    pub fn list(&self) -> Vec<Self> {
        if !self.is_list() {
            return self.clone().given().into_iter().collect();
        }
        (0_u32..)
            .zip(Array::from(&self.value).iter())
            .map(|(index, value)| self.child(value, &index.to_string()))
            .collect()
    }

    /// The keys and values of a `Map` or a plain object.
    pub fn entries(&self) -> Result<Vec<(Self, Self)>> {
        let pairs = match self.value.dyn_ref::<Map>() {
            Some(map) => Array::from(map),
            None if self.value.is_object() && !self.is_list() => Object::entries(self.value.unchecked_ref()),
            None => return Err(self.must_be("an object or a Map")),
        };
        let split = |pair: JsValue| {
            let (key, value) = (pair.unchecked_ref::<Array>().get(0), pair.unchecked_ref::<Array>().get(1));
            let name = format!("{:.20}", key.as_string().as_deref().unwrap_or("entry"));
            (self.child(key, "(a key)"), self.child(value, &name))
        };
        Ok(pairs.iter().map(split).collect())
    }

    pub fn text(&self) -> Result<String> {
        self.value.as_string().ok_or_else(|| self.must_be("a string"))
    }

    pub fn hex(&self) -> Result<Vec<u8>> {
        decode_hex(&self.text()?).map_err(|cause| self.wrong(cause))
    }

    pub fn hash<const N: usize>(&self) -> Result<Hash<N>> {
        hex_array(&self.text()?).map(Hash::new).map_err(|cause| self.wrong(cause))
    }

    /// A bigint, a number that is exact, or a decimal string.
    pub fn integer(&self) -> Result<Integer> {
        let digits = match (self.value.dyn_ref::<BigInt>(), self.value.as_f64()) {
            (Some(big), _) => big.to_string(10).ok().map(String::from),
            (_, Some(number)) => {
                (number.fract() == 0.0 && number.abs() <= MAX_SAFE_INTEGER).then(|| (number as i64).to_string())
            }
            _ => self.value.as_string(),
        };
        digits
            .and_then(|digits| digits.parse().ok())
            .ok_or_else(|| self.must_be("a whole number, and a bigint if it is beyond 2^53"))
    }

    pub fn signed(&self) -> Result<i128> {
        self.integer()?.small().ok_or_else(|| self.must_be("within 2^64 of zero"))
    }

    pub fn whole(&self) -> Result<u64> {
        self.signed()?.try_into().map_err(|_| self.must_be("from 0 to 2^64 - 1"))
    }
}
