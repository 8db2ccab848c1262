//! Gives the first waiting prompt a window.

use wallet_core::cip30::Cip30Error;

use super::queue::Prompt;
use crate::Outcome;

impl super::Prompts {
    pub(super) async fn show_next_prompt(&self) {
        let _turn = self.turn.lock().await;
        while let Ok(queue) = self.queue.get().await
            && let Some(prompt) = queue
                .waiting()
                .find(|prompt| prompt.window.is_some())
                .or_else(|| queue.waiting().find(|prompt| self.has_caller(&prompt.id)))
            && let Err(error) = self.show(prompt).await
        {
            self.settle_in_turn(&prompt.id, Outcome::error(error)).await;
        }
    }

    pub async fn decline_window(&self, window: i32) {
        {
            // A window can close before its id is stored, so the queue is read only in turn.
            let _turn = self.turn.lock().await;
            let queue = self.queue.get().await.unwrap_or_default();
            let Some(prompt) = queue.waiting().find(|prompt| prompt.window == Some(window)) else { return };
            self.settle_in_turn(&prompt.id, Outcome::error(prompt.question.declined())).await;
        }
        self.show_next_prompt().await;
    }

    /// Fails with what the caller is to be told, if the prompt cannot be on screen.
    async fn show(&self, prompt: &Prompt) -> Result<(), Cip30Error> {
        let is_wanted = match prompt.window {
            Some(window) => self.browser.has_window(window).await,
            None => self.has_any_tab(&prompt.tabs).await,
        };
        if !is_wanted {
            return Err(prompt.question.declined());
        }
        if prompt.window.is_none() {
            self.keep_window(&prompt.id, self.browser.open_prompt(&prompt.id).await?).await?;
        }
        Ok(())
    }

    async fn has_any_tab(&self, tabs: &[i32]) -> bool {
        for tab in tabs {
            if self.browser.has_tab(*tab).await {
                return true;
            }
        }
        false
    }

    pub(super) async fn keep_window(&self, id: &str, window: i32) -> crate::error::Result<()> {
        self.queue.force(|queue| queue.change(id).map(|prompt| prompt.window = Some(window))).await
    }
}
