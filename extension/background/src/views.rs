//! An account and a network, as screens and prompts both name them.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::chain::{Endpoint, Service};
use wallet_core::ledger::Network;

use crate::error::Result;
use crate::profile::{AccountEntry, Profile, Wallet};

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct AccountView {
    id: String,
    /// With the wallet's name in front, where there are several wallets.
    name: String,
    own_name: String,
    /// What its picture is drawn from.
    picture_seed: String,
    /// The wallet's id.
    wallet: String,
    is_watch_only: bool,
    /// It is one watched address, so it has no public key and no other addresses.
    is_address: bool,
}

pub fn account_name(profile: &Profile, wallet: &Wallet, account: &AccountEntry) -> String {
    if profile.wallets.len() > 1 {
        format!("{} · {}", profile.wallet_label(wallet), account.name)
    } else {
        account.name.clone()
    }
}

impl AccountView {
    pub fn of(profile: &Profile, (wallet, account): (&Wallet, &AccountEntry)) -> Self {
        Self {
            id: account.id.clone(),
            name: account_name(profile, wallet, account),
            own_name: account.name.clone(),
            picture_seed: account.identity.fingerprint(),
            wallet: wallet.id.clone(),
            is_watch_only: wallet.is_watch_only,
            is_address: account.identity.public_key().is_none(),
        }
    }
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct NetworkView {
    id: String,
    name: String,
    is_test: bool,
    service: Service,
    url: String,
    has_token: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    submit_url: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    second_backend: Option<BackendView>,
    /// Only a Hydra head has one: the id of its parent network, whose `service` is given.
    #[serde(skip_serializing_if = "Option::is_none")]
    parent: Option<String>,
}

/// Its token is never given back.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct BackendView {
    service: Service,
    url: String,
    has_token: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    submit_url: Option<String>,
}

impl From<&Endpoint> for BackendView {
    fn from(Endpoint { service, url, token, submit_url }: &Endpoint) -> Self {
        Self { service: *service, url: url.clone(), has_token: token.is_some(), submit_url: submit_url.clone() }
    }
}

impl NetworkView {
    pub fn of(profile: &Profile, id: &str) -> Result<Self> {
        let (settings, head) = (profile.network(id)?, profile.head(id));
        let second = settings.second_backend.as_ref().filter(|_| head.is_none());
        Ok(Self {
            id: id.into(),
            name: head.map_or_else(|| settings.name(), |head| head.name.clone()),
            is_test: settings.chain != Network::MAINNET,
            service: settings.backend.service,
            url: head.map_or(&settings.backend.url, |head| &head.url).clone(),
            has_token: head.is_none() && settings.backend.token.is_some(),
            submit_url: settings.backend.submit_url.clone().filter(|_| head.is_none()),
            second_backend: second.map(BackendView::from),
            parent: head.map(|head| head.parent.clone()),
        })
    }
}
