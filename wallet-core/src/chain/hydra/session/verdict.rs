//! Which of the node's messages answer a command that was sent.

use super::command::{HeadCommand, HeadFailure, HeadIntake};
use super::message::Message;
use super::news::{ClientInput, DecommitFault, Greetings, News, Party, Posting, PostingFailed, Status};
use crate::chain::hydra::envelope::TextEnvelope;
use crate::chain::hydra::state::HeadStatus;

pub enum Verdict {
    /// The node has the command, and its end is still to come.
    Received,
    Done,
    Failed(HeadFailure),
}

/// What is known of a command since it was first sent.
pub struct Progress {
    /// The head had a status that the command leaves. If not, only a refusal can answer it.
    was_possible: bool,
    our_party: Option<Party>,
    is_decommit_received: bool,
    /// DecommitFinalized names no transaction, but a head has one decommit at a time.
    is_decommit_approved: bool,
    /// A failure that was not the end, to add to a time-out's error.
    pub hint: Option<String>,
}

impl Progress {
    pub fn new(command: &HeadCommand, node: &Greetings) -> Self {
        Self {
            was_possible: node.head_status.is_among(command.leaves()),
            our_party: node.me.clone(),
            is_decommit_received: false,
            is_decommit_approved: false,
            hint: None,
        }
    }

    /// The message has a status only if it is surely newer than the command.
    pub fn judge(&mut self, command: &HeadCommand, message: &Message) -> Option<Verdict> {
        if let Some(refusal) = refusal_of(command, message) {
            return Some(refusal);
        }
        match command {
            HeadCommand::Init | HeadCommand::Close | HeadCommand::Fanout | HeadCommand::Abort => {
                self.of_transition(command, message)
            }
            HeadCommand::Contest => match message.news {
                News::Contested if message.status.is_some() => Some(Verdict::Done),
                _ => posting_failure(message, |posting| posting.tag == "ContestTx").map(Verdict::Failed),
            },
            HeadCommand::NewTx { tx } => of_new_tx(tx, message),
            HeadCommand::Decommit { tx } => self.of_decommit(tx, message),
            HeadCommand::Recover { id } => of_recovery(id, message),
            HeadCommand::Watch { intake: HeadIntake::Deposit, id } => self.of_deposit(id, message),
            HeadCommand::Watch { intake: HeadIntake::Commit { head }, .. } => self.of_commit(head, message),
        }
    }

    fn of_transition(&self, command: &HeadCommand, message: &Message) -> Option<Verdict> {
        if !self.was_possible || !has_left(message, command.leaves()) {
            // A fan-out may be posted in parts, whose tags end alike.
            let ending = format!("{}Tx", command.name());
            return posting_failure(message, |posting| posting.tag.ends_with(&ending)).map(Verdict::Failed);
        }
        if *command == HeadCommand::Abort && has_left(message, &[HeadStatus::Idle]) {
            return overtaken("The head opened before it could be aborted.");
        }
        Some(Verdict::Done)
    }

    fn of_decommit(&mut self, tx: &TextEnvelope, message: &Message) -> Option<Verdict> {
        match &message.news {
            News::DecommitApproved(approved) => self.is_decommit_approved = tx.has_id(&approved.decommit_tx_id),
            News::DecommitFinalized if self.is_decommit_approved => return Some(Verdict::Done),
            News::DecommitRequested(request) if tx.is_same_as(&request.decommit_tx) => self.is_decommit_received = true,
            News::DecommitInvalid(invalid) if tx.is_same_as(&invalid.decommit_tx) && !self.is_decommit_received => {
                let DecommitFault { validation_error, other_decommit_tx_id } = &invalid.decommit_invalid_reason;
                match other_decommit_tx_id {
                    // An earlier sending of it got through.
                    Some(other) if tx.has_id(other) => self.is_decommit_received = true,
                    Some(other) => return refused(format!("Another decommit is in flight: {other}."), message),
                    None => {
                        return refused(
                            format!("The head rejected the decommit: {}", validation_error.reason),
                            message,
                        );
                    }
                }
            }
            _ => {}
        }
        if !self.is_decommit_received && !self.is_decommit_approved {
            return None;
        }
        if has_left(message, &[HeadStatus::Open]) {
            return overtaken("The head was closed before the decommit was finalized.");
        }
        self.note_lost_race(posting_failure(message, |posting| posting.tag == "DecrementTx"));
        Some(Verdict::Received)
    }

