//! The ledger's data, read-only and with its original bytes.

mod address;
mod auxiliary;
pub mod bech32;
mod body;
pub mod cbor;
mod certificate;
mod costs;
mod credential;
mod data;
mod error;
mod hash;
mod integer;
pub mod json;
mod movement;
mod network;
mod output;
mod parameters;
mod quantity;
mod script;
mod transaction;
mod tree;
mod value;
mod witnesses;

pub use address::Address;
pub use body::{Body, Withdrawal};
pub use certificate::{
    StakeChange, action_id, certificate_credential, drep_id, parse_action_id, pool_id, voter_credential,
};
pub use costs::MAX_REFERENCE_SCRIPT_BYTES;
pub use credential::Credential;
pub use data::DataNode;
pub use error::LedgerError;
pub use hash::{Hash, KeyHash, ScriptHash, TxId, decode_hex, encode_hex, hash_224, hash_256, hex_array};
pub use integer::Integer;
pub use movement::Movement;
pub use network::Network;
pub use output::{Datum, Output, OutputRef, Utxo};
pub use pallas_primitives::conway::{
    Anchor, Certificate, DRep, GovAction, GovActionId, NativeScript, ProposalProcedure, Vote, Voter, VotingProcedure,
};
pub use parameters::{Budget, Parameters, Price};
pub use quantity::{format_ada, format_quantity};
pub use script::{Script, ScriptKind, Validity, is_satisfied, named_keys};
pub use transaction::{MAX_TRANSACTION_BYTES, Transaction, id_of, outputs_of};
pub use tree::Tree;
pub use value::{AssetId, Value};
pub use witnesses::{KeyWitness, Purpose, Redeemer, Witnesses};
