//! Orders: real ones from the chain, and datums written by hand for the steps that have no real sample.

#[macro_use]
pub mod datums;

mod parties;
mod real;
mod steps;
mod terms;
