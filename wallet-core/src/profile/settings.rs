//! Small settings: the lock timer, names, hidden tokens and the gateway.

use super::document::{MAX_LOCK_MINUTES, Profile};
use super::error::{ProfileError, Result};
use super::parts::checked_name;
use crate::chain::{Endpoint, Service, is_loopback};
use crate::entry::trim_pasted;
use crate::ledger::AssetId;

impl Profile {
    pub fn set_lock_minutes(&mut self, minutes: u32) -> Result<()> {
        if !(1..=MAX_LOCK_MINUTES).contains(&minutes) {
            return Err(ProfileError::LockMinutes(MAX_LOCK_MINUTES));
        }
        self.lock_minutes = minutes;
        Ok(())
    }

    /// Takes a wallet's id or an account's.
    pub fn rename(&mut self, id: &str, typed: &str) -> Result<()> {
        let is_wallet = self.wallets.iter().any(|wallet| wallet.id == id);
        let typed = if is_wallet { self.free_wallet_name(typed, Some(id))? } else { checked_name(typed)? };
        let mut names = self.wallets.iter_mut().flat_map(|wallet| {
            let accounts = wallet.accounts.iter_mut().map(|account| (&account.id, &mut account.name));
            accounts.chain([(&wallet.id, &mut wallet.name)])
        });
        let (_, name) = names.find(|(other, _)| *other == id).ok_or(ProfileError::NoSuch("wallet or account"))?;
        *name = typed;
        Ok(())
    }

    /// An empty text turns it off.
    pub fn set_gateway(&mut self, typed: &str) -> Result<()> {
        let checked = Endpoint::new(Service::Koios, typed, None).ok();
        let url = checked.map(|checked| checked.url.trim_end_matches("/ipfs").to_owned());
        let gateway = url.filter(|url| url.starts_with("https://") || is_loopback(url));
        if gateway.is_none() && !trim_pasted(typed).is_empty() {
            return Err(ProfileError::Gateway);
        }
        self.gateway = gateway;
        Ok(())
    }

    pub fn hide_token(&mut self, unit: &str, is_hidden: bool) -> Result<()> {
        let unit = AssetId::from_unit(unit).map_err(|_| ProfileError::NoSuch("token"))?.to_string();
        if is_hidden {
            self.hidden_tokens.insert(unit);
        } else {
            self.hidden_tokens.remove(&unit);
        }
        Ok(())
    }
}
