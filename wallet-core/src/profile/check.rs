//! Checks a profile's public keys against its vault, which is the one part that cannot be altered unnoticed.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::Value as Json;

use super::document::{Ids, Profile};
use super::error::Result;
use super::identity::Identity;
use super::notice::{Notice, Part, Quarantined};
use super::parts::{AccountEntry, Wallet};
use super::secrets::{KeySource, Secrets};
use crate::host::Random;
use crate::ledger::hash_224;
use crate::vault::VaultKey;

/// How far a true key that stands under a false index is looked for.
const INDICES_SEARCHED: u32 = 200;

/// An open profile whose wallets are the vault's, each with its first account, and each account with its true key.
#[derive(Clone)]
pub struct Checked {
    pub(super) profile: Profile,
    pub(super) secrets: Secrets,
    pub(super) false_accounts: BTreeSet<String>,
}

impl Checked {
    /// Puts right what the vault can prove, and leaves a notice of it in the profile. Nothing in the profile's
    /// lists makes it fail, so no one is locked out by them.
    pub fn open(profile: &Profile, key: &VaultKey) -> Result<Self> {
        let secrets = Secrets::open(&profile.vault, key)?;
        let mut sources = secrets.key_sources()?;
        let mut checked = Self { profile: profile.clone(), secrets, false_accounts: BTreeSet::new() };
        if !checked.secrets.records_watched() {
            checked.take_watched_on_trust(&mut sources);
        }
        checked.remove_unknown_wallets(&sources);
        let mut ids = Ids(sources.iter().map(|(id, _)| id.clone()).collect());
        for (id, source) in &sources {
            checked.prove_wallet(id, source, &mut ids);
        }

        // A site that was shown a false address must connect again.
        let proven: BTreeSet<_> = checked.profile.accounts().map(|(_, account)| account.id.clone()).collect();
        let is_sound = |account: &String| proven.contains(account) && !checked.false_accounts.contains(account);
        checked.profile.grants.retain(|grant| is_sound(&grant.target.account));
        checked.profile.mend_view();
        Ok(checked)
    }

    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// The ids that stood for a key that was not theirs. What was read from the chain under them is void.
    pub fn false_accounts(&self) -> &BTreeSet<String> {
        &self.false_accounts
    }

    /// The profile to store. Its vault is sealed again only if that has something to add.
    pub fn into_profile(self, key: &VaultKey, random: &dyn Random) -> Result<Profile> {
        let Self { mut profile, secrets, .. } = self;
        // Unproven wallets are vouched for once the user has read of them.
        let can_start_record = !secrets.records_watched() && profile.wallets.iter().all(|wallet| !wallet.is_watch_only);
        if can_start_record || secrets != Secrets::open(&profile.vault, key)? {
            profile.seal(secrets, key, random)?;
        }
        Ok(profile)
    }

    fn take_watched_on_trust(&mut self, sources: &mut Vec<(String, KeySource)>) {
        for wallet in self.profile.wallets.clone().into_iter().filter(|wallet| wallet.is_watch_only) {
            if let Some(account) = wallet.accounts.first().filter(|_| sources.iter().all(|(id, _)| *id != wallet.id)) {
                sources.push((wallet.id, KeySource::Watched(account.identity)));
                self.profile.notify(Notice::WalletUnproven { wallet: wallet.name });
            }
        }
    }

    /// Of two with one id, the one with the first account's true key stays.
    fn remove_unknown_wallets(&mut self, sources: &[(String, KeySource)]) {
        let listed = std::mem::take(&mut self.profile.wallets);
        let position_of = |(id, source): &(String, KeySource)| {
            let key = source.key_at(0);
            let with_id = listed.iter().enumerate().filter(|(_, wallet)| wallet.id == *id);
            let best = with_id.min_by_key(|(_, wallet)| wallet.account_at(0).map(|first| first.identity) != key);
            best.map(|(position, _)| position)
        };
        let known: BTreeSet<usize> = sources.iter().filter_map(position_of).collect();
        for (position, wallet) in listed.into_iter().enumerate() {
            if known.contains(&position) {
                self.profile.wallets.push(wallet);
                continue;
            }
            self.false_accounts.extend(wallet.accounts.iter().map(|account| account.id.clone()));
            let text = serde_json::to_string(&wallet).unwrap_or_default();
            self.profile.quarantine.push(Quarantined { part: Part::Wallet, text, wallet: None });
            self.profile.notify(Notice::WalletRemoved { wallet: wallet.name });
        }
    }

