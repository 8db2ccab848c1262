//! The user's answer.

use wallet_core::cip30::Reply;
use wallet_core::signing::WitnessOutput;

use super::Question;
use super::queue::Prompt;
use crate::error::Result;
use crate::{Outcome, State, json};

const NOT_SHOWN: &str = "The request has not been shown in full yet.";

impl State {
    /// A yes that cannot be carried out leaves the prompt open, with the reason.
    pub async fn answer_prompt(&self, id: &str, approve: bool) -> Result<()> {
        {
            // Held throughout, so that a closing window cannot turn a yes that took effect into a no.
            let _turn = self.prompts.turn.lock().await;
            let prompt = self.prompts.queue.get().await?.find_waiting(id)?.clone();
            let outcome = if approve {
                Outcome::Ok(json(self.carry_out(&prompt).await?))
            } else {
                Outcome::error(prompt.question.declined())
            };
            self.settle_in_turn(id, outcome).await;
        }
        self.show_next_prompt().await;
        Ok(())
    }

    async fn carry_out(&self, prompt: &Prompt) -> Result<Reply> {
        let (origin, target) = (&prompt.site.origin, prompt.target.as_ref().ok_or(NOT_SHOWN)?);
        if prompt.question == Question::Connect {
            return self.add_grant(origin, target.clone()).await.map(|()| Reply::Null);
        }
        self.require_unlocked().await?;
        self.grant_in_session(origin, prompt.session.as_deref().unwrap_or_default()).await?;
        if prompt.question == Question::AccountKey {
            self.change_profile(|profile| profile.grant_mut(origin).map(|grant| grant.shares_account_key = true))
                .await?;
            return Ok(Reply::Null);
        }

        let keys = prompt.keys.as_ref().ok_or(NOT_SHOWN)?;
        let signing = self.signing(prompt).await?;
        let account_key = self.account_key(&target.account).await?;
        Ok(signing.request.sign(&signing.account, keys, &account_key, WitnessOutput::NewWitnesses).await?)
    }
}
