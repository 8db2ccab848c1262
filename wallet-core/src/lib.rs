//! Every rule of Loupe about keys, money and the connector.
//!
//! The crate does no I/O and has no clock or randomness of its own: [`host`] names what a shell must supply.
//! A module uses only those in the groups above its own.

pub mod host;
pub mod ledger;

pub mod entry;
pub mod keys;
pub mod orders;
pub mod password;
pub mod vault;

pub mod chain;
pub mod signing;

pub mod account;
pub mod evaluation;

pub mod builder;
pub mod deposit;
pub mod profile;
pub mod review;

pub mod approval;

pub mod cip30;

pub mod everyday;

#[cfg(feature = "web")]
pub mod web;
