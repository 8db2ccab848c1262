//! Adding and removing wallets and accounts. Each change that seals the vault again vouches for the watch-only
//! wallets that the profile lists, so it is for a profile that has been checked.

use super::document::Profile;
use super::error::{ProfileError, Result};
use super::identity::Identity;
use super::notice::Notice;
use super::parts::{AccountEntry, NetworkSettings, Wallet, checked_name, random_id};
use super::secrets::{KeySource, Secrets};
use crate::account::WatchedAddress;
use crate::host::Random;
use crate::keys::{AccountPublicKey, Derivation, HARDENED, Phrase};
use crate::vault::{Vault, VaultKey};

/// A phrase as it was typed.
pub struct NewPhrase {
    pub phrase: String,
    pub passphrase: String,
    pub derivation: Derivation,
    /// The phrase is not new, so its other accounts are searched for.
    pub restored: bool,
}

impl Profile {
    /// A first profile, and the key to its vault.
    pub fn create(
        typed: &NewPhrase,
        password: &str,
        network: NetworkSettings,
        random: &dyn Random,
    ) -> Result<(Self, VaultKey)> {
        let (vault, key) = Vault::create(&Secrets::default().expose_bytes()?, password, random)?;
        let mut profile = Self::empty(vault);
        profile.set_network(network);
        profile.add_phrase(&Wallet::default_name(1), typed, &key, random)?;
        Ok((profile, key))
    }

    /// Brings it into view.
    pub fn add_phrase(&mut self, name: &str, typed: &NewPhrase, key: &VaultKey, random: &dyn Random) -> Result<()> {
        let (id, name, mut secrets) = (random_id(random)?, checked_name(name)?, Secrets::open(&self.vault, key)?);
        secrets.add(&id, &Phrase::parse(&typed.phrase)?, &typed.passphrase, typed.derivation);
        // The key comes from what is sealed, so that no address is shown whose key could not be opened again.
        let account =
            AccountEntry::new(random_id(random)?, 0, Identity::PublicKey(secrets.account_key(&id, 0)?.public()), false);
        let search = typed.restored.then(|| self.new_search()).transpose()?;
        self.add_wallet(Wallet { id, name, accounts: vec![account], is_watch_only: false, search })?;
        self.seal(secrets, key, random)
    }

    /// Brings it into view.
    pub fn add_watch_only(&mut self, name: &str, typed_key: &str, key: &VaultKey, random: &dyn Random) -> Result<()> {
        self.watch(name, Identity::PublicKey(AccountPublicKey::parse(typed_key)?), key, random)
    }

    /// It must be of the network in view, and comes into view.
    pub fn watch_address(&mut self, name: &str, typed: &str, key: &VaultKey, random: &dyn Random) -> Result<()> {
        let address = WatchedAddress::parse(typed, self.network(&self.view.network)?.chain.id())?;
        self.watch(name, Identity::Address(address), key, random)
    }

    fn watch(&mut self, name: &str, identity: Identity, key: &VaultKey, random: &dyn Random) -> Result<()> {
        let account = AccountEntry::new(random_id(random)?, 0, identity, true);
        let (id, name, secrets) = (random_id(random)?, checked_name(name)?, Secrets::open(&self.vault, key)?);
        self.add_wallet(Wallet { id, name, accounts: vec![account], is_watch_only: true, search: None })?;
        self.seal(secrets, key, random)
    }

    /// The phrase of an account that was only watched may still be added.
    fn add_wallet(&mut self, wallet: Wallet) -> Result<()> {
        let stands_in = |own: &&Wallet| own.shares_a_key_with(&wallet) && (wallet.is_watch_only || !own.is_watch_only);
        if let Some(same) = self.wallets.iter().find(stands_in) {
            return Err(ProfileError::WalletExists(same.name.clone()));
        }
        self.free_wallet_name(&wallet.name, None)?;
        self.view.account = wallet.accounts.first().ok_or(ProfileError::NoSuch("account"))?.id.clone();
        self.wallets.push(wallet);
        Ok(())
    }

    /// Its phrase and its sites go with it.
    pub fn remove_wallet(&mut self, id: &str, key: &VaultKey, random: &dyn Random) -> Result<Wallet> {
        let mut secrets = Secrets::open(&self.vault, key)?;
        let position = self.wallets.iter().position(|wallet| wallet.id == id).ok_or(ProfileError::NoSuch("wallet"))?;
        let wallet = self.wallets.remove(position);
        secrets.remove(id);
        self.grants.retain(|grant| wallet.accounts.iter().all(|account| account.id != grant.target.account));
        self.mend_view();
        self.seal(secrets, key, random).map(|()| wallet)
    }

    /// Adds to the wallet in view the account with this number, as people count them from 1, or else the next.
    pub fn add_account(&mut self, number: Option<u64>, secrets: &Secrets, random: &dyn Random) -> Result<()> {
        let wallet = self.account(&self.view.account)?.0;
        let after_last = wallet.accounts.iter().map(|account| u64::from(account.index) + 2).max().unwrap_or(1);
        let number = number.unwrap_or(after_last);
        let index = number.checked_sub(1).and_then(|index| u32::try_from(index).ok()).filter(|index| *index < HARDENED);
        let index = index.ok_or(ProfileError::AccountNumber)?;
        if wallet.account_at(index).is_some() {
            return Err(ProfileError::AccountExists(number));
        }
        self.add_accounts(&wallet.id.clone(), &[index], secrets, random)
    }

    /// Those that it has already stay as they are.
    pub fn add_accounts(
        &mut self,
        wallet: &str,
        indices: &[u32],
        secrets: &Secrets,
        random: &dyn Random,
    ) -> Result<()> {
        let wallet = self.wallet_mut(wallet)?;
        let source = KeySource::Root(secrets.root_key(&wallet.id)?);
        for &index in indices {
            let identity = source.key_at(index).ok_or(ProfileError::AccountNumber)?;
            wallet.insert(AccountEntry::new(random_id(random)?, index, identity, false));
        }
        Ok(())
    }

    /// Its sites stay connected. If it was in view, another takes its place.
    pub fn hide_account(&mut self, id: &str, is_hidden: bool) -> Result<()> {
        if is_hidden && self.shown_accounts().all(|(_, account)| account.id == id) {
            return Err(ProfileError::LastAccount);
        }
        let mut accounts = self.wallets.iter_mut().flat_map(|wallet| &mut wallet.accounts);
        accounts.find(|account| account.id == id).ok_or(ProfileError::NoSuch("account"))?.is_hidden = is_hidden;
        self.mend_view();
        Ok(())
    }

    /// Takes away the notices that the user has read. The vault then vouches for the wallets that were unproven.
    pub fn acknowledge(&mut self, read: &[Notice], key: &VaultKey, random: &dyn Random) -> Result<()> {
        self.notices.retain(|notice| !read.contains(notice));
        if read.iter().any(|notice| matches!(notice, Notice::WalletUnproven { .. })) {
            self.seal(Secrets::open(&self.vault, key)?, key, random)?;
        }
        Ok(())
    }

    pub(super) fn seal(&mut self, mut secrets: Secrets, key: &VaultKey, random: &dyn Random) -> Result<()> {
        secrets.record_watched(&self.wallets);
        self.vault = self.vault.refilled(&secrets.expose_bytes()?, key, random)?;
        Ok(())
    }
}
