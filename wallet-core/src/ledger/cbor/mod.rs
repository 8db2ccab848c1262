//! CBOR as slices of the bytes that arrived, so that nothing is ever re-encoded to be hashed.

mod item;
mod limits;
mod scan;
mod tags;
mod writer;

pub use item::Item;
pub use limits::MAX_NESTING;
pub use scan::{Head, Major};
pub use tags::{AUXILIARY_TAG, EMBEDDED_TAG, FRACTION_TAG, SET_TAG};
pub use writer::{Writer, head_size};
