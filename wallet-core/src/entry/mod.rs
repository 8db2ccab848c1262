//! What people type and paste, read without guessing.

mod amount;
mod payee;

pub use amount::{AmountError, parse_amount};
pub use payee::{Payee, PayeeError, handle_assets, trim_pasted};
