//! Requests from the wallet's own screens. No page can reach these.

mod account_settings;
mod activity;
mod amounts;
mod backup;
mod balances;
mod built;
mod contacts;
mod governance;
mod head;
mod head_moves;
mod home;
mod intents;
mod key_check;
mod merging;
mod message;
mod network_choice;
mod networks;
mod paying;
mod preferences;
mod price;
mod prompt;
mod removal;
mod request;
mod review;
mod review_views;
mod search;
mod secrets;
mod set_aside;
mod staking;
mod staking_intents;
mod status;
mod tokens;
mod wallets;

use std::rc::Rc;

use futures_util::lock::Mutex;
use serde_json::Value as Json;
use wallet_core::account::Urgency;
use wallet_core::entry::ReadBack;
use wallet_core::keys::Phrase;
use wallet_core::password::weakness;
use wallet_core::vault::check_password;
use wallet_core::web::SystemRandom;

use self::merging::Restored;
pub use self::request::ScreenRequest;
use self::wallets::NewPhrase as Typed;
use crate::accounts::Accounts;
use crate::approvals::Approvals;
use crate::browser::Browser;
use crate::collateral::CollateralWanted;
use crate::drafts::Drafts;
use crate::error::Result;
use crate::grants::Grants;
use crate::lock::Lock;
use crate::outcome::json;
use crate::people;
use crate::profile::{Profiles, Target};

/// It hands each request to a function, with the parts of the background that the function uses.
pub struct Screens {
    pub browser: Browser,
    pub profiles: Profiles,
    pub lock: Lock,
    pub drafts: Drafts,
    pub grants: Grants,
    pub accounts: Accounts,
    pub approvals: Rc<Approvals>,
    pub collateral_wanted: CollateralWanted,
    pub search_turn: Mutex<()>,
}

impl Screens {
    pub async fn answer(&self, request: ScreenRequest) -> Result<Json> {
        let Self { lock, accounts, .. } = self;
        if !request.works_while_locked() {
            lock.require_unlocked().await?;
            self.check_keys().await?;
        }
        if request.needs_main_chain() {
            accounts.viewed().await?.require_main_chain()?;
        }
        let is_activity = request.is_activity();
        let answer = self.carry_out_request(request).await?;
        if is_activity {
            lock.note_activity().await;
        }
        match answer {
            Some(answer) => Ok(answer),
            None => self.status().await.map(json),
        }
    }

    /// Unlocking answers with this, so the keys are checked before any screen learns that the wallet is open.
    async fn status(&self) -> Result<status::Status> {
        self.check_keys().await?;
        status::status(&self.profiles, &self.lock).await
    }

    async fn check_keys(&self) -> Result<()> {
        self.announcing(key_check::check_keys(&self.profiles, &self.lock, &self.accounts)).await
    }

