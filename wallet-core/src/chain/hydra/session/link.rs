//! The connection to a node. It comes back after a drop, and lets each of the node's events through once.

use super::protocol::{Effects, HeadEffect};

const FIRST_PAUSE_MS: u32 = 100;
const LONGEST_PAUSE_MS: u32 = 10_000;
const LONGEST_SILENCE_BEFORE_GREETINGS_MS: u32 = 30_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Age {
    New,
    /// It is from the node's history, and nothing marks where in that we first connected.
    Unknown,
    Repeated,
}

pub struct Link {
    url: String,
    silence_ms: u32,
    /// When the node first greeted us.
    pub opened_at_ms: Option<u64>,
    /// A node sends its history first, and then its greetings.
    pub is_greeted: bool,
    /// For the greetings, or for the next attempt.
    pub timer: Option<u32>,
    failures: u32,
    /// The `seq` of the next event to pass on, once anything marks it.
    first_unseen: Option<u64>,
    /// The `seq` after the last event of this connection's history.
    replayed: u64,
}

impl Link {
    pub fn new(url: String, timeout_ms: u32) -> Self {
        Self {
            url,
            silence_ms: timeout_ms.min(LONGEST_SILENCE_BEFORE_GREETINGS_MS),
            opened_at_ms: None,
            is_greeted: false,
            timer: None,
            failures: 0,
            first_unseen: None,
            replayed: 0,
        }
    }

    pub fn dial(&mut self, effects: &mut Effects) {
        self.replayed = 0;
        self.await_greetings(effects);
        // A busy head's history is long, so it is read only when there is a gap to fill.
        let history = if self.opened_at_ms.is_some() { "yes" } else { "no" };
        effects.push(HeadEffect::OpenSocket { url: format!("{}?history={history}", self.url) });
    }

    /// Any message shows that the node is still at it.
    pub fn await_greetings(&mut self, effects: &mut Effects) {
        if !self.is_greeted {
            effects.stop_timer(self.timer.take());
            self.timer = Some(effects.start_timer(self.silence_ms));
        }
    }

    /// Takes note of a message's place in the node's history.
    pub fn age_of(&mut self, seq: Option<u64>) -> Age {
        let Some(seq) = seq else { return Age::New };
        if !self.is_greeted {
            self.replayed = seq.saturating_add(1);
            match self.first_unseen {
                None => return Age::Unknown,
                Some(first) if seq < first => return Age::Repeated,
                Some(_) => {}
            }
        } else if seq < self.replayed {
            // What happens while the history is being read is sent again after it.
            return Age::Repeated;
        }
        self.first_unseen = Some(seq.saturating_add(1));
        Age::New
    }

    pub fn greet(&mut self, now_ms: u64, effects: &mut Effects) {
        effects.stop_timer(self.timer.take());
        if self.opened_at_ms.is_none() {
            self.opened_at_ms = Some(now_ms);
            effects.push(HeadEffect::Connected { failure: None });
        } else if !self.is_greeted {
            // This may be lower than before, if the node has lost its log.
            self.first_unseen = Some(self.replayed);
        }
        (self.is_greeted, self.failures) = (true, 0);
    }

    pub fn hang_up(&mut self, effects: &mut Effects) {
        self.is_greeted = false;
        effects.stop_timer(self.timer.take());
        effects.push(HeadEffect::CloseSocket);
    }

    /// Each pause is cut by up to half, so that a node's clients do not all come back at once.
    pub fn dial_later(&mut self, random_fraction: f64, effects: &mut Effects) {
        let longest_ms = FIRST_PAUSE_MS.saturating_mul(2_u32.saturating_pow(self.failures)).min(LONGEST_PAUSE_MS);
        self.failures = self.failures.saturating_add(1);
        self.timer = Some(effects.pause(f64::from(longest_ms) * (1.0 + random_fraction) / 2.0));
    }
}
