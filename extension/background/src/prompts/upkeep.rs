//! Keeps the queue true to the grants and the windows, which change apart from it.

use wallet_core::cip30::{Fault, Reply};

use super::queue::Prompt;
use super::{Question, call_key};
use crate::browser::Area;
use crate::{Outcome, json};

impl super::Prompts {
    /// Finishes what the last run of the background may have been stopped in the middle of.
    pub async fn resume_prompts(&self) {
        {
            let _turn = self.turn.lock().await;
            let Ok(queue) = self.queue.get().await else { return };
            if let Some(settled) = queue.last_settled() {
                self.clear_away(&settled.id, self.browser.find_prompt(&settled.id).await).await;
            }
            for prompt in queue.waiting() {
                if prompt.window.is_none()
                    && let Some(window) = self.browser.find_prompt(&prompt.id).await
                {
                    _ = self.keep_window(&prompt.id, window).await;
                }
                if let Ok(Some(outcome)) = self.stored_outcome(&prompt.id).await {
                    self.settle_in_turn(&prompt.id, outcome).await;
                }
            }
        }
        self.end_outdated_prompts().await;
    }

    pub(super) async fn clear_away(&self, prompt_id: &str, window: Option<i32>) {
        if let Some(window) = window {
            self.browser.close_window(window).await;
        }
        _ = self.browser.remove(Area::Session, &call_key(prompt_id)).await;
    }

    /// A prompt is bound to its grant, so it ends when that is moved or revoked, or when what it asks for is granted.
    pub async fn end_outdated_prompts(&self) {
        {
            let _turn = self.turn.lock().await;
            for prompt in self.queue.get().await.unwrap_or_default().waiting() {
                if let Some(outcome) = self.foregone_outcome(prompt).await {
                    self.settle_in_turn(&prompt.id, outcome).await;
                }
            }
        }
        self.show_next_prompt().await;
    }

    async fn foregone_outcome(&self, prompt: &Prompt) -> Option<Outcome> {
        let (origin, granted) = (&prompt.site.origin, Outcome::Ok(json(Reply::Null)));
        if let Some(session) = &prompt.session {
            return match self.grants.in_session(origin, session).await {
                Ok(grant) => (prompt.question == Question::AccountKey && grant.shares_account_key).then_some(granted),
                Err(error) => Some(Outcome::error(error)),
            };
        }
        let stored = self.profiles.get().await.ok()?;
        let profile = Option::as_ref(&stored);
        if prompt.question == Question::Connect && profile.is_some_and(|profile| profile.grant(origin).is_some()) {
            return Some(granted);
        }
        let is_gone =
            prompt.target.as_ref().is_some_and(|target| profile.is_none_or(|held| held.check(target).is_err()));
        is_gone.then(|| Outcome::error(Fault::Refused.because("The account that was offered is no longer there.")))
    }
}
