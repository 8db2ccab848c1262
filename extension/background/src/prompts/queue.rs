//! The stored list of prompts: those that wait, and the last few that were settled.

use serde::{Deserialize, Serialize};
use wallet_core::cip30::{Cip30Error, Fault};
use wallet_core::keys::KeyId;
use wallet_core::ledger::hash_256;

use crate::error::Result;
use crate::pages::PageCall;
use crate::profile::Target;
use crate::sender::Site;
use crate::stored::Document;

const MAX_WAITING_PER_ORIGIN: usize = 8;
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

impl PageCall {
    /// Covers every byte, so that a changed call is a new call.
    pub fn fingerprint(&self) -> String {
        hash_256(&serde_json::to_vec(self).unwrap_or_default()).to_string()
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

    pub fn change(&mut self, id: &str) -> Result<&mut Prompt> {
        self.0.iter_mut().find(|prompt| prompt.id == id && !prompt.is_settled).ok_or_else(|| GONE.into())
    }

    pub fn find_call(&self, origin: &str, fingerprint: &str) -> Option<&Prompt> {
        self.0.iter().find(|prompt| prompt.site.origin == origin && prompt.calls.iter().any(|call| call == fingerprint))
    }

    /// Gives the id of the prompt that will answer it, which may be an earlier one.
    pub fn add(&mut self, new: Prompt) -> std::result::Result<String, Cip30Error> {
        let mut same_origin: Vec<_> =
            self.0.iter_mut().filter(|prompt| !prompt.is_settled && prompt.site.origin == new.site.origin).collect();
        if let Some(same) =
            same_origin.iter_mut().find(|prompt| prompt.question == new.question && new.question.is_about_access())
        {
            same.calls.extend(new.calls);
            same.calls.drain(..same.calls.len().saturating_sub(CALLS_KEPT));
            return Ok(same.id.clone());
        }
        if same_origin.len() >= MAX_WAITING_PER_ORIGIN {
            return Err(Fault::InvalidRequest
                .because(format!("This site has reached the limit of {MAX_WAITING_PER_ORIGIN} waiting prompts.")));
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

const GONE: &str = "This request is no longer open.";
