//! What the user is shown, and what they say.

use std::rc::Rc;

use wallet_core::approval::{Event, Plan, Reason, Rejection, Request, Stage, Subject};
use wallet_core::ledger::TxId;

use super::Approvals;
use super::to_sign::ToSign;
use crate::error::Result;

const SIGNED_IN_PART: &str = "Some signatures are still missing. Approve again to add them.";

impl Approvals {
    pub async fn open_request(self: &Rc<Self>, id: &str) -> Result<Request> {
        Ok(self.requests().await?.find_open(id)?.clone())
    }

    pub async fn to_sign(&self, request: &Request) -> Result<Rc<ToSign>> {
        self.to_sign.get(request).await
    }

    /// A plan that fails ends the request.
    pub async fn plan(self: &Rc<Self>, request: &Request, to_sign: &ToSign) -> Result<Rc<Plan>> {
        let plan = to_sign.plan().await;
        if let Err(error) = &plan {
            _ = self.send(request.id(), error.clone().into()).await;
        }
        Ok(plan?)
    }

    /// Takes `Offered` or `Reviewed`. It is stored before the screen is sent it, so that a yes outlives a stop.
    pub async fn note_shown(&self, id: &str, shown: Event) -> Result<()> {
        let mut edit = self.queue.edit().await?;
        edit.step(id, shown)?;
        edit.save().await
    }

    pub async fn decline(self: &Rc<Self>, id: &str) -> Result<()> {
        self.requests().await?;
        self.send(id, Event::Declined(Reason::User)).await
    }

    /// A yes that cannot be carried out leaves the request open, with the reason. Gives the ids of what was submitted.
    pub async fn approve(self: &Rc<Self>, id: &str) -> Result<Vec<TxId>> {
        self.follow_profile().await?;
        let requests = self.requests().await?;
        let request = requests.find(id).ok_or(Rejection::Ended)?;
        let mut signable = None;
        if request.is_open() && request.subject() != Subject::Connect {
            self.lock.require_unlocked().await?;
            if !request.subject().is_access() {
                signable = Some(self.to_sign(request).await?.signable.clone());
            }
        }
        self.send(id, Event::Yes(signable)).await?;
        match self.requests().await?.find(id).map(Request::stage) {
            Some(Stage::Submitted(ids)) => Ok(ids.clone()),
            Some(Stage::Reviewed(_)) => Err(SIGNED_IN_PART.into()),
            _ => Ok(Vec::new()),
        }
    }
}
