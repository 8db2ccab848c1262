//! Koios.

mod api;
mod blocks;
mod catalogue;
mod follow;
mod index;
mod outputs;
mod query;
mod stake;
mod tokens;

pub use self::api::Koios;
