//! The builder's rules, on outputs in memory. `tests/builder` has the Scalus ledger judge it as well.

mod balancing;
mod collateral;
mod ledger_rules;
mod properties;
mod selection;
mod tokens;
pub(crate) mod wallet;
