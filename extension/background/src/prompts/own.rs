//! The wallet's own transactions. They get the review and the approval that a dApp's do, in the screen that made them.

use serde_json::{Value as Json, json};
use wallet_core::ledger::{Transaction, encode_hex};

use super::queue::{GONE, Prompt};
use super::{Errand, Question, call_key};
use crate::browser::Area;
use crate::call::PageCall;
use crate::error::{Error, Result};
use crate::profile::Target;
use crate::sender::Site;
use crate::{Outcome, random_id};

/// No page has this origin, since a page's starts with its scheme.
const OWN_ORIGIN: &str = "Loupe";

impl Prompt {
    pub fn is_own(&self) -> bool {
        self.site.origin == OWN_ORIGIN
    }
}

impl super::Prompts {
    /// Gives the prompt's id. An earlier one that was left unanswered ends.
    pub async fn ask_own(
        &self,
        target: Target,
        transactions: &[Transaction],
        errand: Option<Errand>,
    ) -> Result<String> {
        let hex: Vec<_> = transactions.iter().map(|tx| encode_hex(tx.as_bytes())).collect();
        let call =
            PageCall { id: random_id()?, method: "signTxs".into(), args: json!([hex]).to_string(), session: None };
        let site = Site { origin: OWN_ORIGIN.into(), is_frame: false, top_origin: None, tab: 0 };
        let prompt = Prompt { target: Some(target), errand, ..Prompt::new(site, Question::Transactions, &call)? };

        let _turn = self.turn.lock().await;
        for earlier in self.queue.get().await?.waiting().filter(|prompt| prompt.is_own()) {
            self.settle_in_turn(&earlier.id, Outcome::error(earlier.question.declined())).await;
        }
        self.browser
            .write(Area::Session, &call_key(&prompt.id), &serde_json::to_string(&call).unwrap_or_default())
            .await?;
        Ok(self.queue.update(|queue| Ok(queue.add(prompt))).await??)
    }

    /// Stops at the first failure, since each may build on the one before.
    pub(super) async fn submit_own(&self, prompt: &Prompt, signed: Json, may_be_repeat: bool) -> Result<Vec<String>> {
        let (account, mut ids) = (self.accounts.get(prompt.target.as_ref().ok_or(GONE)?).await?, Vec::new());
        let signed: Vec<String> = serde_json::from_value(signed).map_err(|_| GONE)?;
        for hex in &signed {
            let tx = Transaction::from_hex(hex).map_err(|error| error.to_string())?;
            let is_last = ids.len() + 1 == signed.len();
            let sent = match is_last && prompt.errand.as_ref().is_some_and(|errand| errand.leaves_head) {
                true => account.decommit(&tx, may_be_repeat).await,
                false => account.submit(&tx, may_be_repeat).await,
            };
            let error = match sent {
                Ok(id) => {
                    ids.push(id.to_string());
                    continue;
                }
                Err(error) => error,
            };
            let (step, steps) = (ids.len() + 1, signed.len());
            let message = match &error {
                _ if error.may_still_arrive() && !is_last => format!(
                    "No clear answer came for step {step} of {steps}, which only prepares the next. Activity shows what becomes of it. The rest was not sent, so you can try again."
                ),
                _ if ids.is_empty() => error.to_string(),
                _ => format!("{} of the {steps} transactions were sent. {error}", ids.len()),
            };
            let is_about_the_whole = is_last || !error.may_still_arrive();
            return Err(if is_about_the_whole { Error::from(message).because_of(&error) } else { message.into() });
        }
        Ok(ids)
    }
}
