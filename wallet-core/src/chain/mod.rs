//! Reading the chain and submitting to it.

mod backend;
mod blockfrost;
mod client;
mod error;
mod koios;
mod rate;
pub mod rows;
mod service;

pub use backend::{Backend, ChainIndex, KeyScan, StakeAccount, Tip, verified_outputs};
pub use error::{ChainError, SubmitError};
pub use service::{Endpoint, Service, is_loopback};