    /// `None` where the answer is the new status.
    async fn carry_out_request(&self, request: ScreenRequest) -> Result<Option<Json>> {
        use ScreenRequest::*;
        let Self { browser, profiles, lock, accounts, approvals, collateral_wanted: wanted, .. } = self;
        Ok(Some(match request {
            Status => return Ok(None),
            NewPhrase => json(Phrase::generate(&SystemRandom)?.expose_words()),
            CheckPhrase { phrase } => Phrase::parse(&phrase).map(|_| Json::Null)?,
            CheckPassword { password } => check_password(&password).map(|()| Json::Null)?,
            WordList => json(Phrase::word_list()),
            PasswordWeakness { password } => json(weakness(&password).map(|weakness| weakness.to_string())),
            CheckWalletName { name } => json(profiles.current().await?.get()?.free_wallet_name(&name, None)?),
            UserActive => Json::Null,
            PhraseDraft { tab, flow } => json(self.drafts.get(tab, flow).await?),
            KeepPhraseDraft { tab, flow, draft } => self.drafts.keep(tab, flow, draft).await.map(|()| Json::Null)?,
            WipePhraseDraft { tab } => {
                self.drafts.wipe(tab).await;
                Json::Null
            }
            RecoveryByPhrase { phrase, passphrase, derivation } => {
                let typed = Typed { phrase, passphrase, derivation, restored: true };
                json(profiles.current().await?.get()?.recovery_by_phrase(&typed)?)
            }
            RecoveryByBackup { text, password } => json(backup::recovery_by_backup(profiles, &text, &password).await?),
            AccountsAtStake { wallet } => json(removal::accounts_at_stake(profiles, accounts, &wallet).await?),
            ShowPhrase { wallet, password } => json(secrets::show_phrase(profiles, &wallet, &password).await?),
            Backup { password } => json(backup::backup(profiles, &password).await?),
            RestoreBackup { text, password } => {
                self.check_keys().await?;
                let report = backup::restore_backup(browser, profiles, lock, accounts, &text, &password).await?;
                json(Restored { status: self.status().await?, report })
            }
            OpenSetAside { password } => {
                let turn = &self.search_turn;
                let report = set_aside::open_set_aside(browser, profiles, lock, accounts, turn, &password).await?;
                json(Restored { status: self.status().await?, report })
            }
            CountSetAside => json(set_aside::set_aside_keys(browser).await?.len()),
            TestNetwork { network } => json(network.with_saved_token(profiles).await?.test().await?),
            CheckNetwork { network } => json(networks::check_network(profiles, network).await?),
            PublicKey { account } => json(account_settings::public_key(profiles, &account).await?),
            Home { now } => json(home::home(&accounts.viewed().await?, wanted, urgency(now)).await?),
            CachedHome => json(home::cached_home(&accounts.viewed().await?, wanted).await?),
            FirstLook => json(home::first_look(&accounts.viewed().await?, wanted).await?),
            Progress => json(accounts.viewed().await?.account.progress()),
            ParentHome => json(home::home(&accounts.viewed_parent().await?, wanted, Urgency::Routine).await?),
            Head => json(head::head_view(profiles, &accounts.viewed().await?).await?),
            Spendable => json(home::spendable(&accounts.viewed().await?).await?),
            AccountBalances { fresh, now } => {
                json(balances::account_balances(profiles, accounts, fresh.then(|| urgency(now))).await?)
            }
            Price { fresh } => json(price::price(browser, profiles, &accounts.viewed().await?, fresh).await?),
            Currencies => json(wallet_core::profile::CURRENCIES),
            Tokens { query, on_parent } => {
                json(tokens::token_page(profiles, &accounts.viewed_or_parent(on_parent).await?, query).await?)
            }
            Token { unit } => json(tokens::token_profile(profiles, &accounts.viewed().await?, unit).await?),
            HeldTokens { units, on_parent } => {
                json(tokens::held_tokens(profiles, &accounts.viewed_or_parent(on_parent).await?, &units).await?)
            }
            DescribeTokens { units, on_parent } => {
                json(tokens::describe_tokens(profiles, &accounts.viewed_or_parent(on_parent).await?, &units).await?)
            }
            Receive => json(home::receive(&accounts.viewed().await?).await?),
            CachedReceive => json(home::cached_receive(&accounts.viewed().await?).await?),
            Activity { page, now } => {
                json(activity::activity_page(profiles, accounts, page, Some(urgency(now))).await?)
            }
            CachedActivity { page } => json(activity::activity_page(profiles, accounts, page, None).await?),
            SearchActivity { query, from } => json(activity::search_step(profiles, accounts, &query, from).await?),
            ExportActivity { from } => json(activity::export_step(profiles, accounts, from).await?),
            BalanceHistory { cached } => json(activity::balance_chart(&accounts.viewed().await?, cached).await?),
            Staking { now } => json(staking::staking(&accounts.viewed().await?, urgency(now)).await?),
            Rewards => json(staking::rewards(&accounts.viewed().await?).await?),
            Pools { search, order } => json(staking::pools(&accounts.viewed().await?, &search, order).await?),
            DescribePools { ids } => json(staking::describe_pools(&accounts.viewed().await?, &ids).await?),
            PoolReturn { id } => json(staking::pool_return(&accounts.viewed().await?, &id).await?),
            Dreps { search } => json(governance::dreps(&accounts.viewed().await?, &search).await?),
            DescribeDrep { id } => json(governance::describe_drep(&accounts.viewed().await?, &id).await?),
            Governance => json(governance::governance(&accounts.viewed().await?).await?),
            WriteRationale { words } => json(governance::rationale_file(&words)?),
            ReadPastPayees => json(people::read_payees_ahead(profiles, &accounts.viewed().await?).await?),
            ReadPayee { text } => json(contacts::read_payee(profiles, &accounts.viewed().await?, &text).await?),
            ReadAmount { text, decimals } => json(ReadBack::of(&text, decimals)?),
            StakeHeld => json(paying::stake_held_view(&accounts.viewed().await?).await?),
            Outputs { page } => json(paying::outputs_page(&accounts.viewed().await?, page).await?),
            Quote { intent } => json(intents::quote(browser, profiles, accounts, intent).await?),
            Prepare { intent } => json(intents::prepare(browser, profiles, accounts, approvals, intent).await?),
            Prompt { id } => json(prompt::prompt_view(profiles, approvals, &id).await?),
            Preview { id } => json(self.reviewer().preview(&id).await?),
            Review { id } => json(self.reviewer().review(&id).await?),
            NameInReview { id, wanted } => json(self.reviewer().with_names(&id, wanted).await?),
            Details { id, index } => json(review::tx_details(approvals, &id, index).await?),
            Answer { id, approve: true, target } => json(approvals.approve(&id, target).await?),
            Answer { id, approve: false, .. } => approvals.decline(&id).await.map(|()| Json::Array(Vec::new()))?,
            change => return self.announcing(self.apply(change)).await.map(|()| None),
        }))
    }

