//! Small settings: the lock timer, the view, names, contacts, hidden tokens and the gateway.

use wallet_core::entry::Payee;

use crate::accounts::Viewed;
use crate::error::Result;
use crate::profile::{Profiles, Target};

pub(super) async fn set_lock_minutes(profiles: &Profiles, minutes: u32) -> Result<()> {
    profiles.edit(|profile| profile.set_lock_minutes(minutes)).await
}

pub(super) async fn set_view(profiles: &Profiles, target: Target) -> Result<()> {
    profiles.edit(|profile| profile.check(&target).map(|()| profile.view = target)).await
}

pub(super) async fn rename(profiles: &Profiles, id: &str, name: &str) -> Result<()> {
    profiles.edit(|profile| profile.rename(id, name)).await
}

pub(super) async fn set_gateway(profiles: &Profiles, typed: &str) -> Result<()> {
    profiles.edit(|profile| profile.set_gateway(typed)).await
}

pub(super) async fn hide_token(profiles: &Profiles, unit: String, hidden: bool) -> Result<()> {
    profiles.edit(|profile| profile.hide_token(&unit, hidden)).await
}

/// A handle can change hands, so a contact is always an address.
pub(super) async fn save_contact(profiles: &Profiles, viewed: &Viewed, name: &str, address: &str) -> Result<()> {
    let network_id = viewed.account.keyring().network_id();
    let Payee::Address(address, _) = Payee::parse(address, network_id)? else {
        return Err("A handle can change hands. Save the address that it stands for.".into());
    };
    profiles.edit(|profile| profile.save_contact(name, address)).await
}

pub(super) async fn remove_contact(profiles: &Profiles, address: &str) -> Result<()> {
    profiles
        .change(|profile| {
            profile.contacts.retain(|contact| contact.address.to_string() != address);
            Ok(())
        })
        .await
}
