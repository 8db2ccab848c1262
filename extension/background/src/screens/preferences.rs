//! Small settings: the lock timer, the view, names, contacts, hidden tokens and the gateway.

use wallet_core::chain::{Endpoint, Service, is_loopback};
use wallet_core::entry::{Payee, trim_pasted};
use wallet_core::ledger::AssetId;

use crate::accounts::Viewed;
use crate::error::Result;
use crate::profile::{Contact, Profiles, Target};

const MAX_LOCK_MINUTES: u32 = 24 * 60;
const MAX_NAME_LETTERS: usize = 60;

pub(super) fn checked_name(typed: &str) -> Result<String> {
    let name = trim_pasted(typed);
    if !(1..=MAX_NAME_LETTERS).contains(&name.chars().count()) {
        return Err(format!("A name has from 1 to {MAX_NAME_LETTERS} characters.").into());
    }
    Ok(name.into())
}

pub(super) async fn set_lock_minutes(profiles: &Profiles, minutes: u32) -> Result<()> {
    if !(1..=MAX_LOCK_MINUTES).contains(&minutes) {
        return Err(format!("The lock timer runs from 1 to {MAX_LOCK_MINUTES} minutes.").into());
    }
    profiles.change(|profile| Ok(std::mem::replace(&mut profile.lock_minutes, minutes))).await.map(drop)
}

pub(super) async fn set_view(profiles: &Profiles, target: Target) -> Result<()> {
    profiles.change(|profile| profile.check(&target).map(|()| profile.view = target)).await
}

pub(super) async fn rename(profiles: &Profiles, id: &str, name: &str) -> Result<()> {
    let name = checked_name(name)?;
    profiles
        .change(|profile| {
            let mut names = profile.wallets.iter_mut().flat_map(|wallet| {
                wallet
                    .accounts
                    .iter_mut()
                    .map(|account| (&account.id, &mut account.name))
                    .chain([(&wallet.id, &mut wallet.name)])
            });
            *names.find(|(other, _)| *other == id).ok_or("There is no such wallet or account.")?.1 = name;
            Ok(())
        })
        .await
}

pub(super) async fn set_gateway(profiles: &Profiles, typed: &str) -> Result<()> {
    let url =
        Endpoint::new(Service::Koios, typed, None).ok().map(|checked| checked.url.trim_end_matches("/ipfs").to_owned());
    let gateway = url.filter(|url| url.starts_with("https://") || is_loopback(url));
    if gateway.is_none() && !trim_pasted(typed).is_empty() {
        return Err("A gateway's URL starts with https://, and has no space or query.".into());
    }
    profiles.change(|profile| Ok(std::mem::replace(&mut profile.gateway, gateway))).await.map(drop)
}

pub(super) async fn hide_token(profiles: &Profiles, unit: String, hidden: bool) -> Result<()> {
    let unit = AssetId::from_unit(&unit).map_err(|_| "There is no such token.")?.to_string();
    profiles
        .change(|profile| {
            Ok(if hidden { profile.hidden_tokens.insert(unit) } else { profile.hidden_tokens.remove(&unit) })
        })
        .await
        .map(drop)
}

/// A handle can change hands, so a contact is always an address.
pub(super) async fn save_contact(profiles: &Profiles, viewed: &Viewed, name: &str, address: &str) -> Result<()> {
    let (name, network_id) = (checked_name(name)?, viewed.account.keyring().network_id());
    let Payee::Address(address, _) = Payee::parse(address, network_id)? else {
        return Err("A handle can change hands. Save the address that it stands for.".into());
    };
    profiles
        .change(|profile| {
            profile.contacts.retain(|contact| contact.address != address);
            profile.contacts.push(Contact { name, address });
            Ok(())
        })
        .await
}

pub(super) async fn remove_contact(profiles: &Profiles, address: &str) -> Result<()> {
    profiles
        .change(|profile| {
            profile.contacts.retain(|contact| contact.address.to_string() != address);
            Ok(())
        })
        .await
}
