//! The core's exports to the npm package. They convert arguments and results, and hold no rule.
//!
//! Secrets cross as strings or bytes of their own and never inside JSON, whose errors quote their input.

mod addresses;
mod approving;
mod arguments;
mod boundary;
mod builder;
mod decode;
mod fetcher;
mod head;
mod head_session;
mod keys;
mod mesh_forms;
mod mesh_utxos;
mod orders;
mod provider;
mod review;
mod signing;
mod wallet;
