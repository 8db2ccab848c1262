//! The connector: CIP-30 and its extensions, for any shell. A shell decides who may call, and asks the user.

mod arguments;
mod call;
mod error;
mod extensions;
mod read;
mod reply;
mod select;
mod sign;
mod submit;

pub use arguments::{Arguments, MAX_BATCH};
pub use call::Call;
pub use error::{Cip30Error, Fault};
pub use extensions::{Extension, account_public_key, granted_extensions};
pub use read::{Page, Read};
pub use reply::{BalanceDetails, Reply};
pub use select::collateral_among;
pub use sign::{parse_message, parse_tx_to_sign, signed_reply};
pub use submit::SubmitRequest;
