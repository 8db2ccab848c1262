//! What one profile has and another lacks. It says what a merge brought and left, and whether its source may be erased.

use serde::Serialize;

use super::check::Checked;
use super::document::{DEFAULT_LOCK_MINUTES, Profile};
use super::names::stands_for;
use super::parts::{HeadSettings, NetworkSettings, Search, Wallet};
use crate::chain::Endpoint;

/// Something of the user's. Wallets and networks go by their names, and a backend's token is left out.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Item {
    /// With all its accounts.
    Wallet {
        name: String,
        accounts: usize,
    },
    Account {
        name: String,
        wallet: String,
    },
    /// A name that the user chose for a wallet, an account, a network, a head or a contact which goes by `other` here.
    Name {
        name: String,
        other: String,
    },
    /// An unfinished search for accounts.
    Search {
        wallet: String,
        network: String,
    },
    /// With its backends.
    Network {
        name: String,
        urls: Vec<String>,
    },
    Backend {
        network: String,
        url: String,
    },
    Head {
        name: String,
    },
    Contact {
        name: String,
    },
    HiddenTokens {
        count: usize,
    },
    Gateway {
        url: String,
    },
    Price {
        currency: String,
    },
    LockTimer {
        minutes: u32,
    },
    /// Entries in quarantine.
    Unreadable {
        count: usize,
    },
    /// An account's records of transactions in flight and of payees, which are stored beside the profile.
    Records {
        account: String,
        wallet: String,
    },
}

/// Whether erasing `source` would lose nothing but its connected sites.
pub fn holds_all(holder: &Checked, source: &Checked) -> bool {
    missing_from(holder, source).is_empty()
}

/// What `source` has and `holder` lacks. A default is no loss. Both are checked, so a wallet that is listed has its phrase.
pub fn missing_from(holder: &Checked, source: &Checked) -> Vec<Item> {
    let (holder, source) = (holder.profile(), source.profile());
    let mut missing = Vec::new();
    for wallet in &source.wallets {
        missing.extend(missing_of_wallet(holder, source, wallet));
    }
    for network in &source.networks {
        missing.extend(missing_of_network(holder, network));
    }
    for head in &source.heads {
        missing.extend(match same_head(holder, source, head) {
            Some(own) => other_name(&head.name, &own.name),
            None => Some(Item::Head { name: head.name.clone() }),
        });
    }
    for contact in source.contacts.iter().filter(|contact| !holder.contacts.contains(contact)) {
        missing.extend(match holder.contacts.iter().find(|own| own.address == contact.address) {
            Some(own) => other_name(&contact.name, &own.name),
            None => Some(Item::Contact { name: contact.name.clone() }),
        });
    }

    let count = source.hidden_tokens.difference(&holder.hidden_tokens).count();
    missing.extend((count > 0).then_some(Item::HiddenTokens { count }));
    let gateway = source.gateway.clone().filter(|_| source.gateway != holder.gateway);
    missing.extend(gateway.map(|url| Item::Gateway { url }));
    let price = source.price.clone().filter(|_| source.price != holder.price);
    missing.extend(price.map(|price| Item::Price { currency: price.currency }));
    if ![DEFAULT_LOCK_MINUTES, holder.lock_minutes].contains(&source.lock_minutes) {
        missing.push(Item::LockTimer { minutes: source.lock_minutes });
    }
    let count = source.quarantine.iter().filter(|entry| !holder.quarantine.contains(entry)).count();
    missing.extend((count > 0).then_some(Item::Unreadable { count }));
    missing
}

fn missing_of_wallet(holder: &Profile, source: &Profile, wallet: &Wallet) -> Vec<Item> {
    let Some(own) = holder.wallets.iter().find(|own| own.is_same_as(wallet)) else {
        return vec![Item::Wallet { name: wallet.name.clone(), accounts: wallet.accounts.len() }];
    };
    let is_name_lost = !wallet.has_default_name() && !stands_for(&own.name, &wallet.name);
    let mut missing = Vec::from_iter(other_name(&wallet.name, &own.name).filter(|_| is_name_lost));
    for account in &wallet.accounts {
        missing.extend(match own.account_at(account.index).filter(|own| own.identity == account.identity) {
            Some(own) => other_name(&account.name, &own.name).filter(|_| !account.has_default_name()),
            None => Some(Item::Account { name: account.name.clone(), wallet: wallet.name.clone() }),
        });
    }
    if let Some(search) = source.search_of(wallet)
        && let Ok(network) = source.network(&search.network)
    {
        let covers = |own: &Search| {
            same_network(holder, network).is_some_and(|network| network.id == own.network)
                && own.place.next <= search.place.next
                && own.place.end >= search.place.end
        };
        if !own.search.as_ref().is_some_and(covers) {
            missing.push(Item::Search { wallet: wallet.name.clone(), network: network.name() });
        }
    }
    missing
}

fn missing_of_network(holder: &Profile, network: &NetworkSettings) -> Vec<Item> {
    let Some(own) = same_network(holder, network) else {
        let urls = network.backends().map(|backend| backend.url.clone()).collect();
        return vec![Item::Network { name: network.name(), urls }];
    };
    let missing = network.backends().filter(|backend| !has_backend(own, backend));
    let backends = missing.map(|backend| Item::Backend { network: network.name(), url: backend.url.clone() });
    backends.chain(network.own_name.as_ref().and_then(|name| other_name(name, &own.name()))).collect()
}

fn other_name(name: &str, own: &str) -> Option<Item> {
    (name != own).then(|| Item::Name { name: name.into(), other: own.into() })
}

/// Two private chains can share a magic, and so an id. Their clocks tell them apart.
pub(super) fn same_network<'a>(holder: &'a Profile, network: &NetworkSettings) -> Option<&'a NetworkSettings> {
    holder.networks.iter().find(|own| own.chain == network.chain)
}

/// The id in `holder` of a head's parent. One that `source` could not read keeps its id, for when it is added again.
pub(super) fn same_parent(holder: &Profile, source: &Profile, head: &HeadSettings) -> Option<String> {
    match source.network(&head.id) {
        Ok(parent) => same_network(holder, parent).map(|own| own.id.clone()),
        Err(_) => Some(head.parent.clone()),
    }
}

pub(super) fn same_head<'a>(holder: &'a Profile, source: &Profile, head: &HeadSettings) -> Option<&'a HeadSettings> {
    let parent = same_parent(holder, source, head)?;
    holder.heads.iter().find(|own| own.url == head.url && own.parent == parent)
}

pub(super) fn has_backend(network: &NetworkSettings, backend: &Endpoint) -> bool {
    network.backends().any(|own| combined(own, backend).as_ref() == Some(own))
}

/// One backend with the token and the submit URL of both, if they are the same server and do not disagree.
pub(super) fn combined(own: &Endpoint, other: &Endpoint) -> Option<Endpoint> {
    let either = |own: &Option<String>, other: &Option<String>| match (own, other) {
        (Some(own), Some(other)) if own != other => None,
        _ => Some(own.clone().or_else(|| other.clone())),
    };
    let (token, submit_url) = (either(&own.token, &other.token)?, either(&own.submit_url, &other.submit_url)?);
    (own.service == other.service && own.url == other.url).then(|| Endpoint { token, submit_url, ..own.clone() })
}
