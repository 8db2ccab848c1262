//! Says when the next request to a service may leave. All of a network's accounts share one.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use super::ChainError;
use super::rate::RateLimit;
use crate::host::Clock;
use crate::ledger::KeyHash;

/// dApps poll, and must not pass a refusal on to the service as a flood.
pub const PAUSE_AFTER_REFUSAL_MS: u64 = 1000;
/// Through a longer pause, requests fail at once.
pub const LONGEST_WAIT_MS: u64 = 60_000;
const LONGEST_LOCKOUT_MS: u64 = 10 * 60 * 1000;
/// An account that has not polled for this long no longer takes a share of the quota.
const POLLER_LIFETIME_MS: u64 = 5 * 60 * 1000;

/// Long work takes the slow lane, which leaves part of the rate limit free for what the user does meanwhile.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lane {
    Fast,
    Slow,
}

struct Lockout {
    reason: ChainError,
    for_ms: u64,
    until_ms: u64,
}

pub struct Throttle {
    limit: RefCell<RateLimit>,
    slow_limit: RefCell<RateLimit>,
    /// False for a server that is taken to have no limit until it says that it has.
    pub is_paced: Cell<bool>,
    paused_until_ms: Cell<u64>,
    lockout: RefCell<Option<Lockout>>,
    /// When each account last polled, by its first key.
    pollers: RefCell<BTreeMap<KeyHash, u64>>,
}

impl Throttle {
    pub fn new(limit: RateLimit, slow_limit: RateLimit, is_paced: bool) -> Self {
        Self {
            limit: limit.into(),
            slow_limit: slow_limit.into(),
            is_paced: is_paced.into(),
            paused_until_ms: 0.into(),
            lockout: None.into(),
            pollers: RefCell::default(),
        }
    }

    pub async fn admit(&self, lane: Lane, clock: &dyn Clock, service: &'static str) -> Result<(), ChainError> {
        let now = clock.now_ms();
        if let Some(lockout) =
            self.lockout.borrow().as_ref().filter(|lockout| lockout.until_ms > now + PAUSE_AFTER_REFUSAL_MS)
        {
            return Err(lockout.reason.clone());
        }
        if self.paused_until_ms.get() > now + LONGEST_WAIT_MS {
            return Err(ChainError::RateLimited { service, status: 429 });
        }
        if lane == Lane::Slow {
            self.wait_for_turn(&self.slow_limit, clock).await;
        }
        self.wait_for_turn(&self.limit, clock).await;
        Ok(())
    }

    /// Every request waits, since the service judges them together.
    pub fn pause_until(&self, moment_ms: u64) {
        self.paused_until_ms.set(self.paused_until_ms.get().max(moment_ms));
    }

    /// For a spent quota or a ban. Each refusal in a row doubles the time for which the service is left alone.
    pub fn lock_out(&self, reason: ChainError, now_ms: u64) {
        let mut lockout = self.lockout.borrow_mut();
        let for_ms = match &*lockout {
            // Requests that left together count as one.
            Some(earlier) if earlier.until_ms > now_ms => return,
            Some(earlier) => LONGEST_LOCKOUT_MS.min(earlier.for_ms * 2),
            None => PAUSE_AFTER_REFUSAL_MS,
        };
        *lockout = Some(Lockout { reason, for_ms, until_ms: now_ms + for_ms });
        self.pause_until(now_ms + PAUSE_AFTER_REFUSAL_MS);
    }

    pub fn end_lockout(&self) {
        self.lockout.take();
    }

    pub fn note_poll(&self, keys: &[KeyHash], now_ms: u64) {
        let mut pollers = self.pollers.borrow_mut();
        pollers.retain(|_, polled_ms| now_ms.abs_diff(*polled_ms) < POLLER_LIFETIME_MS);
        pollers.extend(keys.first().map(|key| (*key, now_ms)));
    }

    /// How many accounts share the quota now.
    pub fn pollers(&self) -> u64 {
        self.pollers.borrow().len().max(1) as u64
    }

    async fn wait_for_turn(&self, limit: &RefCell<RateLimit>, clock: &dyn Clock) {
        let now = clock.now_ms();
        let earliest = now.max(self.paused_until_ms.get());
        let turn = if self.is_paced.get() { limit.borrow_mut().book(earliest) } else { earliest };
        if turn > now {
            clock.sleep(turn - now).await;
        }
    }
}
