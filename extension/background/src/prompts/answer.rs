//! The user's answer.

use wallet_core::cip30::Reply;
use wallet_core::signing::WitnessOutput;

use super::Question;
use super::queue::{GONE, Prompt};
use crate::Outcome;
use crate::error::Result;

const NOT_SHOWN: &str = "The request has not been shown in full yet.";
const OUTCOME_LOST: &str = "This was answered already. Look at Activity before you send it again.";

impl super::Prompts {
    /// A yes that cannot be carried out leaves the prompt open, with the reason.
    /// Gives the ids of what it submitted, which it does only for the wallet's own transactions.
    pub async fn answer_prompt(&self, id: &str, approve: bool) -> Result<Vec<String>> {
        let (prompt, outcome, is_repeat) = {
            // Held throughout, so that a closing window cannot turn a yes that took effect into a no.
            let _turn = self.turn.lock().await;
            let queue = self.queue.get().await?;
            match queue.find_settled(id).filter(|prompt| approve && prompt.is_own()) {
                // The screen did not hear how its first yes ended. The same bytes cannot pay twice.
                Some(prompt) => (prompt.clone(), self.stored_outcome(id).await?.ok_or(OUTCOME_LOST)?, true),
                None => {
                    let prompt = queue.find_waiting(id)?;
                    let reply = if approve { Some(self.carry_out(prompt).await?) } else { None };
                    let outcome = Outcome::of(reply.ok_or_else(|| prompt.question.declined()));
                    self.settle_in_turn(id, outcome.clone()).await;
                    (prompt.clone(), outcome, false)
                }
            }
        };
        self.show_next_prompt().await;
        match outcome {
            Outcome::Ok(signed) if prompt.is_own() => self.submit_own(&prompt, signed, is_repeat).await,
            Outcome::Error(_) if is_repeat => Err(GONE.into()),
            _ => Ok(Vec::new()),
        }
    }

    async fn carry_out(&self, prompt: &Prompt) -> Result<Reply> {
        let (origin, target) = (&prompt.site.origin, prompt.target.as_ref().ok_or(NOT_SHOWN)?);
        if prompt.question == Question::Connect {
            return self.grants.add(origin, target.clone()).await.map(|()| Reply::Null);
        }
        self.lock.require_unlocked().await?;
        if !prompt.is_own() {
            self.grants.in_session(origin, prompt.session.as_deref().unwrap_or_default()).await?;
        }
        if prompt.question == Question::AccountKey {
            self.grants.share_account_key(origin).await?;
            return Ok(Reply::Null);
        }

        let keys = prompt.keys.as_ref().ok_or(NOT_SHOWN)?;
        let signing = self.signing(prompt).await?;
        let account_key = self.lock.account_key(&target.account).await?;
        let output = if prompt.is_own() { WitnessOutput::WholeTransaction } else { WitnessOutput::NewWitnesses };
        Ok(signing.request.sign(&signing.account, keys, &account_key, output).await?)
    }
}
