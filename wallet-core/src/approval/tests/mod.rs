mod fixtures;
mod model;
mod queue;
mod signer;
mod world;
