//! The state machine. It does no I/O: a shell stores the new state, and then carries out the effects.

use std::rc::Rc;

use super::error::{Reason, Rejection};
use super::event::{Answer, Effect, Event};
use super::request::{Asker, Caller, Page, Progress, Request, Stage, Subject, Window};
use super::signable::{Contents, Terms};
use super::signer::{Approval, Verified};

/// Bounds a request that a page floods with calls for the same access.
const CALLERS_KEPT: usize = 64;

type Step = Result<Vec<Effect>, Rejection>;

impl Request {
    /// An event that has come too late changes nothing. Only one that a user is waiting on is rejected.
    pub fn step(&mut self, event: Event) -> Step {
        Ok(match event {
            Event::Resumed => self.resume(),
            Event::Called(caller) => self.add_caller(caller),
            Event::PageGone(page) => self.remove_page(&page),

            Event::TurnCame if self.is_open() && self.window == Window::NotYet => {
                self.window = Window::Opening;
                vec![Effect::OpenWindow(self.pages())]
            }
            Event::WindowOpened(window) if self.window == Window::Opening => {
                self.window = Window::Open(window);
                // It may have closed before its id was known.
                vec![if self.is_open() { Effect::CheckWindow(window) } else { Effect::CloseWindow(window) }]
            }
            Event::NoWindow if self.window == Window::Opening => {
                self.window = Window::NotYet;
                Vec::new()
            }
            Event::WindowClosed(window) if self.window == Window::Open(window) => {
                self.window = Window::Closed;
                self.decline(Reason::User).unwrap_or_default()
            }

            Event::Offered(target) if self.subject.is_access() => {
                self.mark_reviewed(None)?;
                self.target.get_or_insert(target);
                self.decline_if_deserted()
            }
            Event::Reviewed(terms) if self.subject.digest() == Some(terms.digest) => {
                self.mark_reviewed(Some(terms.into()))?;
                Vec::new()
            }
            Event::Offered(_) | Event::Reviewed(_) => return Err(Rejection::OtherBytes),
            Event::Yes(contents) => self.approve(contents)?,
            Event::YesWith(target) if self.subject == Subject::Connect => {
                if matches!(self.stage, Stage::Reviewed(_)) {
                    self.target = Some(target);
                }
                self.approve(None)?
            }
            Event::YesWith(_) => return Err(Rejection::OtherBytes),
            Event::Declined(reason) => self.decline(reason)?,

            Event::Granted if self.is_open() && self.subject.is_access() => self.end(Stage::Granted),
            Event::Signed(verified) => self.take_signatures(verified)?,
            Event::Failed => self.take_back_yes(),
            Event::Submitted(ids) if self.awaits_submission() => {
                self.stage = Stage::Submitted(ids);
                vec![Effect::DropBytes]
            }

            Event::TurnCame
            | Event::WindowOpened(_)
            | Event::NoWindow
            | Event::WindowClosed(_)
            | Event::Granted
            | Event::Submitted(_) => Vec::new(),
        })
    }

    /// Nothing is signed or sent on the strength of a yes from before the stop: the screen that gave it gives it again.
    fn resume(&mut self) -> Vec<Effect> {
        if let Stage::Approved(progress) = &self.stage {
            self.stage = Stage::Reviewed(progress.clone());
        }
        let mut effects = match self.window {
            Window::Opening => vec![Effect::FindWindow],
            Window::Open(window) if self.is_open() => vec![Effect::CheckWindow(window)],
            Window::Open(window) => vec![Effect::CloseWindow(window)],
            Window::NotYet | Window::Closed => Vec::new(),
        };
        if self.is_open() {
            effects.extend(self.pages().into_iter().map(Effect::Watch));
        }
        effects
    }

    fn add_caller(&mut self, caller: Caller) -> Vec<Effect> {
        if let Some(answer) = self.answer() {
            return vec![Effect::Answer(answer)];
        }
        let Asker::Page { callers, .. } = &mut self.asker else { return Vec::new() };
        callers.retain(|other| other.call != caller.call);
        callers.push(Caller { is_waiting: true, ..caller.clone() });
        callers.drain(..callers.len().saturating_sub(CALLERS_KEPT));
        // Its grant may have changed while the call was on its way here.
        vec![Effect::Watch(caller.page), Effect::FollowProfile]
    }

    /// Its calls are forgotten, so that a page that comes back from the browser's cache is asked about anew.
    fn remove_page(&mut self, page: &Page) -> Vec<Effect> {
        let is_open = self.is_open();
        match &mut self.asker {
            Asker::Page { callers, .. } if is_open => callers.retain(|caller| caller.page != *page),
            _ => return Vec::new(),
        }
        self.decline_if_deserted()
    }

