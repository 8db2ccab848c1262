//! Making wallets, and their accounts.

use std::collections::BTreeSet;

use wallet_core::keys::{AccountPublicKey, Derivation, HARDENED, Phrase};
use wallet_core::vault::{Vault, VaultKey};
use wallet_core::web::SystemRandom;

use super::networks::NetworkChoice;
use super::preferences::checked_name;
use super::set_aside::set_profile_aside;
use crate::accounts::Accounts;
use crate::browser::Browser;
use crate::error::Result;
use crate::lock::Lock;
use crate::profile::{AccountEntry, DEFAULT_LOCK_MINUTES, FORMAT, Profile, Profiles, Target, Wallet};
use crate::random_id;
use crate::secrets::Secrets;

/// A phrase as it was typed.
pub(super) struct NewPhrase {
    pub phrase: String,
    pub passphrase: String,
    pub derivation: Derivation,
    pub restored: bool,
}

impl NewPhrase {
    fn add_to(&self, secrets: &mut Secrets) -> Result<String> {
        let id = random_id()?;
        secrets.add(&id, &Phrase::parse(&self.phrase)?, &self.passphrase, self.derivation);
        Ok(id)
    }
}

/// Its account is taken from what was sealed, so that no address is shown whose key could not be opened again.
fn new_wallet(id: String, name: String, vault: &Vault, key: &VaultKey) -> Result<Wallet> {
    Ok(Wallet {
        accounts: vec![new_account(&Secrets::open(vault, key)?, &id, 0)?],
        id,
        name,
        is_watch_only: false,
        search: None,
    })
}

impl Profile {
    /// The phrase of an account that was only watched may still be added.
    fn add_wallet(&mut self, wallet: Wallet) -> Result<()> {
        if let Some(same) =
            self.wallets.iter().find(|own| own.has_same_keys(&wallet) && (wallet.is_watch_only || !own.is_watch_only))
        {
            return Err(format!("Loupe has this already, as “{}”.", same.name).into());
        }
        self.view.account = wallet.accounts.first().ok_or("A wallet needs an account.")?.id.clone();
        self.wallets.push(wallet);
        Ok(())
    }
}

pub(super) async fn new_profile(
    typed: NewPhrase,
    password: &str,
    network: NetworkChoice,
) -> Result<(Profile, VaultKey)> {
    let mut secrets = Secrets::default();
    let (id, network) = (typed.add_to(&mut secrets)?, network.settings().await?);
    let (vault, key) = Vault::create(&secrets.expose_bytes()?, password, &SystemRandom)?;
    let wallet = new_wallet(id, "Wallet 1".into(), &vault, &key)?;
    let mut profile = Profile {
        format: FORMAT,
        vault,
        view: Target { account: String::new(), network: network.id.clone() },
        wallets: Vec::new(),
        networks: vec![network],
        heads: Vec::new(),
        grants: Vec::new(),
        lock_minutes: DEFAULT_LOCK_MINUTES,
        contacts: Vec::new(),
        hidden_tokens: BTreeSet::new(),
        gateway: None,
    };
    let search = typed.restored.then(|| profile.new_search()).transpose()?;
    profile.add_wallet(Wallet { search, ..wallet })?;
    Ok((profile, key))
}

/// What is replaced is first copied aside, since it may hold a phrase that is nowhere else.
pub(super) async fn store_first_profile(
    browser: &Browser,
    profiles: &Profiles,
    accounts: &Accounts,
    profile: Profile,
    replace: bool,
) -> Result<()> {
    if replace {
        set_profile_aside(browser).await?;
    }
    let exists = || "A wallet exists already, and was left as it is.".into();
    profiles
        .update(|stored| if stored.replace(profile).is_some() && !replace { Err(exists()) } else { Ok(()) })
        .await?;
    if replace {
        accounts.forget_all_caches().await;
    }
    Ok(())
}

pub(super) async fn add_wallet(profiles: &Profiles, lock: &Lock, name: &str, typed: NewPhrase) -> Result<()> {
    let (name, key) = (checked_name(name)?, lock.require_unlocked().await?);
    profiles
        .change(|profile| {
            let mut secrets = Secrets::open(&profile.vault, &key)?;
            let id = typed.add_to(&mut secrets)?;
            profile.vault = profile.vault.refilled(&secrets.expose_bytes()?, &key, &SystemRandom)?;
            let search = typed.restored.then(|| profile.new_search()).transpose()?;
            profile.add_wallet(Wallet { search, ..new_wallet(id, name, &profile.vault, &key)? })
        })
        .await
}

pub(super) async fn add_watch_only(profiles: &Profiles, name: &str, key: &str) -> Result<()> {
    let account = AccountEntry {
        id: random_id()?,
        name: "Watch-only".into(),
        index: 0,
        public_key: AccountPublicKey::parse(key)?,
    };
    let wallet = Wallet {
        id: random_id()?,
        name: checked_name(name)?,
        accounts: vec![account],
        is_watch_only: true,
        search: None,
    };
    profiles.change(|profile| profile.add_wallet(wallet)).await
}

/// Adds the account with this number, as people count them from 1, or else the one after the last.
pub(super) async fn add_account(profiles: &Profiles, lock: &Lock, number: Option<u64>) -> Result<()> {
    let current = profiles.current().await?;
    let wallet = current.get()?.account(&current.get()?.view.account)?.0;
    let after_last = wallet.accounts.iter().map(|account| u64::from(account.index) + 2).max().unwrap_or(1);
    let number = number.unwrap_or(after_last);
    let index = number.checked_sub(1).and_then(|index| u32::try_from(index).ok()).filter(|index| *index < HARDENED);
    let index = index.ok_or_else(|| format!("Accounts are numbered from 1 to {HARDENED}."))?;
    if wallet.accounts.iter().any(|account| account.index == index) {
        return Err(format!("Account {number} is in this wallet already.").into());
    }
    let secrets = lock.secrets().await?;
    profiles.change(|profile| add_accounts_to(profile.wallet_mut(&wallet.id)?, &secrets, &[index])).await
}

pub(super) fn add_accounts_to(wallet: &mut Wallet, secrets: &Secrets, indices: &[u32]) -> Result<()> {
    for index in indices {
        if let Err(position) = wallet.accounts.binary_search_by_key(index, |account| account.index) {
            wallet.accounts.insert(position, new_account(secrets, &wallet.id, *index)?);
        }
    }
    Ok(())
}

fn new_account(secrets: &Secrets, wallet_id: &str, index: u32) -> Result<AccountEntry> {
    let public_key = secrets.account_key(wallet_id, index)?.public();
    Ok(AccountEntry { id: random_id()?, name: format!("Account {}", index + 1), index, public_key })
}
