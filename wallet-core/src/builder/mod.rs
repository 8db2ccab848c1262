//! Making transactions. A [`Draft`] gathers wishes, and [`complete`] turns them into an unsigned transaction.

mod balance;
mod certificates;
mod change;
mod collateral;
mod complete;
mod draft;
mod encode;
mod error;
mod funds;
mod hooks;
mod outline;
mod proposals;
mod repeats;
mod select;
mod signers;
mod stake_checks;
mod tokens;
mod witnessing;

pub use certificates::{NewCertificate, PoolParameters, Relay};
pub use change::output_with_minimum;
pub use complete::complete;
pub use draft::{Draft, Moment, NamedOutput, Payment, RedeemerSource, Target};
pub use error::BuildError;
pub use funds::Source;
pub use hooks::{Balanced, CoinSelector, DelayedRedeemer, Hooks, OutsideEvaluator};
pub use proposals::{Action, Fraction, NewProposal};
pub use tokens::{TokenClass, unique_token_name};

type Result<T> = std::result::Result<T, BuildError>;
