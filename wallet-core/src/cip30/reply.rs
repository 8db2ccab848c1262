use serde::Serialize;

use crate::signing::DataSignature;

/// Serialises as the value that the dApp receives.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum Reply {
    Null,
    Number(u32),
    Text(String),
    List(Vec<String>),
    Pages(Vec<Vec<String>>),
    Signature(DataSignature),
    Balance(BalanceDetails),
}

/// Each is a value as CBOR hex.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct BalanceDetails {
    pub spendable: String,
    pub rewards: String,
    pub deposits: String,
}
