//! Making transactions. A [`Draft`] gathers wishes, and [`complete`] turns them into an unsigned transaction.
//!
//! `complete` reads the chain (`chain_view`), writes what the draft settles (`partial_body`), and works out the
//! witnesses that it needs (`witness_plan`). `select` then tries sets of inputs, and for each `balance` finds the fee,
//! the `change` and the `collateral`.

mod balance;
mod certificates;
mod chain_view;
mod change;
mod collateral;
mod complete;
mod draft;
mod encode;
mod error;
mod fields;
mod hooks;
mod in_doubt;
mod native_scripts;
mod partial_body;
mod proposals;
mod ranking;
mod select;
mod source;
mod stake_checks;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
pub(crate) mod tests;
mod tokens;
mod value_size;
mod witness_plan;
mod witness_set;

pub use certificates::{NewCertificate, PoolParameters, Relay};
pub use change::{lovelace_kept_with, output_with_minimum};
pub(crate) use change::{minimum_change, outputs_for};
pub use complete::complete;
pub use draft::{Draft, Moment, NamedOutput, Payment, RedeemerSource, ScriptPurpose};
pub use error::BuildError;
pub use fields::Fraction;
pub use hooks::{Balanced, CoinSelector, DelayedRedeemer, Hooks, OutsideEvaluator};
pub(crate) use in_doubt::doubted_inputs;
pub use proposals::{NewGovAction, NewProposal, NewVote};
pub use source::Source;
pub use tokens::{TokenClass, unique_token_name};
pub(crate) use value_size::value_size;

type Result<T> = std::result::Result<T, BuildError>;
