//! What can happen next in a world.

use std::rc::Rc;

use super::fixtures::{caller, from_site, from_wallet, site, target, yes};
use super::world::{Kind, Party, Task, World, page_of};
use crate::approval::{Answer, Event, Reason, Request, Subject, grant_in_session};

#[derive(Debug, Clone, Copy)]
pub enum Move {
    /// A page sends its call, or sends it again. The wallet builds its transaction.
    Ask(usize),
    Read(usize),
    Yes(usize),
    No(usize),
    CloseWindow,
    Leave(usize),
    SwitchAccount(usize),
    Stop,
    /// Takes a task one step on, with the first, the second… of the results that it can have.
    Work {
        task: usize,
        result: usize,
    },
}

impl World {
    pub fn moves(&self) -> Vec<Move> {
        let mut moves = Vec::new();
        for (index, (party, cast)) in self.parties.iter().zip(self.cast.iter()).enumerate() {
            let is_page = cast.kind != Kind::Own;
            let is_busy = self
                .tasks
                .iter()
                .any(|(of, task)| *of == index && matches!(task, Task::Submit | Task::Tell(Event::Submitted(_))));
            if !party.has_left && !party.is_waiting && (is_page || party.id.is_none()) {
                moves.push(Move::Ask(index));
            }
            // A screen's message can still be on its way when its window has gone.
            if party.id.is_some() && !is_busy {
                moves.extend([Move::Read(index), Move::Yes(index), Move::No(index)]);
            }
            if is_page && party.id.is_some() && !party.has_left {
                moves.push(Move::Leave(index));
            }
            if is_page && self.profile.grant(&cast.origin).is_some_and(|grant| grant.moves == 0) {
                moves.push(Move::SwitchAccount(index));
            }
        }
        moves.extend((!self.windows.is_empty()).then_some(Move::CloseWindow));
        moves.extend((self.stops_left > 0).then_some(Move::Stop));
        for (task, (_, what)) in self.tasks.iter().enumerate() {
            let results = match what {
                Task::Sign(_) => 4,
                Task::Open | Task::Grant | Task::Submit => 2,
                _ => 1,
            };
            moves.extend((0..results).map(|result| Move::Work { task, result }));
        }
        moves
    }

    pub fn play(&mut self, next: Move) {
        match next {
            Move::Ask(index) => self.ask(index),
            Move::Read(index) => {
                let cast = &self.cast[index];
                let is_access = matches!(cast.kind, Kind::Connect | Kind::AccountKey);
                let shown = if is_access { Event::Offered(target()) } else { Event::Reviewed(cast.terms.clone()) };
                self.parties[index].was_shown |= self.tell(index, shown);
            }
            Move::Yes(index) => {
                let said_yes = std::mem::replace(&mut self.parties[index].said_yes, true);
                self.parties[index].has_unused_yes = true;
                let is_taken = self.tell(index, yes(&self.cast[index].signable));
                self.parties[index].has_unused_yes = false;
                self.parties[index].said_yes = said_yes || is_taken;
            }
            Move::No(index) => _ = self.tell(index, Event::Declined(Reason::User)),
            Move::CloseWindow => {
                let index = self.windows.pop_first().unwrap();
                self.add_task(index, Task::Tell(Event::WindowClosed(index as i32)));
            }
            Move::Leave(index) => {
                (self.parties[index].has_left, self.parties[index].is_waiting) = (true, false);
                if std::mem::take(&mut self.parties[index].is_watched) {
                    self.add_task(index, Task::Tell(Event::PageGone(page_of(index))));
                }
            }
            Move::SwitchAccount(index) => {
                Rc::make_mut(&mut self.profile).grant_mut(&self.cast[index].origin).unwrap().moves += 1;
                self.add_task(index, Task::FollowProfile);
            }
            Move::Stop => self.stop(),
            Move::Work { task, result } => {
                let (index, task) = self.tasks.remove(task);
                self.work(index, task, result);
            }
        }
        assert!(self.windows.len() <= 1, "two windows are open");
    }

    /// The shell finishes its work, pages that wait ask again, and the user closes or cancels whatever is shown.
    pub fn assert_all_can_end(mut self) {
        for _ in 0..200 {
            let waits = |party: &Party| party.id.is_some() && !party.has_left && party.answer.is_none();
            let (mut own, mut pages) = (Vec::new(), Vec::new());
            for (index, party) in self.parties.iter().enumerate() {
                match self.cast[index].kind {
                    Kind::Own if self.request(index).is_some_and(Request::is_open) => own.push(Move::No(index)),
                    Kind::Own => {}
                    _ if waits(party) && !party.is_waiting => pages.push(Move::Ask(index)),
                    _ => {}
                }
            }
            let work = (!self.tasks.is_empty()).then_some(Move::Work { task: 0, result: 0 });
            let close = (!self.windows.is_empty()).then_some(Move::CloseWindow);
            let Some(next) = work.or(pages.pop()).or(close).or(own.pop()) else {
                assert!(self.queue.is_idle(), "a request never ends: {:?}", self.queue);
                assert!(self.parties.iter().all(|party| !party.is_waiting), "a page waits for ever");
                return;
            };
            self.play(next);
        }
        unreachable!("it never comes to rest");
    }

    fn ask(&mut self, index: usize) {
        let (cast, id) = (&self.cast[index], index.to_string());
        let subject = match cast.kind {
            Kind::Connect => Subject::Connect,
            Kind::AccountKey => Subject::AccountKey,
            Kind::Sign => Subject::of(&cast.signable),
            Kind::Own => {
                self.parties[index].id = Some(id.clone());
                let effects = self.queue.add_own(from_wallet(&id, &cast.signable));
                return self.take(effects);
            }
        };
        // A shell turns a stale session away before it gets to the queue.
        if cast.kind != Kind::Connect
            && let Err(lapse) = grant_in_session(Some(&self.profile), &cast.origin, "grant.0")
        {
            self.parties[index].answer.get_or_insert(Answer::Declined(Reason::Lapsed(lapse)));
            return;
        }
        let (id, effects) = self.queue.add_call(from_site(&id, site(&cast.origin), subject), caller(&id, &id)).unwrap();
        (self.parties[index].id, self.parties[index].is_waiting) = (Some(id), true);
        self.take(effects);
    }

    fn stop(&mut self) {
        self.stops_left -= 1;
        self.tasks.clear();
        self.parties.iter_mut().for_each(|party| (party.is_waiting, party.is_watched) = (false, false));
        self.queue = serde_json::from_str(&serde_json::to_string(&self.queue).unwrap()).unwrap();
        let effects = self.queue.resume(Some(&self.profile));
        self.take(effects);
    }
}
