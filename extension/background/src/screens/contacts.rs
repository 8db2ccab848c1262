//! Contacts, and what is typed into an address field.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::entry::{Payee, PayeeError};
use wallet_core::everyday::resolve_handle;
use wallet_core::ledger::Address;
use wallet_core::profile::ProfileError;

use crate::accounts::Viewed;
use crate::error::{Error, Result};
use crate::profile::Profiles;

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct PayeeView {
    address: String,
    /// What a payment link asks for, fit for the amount's field.
    ada: Option<String>,
}

/// A contact's name counts only where the text is nothing else, so that no name can stand in for an address or a handle.
pub(super) async fn read_payee(profiles: &Profiles, viewed: &Viewed, text: &str) -> Result<PayeeView> {
    let network_id = viewed.account.keyring().network_id();
    let (address, ada) = match Payee::parse(text, network_id) {
        Ok(Payee::Address(address, ada)) => (address, ada),
        Ok(Payee::Handle(handle)) => (resolve_handle(&*viewed.lanes.fast, &handle, network_id).await?, None),
        Err(PayeeError::Malformed) => match profiles.current().await?.get()?.contacts_named(text, network_id)[..] {
            [] => return Err(PayeeError::Malformed.into()),
            [contact] => (contact.address.clone(), None),
            _ => return Err("Several contacts have this name. Pick one of them.".into()),
        },
        Err(error) => return Err(error.into()),
    };
    Ok(PayeeView { address: address.to_string(), ada })
}

/// With `editing`, the contact at that address is changed. A refusal's field is "known" where the address has a name.
pub(super) async fn save_contact(
    profiles: &Profiles,
    viewed: &Viewed,
    name: &str,
    address: &str,
    editing: Option<&str>,
) -> Result<()> {
    let network_id = viewed.account.keyring().network_id();
    let read = |text| contact_address(text, network_id).map_err(|error| error.at("address"));
    let (address, editing) = (read(address)?, editing.map(read).transpose()?);
    let saving = profiles.change(|profile| {
        let saved = match &editing {
            Some(before) => profile.edit_contact(before, name, address),
            None => profile.save_contact(name, address),
        };
        saved.map_err(|error| match error {
            ProfileError::ContactExists(_) if editing.is_none() => Error::from(error).at("known"),
            ProfileError::NameLength(_) => Error::from(error).at("name"),
            _ => Error::from(error).at("address"),
        })
    });
    saving.await
}

fn contact_address(text: &str, network_id: u8) -> Result<Address> {
    match Payee::parse(text, network_id)? {
        Payee::Address(address, _) => Ok(address),
        Payee::Handle(_) => Err("A handle can change hands. Save the address that it stands for.".into()),
    }
}

pub(super) async fn remove_contact(profiles: &Profiles, address: &str) -> Result<()> {
    profiles
        .change(|profile| {
            profile.contacts.retain(|contact| contact.address.to_string() != address);
            Ok(())
        })
        .await
}
