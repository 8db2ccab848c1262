//! Reading the chain and submitting to it.

mod backend;
mod blockfrost;
mod catalogue;
mod client;
mod error;
mod failover;
mod follow;
mod gate;
pub mod hydra;
mod koios;
pub mod outputs;
mod paging;
mod parameters;
mod rate;
mod row;
mod scripts;
mod service;

pub use backend::{Backend, ChainIndex, KeyScan, Owner, Question, StakeAccount, verified_outputs};
pub use catalogue::{Catalogue, Flow, HistoryPage, ListedDRep, ListedProposal, Pool, TokenInfo};
pub use client::{PATIENT_WAITS_MS, in_parallel};
pub use error::{ChainError, SubmitError};
pub use follow::{Changes, Contents, LAG_BLOCKS, LAG_SLOTS, Position, Sighting, Tip};
pub use hydra::{HeadState, HeadStatus, Hydra};
pub use row::Row;
pub use service::{Endpoint, Lanes, Provider, Service, is_loopback};
