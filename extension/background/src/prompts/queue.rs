//! The stored list of prompts: those that wait, and the last few that were settled.

use serde::{Deserialize, Serialize};
use wallet_core::cip30::{Cip30Error, Fault};
use wallet_core::keys::KeyId;

use crate::call::PageCall;
use crate::error::Result;
use crate::profile::Target;
use crate::random_id;
use crate::sender::Site;
use crate::stored::Document;

/// For one origin, and for all the frames of one tab, since a page can give each of those an origin of its own.
const MAX_WAITING: usize = 8;
/// A page that was away, or whose answer was lost, finds its outcome among these.
const SETTLED_KEPT: usize = 16;
const CALLS_KEPT: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Question {
    Connect,
    AccountKey,
    Transactions,
    Message,
}

impl Question {
    pub fn is_about_access(self) -> bool {
        matches!(self, Self::Connect | Self::AccountKey)
    }

    pub fn declined(self) -> Cip30Error {
        match self {
            Self::Connect => Fault::Refused.because("The user declined to connect."),
            Self::AccountKey => Fault::Refused.because("The user declined to share the account's public key."),
            Self::Transactions => Fault::TransactionDeclined.because("The user declined to sign the transaction."),
            Self::Message => Fault::MessageDeclined.because("The user declined to sign the message."),
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Prompt {
    pub id: String,
    pub site: Site,
    pub question: Question,
    /// The fingerprints of the calls that it answers. Calls for the same access share a prompt.
    pub calls: Vec<String>,
    /// The tabs that those calls came from.
    pub tabs: Vec<i32>,
    /// The grant under which it was asked, unless it asks for one.
    pub session: Option<String>,
    /// Where there is no grant yet, this is fixed when the prompt is first shown.
    pub target: Option<Target>,
    /// The keys that the user was shown. A yes signs with these and no others.
    pub keys: Option<Vec<Vec<KeyId>>>,
    pub errand: Option<Errand>,
    pub window: Option<i32>,
    pub is_settled: bool,
}

/// A move into or out of a Hydra head.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Errand {
    pub purpose: String,
    /// The last transaction is handed over as a decommit.
    pub leaves_head: bool,
}

impl Prompt {
    pub fn new(site: Site, question: Question, call: &PageCall) -> Result<Self> {
        Ok(Self {
            id: random_id()?,
            tabs: vec![site.tab],
            site,
            question,
            calls: vec![call.fingerprint()],
            session: None,
            target: None,
            keys: None,
            errand: None,
            window: None,
            is_settled: false,
        })
    }
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Queue(Vec<Prompt>);

impl Document for Queue {}

impl Queue {
    pub fn waiting(&self) -> impl Iterator<Item = &Prompt> {
        self.0.iter().filter(|prompt| !prompt.is_settled)
    }

    pub fn find_waiting(&self, id: &str) -> Result<&Prompt> {
        self.waiting().find(|prompt| prompt.id == id).ok_or_else(|| GONE.into())
    }

    pub fn find_settled(&self, id: &str) -> Option<&Prompt> {
        self.0.iter().find(|prompt| prompt.id == id && prompt.is_settled)
    }

    pub fn last_settled(&self) -> Option<&Prompt> {
        self.0.iter().rfind(|prompt| prompt.is_settled)
    }

    /// The waiting prompts that leave no room for another from this site.
    pub fn crowding_out(&self, site: &Site) -> Vec<&Prompt> {
        let of_origin = self.waiting().filter(|other| other.site.origin == site.origin).collect();
        let is_sibling = |other: &&Prompt| site.is_frame && other.site.is_frame && other.site.tab == site.tab;
        let groups: [Vec<_>; 2] = [of_origin, self.waiting().filter(is_sibling).collect()];
        groups.into_iter().find(|group| group.len() >= MAX_WAITING).unwrap_or_default()
    }

    pub fn change(&mut self, id: &str) -> Result<&mut Prompt> {
        self.0.iter_mut().find(|prompt| prompt.id == id && !prompt.is_settled).ok_or_else(|| GONE.into())
    }

    pub fn find_call(&self, origin: &str, fingerprint: &str) -> Option<&Prompt> {
        self.0.iter().find(|prompt| prompt.site.origin == origin && prompt.calls.iter().any(|call| call == fingerprint))
    }

    /// Gives the id of the prompt that will answer it, which may be an earlier one.
    pub fn add(&mut self, new: Prompt) -> std::result::Result<String, Cip30Error> {
        let is_same = |other: &&mut Prompt| {
            !other.is_settled && other.site.origin == new.site.origin && other.question == new.question
        };
        if let Some(same) = self.0.iter_mut().find(is_same).filter(|_| new.question.is_about_access()) {
            same.calls.extend(new.calls);
            same.calls.drain(..same.calls.len().saturating_sub(CALLS_KEPT));
            if !same.tabs.contains(&new.site.tab) {
                same.tabs.push(new.site.tab);
            }
            return Ok(same.id.clone());
        }
        if !self.crowding_out(&new.site).is_empty() {
            return Err(Fault::InvalidRequest
                .because(format!("This site has reached the limit of {MAX_WAITING} waiting prompts.")));
        }
        let id = new.id.clone();
        self.0.push(new);
        Ok(id)
    }

    /// Gives the ids of the prompts that are forgotten to make room.
    pub fn settle(&mut self, id: &str) -> Vec<String> {
        let (settled, mut rest): (Vec<_>, Vec<_>) = self.0.drain(..).partition(|prompt| prompt.id == id);
        rest.extend(settled.into_iter().map(|prompt| Prompt { is_settled: true, keys: None, ..prompt }));
        let settled: Vec<_> = rest.iter().filter(|prompt| prompt.is_settled).map(|prompt| prompt.id.clone()).collect();
        let forgotten: Vec<_> = settled.into_iter().rev().skip(SETTLED_KEPT).collect();
        self.0 = rest.into_iter().filter(|prompt| !forgotten.contains(&prompt.id)).collect();
        forgotten
    }
}

pub const GONE: &str = "This request is no longer open.";
