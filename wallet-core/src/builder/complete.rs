//! From a draft to a transaction. Inputs, redeemers and budgets depend on one another, so they are worked out in rounds.

use std::collections::BTreeSet;

use super::balance::{Balancer, Layout};
use super::collateral::Pledges;
use super::funds::Funds;
use super::outline::Outline;
use super::stake_checks::settle_stake;
use super::witnessing::Witnessing;
use super::{Balanced, BuildError, Draft, Hooks, NamedOutput, RedeemerSource, Result, Source};
use crate::evaluation::{Evaluation, OUT_OF_BUDGET, Outcome};
use crate::ledger::{Budget, Parameters, Purpose, Transaction, Utxo};

const MAX_ROUNDS: usize = 20;
/// A script's cost can depend on the fee that it causes. After this many rounds, a budget that suffices is kept.
const EXACT_ROUNDS: usize = 6;

pub async fn complete(mut draft: Draft, source: &Source, hooks: &Hooks) -> Result<Transaction> {
    source.refresh(&mut draft).await?;
    let mut funds = source.gather(&draft).await?;
    // Taking an input of a payment in doubt would stop that payment, so it is the last resort.
    if !funds.reserved.is_empty() {
        match complete_with(draft.clone(), source, &funds, hooks).await {
            Err(BuildError::Short(_)) => funds.reserved.clear(),
            outcome => return outcome,
        }
    }
    complete_with(draft, source, &funds, hooks).await
}

async fn complete_with(mut draft: Draft, source: &Source, funds: &Funds, hooks: &Hooks) -> Result<Transaction> {
    settle_stake(&mut draft, source, funds).await?;
    draft
        .collateral_change_address
        .iter()
        .chain([&funds.change_address])
        .try_for_each(|address| funds.check_recipient(address))?;
    let outline = Outline::of(&draft, funds)?;
    let mut witnessing = Witnessing::of(&draft, &outline, source, funds)?;

    let (named_inputs, named_collateral) = (utxos_of(&draft.inputs, funds), utxos_of(&draft.collateral, funds));
    let mut candidates = funds.spendable();
    candidates.retain(|utxo| {
        !outline.inputs.contains(&utxo.reference) && !outline.reference_inputs.contains(&utxo.reference)
    });
    let pledges = if witnessing.runs.is_empty() {
        None
    } else {
        let with_keys = named_inputs.iter().filter(|utxo| {
            utxo.output.address().payment().and_then(|payment| payment.key()).is_some_and(|key| source.may_pledge(&key))
        });
        let change_address = draft.collateral_change_address.clone();
        Some(Pledges::new(
            named_collateral.iter().collect(),
            with_keys.chain(candidates.iter().copied()).collect(),
            change_address,
            &funds.parameters,
        )?)
    };

    // Inputs are only ever added, so that the rounds settle.
    let mut chosen: Vec<&Utxo> = if draft.spends_everything { std::mem::take(&mut candidates) } else { Vec::new() };
    for round in 0..MAX_ROUNDS {
        let balancer =
            Balancer { draft: &draft, funds, outline: &outline, witnessing: &witnessing, pledges: pledges.as_ref() };
        let layout = match &hooks.selector {
            Some(selector) => balancer.select_with(&**selector, &chosen, &candidates).await?,
            None => balancer.select(&chosen, &candidates)?,
        };
        if witnessing.runs.is_empty() {
            return Ok(Transaction::from_bytes(layout.bytes)?);
        }
        chosen.extend(
            candidates.extract_if(.., |utxo| layout.selected.iter().any(|other| other.reference == utxo.reference)),
        );

        let balanced = Balanced::new(layout, funds)?;
        if !update_redeemers(&mut witnessing, &balanced).await?
            && !update_budgets(&mut witnessing, &balanced, funds, hooks, round < EXACT_ROUNDS).await?
        {
            return Ok(balanced.tx);
        }
    }
    Err(format!("The transaction did not settle in {MAX_ROUNDS} rounds. A delayed redeemer must not depend on the id or on itself.").into())
}

fn utxos_of(named: &[NamedOutput], funds: &Funds) -> Vec<Utxo> {
    let references: BTreeSet<_> = named.iter().map(|each| each.reference).collect();
    references
        .into_iter()
        .filter_map(|reference| Some(Utxo { reference, output: funds.named.get(&reference)?.clone() }))
        .collect()
}

