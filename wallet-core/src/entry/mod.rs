//! What people type and paste, read without guessing.

mod amount;
mod delegation;
mod handle;
mod payee;

pub use amount::{AmountError, ReadBack, parse_ada, parse_amount};
pub use delegation::{DelegationError, PoolReference, is_delegation_link, read_drep, read_pools};
pub use handle::{handle_assets, virtual_handle_address, virtual_handle_assets};
pub use payee::{Payee, PayeeError, trim_pasted};
