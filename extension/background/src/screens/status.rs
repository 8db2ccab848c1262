//! What every screen starts from.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::profile::{Notice, PriceSettings};

use crate::error::Result;
use crate::lock::Lock;
use crate::profile::{Grant, Profile, Profiles};
use crate::views::{AccountView, NetworkView};

#[derive(Serialize, Tsify)]
pub struct Status {
    #[serde(skip_serializing_if = "Option::is_none")]
    wallet: Option<WalletStatus>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct WalletStatus {
    unlocked: bool,
    lock_minutes: u32,
    /// Those that are not hidden.
    accounts: Vec<AccountView>,
    hidden_accounts: Vec<AccountView>,
    networks: Vec<NetworkView>,
    /// The ids of those in view.
    account: String,
    network: String,
    sites: Vec<SiteView>,
    wallets: Vec<WalletView>,
    /// Those for the network in view.
    contacts: Vec<ContactView>,
    #[serde(skip_serializing_if = "Option::is_none")]
    gateway: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    price: Option<PriceSettings>,
    /// What was found wrong with the stored data, until the user acknowledges it.
    notices: Vec<Notice>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct WalletView {
    id: String,
    name: String,
    is_watch_only: bool,
    /// While its other accounts are being looked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    search: Option<SearchView>,
}

/// Counted in accounts. The total grows with each that is found.
#[derive(Serialize, Tsify)]
pub struct SearchView {
    done: u32,
    total: u32,
}

#[derive(Serialize, Tsify)]
pub struct ContactView {
    name: String,
    address: String,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct SiteView {
    origin: String,
    account: String,
    network: String,
    shares_account_key: bool,
}

fn contacts_in_view(profile: &Profile) -> Vec<ContactView> {
    let network_id = profile.network(&profile.view.network).ok().map(|network| network.chain.id());
    let usable = profile.contacts.iter().filter(|contact| contact.address.network_id() == network_id);
    usable.map(|contact| ContactView { name: contact.name.clone(), address: contact.address.to_string() }).collect()
}

impl From<&Grant> for SiteView {
    fn from(grant: &Grant) -> Self {
        let Grant { origin, target, shares_account_key, .. } = grant.clone();
        Self { origin, account: target.account, network: target.network, shares_account_key }
    }
}

pub(super) async fn status(profiles: &Profiles, lock: &Lock) -> Result<Status> {
    let unlocked = lock.is_unlocked().await?;
    let wallet = Option::as_ref(&*profiles.get().await?).map(|profile| WalletStatus {
        unlocked,
        lock_minutes: profile.lock_minutes,
        accounts: profile.shown_accounts().map(|entry| AccountView::of(profile, entry)).collect(),
        hidden_accounts: (profile.accounts().filter(|(_, account)| account.is_hidden))
            .map(|entry| AccountView::of(profile, entry))
            .collect(),
        networks: profile.network_ids().filter_map(|id| NetworkView::of(profile, id).ok()).collect(),
        account: profile.view.account.clone(),
        network: profile.view.network.clone(),
        wallets: profile
            .wallets
            .iter()
            .map(|wallet| WalletView {
                id: wallet.id.clone(),
                name: profile.wallet_label(wallet),
                is_watch_only: wallet.is_watch_only,
                search: profile
                    .search_of(wallet)
                    .map(|search| SearchView { done: search.place.next, total: search.place.end }),
            })
            .collect(),
        contacts: contacts_in_view(profile),
        gateway: profile.gateway.clone(),
        price: profile.price.clone(),
        notices: profile.notices.clone(),
        sites: profile.grants.iter().map(SiteView::from).collect(),
    });
    Ok(Status { wallet })
}
