//! Keeps a flood of calls for the same access out of the queue, where each would take a turn and a write.

use std::cell::RefCell;

use futures_channel::oneshot;
use futures_util::FutureExt;
use futures_util::future::Shared;
use wallet_core::approval::{Answer, Page, Subject};
use wallet_core::cip30::Cip30Error;

/// These are stored, and so find their answer after a stop. A follower would ask again.
const MAX_LEADERS: usize = 8;

type Answered = Result<Answer, Cip30Error>;

struct Leader {
    page: Page,
    subject: Subject,
    answer: Shared<oneshot::Receiver<Answered>>,
}

#[derive(Default)]
pub struct Floods(RefCell<Vec<Leader>>);

impl Floods {
    /// Runs `asking`, unless enough of the page's calls are asking the same. It then gives the answer to the first of those.
    pub async fn lead_or_follow(
        &self,
        page: &Page,
        subject: Subject,
        asking: impl Future<Output = Answered>,
    ) -> Answered {
        let is_same = |leader: &&Leader| leader.page == *page && leader.subject == subject;
        let leaders: Vec<_> = self.0.borrow().iter().filter(is_same).map(|leader| leader.answer.clone()).collect();
        if let Some(first) = leaders.first().filter(|_| leaders.len() >= MAX_LEADERS)
            && let Ok(answer) = first.clone().await
        {
            return answer;
        }

        let (followers, shared) = oneshot::channel();
        let shared = shared.shared();
        self.0.borrow_mut().push(Leader { page: page.clone(), subject, answer: shared.clone() });
        let answer = asking.await;
        self.0.borrow_mut().retain(|leader| !leader.answer.ptr_eq(&shared));
        _ = followers.send(answer.clone());
        answer
    }
}
