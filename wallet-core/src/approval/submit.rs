//! Sends the wallet's own transactions, once they are signed.

use std::fmt;

use super::request::Delivery;
use super::signable::{Signable, Signatures, Signed};
use crate::account::Account;
use crate::chain::{ChainError, SubmitError};
use crate::ledger::{Transaction, TxId};
use crate::signing::WitnessOutput;

#[derive(Debug)]
pub struct Unsent {
    sent: usize,
    total: usize,
    cause: SubmitError,
}

impl Unsent {
    /// `None` where only a preparing step is in doubt: the action itself was certainly not sent.
    pub fn cause(&self) -> Option<&SubmitError> {
        Some(&self.cause).filter(|cause| self.sent + 1 == self.total || !cause.may_still_arrive())
    }

    /// `None` where its own text says it as well.
    pub fn advice(&self) -> Option<String> {
        let (Self { sent, total, .. }, advice) = (self, self.cause()?.advice()?);
        Some(if *sent == 0 { advice } else { format!("{sent} of the {total} transactions were sent. {advice}") })
    }
}

impl fmt::Display for Unsent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { sent, total, .. } = self;
        match self.cause() {
            None => write!(
                f,
                "No clear answer came for step {} of {total}, which only prepares the next. Activity shows what becomes of it. The rest was not sent, so you can try again.",
                sent + 1
            ),
            Some(cause) if *sent == 0 => cause.fmt(f),
            Some(cause) => write!(f, "{sent} of the {total} transactions were sent. {cause}"),
        }
    }
}

/// Stops at the first failure, since each may build on the one before.
pub async fn submit_in_order(
    account: &Account,
    signable: &Signable,
    signatures: &Signatures,
    delivery: Delivery,
    may_be_repeat: bool,
) -> Result<Vec<TxId>, Unsent> {
    let total = signable.transactions().len();
    let transactions = with_signatures(signable, signatures).map_err(|cause| Unsent {
        sent: 0,
        total,
        cause: SubmitError::Refused(ChainError::Other(cause)),
    })?;
    let mut ids = Vec::new();
    for tx in &transactions {
        let sent = match delivery {
            Delivery::Decommit if ids.len() + 1 == total => account.decommit(tx, may_be_repeat).await,
            Delivery::Decommit | Delivery::Submit => account.submit(tx, may_be_repeat).await,
        };
        ids.push(sent.map_err(|cause| Unsent { sent: ids.len(), total, cause })?);
    }
    Ok(ids)
}

fn with_signatures(signable: &Signable, signatures: &Signatures) -> Result<Vec<Transaction>, String> {
    match signable.assemble(signatures, WitnessOutput::WholeTransaction).map_err(|error| error.to_string())? {
        Signed::Transactions(all) => {
            all.into_iter().map(|bytes| Transaction::from_bytes(bytes).map_err(|error| error.to_string())).collect()
        }
        Signed::Message(_) => Ok(Vec::new()),
    }
}
