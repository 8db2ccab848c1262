use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wallet_core::keys::{AccountPublicKey, HARDENED, Role};
use wallet_core::ledger::{Address, Credential, Hash, hex_array};
use wallet_core::web::to_js;
use wasm_bindgen::prelude::*;

use crate::boundary::{Result, bad, from_json, invalid};

const MAX_DERIVED: u32 = 100_000;

/// A key's or a script's hash, as hex.
#[derive(Debug, Clone, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum CredentialHash {
    KeyHash(String),
    ScriptHash(String),
}

impl CredentialHash {
    pub fn read(&self) -> Result<Credential> {
        let hash = |hex| hex_array(hex).map(Hash::new).map_err(bad("key or script hash"));
        match self {
            Self::KeyHash(hex) => hash(hex).map(Credential::Key),
            Self::ScriptHash(hex) => hash(hex).map(Credential::Script),
        }
    }
}

impl From<Credential> for CredentialHash {
    fn from(credential: Credential) -> Self {
        match credential {
            Credential::Key(hash) => Self::KeyHash(hash.to_string()),
            Credential::Script(hash) => Self::ScriptHash(hash.to_string()),
        }
    }
}

/// Both parts make a base address, the payment part an enterprise address, and the stake part a reward address.
#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct AddressParts {
    network_id: u8,
    #[tsify(optional)]
    payment: Option<CredentialHash>,
    #[tsify(optional)]
    stake: Option<CredentialHash>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct ParsedAddress {
    #[tsify(type = r#""base" | "enterprise" | "pointer" | "reward" | "byron""#)]
    kind: &'static str,
    network_id: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    payment: Option<CredentialHash>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stake: Option<CredentialHash>,
    hex: String,
    /// Bech32, or base58 for a Byron address.
    text: String,
}

pub fn check_network_id(id: u8) -> Result<u8> {
    if id <= 1 { Ok(id) } else { Err(invalid("networkId must be 0, for a test network, or 1, for mainnet.")) }
}

#[wasm_bindgen(js_name = makeAddress)]
pub fn make_address(parts: &str) -> Result<String> {
    let AddressParts { network_id, payment, stake } = from_json(parts, "address parts")?;
    let (network_id, read) =
        (check_network_id(network_id)?, |part: Option<CredentialHash>| part.map(|part| part.read()).transpose());
    match (read(payment)?, read(stake)?) {
        (Some(payment), stake) => Ok(Address::new(network_id, payment, stake).to_string()),
        (None, Some(stake)) => Ok(Address::reward(network_id, stake).to_string()),
        (None, None) => Err(invalid("An address needs a payment part or a stake part.")),
    }
}

#[wasm_bindgen(js_name = parseAddress, unchecked_return_type = "ParsedAddress")]
pub fn parse_address(text: &str) -> Result<JsValue> {
    let address = Address::parse(text.trim()).map_err(bad("address"))?;
    let kinds = [
        (address.is_byron(), "byron"),
        (address.is_reward(), "reward"),
        (address.is_pointer(), "pointer"),
        (address.is_enterprise(), "enterprise"),
    ];
    Ok(to_js(&ParsedAddress {
        kind: kinds.into_iter().find(|(is, _)| *is).map_or("base", |(_, kind)| kind),
        network_id: address.network_id().unwrap_or_default(),
        payment: address.payment().map(Into::into),
        stake: address.stake().map(Into::into),
        hex: address.to_hex(),
        text: address.to_string(),
    }))
}

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct AddressRange {
    network_id: u8,
    count: u32,
    /// The first index: 0 by default.
    #[serde(default)]
    start: u32,
    /// Takes the change chain instead of the receiving one.
    #[serde(default)]
    change: bool,
    /// Leaves the stake key out.
    #[serde(default)]
    enterprise: bool,
}

#[wasm_bindgen(js_name = deriveAddresses)]
pub fn derive_addresses(account_key: String, range: &str) -> Result<Vec<String>> {
    let AddressRange { network_id, count, start, change, enterprise } = from_json(range, "range")?;
    if count > MAX_DERIVED || start.saturating_add(count) > HARDENED {
        return Err(invalid(format!("The limit is {MAX_DERIVED} addresses at a time, with indices below 2^31.")));
    }
    let (network_id, key) =
        (check_network_id(network_id)?, AccountPublicKey::try_from(account_key).map_err(bad("account public key"))?);
    let stake = Credential::Key(key.chain(Role::Stake)?.key(0).hash());
    let chain = key.chain(if change { Role::Change } else { Role::External })?;
    let address_of = |hash| Address::new(network_id, Credential::Key(hash), (!enterprise).then_some(stake)).to_string();
    Ok(chain.keys(start..start + count).iter().map(|key| address_of(key.hash())).collect())
}
