mod fixtures;
mod model;
mod moves;
mod queue;
mod shell;
mod signer;
mod world;