    fn of_deposit(&mut self, id: &str, message: &Message) -> Option<Verdict> {
        match &message.news {
            News::CommitFinalized(deposit) if deposit.deposit_tx_id == id => Some(Verdict::Done),
            News::DepositExpired(deposit) if deposit.deposit_tx_id == id => refused(
                format!("The head did not take the deposit in time. Its deadline is {}.", deposit.deadline),
                message,
            ),
            _ if has_left(message, &[HeadStatus::Open]) => overtaken("The head was closed before it took the deposit."),
            _ => {
                let is_ours = |it: &Posting| it.tag == "IncrementTx" && it.deposit_tx_id.as_deref() == Some(id);
                self.note_lost_race(posting_failure(message, is_ours));
                None
            }
        }
    }

    fn of_commit(&self, head: &Option<String>, message: &Message) -> Option<Verdict> {
        match &message.news {
            News::Committed(commit) if commit.head_id == *head && self.our_party.as_ref() == Some(&commit.party) => {
                Some(Verdict::Done)
            }
            _ if message.status == Some(Status::Known(HeadStatus::Idle)) => {
                overtaken("The head was aborted before it took the commit.")
            }
            _ => has_left(message, &[HeadStatus::Initializing]).then_some(Verdict::Done),
        }
    }

    /// Every party posts an increment or a decrement, and only one can succeed, so this failure is not the end.
    fn note_lost_race(&mut self, failure: Option<HeadFailure>) {
        if let Some(failure) = failure {
            self.hint = Some(failure.info);
        }
    }
}

fn of_new_tx(tx: &TextEnvelope, message: &Message) -> Option<Verdict> {
    match &message.news {
        News::TxValid(valid) if tx.has_id(&valid.transaction_id) => Some(Verdict::Done),
        News::TxInvalid(invalid) if tx.is_same_as(&invalid.transaction) => {
            refused(format!("The head rejected the transaction: {}", invalid.validation_error.reason), message)
        }
        _ => None,
    }
}

fn of_recovery(id: &str, message: &Message) -> Option<Verdict> {
    let is_ours = |posting: &Posting| posting.tag == "RecoverTx" && posting.recover_tx_id.as_deref() == Some(id);
    match &message.news {
        News::CommitRecovered(recovered) if recovered.recovered_tx_id == id => Some(Verdict::Done),
        _ => posting_failure(message, is_ours).map(Verdict::Failed),
    }
}

/// The refusals that quote the command. A node sends most of them to all its clients.
fn refusal_of(command: &HeadCommand, message: &Message) -> Option<Verdict> {
    let is_ours = |quoted: &ClientInput| command.input().is_some_and(|input| input.is_same_as(quoted));
    let reason = match &message.news {
        News::InvalidInput(invalid) if command.text().as_ref() == Some(&invalid.input) => invalid.reason.clone(),
        News::CommandFailed(failure) if is_ours(&failure.client_input) => {
            let state = failure.state.as_ref().and_then(|state| state.tag.as_deref());
            format!("it cannot be done while the head is {}.", state.unwrap_or("in this state"))
        }
        News::Unsynced(unsynced) if is_ours(&unsynced.client_input) => {
            let drift = unsynced.drift.map(|seconds| format!(", by {seconds} seconds"));
            format!("it is out of sync with the chain{}.", drift.unwrap_or_default())
        }
        _ => return None,
    };
    refused(format!("The node refused {}: {reason}", command.name()), message)
}

/// Why the node could not post such a transaction, if that is what the message says.
fn posting_failure(message: &Message, is_ours: impl Fn(&Posting) -> bool) -> Option<HeadFailure> {
    let News::PostingFailed(PostingFailed { post_chain_tx, post_tx_error: error }) = &message.news else { return None };
    // A stale part is one that another party has posted, and the fan-out goes on.
    if !is_ours(post_chain_tx) || error.tag == "StalePartialFanoutTx" {
        return None;
    }
    let detail = match error.failure_reason.as_ref().or(error.reason.as_ref()).filter(|detail| **detail != "") {
        Some(detail) => format!(": {}", detail.as_str().map_or_else(|| detail.to_string(), str::to_owned)),
        None => ".".into(),
    };
    let info = format!("The node could not post {}: {}{detail}", post_chain_tx.tag, error.tag);
    Some(HeadFailure::failed(info, Some(&message.tag)))
}

fn has_left(message: &Message, statuses: &[HeadStatus]) -> bool {
    message.status.as_ref().is_some_and(|status| !status.is_among(statuses))
}

fn refused(info: String, message: &Message) -> Option<Verdict> {
    Some(Verdict::Failed(HeadFailure::failed(info, Some(&message.tag))))
}

/// The head moved on, and no message says anything about the command.
fn overtaken(info: &str) -> Option<Verdict> {
    Some(Verdict::Failed(HeadFailure::failed(info.into(), None)))
}