impl Balanced {
    fn new(layout: Layout, funds: &Funds) -> Result<Self> {
        let tx = Transaction::from_bytes(layout.bytes)?;
        let named = tx
            .body()
            .inputs
            .iter()
            .chain(&tx.body().reference_inputs)
            .filter_map(|reference| Some((*reference, funds.named.get(reference)?.clone())));
        let inputs = named
            .chain(layout.selected.into_iter().chain(layout.collateral).map(|utxo| (utxo.reference, utxo.output)))
            .collect();
        Ok(Self { tx, inputs })
    }
}

/// Says whether any changed.
async fn update_redeemers(witnessing: &mut Witnessing, balanced: &Balanced) -> Result<bool> {
    let mut has_changed = false;
    for run in &mut witnessing.runs {
        if let RedeemerSource::Delayed(delayed) = &run.source {
            let data = delayed.redeemer(balanced).await?;
            has_changed |= data != std::mem::replace(&mut run.data, data.clone());
        }
    }
    Ok(has_changed)
}

/// Says whether any changed.
async fn update_budgets(
    witnessing: &mut Witnessing,
    balanced: &Balanced,
    funds: &Funds,
    hooks: &Hooks,
    is_exact: bool,
) -> Result<bool> {
    let outcomes = run_scripts(balanced, funds, hooks).await?;
    let inputs: BTreeSet<_> = balanced.tx.body().inputs.iter().copied().collect();
    let mut has_changed = false;
    for run in &mut witnessing.runs {
        let index = run.index_among(&inputs);
        let name = || format!("{} ({} {index})", run.script, run.purpose.name());
        let used = match outcomes
            .iter()
            .find(|(purpose, other, _)| (*purpose, *other) == (run.purpose, index))
            .map(|(.., outcome)| outcome.clone())
        {
            Some(Outcome::Passed(used)) => used,
            Some(Outcome::Failed { mut reason, traces }) => {
                if reason == OUT_OF_BUDGET {
                    let Budget { memory, steps } = funds.parameters.max_budget;
                    reason += &format!(
                        ", and the limit for a transaction's scripts together is {memory} memory and {steps} steps"
                    );
                }
                return Err(BuildError::ScriptFailed { script: name(), reason, traces });
            }
            Some(Outcome::NotRun(reason)) => return Err(BuildError::NotRun(format!("{reason}, for {}", name()))),
            None => return Err(BuildError::NotRun(format!("the evaluator gave no budget for {}", name()))),
        };
        let enough = Budget { memory: used.memory.max(run.budget.memory), steps: used.steps.max(run.budget.steps) };
        let budget = if is_exact { used } else { enough };
        has_changed |= budget != std::mem::replace(&mut run.budget, budget);
    }
    check_budget(witnessing.runs.iter().map(|run| run.budget).sum(), &funds.parameters).map(|()| has_changed)
}

async fn run_scripts(balanced: &Balanced, funds: &Funds, hooks: &Hooks) -> Result<Vec<(Purpose, u64, Outcome)>> {
    if let Some(outside) = &hooks.outside_evaluator {
        return Ok(outside
            .budgets(balanced)
            .await?
            .into_iter()
            .map(|(purpose, index, budget)| (purpose, index, Outcome::Passed(budget)))
            .collect());
    }
    let Balanced { tx, inputs } = balanced;
    let evaluation =
        Evaluation { tx, inputs, parameters: &funds.parameters, network: funds.network, keeps_to_stated: false };
    evaluation.run(&*hooks.evaluator).await.map_err(BuildError::NotRun)
}

fn check_budget(total: Budget, parameters: &Parameters) -> Result<()> {
    let most = parameters.max_budget;
    let sums = [("The scripts' memory", total.memory, most.memory), ("The scripts' steps", total.steps, most.steps)];
    match sums.into_iter().find(|(_, size, limit)| size > limit) {
        Some((what, size, limit)) => {
            Err(BuildError::OverLimit { what, size, limit, advice: "Run fewer in one transaction." })
        }
        None => Ok(()),
    }
}
