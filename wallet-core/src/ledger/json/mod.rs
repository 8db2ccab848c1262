//! CIP-116 JSON, read straight from the bytes, so that order and large integers stay as they are.

mod certificates;
mod data;
mod governance;
mod scalars;
mod transaction;
mod tree;
mod unknown;

pub use data::plutus_data;
pub use governance::parameter_key;
pub use transaction::{auxiliary_data, transaction, utxo, value};
pub use tree::Json;
use tree::{Form, Result};
pub use unknown::{BodyPart, part_with_unknown_field};
