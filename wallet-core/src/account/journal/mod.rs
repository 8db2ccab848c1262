//! The transactions in flight. Each is stored before it is submitted, and stays until it is deep in the chain or can
//! no longer get there.

mod account;
mod entries;
mod entry;
mod resend;
mod settle;
mod stored;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests;
mod upkeep;

pub use self::entries::Journal;
pub use self::entry::{Cause, Entry, Fate, Kind};
pub use self::settle::HeadView;
