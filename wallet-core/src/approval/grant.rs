//! A request is bound to its site's grant and its account, which change apart from it.

use super::error::{Lapse, Reason};
use super::event::Event;
use super::request::{Asker, Request, Subject};
use crate::profile::{Grant, Profile};

/// The site's grant, if it is still the one that `session` was made under.
pub fn grant_in_session<'a>(profile: Option<&'a Profile>, origin: &str, session: &str) -> Result<&'a Grant, Lapse> {
    match profile.and_then(|profile| profile.grant(origin)) {
        Some(grant) if grant.session() == session => Ok(grant),
        Some(grant) if session.starts_with(&grant.id) => Err(Lapse::SiteMoved),
        _ => Err(Lapse::SiteDisconnected),
    }
}

impl Request {
    /// The event that ends it, if its grant was moved or revoked, its account is gone, or it has what it asks for.
    pub(super) fn overtaken_by(&self, profile: Option<&Profile>) -> Option<Event> {
        if let Asker::Page { site, session: Some(session), .. } = &self.asker {
            return match grant_in_session(profile, &site.origin, session) {
                Ok(grant) => {
                    (self.subject == Subject::AccountKey && grant.shares_account_key).then_some(Event::Granted)
                }
                Err(lapse) => Some(Event::Declined(Reason::Lapsed(lapse))),
            };
        }
        if self.site().zip(profile).is_some_and(|(site, profile)| profile.grant(&site.origin).is_some()) {
            return Some(Event::Granted);
        }
        let target = self.target.as_ref()?;
        let is_gone = profile.is_none_or(|profile| profile.check(target).is_err());
        is_gone.then_some(Event::Declined(Reason::Lapsed(Lapse::AccountGone)))
    }
}
