//! An account's transactions and rewards, the latest first: by the page, searched, as a file and as a chart.

mod balance;
mod csv;
mod effects;
mod export;
mod list;
mod row;
mod search;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests;

pub use self::balance::{BalanceHistory, balance_history};
pub use self::effects::Naming;
pub use self::export::{Export, Reckoning};
pub use self::list::{Place, Stretch, activity, stretch};
pub use self::row::{Activity, Page, Row, explorer_link};
pub use self::search::Query;
