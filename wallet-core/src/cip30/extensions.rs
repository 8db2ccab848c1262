//! The extensions that `enable` can grant.

use serde::Serialize;
use serde_json::Value as Json;

use super::arguments::{field, invalid};
use super::{Arguments, Cip30Error, Fault, Reply};
use crate::account::Keyring;
use crate::ledger::cbor::Writer;
use crate::ledger::encode_hex;

const SUPPORTED: [u16; 4] = [95, 103, 104, 142];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct Extension {
    pub cip: u16,
}

/// Those that `enable`'s arguments ask for and that we have. An unknown one is no error.
pub fn granted_extensions(arguments: &Arguments) -> Result<Vec<Extension>, Cip30Error> {
    let malformed = || invalid("enable takes nothing, or {extensions: [{cip: number}]}.");
    let options = arguments.get(0);
    // Some dApps pass the list itself, as an early draft of the standard had it.
    let asked = match if options.is_object() { field(options, "extensions") } else { options } {
        Json::Null => return Ok(Vec::new()),
        Json::Array(asked) => asked,
        _ => return Err(malformed()),
    };
    let numbers: Vec<u64> =
        asked.iter().map(|each| field(each, "cip").as_u64()).collect::<Option<_>>().ok_or_else(malformed)?;
    Ok(SUPPORTED.into_iter().filter(|cip| numbers.contains(&u64::from(*cip))).map(|cip| Extension { cip }).collect())
}

/// CIP-104: the key and its chain code, as a CBOR byte string.
pub fn account_public_key(keyring: &Keyring) -> Result<Reply, Cip30Error> {
    let key = keyring
        .account_key()
        .ok_or_else(|| Fault::Refused.because("This wallet has single keys, and no account key."))?;
    Ok(Reply::Text(encode_hex(Writer::default().bytes(&key.to_bytes()).finish())))
}
