//! A request as it is stored: who asks, for what, and how far it has come.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::error::Reason;
use super::signable::{Signable, Signatures, Terms};
use crate::ledger::{Hash, TxId};
use crate::profile::Target;
use crate::review::{NamedAddress, OwnAction};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Request {
    /// Random, and never told to a page.
    pub(super) id: String,
    pub(super) asker: Asker,
    pub(super) subject: Subject,
    /// For a site that asks to connect, it is fixed when the request is first shown.
    pub(super) target: Option<Target>,
    pub(super) stage: Stage,
    pub(super) window: Window,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Asker {
    /// It is asked in a window of its own, and is handed the signatures.
    Page {
        site: Site,
        /// The grant under which it asks, unless it asks for one.
        session: Option<String>,
        /// Calls for the same access share a request.
        callers: Vec<Caller>,
    },
    /// It is asked in the screen that built the transactions, and they are submitted.
    Wallet(Action),
    /// A program that holds the package's wallet, and answers for its user.
    Program,
}

/// As the browser names it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Site {
    pub origin: String,
    pub is_frame: bool,
    /// The site around a frame, where the browser tells it.
    pub top_origin: Option<String>,
    pub tab: i32,
}

/// One document, for as long as it is shown.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Page {
    pub tab: i32,
    /// Firefox numbers frames beyond 32 bits.
    pub frame: u64,
    /// Random, and new each time that the document is shown.
    pub visit: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Caller {
    /// The call's fingerprint, by which it is known when it is sent again.
    pub call: String,
    pub page: Page,
    /// After a stop, a page that still waits sends its call again. One that does not has had its answer.
    #[serde(skip)]
    pub is_waiting: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Action {
    pub kind: OwnAction,
    /// What the user should know of it, beyond what its review says.
    pub purpose: Option<String>,
    pub delivery: Delivery,
    /// Those that the user typed, each with the address that they were shown for it.
    #[serde(default)]
    pub handles: Vec<NamedAddress>,
}

/// How an action's last transaction is sent. Those before it only prepare it, and are submitted.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Delivery {
    #[default]
    Submit,
    /// Out of a Hydra head.
    Decommit,
}

/// What is asked for. A signature is named by the digest of its bytes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Subject {
    Connect,
    AccountKey,
    Transactions(Hash<32>),
    Message(Hash<32>),
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Stage {
    Asked,
    /// It has been shown in full, and waits for the user.
    Reviewed(Progress),
    /// A yes is being carried out.
    Approved(Progress),
    Granted,
    Signed(Signatures),
    Submitted(Vec<TxId>),
    Declined(Reason),
}

/// A request for access has neither.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Progress {
    pub(super) terms: Option<Rc<Terms>>,
    /// From a signer that signed only in part.
    pub(super) signatures: Signatures,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Window {
    NotYet,
    Opening,
    Open(i32),
    Closed,
}

impl Subject {
    pub fn of(signable: &Signable) -> Self {
        match signable {
            Signable::Message { .. } => Self::Message(signable.digest()),
            _ => Self::Transactions(signable.digest()),
        }
    }

    pub fn is_access(self) -> bool {
        self.digest().is_none()
    }

    pub fn digest(self) -> Option<Hash<32>> {
        match self {
            Self::Connect | Self::AccountKey => None,
            Self::Transactions(digest) | Self::Message(digest) => Some(digest),
        }
    }
}

impl Request {
    pub fn new(id: String, asker: Asker, subject: Subject, target: Option<Target>) -> Self {
        Self { id, asker, subject, target, stage: Stage::Asked, window: Window::NotYet }
    }

    pub fn id(&self) -> &str {
        &self.id
    }

    pub fn asker(&self) -> &Asker {
        &self.asker
    }

    pub fn subject(&self) -> Subject {
        self.subject
    }

    pub fn target(&self) -> Option<&Target> {
        self.target.as_ref()
    }

    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    pub fn is_open(&self) -> bool {
        matches!(self.stage, Stage::Asked | Stage::Reviewed(_) | Stage::Approved(_))
    }

    pub fn site(&self) -> Option<&Site> {
        match &self.asker {
            Asker::Page { site, .. } => Some(site),
            Asker::Wallet(_) | Asker::Program => None,
        }
    }

    pub(super) fn callers(&self) -> &[Caller] {
        match &self.asker {
            Asker::Page { callers, .. } => callers,
            Asker::Wallet(_) | Asker::Program => &[],
        }
    }

    /// Each once.
    pub(super) fn pages(&self) -> Vec<Page> {
        let mut pages = Vec::new();
        for Caller { page, .. } in self.callers() {
            if !pages.contains(page) {
                pages.push(page.clone());
            }
        }
        pages
    }

    pub(super) fn is_awaited(&self) -> bool {
        self.callers().iter().any(|caller| caller.is_waiting)
    }

    pub(super) fn is_on_screen(&self) -> bool {
        matches!(self.window, Window::Opening | Window::Open(_))
    }
}
