use super::{Cip30Error, Reply};
use crate::account::Account;
use crate::chain::SubmitError;
use crate::ledger::{Transaction, TxId};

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
        let mut sent = Vec::new();
        for tx in transactions {
            sent.push((tx.id(), account.submit(tx, may_be_repeat).await));
        }
        let outcome_of = |(id, result): (TxId, Result<TxId, SubmitError>)| match result {
            // The node has since taken its child.
            Err(error) if error.may_still_arrive() && account.is_pending(id) => Ok(id.to_string()),
            Ok(_) => Ok(id.to_string()),
            Err(error) => Err(Cip30Error::from(error)),
        };
        let outcomes: Vec<_> = sent.into_iter().map(outcome_of).collect();
        let ids: Result<_, _> = outcomes.iter().cloned().collect();
        ids.map(Reply::List).map_err(|_| Cip30Error::Outcomes(outcomes))
    }
}
