//! No two wallets go by one name, since a name is how the user picks one to pay from or to remove.

use unicode_normalization::UnicodeNormalization;

use super::document::Profile;
use super::error::{ProfileError, Result};
use super::parts::{MAX_NAME_LETTERS, Wallet, checked_name};
use crate::entry::trim_pasted;

/// Capitals, spaces and invisible marks do not tell two names apart.
fn read_alike(one: &str, other: &str) -> bool {
    let is_visible = |letter: &char| !trim_pasted(letter.encode_utf8(&mut [0; 4])).is_empty();
    let letters = |name: &str| name.nfkc().filter(is_visible).flat_map(char::to_lowercase).collect::<String>();
    one == other || letters(one) == letters(other)
}

/// "Savings (2)", cut short where it would be too long for a name.
fn numbered(name: &str, number: usize) -> String {
    let suffix = format!(" ({number})");
    name.chars().take(MAX_NAME_LETTERS - suffix.len()).chain(suffix.chars()).collect()
}

/// Whether `own` is `name`, with or without the number that sets it apart from another wallet's.
pub(super) fn stands_for(own: &str, name: &str) -> bool {
    let number = own.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')?.1.parse().ok());
    own == name || number.is_some_and(|number| own == numbered(name, number))
}

impl Profile {
    /// The name as it would be stored, if no wallet but `own_id` has it.
    pub fn free_wallet_name(&self, typed: &str, own_id: Option<&str>) -> Result<String> {
        let name = checked_name(typed)?;
        if let Some(other) = self.named(&name).find(|wallet| Some(wallet.id.as_str()) != own_id) {
            return Err(ProfileError::NameTaken(other.name.clone()));
        }
        Ok(name)
    }

    /// What screens call a wallet. Twins, which earlier versions could store, are numbered in their order.
    pub fn wallet_label(&self, wallet: &Wallet) -> String {
        let twins: Vec<&Wallet> = self.named(&wallet.name).collect();
        let place = twins.iter().position(|twin| twin.id == wallet.id).filter(|_| twins.len() > 1);
        place.and_then(|place| self.free_numbered(&wallet.name, 1).nth(place)).unwrap_or_else(|| wallet.name.clone())
    }

    /// For a name that comes from a backup, where nobody can be asked for another.
    pub(super) fn name_set_apart(&self, name: &str) -> String {
        let apart = self.has_wallet_named(name).then(|| self.free_numbered(name, 2).next());
        apart.flatten().unwrap_or_else(|| name.into())
    }

    pub(super) fn unused_wallet_name(&self) -> String {
        (1..).map(Wallet::default_name).find(|name| !self.has_wallet_named(name)).unwrap_or_default()
    }

    pub(super) fn has_wallet_named(&self, name: &str) -> bool {
        self.named(name).next().is_some()
    }

    fn named(&self, name: &str) -> impl Iterator<Item = &Wallet> {
        self.wallets.iter().filter(move |wallet| read_alike(&wallet.name, name))
    }

    fn free_numbered(&self, name: &str, first: usize) -> impl Iterator<Item = String> {
        (first..).map(move |number| numbered(name, number)).filter(|label| !self.has_wallet_named(label))
    }
}
