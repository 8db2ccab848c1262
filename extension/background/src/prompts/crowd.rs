//! Keeps a flood of calls for the same access out of the queue, where each would take a turn and a write.

use std::cell::RefCell;

use futures_channel::oneshot;
use futures_util::FutureExt;
use futures_util::future::Shared;

use super::Question;
use super::asking::lost;
use crate::Outcome;
use crate::sender::Site;

/// These are stored, and so find their outcome after a stop. A follower would ask again.
const MAX_LEADERS: usize = 8;

/// An origin, a tab, and what they ask for.
type Cause = (String, i32, Question);

#[derive(Default)]
pub struct Crowds(RefCell<Vec<(Cause, Shared<oneshot::Receiver<Outcome>>)>>);

impl Crowds {
    /// Runs `asking`, unless enough calls are asking the same already. It then gives the outcome of the first of those.
    pub async fn lead_or_follow(
        &self,
        site: &Site,
        question: Question,
        asking: impl Future<Output = Outcome>,
    ) -> Outcome {
        let cause = (site.origin.clone(), site.tab, question);
        let leaders: Vec<_> =
            self.0.borrow().iter().filter(|(other, _)| *other == cause).map(|(_, outcome)| outcome.clone()).collect();
        if let Some(first) = leaders.first().filter(|_| leaders.len() >= MAX_LEADERS) {
            return first.clone().await.unwrap_or_else(|_| lost());
        }

        let (followers, shared) = oneshot::channel();
        let shared = shared.shared();
        self.0.borrow_mut().push((cause, shared.clone()));
        let outcome = asking.await;
        self.0.borrow_mut().retain(|(_, other)| !other.ptr_eq(&shared));
        _ = followers.send(outcome.clone());
        outcome
    }
}
