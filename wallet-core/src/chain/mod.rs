//! Reading the chain and submitting to it.

mod advice;
mod backend;
mod blockfrost;
mod catalogue;
mod cip68;
mod client;
mod connect;
mod endpoint;
mod error;
mod failover;
mod fields;
mod follow;
pub mod hydra;
mod json_errors;
mod koios;
pub mod outputs;
mod paging;
mod parameters;
mod probe;
mod provider;
mod published;
mod rate;
mod rows;
mod scripts;
mod stake_catalogue;
mod stake_rows;
mod throttle;
mod token_details;
mod url;

pub use advice::STORAGE_ADVICE;
pub use backend::{AddressParts, Backend, ChainIndex, ChangesQuery, KeyScan, StakeAccount, verified_outputs};
pub use catalogue::{Catalogue, Flow, HistoryPage, TokenInfo};
pub use client::{PATIENT_WAITS_MS, in_parallel};
pub use endpoint::{Endpoint, Service};
pub use error::{ChainError, SubmitError};
pub use follow::{Changes, Contents, LAG_BLOCKS, LAG_SLOTS, Position, Sighting, Tip};
pub use hydra::{HeadState, HeadStatus, Hydra};
pub use parameters::read_parameters;
pub use probe::{Impatient, ProbeError};
pub use provider::{Lanes, Provider};
pub use published::{DRepProfile, ProposalText};
pub use stake_catalogue::{
    CastVote, DRepStatus, ListedDRep, ListedProposal, Lookup, Pool, PoolEpoch, PoolStatus, ProposalEnding, Reward,
    RewardKind, StakeCatalogue,
};
pub use token_details::TokenDetails;
pub use url::is_loopback;
