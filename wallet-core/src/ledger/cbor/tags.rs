//! The tags that the ledger uses outside Plutus data.

/// Marks an array as a set.
pub const SET_TAG: u64 = 258;
/// Marks a byte string as holding CBOR.
pub const EMBEDDED_TAG: u64 = 24;
/// Marks auxiliary data in the form that it has had since Alonzo.
pub const AUXILIARY_TAG: u64 = 259;
/// Marks an array of a numerator and a denominator.
pub const FRACTION_TAG: u64 = 30;