    fn mark_reviewed(&mut self, terms: Option<Rc<Terms>>) -> Result<(), Rejection> {
        match &mut self.stage {
            Stage::Asked => self.stage = Stage::Reviewed(Progress { terms, ..Progress::default() }),
            Stage::Reviewed(progress) => progress.terms = terms,
            Stage::Approved(_) => {}
            _ => return Err(Rejection::Ended),
        }
        Ok(())
    }

    fn approve(&mut self, contents: Option<Contents>) -> Step {
        let progress = match (&self.stage, &self.asker) {
            (Stage::Reviewed(progress), _) => progress.clone(),
            (Stage::Asked, _) => return Err(Rejection::NotShown),
            (Stage::Approved(_), _) => return Err(Rejection::Busy),
            // The screen did not hear how its first yes ended. The same bytes cannot pay twice.
            (Stage::Signed(signatures), Asker::Wallet(action)) => {
                let (signatures, delivery) = (signatures.clone(), action.delivery);
                return Ok(vec![Effect::Submit { signatures, delivery, may_be_repeat: true }]);
            }
            (Stage::Submitted(_), _) => return Ok(Vec::new()),
            _ => return Err(Rejection::Ended),
        };
        let effect = match (self.subject, &self.asker, &self.target) {
            (Subject::Connect, Asker::Page { site, .. }, Some(target)) => {
                Effect::Connect { origin: site.origin.clone(), target: target.clone() }
            }
            (Subject::AccountKey, Asker::Page { site, session: Some(session), .. }, _) => {
                Effect::ShareAccountKey { origin: site.origin.clone(), session: session.clone() }
            }
            _ => {
                let terms = progress.terms.clone().ok_or(Rejection::NotShown)?;
                let contents = contents.filter(|contents| terms.cover(contents)).ok_or(Rejection::OtherBytes)?;
                Effect::Sign(Approval::new(contents, terms, progress.signatures.clone()))
            }
        };
        self.stage = Stage::Approved(progress);
        Ok(vec![effect])
    }

    /// A signer may take minutes, and what it brings after a no is thrown away. A grant that is being written cannot be
    /// called back, so there the yes stands.
    fn decline(&mut self, reason: Reason) -> Step {
        match self.stage {
            Stage::Approved(_) if self.subject.is_access() => Err(Rejection::Busy),
            _ if self.is_open() => Ok(self.end(Stage::Declined(reason))),
            _ => Err(Rejection::Ended),
        }
    }

    pub(super) fn decline_if_deserted(&mut self) -> Vec<Effect> {
        // Until an account is offered, the user may be making a wallet in this window, and writing its phrase down.
        let may_be_setting_up = self.target.is_none() && matches!(self.window, Window::Open(_));
        let reason = match self.asker {
            Asker::Page { ref callers, .. } if callers.is_empty() && !may_be_setting_up => Reason::PageGone,
            _ if self.window == Window::Closed => Reason::User,
            _ => return Vec::new(),
        };
        self.decline(reason).unwrap_or_default()
    }

    fn take_signatures(&mut self, Verified { digest, signatures, is_enough }: Verified) -> Step {
        let Stage::Approved(progress) = &self.stage else { return Err(Rejection::Ended) };
        if self.subject.digest() != Some(digest) {
            return Err(Rejection::OtherBytes);
        }
        if !is_enough {
            self.stage = Stage::Reviewed(Progress { signatures, ..progress.clone() });
            return Ok(Vec::new());
        }
        let Asker::Wallet(action) = &self.asker else { return Ok(self.end(Stage::Signed(signatures))) };
        let submit = Effect::Submit { signatures: signatures.clone(), delivery: action.delivery, may_be_repeat: false };
        self.stage = Stage::Signed(signatures);
        Ok(vec![submit])
    }

    fn take_back_yes(&mut self) -> Vec<Effect> {
        let Stage::Approved(progress) = &self.stage else { return Vec::new() };
        self.stage = Stage::Reviewed(progress.clone());
        // What would have ended it may have been turned away while the yes stood.
        self.decline_if_deserted().into_iter().chain([Effect::FollowProfile]).collect()
    }

    fn end(&mut self, stage: Stage) -> Vec<Effect> {
        self.stage = stage;
        let mut effects: Vec<_> = self.answer().map(Effect::Answer).into_iter().collect();
        if let Window::Open(window) = self.window {
            effects.push(Effect::CloseWindow(window));
        }
        if !self.subject.is_access() {
            effects.push(Effect::DropBytes);
        }
        effects
    }

    fn answer(&self) -> Option<Answer> {
        match &self.stage {
            Stage::Granted => Some(Answer::Granted),
            Stage::Signed(signatures) => Some(Answer::Signed(signatures.clone())),
            Stage::Declined(reason) => Some(Answer::Declined(reason.clone())),
            Stage::Asked | Stage::Reviewed(_) | Stage::Approved(_) | Stage::Submitted(_) => None,
        }
    }

    fn awaits_submission(&self) -> bool {
        matches!((&self.stage, &self.asker), (Stage::Signed(_), Asker::Wallet(_)))
    }
}
