//! Whom the user knows, from the profile and from what is kept.

use wallet_core::account::Keyring;
use wallet_core::approval::{Asker, Request};
use wallet_core::ledger::DRep;
use wallet_core::review::{Evidence, NamedAddress, OtherAccount, People};

use crate::accounts::{Accounts, Viewed};
use crate::error::Result;
use crate::profile::{Profiles, Target};
use crate::views::account_name;

/// Few enough for other slow work to get its turn.
const REQUESTS_IN_A_STEP: usize = 24;

/// How much is read of the user's other accounts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    /// Their first addresses, which is quick enough for a prompt's first drawing.
    First,
    /// All the keys that they are known to have.
    Full,
}

/// With the handles that the user typed for this request. It asks no backend.
pub async fn known_to(profiles: &Profiles, accounts: &Accounts, request: &Request, look: Look) -> Result<People> {
    let Some(target) = request.target() else { return Ok(People::default()) };
    let handles = if let Asker::Wallet(action) = request.asker() { action.handles.clone() } else { Vec::new() };
    Ok(People { handles, ..known_on(profiles, accounts, target, look).await? })
}

pub async fn known_on(profiles: &Profiles, accounts: &Accounts, target: &Target, look: Look) -> Result<People> {
    let current = profiles.current().await?;
    let profile = current.get()?;
    let network_id = profile.network(&target.network)?.chain.id();
    let contacts = (profile.contacts.iter())
        .filter(|contact| contact.address.network_id() == Some(network_id))
        .map(|contact| NamedAddress { name: contact.name.clone(), address: contact.address.clone() })
        .collect();
    let mut people =
        People { contacts, listed: accounts.view_of(target.clone()).await?.lists.names(), ..People::default() };
    for wallet in &profile.wallets {
        for entry in wallet.accounts.iter().filter(|entry| entry.id != target.account) {
            // A watched address may be anyone's, so a review must not count it among the user's accounts.
            let Some(public_key) = entry.identity.public_key() else { continue };
            let (keyring, addresses) = match look {
                Look::First => {
                    let Ok(keyring) = Keyring::derived(network_id, public_key) else { continue };
                    let address = keyring.main_address();
                    (keyring, vec![address])
                }
                Look::Full => {
                    let other = Target { account: entry.id.clone(), network: target.network.clone() };
                    // One account with a damaged key must not keep another from signing.
                    let Ok(account) = accounts.get(&other).await else { continue };
                    account.last_keys_and_addresses().await
                }
            };
            let name = account_name(profile, wallet, entry);
            people.accounts.push(OtherAccount { name, is_watch_only: wallet.is_watch_only, keyring, addresses });
        }
    }
    Ok(people)
}

/// Reads the list of pools or of DReps, if the transactions delegate to one whose name is not known. It can take many
/// requests, so nothing should wait for it. Says whether the review is worth making again.
pub async fn look_up_names(accounts: &Accounts, target: &Target, evidence: &Evidence) -> Result<bool> {
    let Viewed { lists, lanes, .. } = accounts.view_of(target.clone()).await?;
    let (names, delegations) = (evidence.names(), evidence.delegations());
    let lacks_name = |drep: &DRep| matches!(drep, DRep::Key(_) | DRep::Script(_)) && names.drep_name(drep).is_none();
    let wants_pools = delegations.iter().filter_map(|change| change.pool).any(|pool| names.pool_name(&pool).is_none());
    let wants_dreps = delegations.iter().filter_map(|change| change.drep.as_ref()).any(lacks_name);
    let has_pools = wants_pools && lists.pools(&*lanes.slow).await?.is_some();
    let has_dreps = wants_dreps && lists.dreps(&*lanes.slow).await?.is_some();
    Ok(has_pools || has_dreps)
}

/// For a full review. The user waits for it, so it takes the fast lane.
pub async fn read_payees(accounts: &Accounts, request: &Request, evidence: &mut Evidence) -> Result<()> {
    if let Some(target) = request.target() {
        let Viewed { account, lanes, .. } = accounts.view_of(target.clone()).await?;
        evidence.read_payees(&account, &*lanes.fast).await;
    }
    Ok(())
}

/// One step of the same reading, ahead of any review. Says whether it is done.
pub async fn read_payees_ahead(profiles: &Profiles, viewed: &Viewed) -> Result<bool> {
    if profiles.require_signing_keys(&viewed.target).await.is_err() {
        return Ok(true);
    }
    Ok(viewed.account.read_payees(&*viewed.lanes.slow, REQUESTS_IN_A_STEP).await?)
}