    fn prove_wallet(&mut self, id: &str, source: &KeySource, ids: &mut Ids) {
        let listed = self.profile.wallets.iter().find(|wallet| wallet.id == id).cloned();
        let mut wallet = Wallet {
            id: id.into(),
            name: listed.as_ref().map_or_else(|| self.profile.unused_wallet_name(), |listed| listed.name.clone()),
            accounts: Vec::new(),
            is_watch_only: source.is_watched(),
            search: listed.as_ref().and_then(|listed| listed.search.clone()).filter(|_| !source.is_watched()),
        };
        let listed_accounts = listed.iter().flat_map(|listed| &listed.accounts);
        let mut add = |mut account: AccountEntry| {
            if wallet.account_at(account.index).is_none() {
                account.id = ids.claim(&account.id);
                wallet.insert(account);
            }
        };
        true_accounts(listed_accounts.clone(), source).into_iter().for_each(&mut add);
        salvaged_accounts(&self.profile.quarantine, id, source).for_each(&mut add);
        let lacks_first = wallet.account_at(0).is_none();
        if let Some(key) = source.key_at(0).filter(|_| lacks_first) {
            let account_id = ids.claim(&hash_224(id.as_bytes()).to_string());
            wallet.insert(AccountEntry::new(account_id, 0, key, source.is_watched()));
        }

        let keeps_key = |listed: &&AccountEntry| {
            wallet.accounts.iter().any(|account| account.id == listed.id && account.identity == listed.identity)
        };
        let false_accounts = listed_accounts.filter(|listed| !keeps_key(listed));
        self.false_accounts.extend(false_accounts.map(|account| account.id.clone()));

        let notice = match listed {
            None => Some(Notice::WalletRecovered { wallet: wallet.name.clone() }),
            Some(listed) if lacks_first || !is_true_to(&listed, &wallet) => {
                Some(Notice::WalletCorrected { wallet: wallet.name.clone() })
            }
            Some(_) => None,
        };
        if let Some(notice) = notice {
            self.profile.notify(notice);
            // The vault does not say which accounts there were, and the chain does.
            if !source.is_watched() {
                wallet.search = self.profile.new_search().ok();
            }
        }
        match self.profile.wallet_mut(id) {
            Ok(listed) => *listed = wallet,
            Err(_) => self.recover(wallet),
        }
    }

    /// A phrase is brought into view, since whatever is there may have been put in its place.
    fn recover(&mut self, wallet: Wallet) {
        if let Some(first) = wallet.accounts.first().filter(|_| !wallet.is_watch_only) {
            self.profile.view.account = first.id.clone();
        }
        self.profile.wallets.push(wallet);
    }
}

fn is_true_to(listed: &Wallet, proven: &Wallet) -> bool {
    listed.is_watch_only == proven.is_watch_only
        && listed.accounts.iter().all(|account| proven.account_at(account.index) == Some(account))
}

/// Each with the index that its key has, or else with the key that its index has. Those that were right come first.
fn true_accounts<'a>(listed: impl Iterator<Item = &'a AccountEntry>, source: &KeySource) -> Vec<AccountEntry> {
    let (mut accounts, wrong): (Vec<_>, Vec<_>) =
        listed.cloned().partition(|account| source.key_at(account.index) == Some(account.identity));
    let first_keys: LazyCell<Vec<Identity>, _> =
        LazyCell::new(|| (0..INDICES_SEARCHED).map_while(|index| source.key_at(index)).collect());
    for account in wrong {
        let index_of_key = (0..).zip(first_keys.iter()).find(|(_, key)| **key == account.identity);
        let index = index_of_key.map(|(index, _)| index).filter(|index| accounts.iter().all(|own| own.index != *index));
        let index = index.unwrap_or(account.index);
        accounts.extend(source.key_at(index).map(|identity| AccountEntry { index, identity, ..account }));
    }
    accounts
}

/// An entry in quarantine may still say which account it was, and the vault gives the key.
fn salvaged_accounts(
    quarantine: &[Quarantined],
    wallet: &str,
    source: &KeySource,
) -> impl Iterator<Item = AccountEntry> {
    #[derive(Deserialize)]
    struct Remains {
        id: String,
        index: u32,
        #[serde(default)]
        name: Json,
    }
    let accounts_in = move |entry: &Quarantined| match (entry.part, serde_json::from_str::<Json>(&entry.text).ok()?) {
        (Part::Account, account) if entry.wallet.as_deref() == Some(wallet) => Some(vec![account]),
        (Part::Wallet, stored) if *stored.get("id")? == *wallet => stored.get("accounts")?.as_array().cloned(),
        _ => None,
    };
    quarantine.iter().filter_map(accounts_in).flatten().filter_map(|stored| {
        let Remains { id, index, name } = serde_json::from_value(stored).ok()?;
        let account = AccountEntry::new(id, index, source.key_at(index)?, source.is_watched());
        Some(AccountEntry { name: name.as_str().map_or(account.name, str::to_owned), ..account })
    })
}

impl Profile {
    /// Differs whenever something does that [`Checked::open`] checks, so that a profile need be checked only once.
    pub fn keys_digest(&self) -> String {
        let mut bytes = Vec::new();
        let mut put = |field: &[u8]| bytes.extend([&field.len().to_be_bytes(), field].concat());
        for wallet in &self.wallets {
            put(wallet.id.as_bytes());
            put(&[wallet.is_watch_only.into()]);
            put(&wallet.accounts.len().to_be_bytes());
            for account in &wallet.accounts {
                put(account.id.as_bytes());
                put(&account.index.to_be_bytes());
                put(&account.identity.to_bytes());
            }
        }
        hash_224(&bytes).to_string()
    }
}
