//! What a transaction does to the user's money, worked out on the device, with no trust in the dApp or the backend.

mod actions;
mod amounts;
mod context;
mod effect;
mod forgery;
mod integrity;
mod past;
mod scripts;
mod subject;
mod text;
mod warnings;

pub use self::amounts::{Amount, describe_value, token_name};
use self::context::Context;
pub use self::effect::{Effect, Recipient};
pub use self::integrity::{Check, Integrity};
pub use self::past::{PastEffect, past_effects};
pub use self::scripts::ScriptRun;
use self::subject::Subject;
pub use self::subject::{Input, InputRole, ToReview};
pub use self::text::{readable_text, reveal};
pub use self::warnings::{Severity, Warning, WarningCode};
use crate::account::Account;
use crate::chain::ChainError;
use crate::host::Evaluator;
use crate::ledger::{TxId, Value};

#[derive(Debug, Clone)]
pub struct Review {
    pub id: TxId,
    pub effect: Effect,
    /// Mints, certificates, votes and the like, in plain words.
    pub actions: Vec<String>,
    /// Which of the user's keys sign, and why.
    pub signers: Vec<String>,
    pub valid_from: Option<Bound>,
    pub valid_until: Option<Bound>,
    pub inputs: Vec<Input>,
    pub integrity: Integrity,
    pub scripts: Vec<ScriptRun>,
    /// The worst first.
    pub warnings: Vec<Warning>,
}

#[derive(Debug, Clone, Copy)]
pub struct Bound {
    pub slot: u64,
    /// Known where the network's clock is.
    pub time_ms: Option<u64>,
}

/// Reviews transactions in their order. Without an evaluator no script is run, for a first look while they are.
pub async fn review(
    account: &Account,
    batch: Vec<ToReview<'_>>,
    evaluator: Option<&dyn Evaluator>,
    is_offline: bool,
) -> Result<Vec<Review>, ChainError> {
    let transactions: Vec<_> = batch.iter().map(|each| each.tx).collect();
    let context =
        if is_offline { Context::recall(account).await? } else { Context::gather(account, &transactions).await? };
    let (mut reviews, mut lost_so_far) = (Vec::new(), Value::default());
    for (position, ToReview { tx, mut inputs, keys }) in batch.into_iter().enumerate() {
        account.resolve(&tx.body().reference_inputs, transactions.split_at(position).0, &mut inputs).await?;
        let subject = Subject::new(tx, &inputs, &context);
        let mut warnings = warnings::from_figures(&subject, &lost_so_far);
        let mut scripts = Vec::new();
        if let Some(evaluator) = evaluator {
            scripts = scripts::run(&subject, evaluator).await;
            warnings.extend(warnings::from_runs(&subject, &scripts));
            warnings.extend(forgery::open_policy(&subject, evaluator).await);
        }
        warnings.sort_by_key(|warning| std::cmp::Reverse(warning.severity));
        // Gains are left out, since the dApp may never submit those.
        lost_so_far += &warnings::lost_for_good(&subject);

        let bound = |slot| Bound { slot, time_ms: context.network.and_then(|network| network.time_of(slot)) };
        reviews.push(Review {
            id: tx.id(),
            actions: actions::describe(&subject),
            signers: keys.iter().map(|key| subject.describe_signer(*key)).collect(),
            valid_from: tx.body().validity.start.map(bound),
            valid_until: tx.body().validity.end.map(bound),
            inputs: subject.listed_inputs(),
            integrity: subject.integrity,
            effect: subject.effect,
            scripts,
            warnings,
        });
    }
    Ok(reviews)
}
