//! Requests from the wallet's own screens. No page can reach these.

mod activity;
mod amounts;
mod backup;
mod head;
mod home;
mod intents;
mod networks;
mod preferences;
mod request;
mod search;
mod secrets;
mod set_aside;
mod staking;
mod status;
mod tokens;
mod wallets;

use serde_json::Value as Json;
use wallet_core::account::Urgency;
use wallet_core::keys::Phrase;
use wallet_core::vault::check_password;
use wallet_core::web::SystemRandom;

pub use self::request::ScreenRequest;
use self::wallets::NewPhrase as Typed;
use crate::error::Result;
use crate::profile::Target;
use crate::{State, json};

impl State {
    pub async fn answer_screen(&self, request: ScreenRequest) -> Result<Json> {
        if !request.works_while_locked() {
            self.require_unlocked().await?;
        }
        if request.needs_main_chain() {
            self.viewed().await?.require_main_chain()?;
        }
        let is_activity = request.is_activity();
        let answer = self.carry_out_request(request).await?;
        if is_activity {
            self.note_activity().await;
        }
        match answer {
            Some(answer) => Ok(answer),
            None => self.status().await.map(json),
        }
    }

    /// `None` where the answer is the new status.
    async fn carry_out_request(&self, request: ScreenRequest) -> Result<Option<Json>> {
        use ScreenRequest::*;
        Ok(Some(match request {
            NewPhrase => json(Phrase::generate(&SystemRandom)?.expose_words()),
            CheckPhrase { phrase } => Phrase::parse(&phrase).map(|_| Json::Null)?,
            CheckPassword { password } => check_password(&password).map(|()| Json::Null)?,
            ShowPhrase { wallet, password } => json(self.show_phrase(&wallet, &password).await?),
            Backup { password } => json(self.backup(&password).await?),
            CountSetAside => json(self.set_aside_keys().await?.len()),
            TestNetwork { network } => json(network.test().await?),
            Home { now } => json(self.home(urgency(now)).await?),
            CachedHome => json(self.cached_home().await?),
            FirstLook => json(self.first_look().await?),
            Progress => json(self.viewed().await?.account.progress()),
            ParentHome => json(self.parent_home().await?),
            Head => json(self.head_view().await?),
            DescribeTokens { units, on_parent } => json(self.describe_tokens(&units, on_parent).await?),
            Receive => json(self.receive().await?),
            CachedReceive => json(self.cached_receive().await?),
            Activity { page, now } => json(self.activity_page(page, urgency(now)).await?),
            CachedActivity { page } => json(self.cached_activity_page(page).await?),
            ExportActivity => json(self.export_activity().await?),
            Staking { now } => json(self.staking(urgency(now)).await?),
            Pools { search } => json(self.pools(&search).await?),
            Dreps { search } => json(self.dreps(&search).await?),
            Governance => json(self.governance().await?),
            ReadPayee { text } => json(self.read_payee(&text).await?),
            Quote { intent } => json(self.quote(intent).await?),
            Prepare { intent } => json(self.prepare(intent).await?),
            Prompt { id } => json(self.prompt_view(&id).await?),
            Preview { id } => json(self.batch_review(&id, false).await?),
            Review { id } => json(self.batch_review(&id, true).await?),
            Details { id, index } => json(self.tx_details(&id, index).await?),
            Answer { id, approve } => json(self.answer_prompt(&id, approve).await?),
            change => return self.apply(change).await.map(|()| None),
        }))
    }

    async fn apply(&self, change: ScreenRequest) -> Result<()> {
        use ScreenRequest::*;
        match change {
            SetUp { phrase, passphrase, password, network, derivation, replace, restored } => {
                self.set_up(Typed { phrase, passphrase, derivation, restored }, &password, network, replace).await
            }
            Unlock { password } => self.unlock(&password).await,
            Lock => self.lock().await,
            AddWallet { name, phrase, passphrase, derivation, restored } => {
                self.add_wallet(&name, Typed { phrase, passphrase, derivation, restored }).await
            }
            AddWatchOnly { name, key } => self.add_watch_only(&name, &key).await,
            Rename { id, name } => self.rename(&id, &name).await,
            RemoveWallet { id, password } => self.remove_wallet(&id, &password).await,
            AddAccount { number } => self.add_account(number).await,
            FindAccounts => self.find_accounts().await,
            SearchFurther { wallet } => self.search_further(&wallet).await.map(drop),
            Dismiss { id } => self.dismiss(&id).await,
            ForgetChain => Ok(self.viewed().await?.account.forget_chain().await?),
            SetSecondBackend { network, backend } => self.set_second_backend(&network, backend).await,
            RemoveNetwork { id } => self.remove_network(&id).await,
            View { account, network } => self.set_view(Target { account, network }).await,
            ChangePassword { current, next } => self.change_password(&current, &next).await,
            RestoreBackup { text, password } => self.restore_backup(&text, &password).await,
            OpenSetAside { password } => self.open_set_aside(&password).await,
            EraseSetAside { password } => self.erase_set_aside(&password).await,
            SetLockMinutes { minutes } => self.set_lock_minutes(minutes).await,
            SetNetwork { network } => self.set_network(network).await,
            AddHead { name, url, parent } => self.add_head(&name, &url, parent).await,
            RemoveHead { id } => self.remove_head(&id).await,
            RecoverDeposit { id } => self.recover_deposit(&id).await,
            SetGateway { url } => self.set_gateway(&url).await,
            HideToken { unit, hidden } => self.hide_token(unit, hidden).await,
            SaveContact { name, address } => self.save_contact(&name, &address).await,
            RemoveContact { address } => self.remove_contact(&address).await,
            MoveSite { origin, account, network } => self.move_site(&origin, Target { account, network }).await,
            RevokeSite { origin } => self.revoke_site(&origin).await,
            _ => Ok(()),
        }
    }
}

fn urgency(now: bool) -> Urgency {
    if now { Urgency::Urgent } else { Urgency::Routine }
}
