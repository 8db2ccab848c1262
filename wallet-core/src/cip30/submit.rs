use super::{Cip30Error, Reply};
use crate::account::Account;
use crate::ledger::Transaction;

pub enum SubmitRequest {
    One(Box<Transaction>),
    Batch(Vec<Transaction>),
}

impl SubmitRequest {
    /// A batch is tried in order to its end, whatever fails (CIP-103).
    pub async fn send(&self, account: &Account, may_be_repeat: bool) -> Result<Reply, Cip30Error> {
        let transactions = match self {
            Self::One(tx) => return Ok(Reply::Text(account.submit(tx, may_be_repeat).await?.to_string())),
            Self::Batch(transactions) => transactions,
        };
        let mut outcomes = Vec::new();
        for tx in transactions {
            outcomes.push(account.submit(tx, may_be_repeat).await.map(|id| id.to_string()).map_err(Cip30Error::from));
        }
        let ids: Result<_, _> = outcomes.iter().cloned().collect();
        ids.map(Reply::List).map_err(|_| Cip30Error::Outcomes(outcomes))
    }
}
