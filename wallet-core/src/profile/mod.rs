//! What a user keeps in the extension: wallets, accounts, networks, sites and settings. docs/storage.md gives the format.

mod backup;
mod check;
mod comparing;
mod contacts;
mod document;
mod error;
mod identity;
mod merge;
mod names;
mod networks;
mod notice;
mod parts;
mod price;
mod reading;
mod recovery;
mod secrets;
mod settings;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests;
mod wallets;

pub use self::backup::{open_backup, write_backup};
pub use self::check::Checked;
pub use self::comparing::{Item, holds_all, missing_from};
pub use self::document::Profile;
pub use self::error::ProfileError;
pub use self::identity::Identity;
pub use self::merge::{merge, moved_targets};
pub use self::notice::{Notice, Part, Quarantined};
pub use self::parts::{
    AccountEntry, Contact, Grant, HeadSettings, NetworkSettings, Search, Target, Wallet, checked_name, random_id,
};
pub use self::price::{CURRENCIES, PriceSettings};
pub use self::recovery::{NearMiss, Recovery};
pub use self::secrets::Secrets;
pub use self::wallets::NewPhrase;
