//! Making the wallet, and its accounts.

use wallet_core::account::used_accounts;
use wallet_core::keys::{HARDENED, Phrase};
use wallet_core::vault::Vault;
use wallet_core::web::SystemRandom;

use super::networks::NetworkChoice;
use crate::error::Result;
use crate::profile::{AccountEntry, DEFAULT_LOCK_MINUTES, FORMAT, Profile, Target, Wallet};
use crate::secrets::Secrets;
use crate::{State, random_id};

impl State {
    pub(super) async fn set_up(
        &self,
        phrase: &str,
        passphrase: &str,
        password: &str,
        network: NetworkChoice,
    ) -> Result<()> {
        let (wallet_id, mut secrets) = (random_id()?, Secrets::default());
        secrets.add(&wallet_id, &Phrase::parse(phrase)?, passphrase);
        let network = network.settings().await?;
        let (vault, key) = Vault::create(&secrets.expose_bytes()?, password, &SystemRandom)?;
        // Taken from what was sealed, so that no address is shown whose key could not be opened again.
        let account = new_account(&Secrets::open(&vault, &key)?, &wallet_id, 0)?;

        let profile = Profile {
            format: FORMAT,
            vault,
            view: Target { account: account.id.clone(), network: network.id.clone() },
            wallets: vec![Wallet { id: wallet_id, name: "Wallet 1".into(), accounts: vec![account] }],
            networks: vec![network],
            grants: Vec::new(),
            lock_minutes: DEFAULT_LOCK_MINUTES,
        };
        self.profile
            .update(|stored| match stored.replace(profile) {
                Some(_) => Err("A wallet exists already, and was left as it is.".into()),
                None => Ok(()),
            })
            .await?;
        self.keep_unlocked(&key).await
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
