//! What every screen starts from.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::chain::Service;
use wallet_core::ledger::Network;

use crate::State;
use crate::error::Result;
use crate::grants::Grant;
use crate::profile::{AccountEntry, NetworkSettings};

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
    accounts: Vec<AccountView>,
    networks: Vec<NetworkView>,
    /// The ids of those in view.
    account: String,
    network: String,
    sites: Vec<SiteView>,
}

#[derive(Serialize, Tsify)]
pub struct AccountView {
    id: String,
    name: String,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct NetworkView {
    id: String,
    name: String,
    is_test: bool,
    service: Service,
    url: String,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct SiteView {
    origin: String,
    account: String,
    network: String,
    shares_account_key: bool,
}

impl From<&AccountEntry> for AccountView {
    fn from(account: &AccountEntry) -> Self {
        Self { id: account.id.clone(), name: account.name.clone() }
    }
}

impl From<&NetworkSettings> for NetworkView {
    fn from(NetworkSettings { id, chain, backend }: &NetworkSettings) -> Self {
        let name = match *chain {
            Network::MAINNET => "Mainnet".into(),
            Network::PREPROD => "Preprod".into(),
            Network::PREVIEW => "Preview".into(),
            _ => format!("Devnet {}", chain.magic),
        };
        Self {
            id: id.clone(),
            name,
            is_test: *chain != Network::MAINNET,
            service: backend.service,
            url: backend.url.clone(),
        }
    }
}

impl From<&Grant> for SiteView {
    fn from(grant: &Grant) -> Self {
        let Grant { origin, target, shares_account_key, .. } = grant.clone();
        Self { origin, account: target.account, network: target.network, shares_account_key }
    }
}

impl State {
    pub(super) async fn status(&self) -> Result<Status> {
        let unlocked = self.is_unlocked().await?;
        let wallet = Option::as_ref(&*self.profile.get().await?).map(|profile| WalletStatus {
            unlocked,
            lock_minutes: profile.lock_minutes,
            accounts: profile.accounts().map(|(_, account)| account.into()).collect(),
            networks: profile.networks.iter().map(NetworkView::from).collect(),
            account: profile.view.account.clone(),
            network: profile.view.network.clone(),
            sites: profile.grants.iter().map(SiteView::from).collect(),
        });
        Ok(Status { wallet })
    }
}
