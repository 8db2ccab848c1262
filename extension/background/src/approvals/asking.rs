//! The two kinds of asker: a page, whose call waits for the answer, and the wallet's own screens.

use std::rc::Rc;

use futures_channel::oneshot;
use futures_util::FutureExt;
use futures_util::future::{Either, Shared, select};
use wallet_core::approval::{
    Action, Answer, Asker, Caller, PlanFor, Reason, Request, SignError, Signable, Site, Subject, TxToSign,
};
use wallet_core::cip30::{Cip30Error, Fault};
use wallet_core::host::Clock;
use wallet_core::ledger::Transaction;
use wallet_core::profile::random_id;
use wallet_core::web::{SystemClock, SystemRandom};

use super::Approvals;
use super::arrival_order::Place;
use super::to_sign::ToSign;
use crate::error::{Error, Result};
use crate::profile::{Grant, Target};

/// How long a window is held back, so that none flashes up for a transaction that cannot be signed.
const PATIENCE_MS: u64 = 250;

type Answered = std::result::Result<Answer, Cip30Error>;

/// Who is asking, and under what grant if they have one.
pub struct Ask<'a> {
    pub site: &'a Site,
    pub caller: Caller,
    pub grant: Option<&'a Grant>,
}

/// A call's place in the queue.
struct Ticket {
    id: String,
    answer: Shared<oneshot::Receiver<Answer>>,
}

impl Ticket {
    fn answer(&self) -> impl Future<Output = Answer> + Unpin {
        let lost = || SignError::Failed("The answer was lost. Ask again.".into());
        self.answer.clone().map(move |answer| answer.unwrap_or_else(|_| Answer::Declined(Reason::Impossible(lost()))))
    }
}

impl Approvals {
    pub async fn ask_for_access(self: &Rc<Self>, ask: Ask<'_>, subject: Subject) -> Answered {
        let asking = async { Ok(self.enqueue(&ask, subject, None).await?.answer().await) };
        self.floods.lead_or_follow(&ask.caller.page, subject, asking).await
    }

    /// Take it before anything is awaited.
    pub fn place_for(&self, site: &Site) -> Place {
        self.arrival_order.join(&site.origin)
    }

    pub async fn prepare_to_sign(
        &self,
        grant: &Grant,
        signable: Signable,
    ) -> std::result::Result<Rc<ToSign>, Cip30Error> {
        self.profiles
            .require_signing_keys(&grant.target)
            .await
            .map_err(|error| Fault::ProofGeneration.because(error))?;
        Ok(self.to_sign.prepare(&grant.target, signable, PlanFor::Review).await?)
    }

    pub async fn ask_to_sign(self: &Rc<Self>, ask: Ask<'_>, to_sign: Rc<ToSign>, place: Place) -> Answered {
        let subject = Subject::of(&to_sign.signable);
        let place = place.reached().await;

        let (requests, origin) = (self.requests().await?, &ask.site.origin);
        let is_new = requests.find_call(origin, &ask.caller.call).is_none();
        let plans_now = match subject {
            Subject::Message(_) => is_new,
            // It may spend the outputs of one that still waits, so it is planned when its own turn comes.
            _ => is_new && !requests.has_open_transactions(origin),
        };
        if plans_now && matches!(subject, Subject::Message(_)) {
            to_sign.plan().await?;
        } else if plans_now
            && let Either::Left((plan, _)) = select(to_sign.plan(), SystemClock.sleep(PATIENCE_MS)).await
        {
            plan?;
        }

        let ticket = self.enqueue(&ask, subject, Some(&to_sign)).await?;
        drop(place);
        // A locked wallet shows no review, so a plan that fails late ends the request from here.
        if plans_now && let Either::Left((Err(error), _)) = select(to_sign.plan(), ticket.answer()).await {
            _ = self.send(&ticket.id, error.into()).await;
        }
        Ok(ticket.answer().await)
    }

    /// Gives the request's id.
    pub async fn ask_own(self: &Rc<Self>, target: Target, built: Vec<Transaction>, action: Action) -> Result<String> {
        self.requests().await?;
        let signable = Signable::Batch(built.into_iter().map(|tx| TxToSign { tx, partial_sign: false }).collect());
        let id = random_id(&SystemRandom)?;
        self.to_sign.store(&id, &signable).await?;

        let mut edit = self.queue.edit().await?;
        let effects =
            edit.add_own(Request::new(id.clone(), Asker::Wallet(action), Subject::of(&signable), Some(target)));
        edit.save().await?;
        self.carry_out(effects).await.map(|()| id)
    }

    /// A call that was seen before joins its request again, or gets the answer that it missed.
    async fn enqueue(
        self: &Rc<Self>,
        Ask { site, caller, grant }: &Ask<'_>,
        subject: Subject,
        to_sign: Option<&Rc<ToSign>>,
    ) -> std::result::Result<Ticket, Cip30Error> {
        self.requests().await?;
        let asker = Asker::Page { site: Site::clone(site), session: grant.map(Grant::session), callers: Vec::new() };
        let id = random_id(&SystemRandom).map_err(Error::from)?;
        let new = Request::new(id, asker, subject, grant.map(|grant| grant.target.clone()));

        let mut edit = self.queue.edit().await?;
        let is_new = edit.find_call(&site.origin, &caller.call).is_none();
        let (id, effects) = edit.add_call(new, caller.clone()).ok_or_else(Cip30Error::too_many_prompts)?;
        let is_open = edit.find_open(&id).is_ok();
        if is_new {
            edit.save().await?
        } else {
            edit.force().await
        }

        // Nothing is awaited since the edit, so no effect can have missed these two.
        let (sender, answer) = oneshot::channel();
        self.waiting.borrow_mut().push((id.clone(), sender));
        if let Some(to_sign) = to_sign.filter(|_| is_open) {
            self.to_sign.hold(&id, to_sign.clone());
            if is_new {
                self.to_sign.store_if_small(&id, &to_sign.signable).await;
            }
        }
        _ = self.carry_out(effects).await;
        Ok(Ticket { id, answer: answer.shared() })
    }
}
