//! The addresses that the user has given a name.

use super::document::Profile;
use super::error::{ProfileError, Result};
use super::parts::{Contact, checked_name};
use crate::entry::trim_pasted;
use crate::ledger::Address;

impl Profile {
    /// An address that is saved already keeps its name: `edit_contact` changes that.
    pub fn save_contact(&mut self, name: &str, address: Address) -> Result<()> {
        let name = checked_name(name)?;
        match self.contact_at(&address) {
            Some(known) if known.name != name => return Err(ProfileError::ContactExists(known.name.clone())),
            Some(_) => {}
            None => self.contacts.push(Contact { name, address }),
        }
        Ok(())
    }

    /// The contact at `before` gets this name and address.
    pub fn edit_contact(&mut self, before: &Address, name: &str, address: Address) -> Result<()> {
        let name = checked_name(name)?;
        if let Some(other) = self.contact_at(&address).filter(|_| address != *before) {
            return Err(ProfileError::ContactExists(other.name.clone()));
        }
        let edited = self.contacts.iter_mut().find(|contact| contact.address == *before);
        *edited.ok_or(ProfileError::NoSuch("contact"))? = Contact { name, address };
        Ok(())
    }

    /// Those on this network that go by the name, in capitals or not.
    pub fn contacts_named(&self, typed: &str, network_id: u8) -> Vec<&Contact> {
        let name = trim_pasted(typed).to_lowercase();
        let usable = self.contacts.iter().filter(|contact| contact.address.network_id() == Some(network_id));
        usable.filter(|contact| contact.name.to_lowercase() == name).collect()
    }

    fn contact_at(&self, address: &Address) -> Option<&Contact> {
        self.contacts.iter().find(|contact| contact.address == *address)
    }
}
