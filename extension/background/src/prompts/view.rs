//! What a prompt's window shows.

use futures_util::future::try_join_all;
use serde::Serialize;
use tsify::Tsify;
use wallet_core::cip30::SignRequest;
use wallet_core::ledger::{Value, encode_hex, format_ada};
use wallet_core::review::{Amount, Review, Warning, readable_text, review};

use super::Question;
use super::queue::Prompt;
use crate::State;
use crate::error::Result;
use crate::profile::Target;
use crate::screens::{AccountView, NetworkView};

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct PromptView {
    origin: String,
    is_frame: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    top_origin: Option<String>,
    /// Absent until there is a wallet.
    #[serde(skip_serializing_if = "Option::is_none")]
    account: Option<AccountView>,
    #[serde(skip_serializing_if = "Option::is_none")]
    network: Option<NetworkView>,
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

#[derive(Serialize, Tsify)]
pub struct BatchReview {
    transactions: Vec<TxReview>,
    leaves: Vec<Amount>,
    arrives: Vec<Amount>,
}

#[derive(Serialize, Tsify)]
pub struct TxReview {
    id: String,
    leaves: Vec<Amount>,
    arrives: Vec<Amount>,
    /// In ADA.
    fee: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    collateral: Option<String>,
    recipients: Vec<RecipientView>,
    actions: Vec<String>,
    signers: Vec<String>,
    warnings: Vec<Warning>,
}

#[derive(Serialize, Tsify)]
pub struct RecipientView {
    address: String,
    amounts: Vec<Amount>,
}

impl From<Review> for TxReview {
    fn from(Review { id, effect, actions, signers, warnings }: Review) -> Self {
        let recipients = effect.recipients.iter();
        Self {
            id: id.to_string(),
            leaves: Amount::list(&effect.net.losses()),
            arrives: Amount::list(&effect.net.gains()),
            fee: format_ada(effect.fee),
            collateral: (!effect.collateral.is_zero()).then(|| format_ada(effect.collateral.lovelace)),
            recipients: recipients
                .map(|to| RecipientView { address: to.address.to_string(), amounts: Amount::list(&to.value) })
                .collect(),
            actions,
            signers,
            warnings,
        }
    }
}

impl State {
    pub async fn prompt_view(&self, id: &str) -> Result<PromptView> {
        let prompt = self.prompts.queue.get().await?.find_waiting(id)?.clone();
        let subject = self.subject_of(&prompt).await?;
        let (account, network) = match self.target_of(&prompt).await? {
            Some(target) => {
                let current = self.current().await?;
                let profile = current.get()?;
                (Some(profile.account(&target.account)?.1.into()), Some(profile.network(&target.network)?.into()))
            }
            None => (None, None),
        };
        let site = prompt.site;
        Ok(PromptView {
            origin: site.origin,
            is_frame: site.is_frame,
            top_origin: site.top_origin,
            account,
            network,
            subject,
        })
    }

    pub async fn batch_review(&self, id: &str) -> Result<BatchReview> {
        let prompt = self.prompts.queue.get().await?.find_waiting(id)?.clone();
        let signing = self.signing(&prompt).await?;
        let plan = self.plan_of(&prompt, &signing).await?;
        let members = signing.request.transactions().iter().zip(&plan.inputs).zip(&plan.keys);
        let reviews =
            try_join_all(members.map(|((each, inputs), keys)| review(&signing.account, &each.tx, inputs, keys)))
                .await?;
        self.fix_keys(&prompt, &plan).await?;

        let net: Value = reviews.iter().map(|review| &review.effect.net).sum();
        let (leaves, arrives) = (Amount::list(&net.losses()), Amount::list(&net.gains()));
        Ok(BatchReview { transactions: reviews.into_iter().map(TxReview::from).collect(), leaves, arrives })
    }

    /// A site that asks to connect is offered the account in view, and gets the one that the prompt showed.
    async fn target_of(&self, prompt: &Prompt) -> Result<Option<Target>> {
        match (&prompt.target, &*self.profile.get().await?) {
            (None, Some(profile)) => {
                let offer = |prompt: &mut Prompt| Some(prompt.target.get_or_insert(profile.view.clone()).clone());
                self.prompts.queue.update(|queue| queue.change(&prompt.id).map(offer)).await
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
