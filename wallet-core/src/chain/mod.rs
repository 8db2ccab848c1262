//! Reading the chain and submitting to it.

mod backend;
mod blockfrost;
mod catalogue;
mod client;
mod error;
mod hydra;
mod koios;
pub mod outputs;
mod paging;
mod parameters;
mod rate;
mod row;
mod service;

pub use backend::{Backend, ChainIndex, KeyScan, StakeAccount, Tip, verified_outputs};
pub use catalogue::{Catalogue, ListedDRep, ListedProposal, Pool, Recorded, TokenInfo};
pub use error::{ChainError, SubmitError};
pub use hydra::{HeadState, HeadStatus, Hydra};
pub use row::Row;
pub use service::{Endpoint, Service, is_loopback};
