//! How much CBOR is read.

/// The deepest nesting of arrays and maps that is read. It bounds every recursive walk in the core.
pub const MAX_NESTING: usize = 1024;
