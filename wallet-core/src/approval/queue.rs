//! All requests: those that wait, in order, and the last few that ended. One has a window at a time.

use serde::{Deserialize, Serialize};

use super::error::{Reason, Rejection};
use super::event::{Effect, Event};
use super::request::{Asker, Caller, Request, Site, Subject, Window};
use crate::profile::Profile;

/// For one origin, and for all the frames of one tab, since a page can give each of those an origin of its own.
pub const MAX_WAITING: usize = 8;
/// A page that was away, or whose answer was lost, finds it among these.
const ENDED_KEPT: usize = 16;

/// Each with the id of its request.
pub type Effects = Vec<(String, Effect)>;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Queue(Vec<Request>);

impl FromIterator<Request> for Queue {
    fn from_iter<I: IntoIterator<Item = Request>>(stored: I) -> Self {
        Self(stored.into_iter().collect())
    }
}

impl Queue {
    pub fn find(&self, id: &str) -> Option<&Request> {
        self.0.iter().find(|request| request.id == id)
    }

    pub fn find_open(&self, id: &str) -> Result<&Request, Rejection> {
        self.find(id).filter(|request| request.is_open()).ok_or(Rejection::Ended)
    }

    pub fn find_call(&self, origin: &str, call: &str) -> Option<&Request> {
        self.of_origin(origin).find(|request| request.callers().iter().any(|caller| caller.call == call))
    }

    pub fn has_open_transactions(&self, origin: &str) -> bool {
        self.of_origin(origin).any(|request| request.is_open() && matches!(request.subject, Subject::Transactions(_)))
    }

    /// Takes a page's call, with the request to add if none answers it yet. Gives the id of the one that does, or `None`
    /// if the site has too many waiting.
    pub fn add_call(&mut self, new: Request, caller: Caller) -> Option<(String, Effects)> {
        let (site, mut effects) = (new.site()?.clone(), Vec::new());
        let is_same_access =
            |other: &&Request| other.is_open() && new.subject.is_access() && other.subject == new.subject;
        let known = self.find_call(&site.origin, &caller.call).or(self.of_origin(&site.origin).find(is_same_access));
        let id = known.unwrap_or(&new).id.clone();
        if known.is_none() {
            effects = self.make_room_for(&site)?;
            self.0.push(new);
        }
        effects.extend(self.step(&id, Event::Called(caller)).ok()?);
        Some((id, effects))
    }

    /// The wallet asks one thing at a time, so an earlier request that was left unanswered ends.
    pub fn add_own(&mut self, new: Request) -> Effects {
        let is_own = |request: &Request| matches!(request.asker, Asker::Wallet(_));
        let effects = self.step_each(|earlier| is_own(earlier).then_some(Event::Declined(Reason::Superseded)));
        self.0.push(new);
        effects
    }

    pub fn step(&mut self, id: &str, event: Event) -> Result<Effects, Rejection> {
        let mut effects = self.step_one(id, |request| request.step(event))?;
        effects.extend(self.move_on());
        Ok(effects)
    }

    /// For an event that does not say which request it is about.
    pub fn step_all(&mut self, event: &Event) -> Effects {
        self.step_each(|_| Some(event.clone()))
    }

    /// Ends the requests that this profile has overtaken.
    pub fn follow(&mut self, profile: Option<&Profile>) -> Effects {
        self.step_each(|request| request.overtaken_by(profile))
    }

    /// After a stop. The profile is asked first, since a grant may have been written just before it.
    pub fn resume(&mut self, profile: Option<&Profile>) -> Effects {
        let mut effects = self.step_all(&Event::Resumed);
        effects.extend(self.follow(profile));
        for id in self.ids() {
            effects.extend(self.step_one(&id, |request| Ok(request.decline_if_deserted())).unwrap_or_default());
        }
        effects
    }

    pub fn is_idle(&self) -> bool {
        self.0.iter().all(|request| !request.is_open() && !request.is_on_screen())
    }

