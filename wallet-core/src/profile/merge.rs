//! Adds one profile to another, for a backup and for what was set aside.

use super::check::Checked;
use super::comparing::{combined, has_backend, same_head, same_network, same_parent};
use super::document::{DEFAULT_LOCK_MINUTES, Ids, Profile};
use super::notice::Notice;
use super::parts::{AccountEntry, HeadSettings, NetworkSettings, Search, Target, Wallet};
use crate::account::AccountSearch;
use crate::chain::Endpoint;

/// All of `ours`, and all of `theirs` that there is room for. Only a default is ever replaced: where both made a
/// choice and only one fits, ours stays, and [`super::missing_from`] names theirs.
///
/// No site is given access. Those of `theirs` may have been disconnected since, or written in by anyone.
pub fn merge(ours: &Checked, theirs: &Checked) -> Checked {
    let Checked { mut profile, mut secrets, false_accounts } = ours.clone();
    let (source, mut ids) = (theirs.profile(), profile.ids());
    // A search on a network that was removed must not wake when a network with that id comes in.
    for (wallet, before) in profile.wallets.iter_mut().zip(&ours.profile.wallets) {
        wallet.search = ours.profile.search_of(before).cloned();
    }
    for network in &source.networks {
        merge_network(&mut profile, network, &mut ids);
    }
    for head in &source.heads {
        merge_head(&mut profile, source, head, &mut ids);
    }
    for wallet in &source.wallets {
        if !profile.wallets.iter().any(|own| own.is_same_as(wallet)) {
            let id = add_wallet(&mut profile, source, wallet, &mut ids);
            secrets.copy_from(&theirs.secrets, &wallet.id, &id);
            secrets.record_watched(&profile.wallets);
        }
        merge_wallet(&mut profile, source, wallet, &mut ids);
    }
    merge_settings(&mut profile, source);
    profile.mend_view();
    Checked { profile, secrets, false_accounts }
}

/// Where the records that `source` kept under ids of its own belong in `merged`, as `(from, to)`.
pub fn moved_targets(merged: &Profile, source: &Profile) -> Vec<(Target, Target)> {
    let new_place = |from: &Target| {
        let (wallet, account) = source.account(&from.account).ok()?;
        let own = merged.wallets.iter().find(|own| own.is_same_as(wallet))?.account_at(account.index)?;
        let network = match source.head(&from.network) {
            Some(head) => &same_head(merged, source, head)?.id,
            None => &same_network(merged, source.network(&from.network).ok()?)?.id,
        };
        Some(Target { account: own.id.clone(), network: network.clone() })
    };
    // What lies under ids that are in use belongs to the account that uses them.
    let unused = source.targets().filter(|from| merged.check(from).is_err());
    unused.filter_map(|from| new_place(&from).map(|to| (from, to))).collect()
}

/// A network's id follows from its magic, so another chain with the same magic finds no room.
fn merge_network(profile: &mut Profile, network: &NetworkSettings, ids: &mut Ids) {
    match profile.networks.iter_mut().find(|own| own.chain == network.chain) {
        Some(own) => {
            own.own_name = own.own_name.take().or_else(|| network.own_name.clone());
            network.backends().for_each(|backend| merge_backend(own, backend));
        }
        None if ids.0.insert(network.id.clone()) => profile.networks.push(network.clone()),
        None => {}
    }
}

fn merge_backend(network: &mut NetworkSettings, backend: &Endpoint) {
    if has_backend(network, backend) {
        return;
    }
    if let Some(first) = combined(&network.backend, backend) {
        network.backend = first;
        return;
    }
    match &mut network.second_backend {
        Some(second) => *second = combined(second, backend).unwrap_or_else(|| second.clone()),
        free => *free = Some(backend.clone()),
    }
}

fn merge_head(profile: &mut Profile, source: &Profile, head: &HeadSettings, ids: &mut Ids) {
    if profile.heads.iter().all(|own| own.url != head.url)
        && let Some(parent) = same_parent(profile, source, head)
    {
        profile.heads.push(HeadSettings { id: ids.claim(&head.id), parent, ..head.clone() });
    }
}

/// Gives its id here.
fn add_wallet(profile: &mut Profile, source: &Profile, wallet: &Wallet, ids: &mut Ids) -> String {
    let is_name_taken = wallet.has_default_name() && profile.has_wallet_named(&wallet.name);
    let name = if is_name_taken { profile.unused_wallet_name() } else { profile.name_set_apart(&wallet.name) };
    // The vault is about to vouch for it, so the user must hear that its own could not.
    if wallet.is_watch_only && source.notices.contains(&Notice::WalletUnproven { wallet: wallet.name.clone() }) {
        profile.notify(Notice::WalletUnproven { wallet: name.clone() });
    }
    let id = ids.claim(&wallet.id);
    let accounts = wallet.accounts.iter().map(|account| with_own_id(account, ids)).collect();
    profile.wallets.push(Wallet { id: id.clone(), name, accounts, is_watch_only: wallet.is_watch_only, search: None });
    id
}

fn with_own_id(account: &AccountEntry, ids: &mut Ids) -> AccountEntry {
    AccountEntry { id: ids.claim(&account.id), ..account.clone() }
}

fn merge_wallet(profile: &mut Profile, source: &Profile, wallet: &Wallet, ids: &mut Ids) {
    let (search, name) = (merged_search(profile, source, wallet), profile.name_set_apart(&wallet.name));
    let Some(own) = profile.wallets.iter_mut().find(|own| own.is_same_as(wallet)) else { return };
    if search.is_some() {
        own.search = search;
    }
    if own.has_default_name() && !wallet.has_default_name() {
        own.name = name;
    }
    for account in &wallet.accounts {
        match own.accounts.iter_mut().find(|own| own.index == account.index) {
            Some(own) if own.has_default_name() && !account.has_default_name() => own.name = account.name.clone(),
            Some(_) => {}
            None => own.insert(with_own_id(account, ids)),
        }
    }
}

/// One that covers what is left of both. `None` where theirs adds nothing, or ours is under way on another network.
fn merged_search(profile: &Profile, source: &Profile, wallet: &Wallet) -> Option<Search> {
    let Search { network, place } = source.search_of(wallet)?;
    let network = same_network(profile, source.network(network).ok()?)?.id.clone();
    let place = match profile.search_of(profile.wallets.iter().find(|own| own.is_same_as(wallet))?) {
        None => *place,
        Some(own) if own.network == network => {
            AccountSearch { next: own.place.next.min(place.next), end: own.place.end.max(place.end) }
        }
        Some(_) => return None,
    };
    Some(Search { network, place })
}

fn merge_settings(profile: &mut Profile, source: &Profile) {
    for contact in &source.contacts {
        if profile.contacts.iter().all(|own| own.address != contact.address) {
            profile.contacts.push(contact.clone());
        }
    }
    profile.hidden_tokens.extend(source.hidden_tokens.iter().cloned());
    profile.gateway = profile.gateway.take().or_else(|| source.gateway.clone());
    profile.price = profile.price.take().or_else(|| source.price.clone());
    if profile.lock_minutes == DEFAULT_LOCK_MINUTES {
        profile.lock_minutes = source.lock_minutes;
    }
    for entry in &source.quarantine {
        if !profile.quarantine.contains(entry) {
            profile.quarantine.push(entry.clone());
        }
    }
    for notice in source.notices.iter().filter(|notice| !matches!(notice, Notice::WalletUnproven { .. })) {
        profile.notify(notice.clone());
    }
}
