//! Who must sign a transaction, and the signatures themselves.

mod cardano_signer;
mod cose;
mod message;
mod required;

pub use cardano_signer::{CardanoSigner, WitnessOutput};
pub use cose::{DataSignature, DataToSign};
pub use message::{MAX_PAYLOAD_BYTES, MessageSigner, read_payload};
pub use required::{Inputs, Reason, Requirements, Unmet, script_purposes};
