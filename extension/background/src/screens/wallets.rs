//! Making wallets, and their accounts.

use std::collections::BTreeSet;

use wallet_core::account::used_accounts;
use wallet_core::keys::{AccountPublicKey, Derivation, HARDENED, Phrase};
use wallet_core::vault::{Vault, VaultKey};
use wallet_core::web::SystemRandom;

use super::networks::NetworkChoice;
use super::preferences::checked_name;
use crate::error::Result;
use crate::profile::{AccountEntry, DEFAULT_LOCK_MINUTES, FORMAT, Profile, Target, Wallet};
use crate::secrets::Secrets;
use crate::{State, random_id};

/// A phrase as it was typed.
pub(super) struct NewPhrase {
    pub phrase: String,
    pub passphrase: String,
    pub derivation: Derivation,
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
    Ok(Wallet { accounts: vec![new_account(&Secrets::open(vault, key)?, &id, 0)?], id, name, is_watch_only: false })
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

impl State {
    pub(super) async fn set_up(
        &self,
        typed: NewPhrase,
        password: &str,
        network: NetworkChoice,
        replace: bool,
    ) -> Result<()> {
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
        profile.add_wallet(wallet)?;
        self.store_first_profile(profile, replace).await?;
        self.stay_unlocked_if_possible(&key).await;
        Ok(())
    }

    /// What is replaced is first copied aside, since it may hold a phrase that is nowhere else.
    pub(super) async fn store_first_profile(&self, profile: Profile, replace: bool) -> Result<()> {
        if replace {
            self.set_profile_aside().await?;
        }
        let exists = || "A wallet exists already, and was left as it is.".into();
        self.profile
            .update(|stored| if stored.replace(profile).is_some() && !replace { Err(exists()) } else { Ok(()) })
            .await?;
        if replace {
            self.after_grants_changed().await;
        }
        Ok(())
    }

    pub(super) async fn add_wallet(&self, name: &str, typed: NewPhrase) -> Result<()> {
        let (name, key) = (checked_name(name)?, self.require_unlocked().await?);
        self.change_profile(|profile| {
            let mut secrets = Secrets::open(&profile.vault, &key)?;
            let id = typed.add_to(&mut secrets)?;
            profile.vault = profile.vault.refilled(&secrets.expose_bytes()?, &key, &SystemRandom)?;
            profile.add_wallet(new_wallet(id, name, &profile.vault, &key)?)
        })
        .await
    }

    pub(super) async fn add_watch_only(&self, name: &str, key: &str) -> Result<()> {
        let account = AccountEntry {
            id: random_id()?,
            name: "Watch-only".into(),
            index: 0,
            public_key: AccountPublicKey::parse(key)?,
        };
        let wallet =
            Wallet { id: random_id()?, name: checked_name(name)?, accounts: vec![account], is_watch_only: true };
        self.change_profile(|profile| profile.add_wallet(wallet)).await
    }

    /// Adds the account with this number, as people count them from 1, or else the one after the last.
    pub(super) async fn add_account(&self, number: Option<u64>) -> Result<()> {
        let current = self.current().await?;
        let wallet = current.get()?.account(&current.get()?.view.account)?.0;
        let after_last = wallet.accounts.iter().map(|account| u64::from(account.index) + 2).max().unwrap_or(1);
        let number = number.unwrap_or(after_last);
        let index = number.checked_sub(1).and_then(|index| u32::try_from(index).ok()).filter(|index| *index < HARDENED);
        let index = index.ok_or_else(|| format!("Accounts are numbered from 1 to {HARDENED}."))?;
        if wallet.accounts.iter().any(|account| account.index == index) {
            return Err(format!("Account {number} is in this wallet already.").into());
        }
        self.add_accounts(&wallet.id, &[index]).await
    }

    /// Adds those of the wallet in view that have been used on the network in view.
    pub(super) async fn find_accounts(&self) -> Result<()> {
        let current = self.current().await?;
        let view = &current.get()?.view;
        let (wallet_id, account) = (&current.get()?.account(&view.account)?.0.id, self.account(view).await?);
        let account = account.parent().unwrap_or(&account);
        // This also checks that the backend serves the right network.
        let network = account.network().await?.ok_or("This backend cannot be searched for accounts.")?;
        let index = account.backend().index().ok_or("This backend cannot be searched for accounts.")?;
        let used = used_accounts(index, &self.secrets().await?.root_key(wallet_id)?, network.id()).await?;
        self.add_accounts(wallet_id, &used).await
    }

    async fn add_accounts(&self, wallet_id: &str, indices: &[u32]) -> Result<()> {
        let secrets = self.secrets().await?;
        self.change_profile(|profile| {
            let wallet =
                profile.wallets.iter_mut().find(|wallet| wallet.id == wallet_id).ok_or("There is no such wallet.")?;
            for index in indices {
                if let Err(position) = wallet.accounts.binary_search_by_key(index, |account| account.index) {
                    wallet.accounts.insert(position, new_account(&secrets, wallet_id, *index)?);
                }
            }
            Ok(())
        })
        .await
    }
}

fn new_account(secrets: &Secrets, wallet_id: &str, index: u32) -> Result<AccountEntry> {
    let public_key = secrets.account_key(wallet_id, index)?.public();
    Ok(AccountEntry { id: random_id()?, name: format!("Account {}", index + 1), index, public_key })
}
