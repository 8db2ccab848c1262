//! A prompt's life, as its caller sees it: added, waited for, settled.

use futures_channel::oneshot;
use futures_util::FutureExt;
use futures_util::future::Shared;
use wallet_core::cip30::{Cip30Error, Fault};

use super::queue::Prompt;
use super::{Question, call_key, outcome_key};
use crate::Outcome;
use crate::browser::Area;
use crate::call::PageCall;
use crate::error::Result;
use crate::profile::Grant;
use crate::sender::Site;

/// Session storage holds 10 MB, and no site's waiting prompts may fill it.
const MAX_STORED_CALL_BYTES: usize = 150_000;

/// A call's place in the queue.
pub(super) struct Ticket {
    pub prompt_id: String,
    outcome: Shared<oneshot::Receiver<Outcome>>,
}

impl Ticket {
    pub fn outcome(&self) -> impl Future<Output = Outcome> + Unpin {
        self.outcome.clone().map(|outcome| outcome.unwrap_or_else(|_| lost()))
    }
}

pub(super) fn lost() -> Outcome {
    Outcome::error(Fault::Internal.because("The answer was lost. Ask again."))
}

impl super::Prompts {
    pub async fn ask_for_access(
        &self,
        call: &PageCall,
        site: &Site,
        grant: Option<&Grant>,
        question: Question,
    ) -> Outcome {
        let asking = async {
            let ticket = match self.enqueue(call, site.clone(), grant, question).await {
                Ok(ticket) => ticket,
                Err(error) => return Outcome::error(error),
            };
            self.show_next_prompt().await;
            ticket.outcome().await
        };
        self.crowds.lead_or_follow(site, question, asking).await
    }

    /// A call that was seen before joins its prompt again, or gets the outcome that it missed.
    pub(super) async fn enqueue(
        &self,
        call: &PageCall,
        site: Site,
        grant: Option<&Grant>,
        question: Question,
    ) -> std::result::Result<Ticket, Cip30Error> {
        let _turn = self.turn.lock().await;
        let (sender, outcome) = oneshot::channel();
        let outcome = outcome.shared();
        let prompt_id = match self.queue.get().await?.find_call(&site.origin, &call.fingerprint()) {
            Some(prompt) if prompt.is_settled => {
                _ = sender.send(self.stored_outcome(&prompt.id).await?.unwrap_or_else(lost));
                return Ok(Ticket { prompt_id: prompt.id.clone(), outcome });
            }
            Some(prompt) => prompt.id.clone(),
            None => {
                let (session, target) = grant.map(|grant| (grant.session(), grant.target.clone())).unzip();
                self.add_prompt(Prompt { session, target, ..Prompt::new(site, question, call)? }, call).await?
            }
        };
        self.waiting.borrow_mut().push((prompt_id.clone(), sender));
        Ok(Ticket { prompt_id, outcome })
    }

    async fn add_prompt(&self, prompt: Prompt, call: &PageCall) -> std::result::Result<String, Cip30Error> {
        let queue = self.queue.get().await?;
        let is_forsaken = |other: &&Prompt| other.window.is_none() && !self.has_caller(&other.id);
        if let Some(other) = queue.crowding_out(&prompt.site).into_iter().find(is_forsaken) {
            self.settle_in_turn(&other.id, Outcome::error(other.question.declined())).await;
        }
        let keeps_call = !prompt.question.is_about_access() && call.args.len() <= MAX_STORED_CALL_BYTES;
        let id = self.queue.update(|queue| Ok(queue.add(prompt))).await??;
        if keeps_call {
            // One that is not stored is sent again by its page whenever the background starts anew.
            _ = self
                .browser
                .write(Area::Session, &call_key(&id), &serde_json::to_string(call).unwrap_or_default())
                .await;
        }
        Ok(id)
    }

    pub(super) async fn stored_outcome(&self, id: &str) -> Result<Option<Outcome>> {
        let stored = self.browser.read(Area::Session, &outcome_key(id)).await?;
        Ok(stored.and_then(|text| serde_json::from_str(&text).ok()))
    }

    /// Ends a prompt, unless it has ended, and goes on to the next.
    pub(super) async fn settle(&self, id: &str, outcome: Outcome) {
        {
            let _turn = self.turn.lock().await;
            self.settle_in_turn(id, outcome).await;
        }
        self.show_next_prompt().await;
    }

    pub(super) async fn settle_in_turn(&self, id: &str, outcome: Outcome) {
        let queue = self.queue.get().await.unwrap_or_default();
        let Ok(prompt) = queue.find_waiting(id) else { return };
        // A failed write costs only the second delivery, so it does not hold back the first.
        _ = self
            .browser
            .write(Area::Session, &outcome_key(id), &serde_json::to_string(&outcome).unwrap_or_default())
            .await;
        let forgotten = self.queue.force(|queue| queue.settle(id)).await;

        self.signings.borrow_mut().remove(id);
        let callers: Vec<_> = self.waiting.borrow_mut().extract_if(.., |(waiting, _)| waiting == id).collect();
        callers.into_iter().for_each(|(_, caller)| _ = caller.send(outcome.clone()));
        self.clear_away(id, prompt.window).await;
        for key in forgotten.iter().map(|id| outcome_key(id)) {
            _ = self.browser.remove(Area::Session, &key).await;
        }
    }
}