    fn step_each(&mut self, event_for: impl Fn(&Request) -> Option<Event>) -> Effects {
        let mut effects = Vec::new();
        for id in self.ids() {
            let step = |request: &mut Request| event_for(request).map_or(Ok(Vec::new()), |event| request.step(event));
            effects.extend(self.step_one(&id, step).unwrap_or_default());
        }
        effects.extend(self.move_on());
        effects
    }

    /// A request that ends goes to the back, so that the ended ones stand in the order of their ending.
    fn step_one(
        &mut self,
        id: &str,
        step: impl FnOnce(&mut Request) -> Result<Vec<Effect>, Rejection>,
    ) -> Result<Effects, Rejection> {
        let (position, request) =
            self.0.iter_mut().enumerate().find(|(_, request)| request.id == id).ok_or(Rejection::Ended)?;
        let was_open = request.is_open();
        let effects = step(request)?;
        if was_open && !request.is_open() {
            let ended = self.0.remove(position);
            self.0.push(ended);
        }
        Ok(effects.into_iter().map(|effect| (id.to_owned(), effect)).collect())
    }

    /// Forgets the oldest answers, and gives a free screen to the first request that a page is waiting for.
    fn move_on(&mut self) -> Effects {
        // The wallet's are counted apart, so that no page can push out one that is still being submitted.
        let done = self.0.iter().rev().filter(|request| !request.is_open() && !request.is_on_screen());
        let (of_pages, own): (Vec<_>, Vec<_>) = done.partition(|request| request.site().is_some());
        let forgotten: Vec<_> =
            [of_pages, own].iter().flat_map(|all| all.iter().skip(ENDED_KEPT)).map(|old| old.id.clone()).collect();
        self.0.retain(|request| !forgotten.contains(&request.id));
        let mut effects: Effects = forgotten.into_iter().map(|id| (id, Effect::DropBytes)).collect();

        let is_due = |request: &&Request| request.is_open() && request.is_awaited() && request.window == Window::NotYet;
        if !self.0.iter().any(Request::is_on_screen)
            && let Some(id) = self.0.iter().find(is_due).map(|next| next.id.clone())
        {
            effects.extend(self.step_one(&id, |next| next.step(Event::TurnCame)).unwrap_or_default());
        }
        effects
    }

    /// A request that is not on screen, and that no call waits for, gives way.
    fn make_room_for(&mut self, site: &Site) -> Option<Effects> {
        let mut after = self.clone();
        let mut effects = Vec::new();
        while let Some(full) = after.full_group(site) {
            let id = full.into_iter().find(|other| !other.is_on_screen() && !other.is_awaited())?.id.clone();
            effects.extend(after.step_one(&id, |other| other.step(Event::Declined(Reason::Superseded))).ok()?);
        }
        *self = after;
        Some(effects)
    }

    /// The waiting requests that leave no room for another from this site.
    fn full_group(&self, site: &Site) -> Option<Vec<&Request>> {
        let same_origin = |other: &Site| other.origin == site.origin;
        let sibling_frame = |other: &Site| site.is_frame && other.is_frame && other.tab == site.tab;
        let groups: [&dyn Fn(&Site) -> bool; 2] = [&same_origin, &sibling_frame];
        let waiting = |belongs: &dyn Fn(&Site) -> bool| {
            self.0.iter().filter(|other| other.is_open() && other.site().is_some_and(belongs)).collect::<Vec<_>>()
        };
        groups.into_iter().map(waiting).find(|group| group.len() >= MAX_WAITING)
    }

    fn of_origin(&self, origin: &str) -> impl Iterator<Item = &Request> {
        self.0.iter().filter(move |request| request.site().is_some_and(|site| site.origin == origin))
    }

    fn ids(&self) -> Vec<String> {
        self.0.iter().map(|request| request.id.clone()).collect()
    }
}
