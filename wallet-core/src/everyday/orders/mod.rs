//! What became of the account's orders. It is worked out from the history each time, so a rollback needs no undoing.

mod follow;
mod progress;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests;
mod wording;

pub use self::follow::{OrderNews, follow_orders, settlements};
pub use self::progress::{OrderState, Progress};
pub use self::wording::{explain_order, order_title, settlement_title, title_of};
