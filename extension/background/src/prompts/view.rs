//! What a prompt's window shows.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::cip30::SignRequest;
use wallet_core::ledger::encode_hex;
use wallet_core::review::readable_text;

use super::Question;
use super::queue::Prompt;
use crate::error::Result;
use crate::profile::Target;
use crate::views::{AccountView, NetworkView};

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct PromptView {
    origin: String,
    /// The wallet's own screens made it, and a yes also submits it.
    is_own: bool,
    is_frame: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    top_origin: Option<String>,
    /// Absent until there is a wallet.
    #[serde(skip_serializing_if = "Option::is_none")]
    account: Option<AccountView>,
    #[serde(skip_serializing_if = "Option::is_none")]
    network: Option<NetworkView>,
    /// What the transactions are for, where their review alone would not show it.
    #[serde(skip_serializing_if = "Option::is_none")]
    purpose: Option<String>,
    subject: PromptSubject,
}

#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum PromptSubject {
    Connect,
    AccountKey,
    Transactions {
        count: usize,
    },
    Message {
        signer: String,
        key: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        text: Option<String>,
        hex: String,
    },
}

impl super::Prompts {
    pub async fn prompt_view(&self, id: &str) -> Result<PromptView> {
        let prompt = self.queue.get().await?.find_waiting(id)?.clone();
        let subject = self.subject_of(&prompt).await?;
        let (account, network) = match self.target_of(&prompt).await? {
            Some(target) => {
                let current = self.profiles.current().await?;
                let profile = current.get()?;
                (
                    Some(AccountView::of(profile, profile.account(&target.account)?)),
                    Some(NetworkView::of(profile, &target.network)?),
                )
            }
            None => (None, None),
        };
        let (is_own, site, purpose) = (prompt.is_own(), prompt.site, prompt.errand.map(|errand| errand.purpose));
        Ok(PromptView {
            origin: site.origin,
            is_own,
            is_frame: site.is_frame,
            top_origin: site.top_origin,
            account,
            network,
            purpose,
            subject,
        })
    }

    /// A site that asks to connect is offered the account in view, and gets the one that the prompt showed.
    async fn target_of(&self, prompt: &Prompt) -> Result<Option<Target>> {
        match (&prompt.target, &*self.profiles.get().await?) {
            (None, Some(profile)) => {
                let offer = |prompt: &mut Prompt| Some(prompt.target.get_or_insert(profile.view.clone()).clone());
                self.queue.update(|queue| queue.change(&prompt.id).map(offer)).await
            }
            (target, _) => Ok(target.clone()),
        }
    }

    async fn subject_of(&self, prompt: &Prompt) -> Result<PromptSubject> {
        let signing = match prompt.question {
            Question::Connect => return Ok(PromptSubject::Connect),
            Question::AccountKey => return Ok(PromptSubject::AccountKey),
            Question::Transactions | Question::Message => self.signing(prompt).await?,
        };
        let SignRequest::Message { signer, payload } = &signing.request else {
            return Ok(PromptSubject::Transactions { count: signing.request.transactions().len() });
        };
        let plan = self.plan_of(prompt, &signing).await?;
        self.fix_keys(prompt, &plan).await?;
        Ok(PromptSubject::Message {
            signer: signer.to_string(),
            key: plan.keys.iter().flatten().map(|key| format!("Your {key}")).collect(),
            text: readable_text(payload),
            hex: encode_hex(payload),
        })
    }
}
