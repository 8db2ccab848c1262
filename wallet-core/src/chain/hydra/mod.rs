//! A Hydra head. `Hydra` reads it and submits to it over HTTP, and a `session` gives its commands over a WebSocket.

mod backend;
mod envelope;
mod handover;
mod node;
mod outputs;
pub mod session;
mod state;

pub use self::envelope::TextEnvelope;
pub use self::node::Hydra;
pub use self::state::{HeadState, HeadStatus};
