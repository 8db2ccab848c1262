//! No payment is lost track of, or made twice.

mod conflicts;
mod doubt;
mod endings;
mod host;
mod resending;
mod settling;
mod stored;
mod wallet;
