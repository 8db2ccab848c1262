//! The core's tests, as one program. Those that need no files or threads also run in the browsers.
#![allow(clippy::unwrap_used, clippy::indexing_slicing, clippy::panic)]

mod data;
mod phrases;
mod transactions;
mod vault;
mod vectors;

#[cfg(not(target_arch = "wasm32"))]
mod corpus;
#[cfg(not(target_arch = "wasm32"))]
mod hydra;
#[cfg(not(target_arch = "wasm32"))]
mod properties;

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);
