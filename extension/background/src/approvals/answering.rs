//! What the user is shown, and what they say.

use std::rc::Rc;

use wallet_core::approval::{Event, Plan, Reason, Rejection, Request, Stage};
use wallet_core::ledger::TxId;

use super::Approvals;
use super::to_sign::ToSign;
use crate::error::Result;
use crate::profile::Target;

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

    pub async fn note_offered(self: &Rc<Self>, id: &str, target: Target) -> Result<()> {
        self.note_shown(id, Event::Offered(target)).await
    }

    pub async fn note_reviewed(self: &Rc<Self>, id: &str, to_sign: &ToSign, plan: &Plan) -> Result<()> {
        self.queue.get().await?.find_open(id)?;
        self.to_sign.keep_shown_inputs(id, to_sign, plan.inputs()).await;
        self.note_shown(id, Event::Reviewed(plan.terms())).await
    }

    /// It is stored before the screen is sent it, so that a yes can be given after a stop.
    async fn note_shown(self: &Rc<Self>, id: &str, shown: Event) -> Result<()> {
        let mut edit = self.queue.edit().await?;
        let effects = edit.step(id, shown)?;
        edit.save().await?;
        self.carry_out(effects).await
    }

    pub async fn decline(self: &Rc<Self>, id: &str) -> Result<()> {
        self.requests().await?;
        self.send(id, Event::Declined(Reason::User)).await
    }

    /// A yes that cannot be carried out leaves the request open, with the reason. Gives the ids of what was submitted.
    /// Only a request to connect can come with the account that was `picked`.
    pub async fn approve(self: &Rc<Self>, id: &str, picked: Option<Target>) -> Result<Vec<TxId>> {
        self.follow_profile().await?;
        let requests = self.requests().await?;
        let request = requests.find(id).ok_or(Rejection::Ended)?;
        if request.is_open() {
            self.lock.require_unlocked().await?;
        }
        if let Some(target) = picked.as_ref().filter(|_| request.is_open()) {
            self.profiles.current().await?.get()?.check_shown(target)?;
        }
        let contents = match request.stage() {
            Stage::Reviewed(_) if !request.subject().is_access() => Some(self.to_sign.contents(request).await?),
            _ => None,
        };
        self.send(id, picked.map_or(Event::Yes(contents), Event::YesWith)).await?;
        match self.requests().await?.find(id).map(Request::stage) {
            Some(Stage::Submitted(ids)) => Ok(ids.clone()),
            Some(Stage::Reviewed(_)) => Err(SIGNED_IN_PART.into()),
            _ => Ok(Vec::new()),
        }
    }
}
