//! A client of a node's WebSocket, from `connect` to `disconnect`: the head's status, and the commands that wait for an
//! answer. It does no I/O: `step` takes an event, and says what the host is to do.

mod command;
mod exact;
mod link;
mod message;
mod news;
mod protocol;
mod queue;
#[cfg(test)]
#[cfg(not(target_arch = "wasm32"))]
mod tests;
mod verdict;

pub use self::command::{HeadCommand, HeadFailure, HeadIntake};
pub use self::exact::HostValue;
use self::link::{Age, Link};
pub use self::message::for_listener;
use self::message::{Header, Message};
pub use self::news::Status;
use self::news::{Greetings, News};
use self::protocol::Effects;
pub use self::protocol::{HeadEffect, HeadEvent, Surroundings};
use self::queue::Queue;
use super::envelope::TextEnvelope;

/// A listener is better off with an event from just before `connect` than without one from just after.
const CLOCK_SLACK_MS: u64 = 1000;

pub struct Session {
    timeout_ms: u32,
    resend_after_ms: u32,
    link: Link,
    /// The latest greetings, with the status kept up to date.
    node: Option<Greetings>,
    queue: Queue,
    is_ended: bool,
    effects: Effects,
}

impl Session {
    pub fn new(socket_url: String, timeout_ms: u32, resend_after_ms: u32) -> Self {
        Self {
            timeout_ms,
            resend_after_ms,
            link: Link::new(socket_url, timeout_ms),
            node: None,
            queue: Queue::default(),
            is_ended: false,
            effects: Effects::default(),
        }
    }

    /// `None` while there is no connection.
    pub fn status(&self) -> Option<&Status> {
        self.node.as_ref().filter(|_| self.link.is_greeted).map(|node| &node.head_status)
    }

    /// `name` is that of what the caller is about to send.
    pub fn require_alive(&self, name: &str) -> Result<(), HeadFailure> {
        if self.is_ended {
            return Err(HeadFailure::not_sent(format!("The provider was disconnected before {name} was sent.")));
        }
        Ok(())
    }

    pub fn step(&mut self, event: HeadEvent, host: &dyn Surroundings) -> Vec<HeadEffect> {
        let mut announced = None;
        match event {
            HeadEvent::Called { call, command, timeout_ms } => match self.require_alive(command.name()) {
                Ok(()) => self.queue.add(call, command, timeout_ms.unwrap_or(self.timeout_ms), &mut self.effects),
                Err(failure) => self.effects.push(HeadEffect::Settle { call, failure: Some(failure) }),
            },
            _ if self.is_ended => {}
            HeadEvent::Dial => self.link.dial(&mut self.effects),
            HeadEvent::Received { text } => announced = self.receive(&text, host).map(|()| text),
            HeadEvent::Dropped { cause } => {
                self.drop_link(cause.as_deref().unwrap_or("the connection was refused or closed."), host);
            }
            HeadEvent::TimerFired { timer } if self.link.timer == Some(timer) => {
                self.drop_link("it sent no Greetings in time.", host);
            }
            HeadEvent::TimerFired { timer } => self.queue.timer_fired(timer, &mut self.effects),
            HeadEvent::Checked { timer, has_taken_effect } => {
                self.queue.checked(timer, has_taken_effect, &mut self.effects);
            }
            HeadEvent::Abandoned { call } => self.queue.abandon(call, &mut self.effects),
            HeadEvent::Disconnect => {
                self.end("disconnect() was called", "disconnect() was called before the Hydra node answered.".into());
            }
        }
        if let Some(node) = &self.node {
            self.queue.send(node, self.link.is_greeted, &mut self.effects);
        }
        let mut effects = self.effects.take();
        effects.extend(announced.map(|text| HeadEffect::Announce { text }));
        effects
    }

    /// `None` if listeners are not to hear of it.
    fn receive(&mut self, text: &str, host: &dyn Surroundings) -> Option<()> {
        self.link.await_greetings(&mut self.effects);
        let header = Header::of(text)?;
        let age = self.link.age_of(header.seq);
        if age == Age::Repeated {
            return None;
        }
        let mut message = Message::read(&header, text)?;
        if age == Age::Unknown {
            message.status = None;
        }
        self.learn_from(&message, host);

        let is_since_connect = |time_ms: u64| time_ms + CLOCK_SLACK_MS > self.link.opened_at_ms.unwrap_or(0);
        (age == Age::New || is_since_connect(host.time_ms_of(&header.timestamp?)?)).then_some(())
    }

    fn learn_from(&mut self, message: &Message, host: &dyn Surroundings) {
        if let (Some(node), Some(status)) = (&mut self.node, &message.status) {
            node.head_status = status.clone();
        }
        self.queue.judge(message, &mut self.effects);
        match &message.news {
            News::Greetings(greetings) => {
                self.node = Some(greetings.clone());
                self.link.greet(host.now_ms(), &mut self.effects);
                self.queue.time_doubts(self.resend_after_ms, &mut self.effects);
            }
            News::SnapshotConfirmed(news) => {
                for id in news.snapshot.confirmed.iter().filter_map(TextEnvelope::stated_id) {
                    self.effects.push(HeadEffect::Confirmed { id });
                }
            }
            _ => {}
        }
    }

    /// The first attempt to connect is not repeated.
    fn drop_link(&mut self, cause: &str, host: &dyn Surroundings) {
        if self.link.opened_at_ms.is_none() {
            return self.end("The node could not be reached", format!("Could not connect to the Hydra node: {cause}"));
        }
        self.link.hang_up(&mut self.effects);
        self.link.dial_later(host.random_fraction(), &mut self.effects);
        self.queue.doubt_what_was_sent(&mut self.effects);
    }

    fn end(&mut self, reason: &str, if_never_connected: String) {
        self.is_ended = true;
        self.link.hang_up(&mut self.effects);
        if self.link.opened_at_ms.is_none() {
            self.effects.push(HeadEffect::Connected { failure: Some(HeadFailure::unreachable(if_never_connected)) });
        }
        self.queue.fail_all(reason, &mut self.effects);
    }
}
