//! Making the wallet, and its accounts.

use wallet_core::keys::Phrase;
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

    pub(super) async fn add_account(&self) -> Result<()> {
        let secrets = self.secrets().await?;
        self.change_profile(|profile| {
            let wallet_id = profile.account(&profile.view.account)?.0.id.clone();
            for wallet in profile.wallets.iter_mut().filter(|wallet| wallet.id == wallet_id) {
                let index = wallet.accounts.iter().map(|account| account.index + 1).max().unwrap_or(0);
                wallet.accounts.push(new_account(&secrets, &wallet_id, index)?);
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
