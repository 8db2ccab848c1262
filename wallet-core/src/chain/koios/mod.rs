//! Koios.

mod api;
mod blocks;
mod catalogue;
mod follow;
mod governance;
mod index;
mod outputs;
mod pools;
mod query;
mod stake;
mod stake_catalogue;
mod tokens;

pub use self::api::Koios;
