//! The rules, on evidence that is made by hand. Each trap is followed by its near misses.

#[macro_use]
mod draft;
#[macro_use]
mod orders;

mod actions;
mod batch;
mod contracts;
mod delegation;
mod destinations;
mod doubts;
mod drains;
mod figures;
mod integrity;
mod lookalike_tokens;
mod lookalikes;
mod losses;
mod message;
mod minting;
mod past;
mod people;
mod refunds;
mod repeats;
mod scripts;
mod summary;
mod tokens;
mod unknown_fields;
mod wallet;