    fn reviewer(&self) -> review::Reviewer<'_> {
        let Self { browser, profiles, accounts, approvals, .. } = self;
        review::Reviewer { browser, profiles, accounts, approvals }
    }

    /// Whatever changed the profile, sites hear of their grants, and prompts that it outdated end.
    async fn announcing(&self, change: impl Future<Output = Result<()>>) -> Result<()> {
        let before = self.profiles.get().await.unwrap_or_default();
        let applied = change.await;
        let after = self.profiles.get().await.unwrap_or_default();
        if !Rc::ptr_eq(&before, &after) {
            let [before, after] = [&before, &after].map(|stored| stored.iter().flat_map(|profile| &profile.grants));
            if before.ne(after) {
                self.browser.announce_grants_changed().await;
            }
            _ = self.approvals.follow_profile().await;
        }
        applied
    }

    async fn apply(&self, change: ScreenRequest) -> Result<()> {
        use ScreenRequest::*;
        let Self { browser, profiles, lock, grants, accounts, search_turn, .. } = self;
        match change {
            SetUp { phrase, passphrase, password, network, derivation, replace, restored } => {
                let typed = Typed { phrase, passphrase, derivation, restored };
                let (profile, key) = wallets::new_profile(typed, &password, network).await?;
                wallets::store_first_profile(browser, profiles, accounts, profile, replace).await?;
                lock.stay_unlocked_if_possible(&key).await;
                Ok(())
            }
            ReplaceWithBackup { text, password } => {
                backup::replace_with_backup(browser, profiles, lock, accounts, &text, &password).await
            }
            Unlock { password } => lock.unlock(&password).await,
            Lock => lock.lock().await,
            AddWallet { name, phrase, passphrase, derivation, restored } => {
                wallets::add_wallet(profiles, lock, &name, Typed { phrase, passphrase, derivation, restored }).await
            }
            AddWatchOnly { name, key } => wallets::add_watch_only(profiles, lock, &name, &key).await,
            Rename { id, name } => preferences::rename(profiles, &id, &name).await,
            RemoveWallet { id, password } => secrets::remove_wallet(profiles, lock, accounts, &id, &password).await,
            AddAccount { number } => wallets::add_account(profiles, lock, number).await,
            HideAccount { id, hidden } => account_settings::hide_account(profiles, &id, hidden).await,
            WatchAddress { name, address } => account_settings::watch_address(profiles, lock, &name, &address).await,
            FindAccounts => search::find_accounts(profiles, lock, accounts, search_turn).await,
            SearchFurther { wallet } => {
                search::search_further(profiles, lock, accounts, search_turn, &wallet).await.map(drop)
            }
            Dismiss { id } => activity::dismiss(&accounts.viewed().await?, &id).await,
            ForgetChain => Ok(accounts.viewed().await?.account.forget_chain().await?),
            SetSecondBackend { network, backend } => networks::set_second_backend(profiles, &network, backend).await,
            RemoveNetwork { id } => networks::remove_network(profiles, accounts, &id).await,
            View { account, network } => preferences::set_view(profiles, Target { account, network }).await,
            ChangePassword { current, next } => secrets::change_password(profiles, lock, &current, &next).await,
            EraseSetAside { password } => set_aside::erase_set_aside(browser, profiles, &password).await,
            Acknowledge { notices } => key_check::acknowledge(profiles, lock, &notices).await,
            SetLockMinutes { minutes } => preferences::set_lock_minutes(profiles, minutes).await,
            SetNetwork { network, keeps_former } => {
                networks::set_network(profiles, accounts, network, keeps_former).await
            }
            EditNetwork { id, name, backend } => networks::edit_network(profiles, accounts, &id, &name, backend).await,
            AddHead { name, url, parent } => head::add_head(profiles, &name, &url, parent).await,
            RemoveHead { id } => head::remove_head(profiles, accounts, &id).await,
            RecoverDeposit { id } => head::recover_deposit(browser, &accounts.viewed().await?, &id).await,
            SetGateway { url } => preferences::set_gateway(profiles, &url).await,
            SetPrice { price } => price::set_price(profiles, price).await,
            HideToken { unit, hidden } => preferences::hide_token(profiles, unit, hidden).await,
            SaveContact { name, address, editing } => {
                contacts::save_contact(profiles, &accounts.viewed().await?, &name, &address, editing.as_deref()).await
            }
            RemoveContact { address } => contacts::remove_contact(profiles, &address).await,
            MoveSite { origin, account, network } => grants.move_site(&origin, Target { account, network }).await,
            RevokeSite { origin } => grants.revoke(&origin).await,
            _ => Ok(()),
        }
    }
}

fn urgency(now: bool) -> Urgency {
    if now { Urgency::Urgent } else { Urgency::Routine }
}
