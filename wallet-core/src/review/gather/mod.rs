//! Gathers a review's evidence. Nothing else in a review asks the account, the backend or the evaluator.

mod context;
mod forgery;
mod sent;

use std::collections::BTreeSet;

use super::evidence::{Context, Evidence, PastEvidence, ScriptEvidence, TxEvidence};
use super::subject::Subject;
use crate::account::{Account, Effort, Resolved};
use crate::chain::{ChainError, Provider};
use crate::evaluation::Evaluation;
use crate::host::Evaluator;
use crate::keys::KeyId;
use crate::ledger::{Credential, Output, Transaction};

/// How much of the history one review may read. It goes on from there the next time.
const REQUESTS_FOR_PAYEES: usize = 100;

pub struct ToReview<'a> {
    pub tx: &'a Transaction,
    /// The outputs on which the choice of `keys` rests.
    pub inputs: Resolved,
    pub keys: &'a [KeyId],
}

impl Evidence {
    /// All but what the scripts do, which is enough for a first look. A transaction may use the outputs of those
    /// before it. The account is taken as it was last synced.
    pub async fn gather(account: &Account, batch: Vec<ToReview<'_>>, is_offline: bool) -> Result<Self, ChainError> {
        let all: Vec<&Transaction> = batch.iter().map(|each| each.tx).collect();
        let context = if is_offline { context::recall(account).await? } else { context::read(account, &all).await? };
        let mut transactions = Vec::new();
        for (position, ToReview { tx, mut inputs, keys }) in batch.into_iter().enumerate() {
            let (earlier, _) = all.split_at(position);
            account.resolve(&tx.body().reference_inputs, earlier, &mut inputs).await?;
            transactions.push(TxEvidence {
                tx: tx.clone(),
                inputs,
                keys: keys.to_vec(),
                scripts: None,
                may_be_sent: false,
            });
        }
        sent::mark(account, &mut transactions, &context, is_offline).await;
        Ok(Self { context, transactions, own_action: None })
    }

    /// Brings what is known of the account's payees up to date, if the batch pays someone who is not among them. After
    /// a restore this reads the history, so a first look does without it. A failure leaves the history partly known.
    pub async fn read_payees(&mut self, account: &Account, provider: &dyn Provider) {
        let context = &self.context;
        // Nobody copies an order's address from their history.
        let is_order = |output: &Output| {
            output.datum().is_some() && output.address().payment().and_then(Credential::script).is_some()
        };
        let is_new = |output: &Output| {
            !context.is_ours(output) && !is_order(output) && !context.payees.paid.contains(output.address())
        };
        if self.transactions.iter().flat_map(|each| &each.tx.body().outputs).any(is_new) {
            let requests = if context.offline_for_ms.is_some() { 0 } else { REQUESTS_FOR_PAYEES };
            _ = account.read_payees(provider, requests).await;
            self.context.payees = account.past_payees();
        }
    }

    /// Runs each transaction's Plutus scripts, and tries its minting policies as a stranger.
    pub async fn run_scripts(&mut self, evaluator: &dyn Evaluator) {
        for each in &mut self.transactions {
            let subject = Subject::new(&each.tx, &each.inputs, &self.context);
            each.scripts = Some(run_scripts_of(&subject, evaluator).await);
        }
    }
}

async fn run_scripts_of(subject: &Subject<'_>, evaluator: &dyn Evaluator) -> ScriptEvidence {
    let Context { parameters, network, .. } = subject.context;
    let evaluation = Evaluation {
        tx: subject.tx,
        inputs: &subject.inputs.outputs,
        parameters,
        network: *network,
        keeps_to_stated: true,
    };
    // The evaluator is loaded only for a script that can be run.
    let can_run = subject.plutus_uses().next().is_some() && subject.input_hidden_from_scripts().is_none();
    let outcomes = if can_run { evaluation.run(evaluator).await } else { Ok(Vec::new()) };
    ScriptEvidence { outcomes, forged_policy: forgery::first_forged_policy(subject, evaluator).await }
}

impl PastEvidence {
    /// With no provider, inputs come from the cache alone.
    pub async fn gather(
        account: &Account,
        transactions: Vec<Transaction>,
        provider: Option<&dyn Provider>,
    ) -> Result<Self, ChainError> {
        let context = context::recall(account).await?;
        if let Some(provider) = provider {
            let inputs = transactions.iter().filter(|tx| context.may_have_spent_ours(tx)).flat_map(Transaction::spent);
            let makers: BTreeSet<_> =
                inputs.map(|input| input.transaction).filter(|id| account.journal_entry(*id).is_none()).collect();
            account.past_bytes(provider, &makers.into_iter().collect::<Vec<_>>()).await?;
        }
        let resolved = account.resolve_spent(&transactions.iter().collect::<Vec<_>>(), Effort::Recall).await?;
        let mut transactions: Vec<_> = transactions.into_iter().zip(resolved).collect();
        for (tx, inputs) in &mut transactions {
            // What a server has pruned, it may still describe.
            if provider.is_some() && context.may_have_spent_ours(tx) {
                account.resolve(tx.spent(), &[], inputs).await?;
            }
        }
        Ok(Self { context, transactions })
    }
}
