//! What a tab has reached in a flow that shows or takes a phrase, so that a reload or a lock does not lose it.
//!
//! Drafts are in session storage, which is never written to disk. A draft has no room for a password or a passphrase.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use tsify::Tsify;
use wallet_core::host::Clock;
use wallet_core::keys::Derivation;
use wallet_core::web::SystemClock;

use crate::browser::{Area, Browser};
use crate::error::Result;
use crate::stored::{Document, Stored};

/// From its last change.
const LIFETIME_MS: u64 = 30 * 60_000;
/// How often drafts are looked over while there are any. Listening for closed tabs would wake the background for each.
const SWEEP_MS: u64 = 60_000;
const MAX_TEXT_BYTES: usize = 4096;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub enum PhraseFlow {
    FirstRun,
    AddWallet,
    ForgottenPassword,
}

#[derive(Clone, Serialize, Deserialize, Tsify)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct PhraseDraft {
    /// The wallet's, where the flow asks for one.
    name: String,
    /// A phrase that Loupe made, or nothing.
    made: String,
    is_written_down: bool,
    is_confirmed: bool,
    /// A phrase as far as it has been typed.
    typed: String,
    derivation: Derivation,
    /// It must then be typed again after a reload. Going on without it would open another wallet.
    has_passphrase: bool,
    /// What is typed was found to be a phrase.
    is_checked: bool,
    /// The user has been told which of the stored wallets it brings back.
    is_recovery_read: bool,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Kept {
    tab: i32,
    flow: PhraseFlow,
    ends_at_ms: u64,
    draft: PhraseDraft,
}

impl Document for Option<Vec<Kept>> {}

/// A tab has at most one, and never gets another tab's.
#[derive(Clone)]
pub struct Drafts {
    browser: Browser,
    kept: Rc<Stored<Option<Vec<Kept>>>>,
}

impl Drafts {
    pub fn new(browser: &Browser) -> Self {
        Self { browser: browser.clone(), kept: Stored::new(browser, Area::Session, "phraseDrafts").into() }
    }

    /// The time is checked here too, since alarms do not fire while the machine sleeps.
    pub async fn get(&self, tab: i32, flow: PhraseFlow) -> Result<Option<PhraseDraft>> {
        let all = self.kept.get().await?;
        let is_wanted = |kept: &&Kept| kept.tab == tab && kept.flow == flow && SystemClock.now_ms() < kept.ends_at_ms;
        Ok(all.iter().flatten().find(is_wanted).map(|kept| kept.draft.clone()))
    }

    pub async fn keep(&self, tab: i32, flow: PhraseFlow, draft: PhraseDraft) -> Result<()> {
        if draft.name.len() + draft.made.len() + draft.typed.len() > MAX_TEXT_BYTES {
            return Err("This is too long to be a recovery phrase.".into());
        }
        // Nothing is kept that no alarm would come to wipe.
        let now = SystemClock.now_ms();
        self.browser.set_draft_alarm(now + SWEEP_MS).await?;
        let keeping = self.kept.update(|stored| {
            let all = stored.get_or_insert_default();
            all.retain(|kept| kept.tab != tab && now < kept.ends_at_ms);
            all.push(Kept { tab, flow, ends_at_ms: now + LIFETIME_MS, draft });
            Ok(())
        });
        keeping.await
    }

    pub async fn wipe(&self, tab: i32) {
        self.wipe_where(|kept| kept.tab == tab).await;
    }

    /// Wipes those that are out of time, or whose tab has been closed.
    pub async fn sweep(&self) {
        let stored = self.kept.get().await.unwrap_or_default();
        let Some(all) = Option::as_ref(&stored) else { return };
        let mut closed = Vec::new();
        for Kept { tab, .. } in all {
            if !self.browser.has_tab(*tab).await {
                closed.push(*tab);
            }
        }
        let now = SystemClock.now_ms();
        let is_over = |kept: &Kept| closed.contains(&kept.tab) || kept.ends_at_ms <= now;
        if all.iter().any(is_over) {
            self.wipe_where(is_over).await;
        }
        if !all.iter().all(is_over) || !self.kept.is_written() {
            _ = self.browser.set_draft_alarm(now + SWEEP_MS).await;
        }
    }

    async fn wipe_where(&self, is_over: impl Fn(&Kept) -> bool) {
        let wiping = self.kept.force(|stored| {
            stored.iter_mut().for_each(|all| all.retain(|kept| !is_over(kept)));
            stored.take_if(|all| all.is_empty());
        });
        wiping.await;
    }
}
