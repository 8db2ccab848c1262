//! Orders at exchanges and marketplaces, read from their datums. docs/orders.md says how to add a protocol.

mod data;
mod datums;
mod order;
mod pools;
mod protocols;
mod reader;
mod tables;
mod terms;

pub use self::order::{
    Asks, Expiry, Fee, Order, OrderKind, Payout, Pricing, Protocol, Signers, UnnamedAsk, UnnamedAsset,
};
pub use self::reader::{Ending, Reader, ending, protocol_at, read};
