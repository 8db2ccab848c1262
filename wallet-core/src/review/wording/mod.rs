//! Every sentence of a review. The rules hand over what they found, with its figures, and hold no word of their own.

mod actions;
mod amounts;
mod merged;
pub(super) mod messages;
mod names;
mod orders;
mod people;
mod signers;
mod tokens;
mod warnings;

pub(super) use self::actions::actions;
pub use self::amounts::Amount;
pub(super) use self::merged::several_warnings;
pub use self::names::Names;
pub use self::people::{Party, PartyKind};
pub(super) use self::signers::signer;
pub(super) use self::tokens::quoted;
pub(super) use self::warnings::{warning, why_not_run};
