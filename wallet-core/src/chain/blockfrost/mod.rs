//! Blockfrost, and servers that copy its routes.

mod api;
mod blocks;
mod catalogue;
mod follow;
mod governance;
mod index;
mod keys;
mod outputs;
mod pools;
mod stake;
mod stake_catalogue;
mod transactions;

pub use self::api::Blockfrost;
