//! A host that carries out a session's effects on lists, with a clock that moves only when told to.

use std::collections::BTreeMap;

use serde_json::{Value as Json, json};

use crate::chain::hydra::TextEnvelope;
use crate::chain::hydra::session::{HeadCommand, HeadEffect, HeadEvent, HeadFailure, Session, Surroundings};

pub const TIMEOUT_MS: u32 = 300_000;
pub const RESEND_AFTER_MS: u32 = 120_000;
pub const START_MS: u64 = 1_000_000;

struct Now(u64);

impl Surroundings for Now {
    fn now_ms(&self) -> u64 {
        self.0
    }

    fn random_fraction(&self) -> f64 {
        1.0
    }

    fn time_ms_of(&self, timestamp: &str) -> Option<u64> {
        timestamp.parse().ok()
    }
}

pub struct Host {
    pub session: Session,
    pub now_ms: u64,
    /// When each is due, and whether it is a pause.
    pub timers: BTreeMap<u32, (u64, bool)>,
    /// Each socket's URL, and when it was opened.
    pub dialled: Vec<(String, u64)>,
    pub connected: Option<Option<HeadFailure>>,
    pub sent: Vec<String>,
    pub checks: Vec<u32>,
    pub confirmed: Vec<String>,
    pub announced: Vec<String>,
    /// `None` while the call waits.
    pub outcomes: Vec<Option<Result<(), HeadFailure>>>,
}

impl Host {
    pub fn dialling() -> Self {
        let mut host = Self {
            session: Session::new("ws://node".into(), TIMEOUT_MS, RESEND_AFTER_MS),
            now_ms: START_MS,
            timers: BTreeMap::new(),
            dialled: Vec::new(),
            connected: None,
            sent: Vec::new(),
            checks: Vec::new(),
            confirmed: Vec::new(),
            announced: Vec::new(),
            outcomes: Vec::new(),
        };
        host.step(HeadEvent::Dial);
        host
    }

    pub fn greeted(status: &str) -> Self {
        let mut host = Self::dialling();
        host.greet(status);
        host
    }

    pub fn step(&mut self, event: HeadEvent) {
        for effect in self.session.step(event, &Now(self.now_ms)) {
            match effect {
                HeadEffect::OpenSocket { url } => self.dialled.push((url, self.now_ms)),
                HeadEffect::CloseSocket => {}
                HeadEffect::Send { text } => self.sent.push(text),
                HeadEffect::StartTimer { timer, ms } => {
                    self.timers.insert(timer, (self.now_ms + u64::from(ms), false));
                }
                HeadEffect::Pause { timer, ms } => _ = self.timers.insert(timer, (self.now_ms + ms as u64, true)),
                HeadEffect::StopTimer { timer } => _ = self.timers.remove(&timer),
                HeadEffect::Connected { failure } => assert_eq!(self.connected.replace(failure), None),
                HeadEffect::Settle { call, failure } => {
                    let earlier = self.outcomes[call as usize].replace(failure.map_or(Ok(()), Err));
                    assert_eq!(earlier, None, "A call is settled once.");
                }
                HeadEffect::Check { timer, .. } => self.checks.push(timer),
                HeadEffect::Confirmed { id } => self.confirmed.push(id),
                HeadEffect::Announce { text } => self.announced.push(text),
            }
        }
    }

    pub fn call(&mut self, command: HeadCommand) -> usize {
        let call = self.outcomes.len();
        self.outcomes.push(None);
        self.step(HeadEvent::Called { call: call as u32, command, timeout_ms: None });
        call
    }

    pub fn hear(&mut self, message: impl ToString) {
        self.step(HeadEvent::Received { text: message.to_string() });
    }

    /// A message that needs no field but the head's id.
    pub fn hear_tag(&mut self, tag: &str) {
        self.hear(json!({ "tag": tag, "headId": "aa" }));
    }

    pub fn greet(&mut self, status: &str) {
        let version = if status == "Initializing" { "1.2.0" } else { "2.3.0-abc" };
        self.hear(
            json!({ "tag": "Greetings", "headStatus": status, "hydraNodeVersion": version, "me": { "vkey": "us" } }),
        );
    }

    /// The connection drops, and the session dials again.
    pub fn lose_connection(&mut self) {
        self.step(HeadEvent::Dropped { cause: None });
        self.fire_next_timer();
    }

    pub fn fire_next_timer(&mut self) {
        let Some((&timer, &(due_ms, is_pause))) = self.timers.iter().min_by_key(|(_, (due_ms, _))| due_ms) else {
            return;
        };
        self.timers.remove(&timer);
        self.now_ms = due_ms;
        self.step(if is_pause { HeadEvent::Dial } else { HeadEvent::TimerFired { timer } });
    }

    pub fn answer_checks(&mut self, has_taken_effect: bool) {
        for timer in std::mem::take(&mut self.checks) {
            self.step(HeadEvent::Checked { timer, has_taken_effect });
        }
    }

    pub fn waits(&self, call: usize) -> bool {
        self.outcomes[call].is_none()
    }

    pub fn is_done(&self, call: usize) -> bool {
        self.outcomes[call] == Some(Ok(()))
    }

    #[track_caller]
    pub fn failure(&self, call: usize) -> (i8, &str, Option<&str>) {
        let failure = self.outcomes[call].as_ref().unwrap().as_ref().unwrap_err();
        (failure.code, &failure.info, failure.tag.as_deref())
    }
}

pub fn tags_of(texts: &[String]) -> Vec<String> {
    texts.iter().map(|text| serde_json::from_str::<Json>(text).unwrap()["tag"].as_str().unwrap().into()).collect()
}

/// A transaction with no inputs or outputs, and its id.
pub fn transaction(fee: u8) -> (TextEnvelope, String) {
    let tx = TextEnvelope::of_transaction(format!("84a3008001800218{fee:02x}a0f5f6"), None, None).unwrap();
    let id = tx.id().unwrap().to_string();
    (tx, id)
}
