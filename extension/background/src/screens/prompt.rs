//! What a prompt's window shows.

use std::rc::Rc;

use serde::Serialize;
use tsify::Tsify;
use wallet_core::approval::{Asker, Request, Signable, Subject};

use super::message::MessageView;
use crate::approvals::Approvals;
use crate::error::Result;
use crate::profile::Profiles;
use crate::views::{AccountView, NetworkView};

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct PromptView {
    /// The site's, or the wallet's own name.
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
    /// What the user should know of the wallet's own action, beyond what its review says.
    #[serde(skip_serializing_if = "Option::is_none")]
    purpose: Option<String>,
    subject: PromptSubject,
}

#[derive(Serialize, Tsify)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum PromptSubject {
    Connect,
    AccountKey,
    Transactions { count: usize },
    Message(MessageView),
}

pub(super) async fn prompt_view(profiles: &Profiles, approvals: &Rc<Approvals>, id: &str) -> Result<PromptView> {
    let stored = profiles.get().await?;
    let profile = Option::as_ref(&stored);
    // A site that asks to connect is offered the account in view, and gets the one that the prompt showed.
    if let Some(profile) = profile
        && approvals.open_request(id).await?.subject().is_access()
    {
        approvals.note_offered(id, profile.view.clone()).await?;
    }
    let request = approvals.open_request(id).await?;
    let (account, network) = match profile.zip(request.target()) {
        Some((profile, target)) => (
            Some(AccountView::of(profile, profile.account(&target.account)?)),
            Some(NetworkView::of(profile, &target.network)?),
        ),
        None => (None, None),
    };
    let site = request.site();
    Ok(PromptView {
        origin: site.map_or("Loupe", |site| &site.origin).into(),
        is_own: site.is_none(),
        is_frame: site.is_some_and(|site| site.is_frame),
        top_origin: site.and_then(|site| site.top_origin.clone()),
        purpose: if let Asker::Wallet(action) = request.asker() { action.purpose.clone() } else { None },
        subject: subject_of(approvals, &request).await?,
        account,
        network,
    })
}

async fn subject_of(approvals: &Rc<Approvals>, request: &Request) -> Result<PromptSubject> {
    let to_sign = match request.subject() {
        Subject::Connect => return Ok(PromptSubject::Connect),
        Subject::AccountKey => return Ok(PromptSubject::AccountKey),
        Subject::Transactions(_) | Subject::Message(_) => approvals.to_sign(request).await?,
    };
    let Signable::Message { signer, payload } = &*to_sign.signable else {
        return Ok(PromptSubject::Transactions { count: to_sign.signable.transactions().len() });
    };
    let plan = approvals.plan(request, &to_sign).await?;
    let key = plan.terms().keys.iter().flatten().map(|key| format!("Your {}", key.id)).collect();
    approvals.note_reviewed(request.id(), &to_sign, &plan).await?;
    let origin = request.site().map_or("", |site| &site.origin);
    Ok(PromptSubject::Message(MessageView::of(payload, origin, signer, key)))
}
