//! Keeps requests within a service's rate limit.

use std::collections::VecDeque;

pub enum RateLimit {
    /// A bucket of `burst` requests that regains one every `interval_ms`.
    Bucket { burst: u64, interval_ms: u64, full_at_ms: u64 },
    /// At most `count` requests in any `span_ms`.
    Window { count: usize, span_ms: u64, recent: VecDeque<u64> },
}

impl RateLimit {
    pub fn bucket(burst: u64, interval_ms: u64) -> Self {
        Self::Bucket { burst, interval_ms, full_at_ms: 0 }
    }

    pub fn window(count: usize, span_ms: u64) -> Self {
        Self::Window { count, span_ms, recent: VecDeque::new() }
    }

    /// Books the first free moment from `earliest_ms` on.
    pub fn book(&mut self, earliest_ms: u64) -> u64 {
        match self {
            Self::Bucket { burst, interval_ms, full_at_ms } => {
                *full_at_ms = earliest_ms.max(*full_at_ms) + *interval_ms;
                earliest_ms.max(full_at_ms.saturating_sub(*burst * *interval_ms))
            }
            Self::Window { count, span_ms, recent } => {
                let oldest = if recent.len() == *count { recent.pop_front() } else { None };
                let moment = earliest_ms.max(oldest.map_or(0, |oldest| oldest + *span_ms));
                recent.push_back(moment);
                moment
            }
        }
    }
}
