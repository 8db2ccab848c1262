//! The commands that wait for their end, and when each is sent.

use super::command::{HeadCommand, HeadFailure};
use super::message::Message;
use super::news::Greetings;
use super::protocol::{Effects, HeadEffect};
use super::verdict::{Progress, Verdict};

/// A head's ledger answers within seconds, or the command never reached it.
const LONGEST_OFF_CHAIN_DOUBT_MS: u32 = 5000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Queued,
    Sent,
    /// The connection dropped after the sending, and the node has shown no sign of having it.
    Doubtful,
    Received,
}

struct Waiting {
    command: HeadCommand,
    calls: Vec<u32>,
    stage: Stage,
    /// `None` until it is first sent.
    progress: Option<Progress>,
    timeout_ms: u32,
    timeout_timer: u32,
    doubt_timer: Option<u32>,
}

type Outcome = Result<(), HeadFailure>;

/// In the order of the calls.
#[derive(Default)]
pub struct Queue(Vec<Waiting>);

impl Queue {
    pub fn add(&mut self, call: u32, command: HeadCommand, timeout_ms: u32, effects: &mut Effects) {
        // One answer would settle both, and the second sending could only fail.
        if let Some(same) = self.0.iter_mut().find(|other| other.command == command && !command.is_watch()) {
            return same.calls.push(call);
        }
        self.0.push(Waiting {
            command,
            calls: vec![call],
            stage: Stage::Queued,
            progress: None,
            timeout_ms,
            timeout_timer: effects.start_timer(timeout_ms),
            doubt_timer: None,
        });
    }

    /// Sends what is due. A watch must see the history too, so it does not wait for the connection.
    pub fn send(&mut self, node: &Greetings, is_connected: bool, effects: &mut Effects) {
        let mut is_held = !is_connected;
        self.settle_each(effects, |waiting, effects| {
            // A later transaction may spend this one's outputs.
            is_held |= waiting.stage == Stage::Doubtful && waiting.command.is_off_chain();
            let is_due = waiting.stage == Stage::Queued && (!is_held || waiting.command.is_watch());
            is_due.then(|| waiting.send(node, effects)).flatten()
        });
    }

    pub fn judge(&mut self, message: &Message, effects: &mut Effects) {
        self.settle_each(effects, |waiting, _| match waiting.progress.as_mut()?.judge(&waiting.command, message)? {
            Verdict::Received => {
                waiting.stage = Stage::Received;
                None
            }
            Verdict::Done => Some(Ok(())),
            Verdict::Failed(failure) => Some(Err(failure)),
        });
    }

    pub fn doubt_what_was_sent(&mut self, effects: &mut Effects) {
        for waiting in &mut self.0 {
            effects.stop_timer(waiting.doubt_timer.take());
            if waiting.stage == Stage::Sent {
                waiting.stage = Stage::Doubtful;
            }
        }
    }

    /// A node acknowledges nothing. Only time tells a command that was lost from one that waits for a block.
    pub fn time_doubts(&mut self, resend_after_ms: u32, effects: &mut Effects) {
        for waiting in self.0.iter_mut().filter(|waiting| waiting.stage == Stage::Doubtful) {
            let longest_ms = if waiting.command.is_off_chain() { LONGEST_OFF_CHAIN_DOUBT_MS } else { u32::MAX };
            effects.stop_timer(waiting.doubt_timer.take());
            waiting.doubt_timer = Some(effects.start_timer(resend_after_ms.min(longest_ms)));
        }
    }

    pub fn timer_fired(&mut self, timer: u32, effects: &mut Effects) {
        self.settle_each(effects, |waiting, effects| {
            if waiting.is_doubted_by(timer) {
                effects.push(HeadEffect::Check { timer, command: waiting.command.clone() });
            }
            (waiting.timeout_timer == timer)
                .then(|| Err(waiting.unanswered(&format!("Timed out after {} ms", waiting.timeout_ms))))
        });
    }

    /// A check counts for nothing if the command was answered, or the connection dropped again, while it was made.
    pub fn checked(&mut self, timer: u32, has_taken_effect: bool, effects: &mut Effects) {
        self.settle_each(effects, |waiting, _| {
            if !waiting.is_doubted_by(timer) {
                return None;
            }
            waiting.stage = Stage::Queued;
            has_taken_effect.then_some(Ok(()))
        });
    }

    pub fn abandon(&mut self, call: u32, effects: &mut Effects) {
        self.settle_each(effects, |waiting, _| waiting.calls.contains(&call).then_some(Ok(())));
    }

    pub fn fail_all(&mut self, reason: &str, effects: &mut Effects) {
        self.settle_each(effects, |waiting, _| Some(Err(waiting.unanswered(reason))));
    }

    /// Visits each in order, and ends those for which `outcome_of` gives an outcome.
    fn settle_each(
        &mut self,
        effects: &mut Effects,
        mut outcome_of: impl FnMut(&mut Waiting, &mut Effects) -> Option<Outcome>,
    ) {
        self.0.retain_mut(|waiting| {
            let Some(outcome) = outcome_of(waiting, effects) else { return true };
            effects.stop_timer(Some(waiting.timeout_timer));
            effects.stop_timer(waiting.doubt_timer);
            for &call in &waiting.calls {
                effects.push(HeadEffect::Settle { call, failure: outcome.clone().err() });
            }
            false
        });
    }
}

impl Waiting {
    /// Gives an outcome if there is nothing to wait for.
    fn send(&mut self, node: &Greetings, effects: &mut Effects) -> Option<Outcome> {
        if self.progress.is_none() {
            if let Some(outcome) = self.command.outcome_unsent(node) {
                return Some(outcome);
            }
            self.progress = Some(Progress::new(&self.command, node));
        }
        self.stage = match self.command.text() {
            Some(text) => {
                effects.push(HeadEffect::Send { text });
                Stage::Sent
            }
            None => Stage::Received,
        };
        None
    }

    fn is_doubted_by(&self, timer: u32) -> bool {
        self.stage == Stage::Doubtful && self.doubt_timer == Some(timer)
    }

    fn unanswered(&self, reason: &str) -> HeadFailure {
        let name = self.command.name();
        let Some(progress) = &self.progress else {
            return HeadFailure::not_sent(format!("{reason}, before {name} could be sent."));
        };
        let hint = progress.hint.as_ref().map(|hint| format!(" {hint}")).unwrap_or_default();
        HeadFailure::failed(format!("{reason}, waiting for the end of {name}. It may still take effect.{hint}"), None)
    }
}
