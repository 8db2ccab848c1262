//! What the state machine is told, and what it asks for.

use super::error::{Reason, SignError};
use super::request::{Caller, Delivery, Page};
use super::signable::{Contents, Signatures, Terms};
use super::signer::{Approval, Refusal, Verified};
use crate::ledger::TxId;
use crate::profile::Target;

#[derive(Debug, Clone)]
pub enum Event {
    /// The shell has started anew. Whatever it was carrying out was cut off.
    Resumed,
    /// A page's call has arrived, for the first time or again.
    Called(Caller),
    PageGone(Page),

    /// The screen is free.
    TurnCame,
    WindowOpened(i32),
    /// None was opened, or none was found.
    NoWindow,
    WindowClosed(i32),

    /// A request for access has been shown, for this account unless it had one.
    Offered(Target),
    /// A request to sign has been shown in full.
    Reviewed(Terms),
    /// A request to sign must come with what was shown.
    Yes(Option<Contents>),
    /// A yes to connecting, with the account that the user picked in place of the one offered.
    YesWith(Target),
    Declined(Reason),

    Granted,
    Signed(Verified),
    /// The yes could not be carried out, and nothing came of it.
    Failed,
    Submitted(Vec<TxId>),
}

/// The comment on each names the events that answer it.
#[derive(Debug)]
pub enum Effect {
    /// `PageGone`, when it goes.
    Watch(Page),
    /// Whatever `Queue::follow` makes of the profile as it is now.
    FollowProfile,
    /// `WindowOpened`, or `NoWindow`. It needs one of these pages to be there.
    OpenWindow(Vec<Page>),
    /// `WindowOpened`, or `NoWindow`.
    FindWindow,
    /// `WindowClosed`, if it is.
    CheckWindow(i32),
    /// `WindowClosed`.
    CloseWindow(i32),

    /// `Granted`, or `Failed`.
    Connect { origin: String, target: Target },
    /// `Granted`, or `Failed`.
    ShareAccountKey { origin: String, session: String },
    /// `Signed`, `Declined` or `Failed`.
    Sign(Approval),
    /// `Submitted`, if all of them were.
    Submit { signatures: Signatures, delivery: Delivery, may_be_repeat: bool },

    /// To each call that waits.
    Answer(Answer),
    /// The request's bytes are needed no more.
    DropBytes,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Answer {
    Granted,
    Signed(Signatures),
    Declined(Reason),
}

impl From<SignError> for Event {
    fn from(error: SignError) -> Self {
        Self::Declined(Reason::Impossible(error))
    }
}

impl From<&Refusal> for Event {
    fn from(refusal: &Refusal) -> Self {
        match refusal {
            Refusal::Declined => Self::Declined(Reason::User),
            Refusal::Failed(_) => Self::Failed,
        }
    }
}
