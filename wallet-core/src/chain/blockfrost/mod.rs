//! Blockfrost, and servers that copy its routes.

mod api;
mod blocks;
mod catalogue;
mod follow;
mod index;
mod keys;
mod outputs;
mod stake;
mod transactions;

pub use self::api::Blockfrost;
