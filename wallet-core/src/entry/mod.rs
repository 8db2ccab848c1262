//! What people type and paste, read without guessing.

mod amount;
mod delegation;
mod payee;

pub use amount::{AmountError, parse_amount};
pub use delegation::{DelegationError, PoolReference, is_delegation_link, read_drep, read_pools};
pub use payee::{Payee, PayeeError, handle_assets, trim_pasted};
