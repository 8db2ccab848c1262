//! All that surrounds the machine: pages, a user, windows, a signer, a node, and a shell that may be stopped.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::mem::discriminant;
use std::rc::Rc;

use super::fixtures::{caller, grant, profile, signable, terms, witness};
use crate::approval::{Answer, Approval, Event, Page, Queue, Request, Signable, Stage, Terms};
use crate::ledger::KeyWitness;
use crate::profile::Profile;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Connect,
    AccountKey,
    Sign,
    Own,
}

/// What does not change about an asker.
pub struct Cast {
    pub kind: Kind,
    pub origin: String,
    pub signable: Rc<Signable>,
    pub terms: Terms,
    pub witnesses: [KeyWitness; 2],
}

#[derive(Debug, Clone, Default)]
pub struct Party {
    /// Of its latest request.
    pub id: Option<String>,
    pub has_left: bool,
    pub is_watched: bool,
    /// Its call is with the running shell.
    pub is_waiting: bool,
    pub answer: Option<Answer>,
    pub was_shown: bool,
    /// The user said yes, and nothing has been done on it yet.
    pub has_unused_yes: bool,
    pub said_yes: bool,
    /// Which of the two keys' signatures the machine has taken.
    pub signed: [bool; 2],
    pub was_submitted: bool,
}

#[derive(Clone)]
pub enum Task {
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
    pub cast: Rc<Vec<Cast>>,
    pub queue: Queue,
    pub profile: Rc<Profile>,
    pub parties: Vec<Party>,
    pub tasks: Vec<(usize, Task)>,
    /// By the party that each is for, whose number is also its id.
    pub windows: BTreeSet<usize>,
    pub stops_left: u8,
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

    pub fn request(&self, index: usize) -> Option<&Request> {
        self.queue.find(self.parties[index].id.as_ref()?)
    }
}

pub fn page_of(index: usize) -> Page {
    caller("", &index.to_string()).page
}

pub fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}
