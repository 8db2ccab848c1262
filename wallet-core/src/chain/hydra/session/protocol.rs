//! What passes between a session and its host, which has the socket, the timers and the callers.

use serde::{Deserialize, Serialize};

use super::command::{HeadCommand, HeadFailure};

/// The host numbers the calls, and the session the timers.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(tag = "type", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum HeadEvent {
    /// It is time to connect: at the start, and after each `Pause`.
    Dial,
    Received {
        text: String,
    },
    /// The socket could not be made, or has closed. `cause` is what the host knows of it.
    Dropped {
        cause: Option<String>,
    },
    /// `timeout_ms` replaces the session's.
    Called {
        call: u32,
        command: HeadCommand,
        timeout_ms: Option<u32>,
    },
    /// The caller no longer waits, and the call ends as if it were done.
    Abandoned {
        call: u32,
    },
    TimerFired {
        timer: u32,
    },
    Checked {
        timer: u32,
        has_taken_effect: bool,
    },
    Disconnect,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum HeadEffect {
    OpenSocket {
        url: String,
    },
    /// Nothing more is to be told of that socket.
    CloseSocket,
    Send {
        text: String,
    },
    StartTimer {
        timer: u32,
        ms: u32,
    },
    /// A timer that ends in `Dial`.
    Pause {
        timer: u32,
        ms: f64,
    },
    StopTimer {
        timer: u32,
    },
    /// The first attempt to connect has ended. After a failure the session is over.
    Connected {
        failure: Option<HeadFailure>,
    },
    Settle {
        call: u32,
        failure: Option<HeadFailure>,
    },
    /// Ask `HeadCommand::has_taken_effect`, and answer with `Checked`.
    Check {
        timer: u32,
        command: HeadCommand,
    },
    /// A snapshot holds the transaction.
    Confirmed {
        id: String,
    },
    /// Listeners are to get this message. It is a step's last effect, since they may make calls.
    Announce {
        text: String,
    },
}

/// What a session reads from its host as it goes.
pub trait Surroundings {
    fn now_ms(&self) -> u64;
    /// From 0 to 1.
    fn random_fraction(&self) -> f64;
    /// Reads ISO 8601.
    fn time_ms_of(&self, timestamp: &str) -> Option<u64>;
}

/// The effects of the step that is being taken.
#[derive(Default)]
pub(super) struct Effects {
    list: Vec<HeadEffect>,
    timers_made: u32,
}

impl Effects {
    pub fn push(&mut self, effect: HeadEffect) {
        self.list.push(effect);
    }

    pub fn take(&mut self) -> Vec<HeadEffect> {
        std::mem::take(&mut self.list)
    }

    pub fn start_timer(&mut self, ms: u32) -> u32 {
        let timer = self.new_timer();
        self.push(HeadEffect::StartTimer { timer, ms });
        timer
    }

    pub fn pause(&mut self, ms: f64) -> u32 {
        let timer = self.new_timer();
        self.push(HeadEffect::Pause { timer, ms });
        timer
    }

    pub fn stop_timer(&mut self, timer: Option<u32>) {
        self.list.extend(timer.map(|timer| HeadEffect::StopTimer { timer }));
    }

    fn new_timer(&mut self) -> u32 {
        self.timers_made = self.timers_made.wrapping_add(1);
        self.timers_made
    }
}
