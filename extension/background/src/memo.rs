//! A backend's answers, kept for a while.

use std::collections::BTreeMap;

use futures_util::lock::Mutex;
use wallet_core::chain::ChainError;
use wallet_core::host::Clock;
use wallet_core::web::SystemClock;

pub struct Memo<T> {
    lifetime_ms: u64,
    /// By the question, each with its time. Those who ask at once wait for the first.
    answers: Mutex<BTreeMap<String, (u64, T)>>,
}

impl<T: Clone> Memo<T> {
    pub fn lasting(lifetime_ms: u64) -> Self {
        Self { lifetime_ms, answers: Mutex::default() }
    }

    /// A failure is not kept.
    pub async fn get_or(
        &self,
        question: &str,
        ask: impl Future<Output = Result<T, ChainError>>,
    ) -> Result<T, ChainError> {
        let mut answers = self.answers.lock().await;
        answers.retain(|_, (read_at, _)| SystemClock.now_ms().abs_diff(*read_at) < self.lifetime_ms);
        if let Some((_, answer)) = answers.get(question) {
            return Ok(answer.clone());
        }
        let answer = ask.await?;
        answers.insert(question.into(), (SystemClock.now_ms(), answer.clone()));
        Ok(answer)
    }
}
