//! Requests from the wallet's own screens. No page can reach these.

mod home;
mod networks;
mod status;
mod wallets;

use serde::Deserialize;
use serde_json::Value as Json;
use tsify::Tsify;
use wallet_core::keys::Phrase;
use wallet_core::vault::check_password;
use wallet_core::web::SystemRandom;

use self::networks::NetworkChoice;
pub use self::status::{AccountView, NetworkView};
use crate::error::Result;
use crate::profile::Target;
use crate::{State, json};

const MAX_LOCK_MINUTES: u32 = 24 * 60;

#[derive(Deserialize, Tsify)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum ScreenRequest {
    Status,
    NewPhrase,
    CheckPhrase {
        phrase: String,
    },
    CheckPassword {
        password: String,
    },
    SetUp {
        phrase: String,
        passphrase: String,
        password: String,
        network: NetworkChoice,
    },
    Unlock {
        password: String,
    },
    Lock,
    SetLockMinutes {
        minutes: u32,
    },
    SetNetwork {
        network: NetworkChoice,
    },
    AddAccount {
        #[tsify(optional)]
        number: Option<u64>,
    },
    FindAccounts,
    View {
        account: String,
        network: String,
    },
    MoveSite {
        origin: String,
        account: String,
        network: String,
    },
    RevokeSite {
        origin: String,
    },
    Home,
    Prompt {
        id: String,
    },
    /// A first look at the figures, before the scripts have run.
    Preview {
        id: String,
    },
    Review {
        id: String,
    },
    Details {
        id: String,
        index: usize,
    },
    Answer {
        id: String,
        approve: bool,
    },
}

impl ScreenRequest {
    fn works_while_locked(&self) -> bool {
        use ScreenRequest::*;
        matches!(
            self,
            Status
                | NewPhrase
                | CheckPhrase { .. }
                | CheckPassword { .. }
                | SetUp { .. }
                | Unlock { .. }
                | Lock
                | Prompt { .. }
                | Answer { .. }
        )
    }
}

impl State {
    /// A request that changes something restarts the lock timer, and gives the new status.
    pub async fn answer_screen(&self, request: ScreenRequest) -> Result<Json> {
        use ScreenRequest::*;
        if !request.works_while_locked() {
            self.require_unlocked().await?;
        }
        match request {
            Status => return self.status().await.map(json),
            NewPhrase => return Ok(json(Phrase::generate(&SystemRandom)?.expose_words())),
            CheckPhrase { phrase } => return Ok(Phrase::parse(&phrase).map(|_| Json::Null)?),
            CheckPassword { password } => return Ok(check_password(&password).map(|()| Json::Null)?),
            Home => return self.home().await.map(json),
            Prompt { id } => return self.prompt_view(&id).await.map(json),
            Preview { id } => return self.batch_review(&id, false).await.map(json),
            Review { id } => return self.batch_review(&id, true).await.map(json),
            Details { id, index } => return self.tx_details(&id, index).await.map(json),

            Answer { id, approve } => self.answer_prompt(&id, approve).await?,
            SetUp { phrase, passphrase, password, network } => {
                self.set_up(&phrase, &passphrase, &password, network).await?
            }
            Unlock { password } => self.unlock(&password).await?,
            Lock => self.lock().await,
            SetLockMinutes { minutes } => self.set_lock_minutes(minutes).await?,
            SetNetwork { network } => self.set_network(network).await?,
            AddAccount { number } => self.add_account(number).await?,
            FindAccounts => self.find_accounts().await?,
            View { account, network } => self.set_view(Target { account, network }).await?,
            MoveSite { origin, account, network } => self.move_site(&origin, Target { account, network }).await?,
            RevokeSite { origin } => self.revoke_site(&origin).await?,
        }
        self.note_activity().await?;
        self.status().await.map(json)
    }

    async fn set_lock_minutes(&self, minutes: u32) -> Result<()> {
        if !(1..=MAX_LOCK_MINUTES).contains(&minutes) {
            return Err(format!("The lock timer runs from 1 to {MAX_LOCK_MINUTES} minutes.").into());
        }
        self.change_profile(|profile| Ok(std::mem::replace(&mut profile.lock_minutes, minutes))).await.map(drop)
    }

    async fn set_view(&self, target: Target) -> Result<()> {
        self.change_profile(|profile| profile.check(&target).map(|()| profile.view = target)).await
    }
}
