//! Does what the state machine asks, and tells it how that went.

use std::rc::Rc;

use futures_util::FutureExt;
use futures_util::future::LocalBoxFuture;
use wallet_core::approval::{
    Answer, Approval, Delivery, Effect, Effects, Event, Page, Refusal, Rejection, Request, SignError, Signatures,
    Verified, submit_in_order,
};
use wasm_bindgen_futures::spawn_local;

use super::Approvals;
use crate::error::Result;

impl Approvals {
    /// Every effect is carried out. The error is the first that a user who has said yes should hear of.
    pub(super) fn carry_out(self: &Rc<Self>, effects: Effects) -> LocalBoxFuture<'_, Result<()>> {
        async move {
            let mut result = Ok(());
            for (id, effect) in effects {
                result = result.and(self.carry_out_one(&id, effect).await);
            }
            result
        }
        .boxed_local()
    }

    async fn carry_out_one(self: &Rc<Self>, id: &str, effect: Effect) -> Result<()> {
        match effect {
            Effect::Watch(page) => self.watch(page),
            Effect::FollowProfile => self.send_profile().await?,
            Effect::OpenWindow(pages) => self.open_window(id, pages).await?,
            Effect::FindWindow => {
                self.send(id, self.browser.find_prompt(id).await.map_or(Event::NoWindow, Event::WindowOpened)).await?;
            }
            Effect::CheckWindow(window) if self.browser.has_window(window).await => {}
            Effect::CheckWindow(window) => self.send_to_all(Event::WindowClosed(window)).await?,
            Effect::CloseWindow(window) => {
                self.browser.close_window(window).await;
                self.send_to_all(Event::WindowClosed(window)).await?;
            }

            Effect::Connect { origin, target } => self.report_grant(id, self.grants.add(&origin, target).await).await?,
            Effect::ShareAccountKey { origin, session } => {
                self.report_grant(id, self.grants.share_account_key(&origin, &session).await).await?;
            }
            Effect::Sign(approval) => match self.sign(id, approval).await {
                Ok(verified) => self.send(id, Event::Signed(verified)).await?,
                Err(refusal) => {
                    self.send(id, Event::from(&refusal)).await?;
                    return Err(refusal.into());
                }
            },
            Effect::Submit { signatures, delivery, may_be_repeat } => {
                self.submit(id, &signatures, delivery, may_be_repeat).await?;
            }

            Effect::Answer(answer) => self.answer_callers(id, &answer),
            Effect::DropBytes => self.to_sign.remove(id).await,
        }
        Ok(())
    }

    fn watch(self: &Rc<Self>, page: Page) {
        if self.watched.borrow().contains(&page) {
            return;
        }
        self.watched.borrow_mut().push(page.clone());
        let approvals = self.clone();
        spawn_local(async move {
            let is_gone = approvals.browser.until_page_goes(&page).await.is_ok();
            approvals.watched.borrow_mut().retain(|other| *other != page);
            if is_gone {
                _ = approvals.send_to_all(Event::PageGone(page)).await;
            }
        });
    }

    async fn open_window(self: &Rc<Self>, id: &str, pages: Vec<Page>) -> Result<()> {
        // The frames of a closing tab are heard of one by one, and a window would flash up for each.
        for page in pages {
            if !self.browser.has_tab(page.tab).await {
                self.send_to_all(Event::PageGone(page)).await?;
            }
        }
        if self.queue.get().await?.find_open(id).is_ok() {
            match self.browser.open_prompt(id).await {
                Ok(window) => return self.send(id, Event::WindowOpened(window)).await,
                Err(error) => _ = self.send(id, SignError::Failed(error.to_string()).into()).await,
            }
        }
        self.send(id, Event::NoWindow).await
    }

    async fn report_grant(self: &Rc<Self>, id: &str, written: Result<()>) -> Result<()> {
        self.send(id, if written.is_ok() { Event::Granted } else { Event::Failed }).await?;
        written
    }

    /// The one place where a signer is chosen.
    async fn sign(&self, id: &str, approval: Approval) -> std::result::Result<Verified, Refusal> {
        let request = self.request(id).await?;
        let to_sign = self.to_sign.get(&request).await?;
        approval.sign(&to_sign.account, &self.lock.signer(&to_sign.target.account).await?).await
    }

    async fn submit(self: &Rc<Self>, id: &str, signatures: &Signatures, how: Delivery, is_repeat: bool) -> Result<()> {
        let to_sign = self.to_sign.get(&self.request(id).await?).await?;
        let ids = submit_in_order(&to_sign.account, &to_sign.signable, signatures, how, is_repeat).await?;
        self.send(id, Event::Submitted(ids)).await
    }

    fn answer_callers(&self, id: &str, answer: &Answer) {
        let callers: Vec<_> = self.waiting.borrow_mut().extract_if(.., |(waiting, _)| waiting == id).collect();
        for (_, caller) in callers {
            _ = caller.send(answer.clone());
        }
    }

    async fn request(&self, id: &str) -> Result<Request> {
        Ok(self.queue.get().await?.find(id).ok_or(Rejection::Ended)?.clone())
    }
}
