//! Carries out the machine's effects, and asserts the rules from what the world saw for itself.
//!
//! An effect takes two moves: one that does it, and one that tells the machine. So a stop, or anything else, can come
//! before it, in the middle of it, or after it.

use std::rc::Rc;

use super::fixtures::grant;
use super::world::{Cast, Kind, Task, World, page_of};
use crate::approval::{Answer, Approval, Effect, Effects, Event, Reason, SignError};

impl World {
    /// Says whether the machine took it.
    pub fn tell(&mut self, index: usize, event: Event) -> bool {
        let effects = match event {
            Event::WindowClosed(_) | Event::PageGone(_) => Ok(self.queue.step_all(&event)),
            event => self.queue.step(self.parties[index].id.as_ref().unwrap(), event),
        };
        effects.map(|effects| self.take(effects)).is_ok()
    }

    pub fn take(&mut self, effects: Effects) {
        for (id, effect) in effects {
            let index: usize = id.parse().unwrap();
            let is_signing =
                |(of, task): &(usize, Task)| *of == index && matches!(task, Task::Sign(_) | Task::Signed(..));
            let (cast, party) = (&self.cast[index], &mut self.parties[index]);
            if matches!(effect, Effect::Sign(_) | Effect::Connect { .. } | Effect::ShareAccountKey { .. }) {
                assert!(std::mem::take(&mut party.has_unused_yes), "{effect:?} with no yes of its own");
                assert!(party.was_shown, "{effect:?} before it was shown");
            }
            let task = match effect {
                Effect::Watch(_) if party.has_left => Task::Tell(Event::PageGone(page_of(index))),
                Effect::Watch(_) => {
                    party.is_watched = true;
                    continue;
                }
                Effect::FollowProfile => Task::FollowProfile,
                Effect::OpenWindow(_) => Task::Open,
                Effect::FindWindow => Task::Find,
                Effect::CheckWindow(window) => Task::Check(window),
                Effect::CloseWindow(window) => Task::Close(window),
                Effect::Connect { .. } | Effect::ShareAccountKey { .. } => Task::Grant,
                Effect::Sign(approval) => {
                    assert!(!self.tasks.iter().any(is_signing), "it is signed twice at once");
                    assert_eq!(approval.signable().digest(), cast.signable.digest());
                    let unsigned = cast.terms.keys[0].iter().zip(party.signed).filter(|(_, has_signed)| !has_signed);
                    let unsigned: Vec<_> = unsigned.map(|(key, _)| *key).collect();
                    assert!(!unsigned.is_empty() && approval.keys() == [unsigned], "a key signs twice");
                    Task::Sign(approval.into())
                }
                Effect::Submit { signatures, may_be_repeat, .. } => {
                    assert!(cast.kind == Kind::Own && party.said_yes, "it is submitted with no yes");
                    assert!(cast.witnesses.iter().all(|witness| signatures.of_item(0).contains(witness)));
                    assert!(may_be_repeat || !party.was_submitted, "a second submission passes for the first");
                    party.was_submitted = true;
                    Task::Submit
                }
                Effect::Answer(answer) => Task::Answer(answer),
                Effect::DropBytes => continue,
            };
            self.add_task(index, task);
        }
    }

    /// Doing these twice in a row is no different from once, which keeps the number of worlds finite.
    pub fn add_task(&mut self, index: usize, task: Task) {
        let is_same = |(of, other): &(usize, Task)| match (other, &task) {
            (Task::FollowProfile, Task::FollowProfile) => true,
            (Task::Answer(one), Task::Answer(other)) => *of == index && one == other,
            _ => false,
        };
        if !self.tasks.iter().any(is_same) {
            self.tasks.push((index, task));
        }
    }

    pub fn work(&mut self, index: usize, task: Task, result: usize) {
        let window = index as i32;
        let event = match (task, result) {
            (Task::Open, 0) => {
                assert!(self.windows.insert(index), "a request has two windows");
                Event::WindowOpened(window)
            }
            (Task::Open, _) => {
                self.tell(index, SignError::Failed("no window".into()).into());
                Event::NoWindow
            }
            (Task::Find, _) if self.windows.contains(&index) => Event::WindowOpened(window),
            (Task::Find, _) => Event::NoWindow,
            (Task::Check(window), _) if self.windows.contains(&(window as usize)) => return,
            (Task::Check(window) | Task::Close(window), _) => {
                self.windows.remove(&(window as usize));
                Event::WindowClosed(window)
            }
            (Task::Grant, 0) => self.write_grant(index),
            (Task::Sign(approval), 0 | 1) => return self.sign(index, &approval, result == 1),
            (Task::Sign(_), 2) => Event::Declined(Reason::User),
            (Task::Grant | Task::Sign(_), _) => Event::Failed,
            (Task::Submit, 0) => Event::Submitted(Vec::new()),
            (Task::Submit, _) => return,
            (Task::Tell(event), _) => {
                self.tell(index, event);
                return;
            }
            (Task::Signed(event, keys), _) => {
                if self.tell(index, event) {
                    let signed = &mut self.parties[index].signed;
                    *signed = [signed[0] || keys[0], signed[1] || keys[1]];
                }
                return;
            }
            (Task::Answer(answer), _) => return self.answer(index, answer),
            (Task::FollowProfile, _) => {
                let effects = self.queue.follow(Some(&self.profile));
                return self.take(effects);
            }
        };
        self.add_task(index, Task::Tell(event));
    }

    fn write_grant(&mut self, index: usize) -> Event {
        let Cast { kind, origin, .. } = &self.cast[index];
        let profile = Rc::make_mut(&mut self.profile);
        match profile.grant_mut(origin) {
            Err(_) if *kind == Kind::Connect => profile.grants.push(grant(origin)),
            Ok(grant) if grant.moves == 0 => grant.shares_account_key = true,
            _ => return Event::Failed,
        }
        Event::Granted
    }

    fn sign(&mut self, index: usize, approval: &Approval, is_in_part: bool) {
        let mut asked = approval.keys().remove(0);
        asked.truncate(if is_in_part { 1 } else { 2 });
        let cast = &self.cast[index];
        let keys = [0, 1].map(|key| asked.contains(&cast.terms.keys[0][key]));
        let witnesses = cast.witnesses.iter().zip(keys).filter(|(_, signs)| *signs).map(|(witness, _)| *witness);
        let verified = approval.verify(vec![witnesses.collect()], true).unwrap();
        self.add_task(index, Task::Signed(Event::Signed(verified), keys));
    }

    fn answer(&mut self, index: usize, answer: Answer) {
        let (cast, party) = (&self.cast[index], &mut self.parties[index]);
        let grant = self.profile.grant(&cast.origin);
        let has_access = grant.is_some_and(|grant| cast.kind == Kind::Connect || grant.shares_account_key);
        match &answer {
            Answer::Signed(signatures) => {
                assert!(party.said_yes, "a signature left with no yes");
                assert_eq!(signatures.of_item(0).len(), 2, "a signature is missing");
            }
            Answer::Granted => assert!(party.said_yes && has_access, "it is told of a grant that it has not"),
            Answer::Declined(Reason::User) if matches!(cast.kind, Kind::Connect | Kind::AccountKey) => {
                assert!(!has_access, "it is told no, and has the grant");
            }
            Answer::Declined(_) => {}
        }
        if std::mem::take(&mut party.is_waiting) {
            assert_eq!(*party.answer.get_or_insert(answer.clone()), answer, "one call got two answers");
        }
    }
}
