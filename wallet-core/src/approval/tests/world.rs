//! All that surrounds the machine: pages, a user, windows, a signer, a node, and a shell that may be stopped.
//!
//! An effect takes two moves: one that does it, and one that tells the machine. So a stop, or anything else, can come
//! before it, in the middle of it, or after it. The rules are asserted here, from what the world saw for itself.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::mem::discriminant;
use std::rc::Rc;

use super::fixtures::{caller, from_site, from_wallet, grant, profile, signable, site, target, terms, witness};
use crate::approval::{
    Answer, Approval, Effect, Effects, Event, Page, Queue, Reason, Request, Signable, Stage, Subject, Terms,
    grant_in_session,
};
use crate::ledger::KeyWitness;
use crate::profile::Profile;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Connect,
    AccountKey,
    Sign,
    Own,
}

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

/// What does not change about an asker.
pub struct Cast {
    kind: Kind,
    origin: String,
    signable: Rc<Signable>,
    terms: Terms,
    witnesses: [KeyWitness; 2],
}

#[derive(Debug, Clone, Default)]
struct Party {
    /// Of its latest request.
    id: Option<String>,
    has_left: bool,
    is_watched: bool,
    /// Its call is with the running shell.
    is_waiting: bool,
    answer: Option<Answer>,
    was_shown: bool,
    /// The user said yes, and nothing has been done on it yet.
    has_unused_yes: bool,
    said_yes: bool,
    /// Which of the two keys' signatures the machine has taken.
    signed: [bool; 2],
    was_submitted: bool,
}

#[derive(Clone)]
enum Task {
    Open,
    Find,
    Check(i32),
    Close(i32),
    Grant,
    Sign(Rc<Approval>),
    Submit,
    Tell(Event),
    /// With the keys that signed.
    Signed(Event, [bool; 2]),
    Answer(Answer),
    FollowProfile,
}

#[derive(Clone)]
pub struct World {
    cast: Rc<Vec<Cast>>,
    queue: Queue,
    profile: Rc<Profile>,
    parties: Vec<Party>,
    tasks: Vec<(usize, Task)>,
    /// By the party that each is for, whose number is also its id.
    windows: BTreeSet<usize>,
    stops_left: u8,
}

impl World {
    /// Each asker has a kind, and the number of its site.
    pub fn new(askers: &[(Kind, usize)], stops: u8) -> Self {
        let mut profile = profile();
        let cast_of = |(index, (kind, site)): (u8, &(Kind, usize))| {
            let signable = signable(100 + index);
            let witnesses = [0, 1].map(|key| witness(key, &signable.bytes_to_sign()[0]));
            // A site that asks to connect has no other request, and no other asker has its origin.
            let origin =
                format!("https://{}.example", if *kind == Kind::Connect { 100 + usize::from(index) } else { *site });
            Cast { kind: *kind, origin, terms: terms(&signable), signable, witnesses }
        };
        let cast: Vec<_> = (0..).zip(askers).map(cast_of).collect();
        let connected: BTreeSet<_> =
            cast.iter().filter(|each| each.kind != Kind::Connect).map(|each| &each.origin).collect();
        profile.grants = connected.into_iter().map(|origin| grant(origin)).collect();
        let parties = vec![Party::default(); cast.len()];
        Self {
            cast: cast.into(),
            queue: Queue::default(),
            profile: profile.into(),
            parties,
            tasks: Vec::new(),
            windows: BTreeSet::new(),
            stops_left: stops,
        }
    }

    /// Two worlds with the same key have the same future.
    pub fn key(&self) -> impl Hash {
        let of_task = |(party, task): &(usize, Task)| {
            let detail = match task {
                Task::Sign(approval) => hash(approval.keys()[0].first().map(|key| key.hash)),
                Task::Signed(_, keys) => hash(keys),
                Task::Tell(event) => hash(discriminant(event)),
                Task::Answer(answer) => hash(discriminant(answer)),
                _ => 0,
            };
            hash((party, discriminant(task), detail))
        };
        let of_party = |(index, party): (usize, &Party)| {
            let Party { has_left, is_watched, is_waiting, was_shown, said_yes, signed, was_submitted, .. } = *party;
            let request = self.request(index).map(|request| {
                let detail = match &request.stage {
                    Stage::Reviewed(progress) | Stage::Approved(progress) => hash(progress.signatures.of_item(0).len()),
                    Stage::Declined(reason) => hash(discriminant(reason)),
                    _ => 0,
                };
                let callers: Vec<_> = request.callers().iter().map(|caller| caller.is_waiting).collect();
                (discriminant(&request.stage), detail, discriminant(&request.window), callers)
            });
            let flags = [has_left, is_watched, is_waiting, was_shown, said_yes, was_submitted];
            (flags, signed, party.answer.as_ref().map(discriminant), request)
        };
        let mut tasks: Vec<_> = self.tasks.iter().map(of_task).collect();
        tasks.sort_unstable();
        let parties: Vec<_> = self.parties.iter().enumerate().map(of_party).collect();
        let grants: Vec<_> = self.profile.grants.iter().map(|grant| (grant.moves, grant.shares_account_key)).collect();
        (parties, tasks, grants, self.windows.clone(), self.stops_left)
    }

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
                let is_taken = self.tell(index, Event::Yes(Some(self.cast[index].signable.clone())));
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

    fn request(&self, index: usize) -> Option<&Request> {
        self.queue.find(self.parties[index].id.as_ref()?)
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

    /// Says whether the machine took it.
    fn tell(&mut self, index: usize, event: Event) -> bool {
        let effects = match event {
            Event::WindowClosed(_) | Event::PageGone(_) => Ok(self.queue.step_all(&event)),
            event => self.queue.step(self.parties[index].id.as_ref().unwrap(), event),
        };
        effects.map(|effects| self.take(effects)).is_ok()
    }

    fn take(&mut self, effects: Effects) {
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
    fn add_task(&mut self, index: usize, task: Task) {
        let is_same = |(of, other): &(usize, Task)| match (other, &task) {
            (Task::FollowProfile, Task::FollowProfile) => true,
            (Task::Answer(one), Task::Answer(other)) => *of == index && one == other,
            _ => false,
        };
        if !self.tasks.iter().any(is_same) {
            self.tasks.push((index, task));
        }
    }

    fn work(&mut self, index: usize, task: Task, result: usize) {
        let window = index as i32;
        let event = match (task, result) {
            (Task::Open, 0) => {
                assert!(self.windows.insert(index), "a request has two windows");
                Event::WindowOpened(window)
            }
            (Task::Open, _) => {
                self.tell(index, crate::approval::SignError::Failed("no window".into()).into());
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

fn page_of(index: usize) -> Page {
    caller("", &index.to_string()).page
}

pub fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}
