//! From a draft to a transaction. Inputs, redeemers and budgets depend on one another, so they are worked out in rounds.

use std::collections::BTreeSet;

use super::balance::{Balancer, Selection};
use super::chain_view::ChainView;
use super::collateral::CollateralOptions;
use super::partial_body::PartialBody;
use super::stake_checks::check_stake_accounts;
use super::witness_plan::WitnessPlan;
use super::{Balanced, BuildError, Draft, Hooks, NamedOutput, RedeemerSource, Result, Source};
use crate::evaluation::{Evaluation, Failure, Outcome};
use crate::ledger::{Budget, Parameters, Purpose, Transaction, Utxo};

const MAX_ROUNDS: usize = 20;
/// A script's cost can depend on the fee that it causes. After this many rounds, a budget that suffices is kept.
const EXACT_ROUNDS: usize = 6;

pub async fn complete(mut draft: Draft, source: &Source, hooks: &Hooks) -> Result<Transaction> {
    source.refresh(&mut draft).await?;
    let mut chain = source.gather(&draft).await?;
    // Taking an input of a payment in doubt would stop that payment, so it is the last resort.
    if !chain.reserved.is_empty() {
        match complete_with(draft.clone(), source, &chain, hooks).await {
            Err(BuildError::Short(_)) => chain.reserved.clear(),
            outcome => return outcome,
        }
    }
    complete_with(draft, source, &chain, hooks).await
}

async fn complete_with(mut draft: Draft, source: &Source, chain: &ChainView, hooks: &Hooks) -> Result<Transaction> {
    check_stake_accounts(&mut draft, source, chain).await?;
    draft
        .collateral_change_address
        .iter()
        .chain([&chain.change_address])
        .try_for_each(|address| chain.check_recipient(address))?;
    let partial_body = PartialBody::of(&draft, chain)?;
    let mut witness_plan = WitnessPlan::of(&draft, &partial_body, source, chain)?;

    let (named_inputs, named_collateral) = (utxos_of(&draft.inputs, chain), utxos_of(&draft.collateral, chain));
    let mut candidates = chain.candidates(partial_body.inputs.iter().chain(&partial_body.reference_inputs));
    let collateral_options = if witness_plan.redeemers.is_empty() {
        None
    } else {
        let with_keys = named_inputs.iter().filter(|utxo| {
            utxo.output
                .address()
                .payment()
                .and_then(|payment| payment.key())
                .is_some_and(|key| source.may_use_as_collateral(&key))
        });
        let change_address = draft.collateral_change_address.clone();
        Some(CollateralOptions::new(
            named_collateral.iter().collect(),
            with_keys.chain(candidates.iter().copied()).collect(),
            change_address,
            &chain.parameters,
        )?)
    };

    // Inputs are only ever added, so that the rounds settle.
    let mut chosen: Vec<&Utxo> = if draft.spends_everything { std::mem::take(&mut candidates) } else { Vec::new() };
    for round in 0..MAX_ROUNDS {
        let balancer = Balancer {
            draft: &draft,
            chain,
            partial_body: &partial_body,
            witness_plan: &witness_plan,
            collateral_options: collateral_options.as_ref(),
        };
        let selection = match &hooks.selector {
            Some(selector) => balancer.select_with(&**selector, &chosen, &candidates).await?,
            None => balancer.select(&chosen, &candidates)?,
        };
        if witness_plan.redeemers.is_empty() {
            return Ok(Transaction::from_bytes(selection.bytes)?);
        }
        chosen.extend(
            candidates.extract_if(.., |utxo| selection.selected.iter().any(|other| other.reference == utxo.reference)),
        );

        let balanced = Balanced::new(selection, chain)?;
        if !update_redeemers(&mut witness_plan, &balanced).await?
            && !update_budgets(&mut witness_plan, &balanced, chain, hooks, round < EXACT_ROUNDS).await?
        {
            return Ok(balanced.tx);
        }
    }
    Err(format!("The transaction did not settle in {MAX_ROUNDS} rounds. A delayed redeemer must not depend on the id or on itself.").into())
}

fn utxos_of(named: &[NamedOutput], chain: &ChainView) -> Vec<Utxo> {
    let references: BTreeSet<_> = named.iter().map(|each| each.reference).collect();
    references
        .into_iter()
        .filter_map(|reference| Some(Utxo { reference, output: chain.resolved.get(&reference)?.clone() }))
        .collect()
}

impl Balanced {
    fn new(selection: Selection, chain: &ChainView) -> Result<Self> {
        let tx = Transaction::from_bytes(selection.bytes)?;
        let named = tx
            .body()
            .inputs
            .iter()
            .chain(&tx.body().reference_inputs)
            .filter_map(|reference| Some((*reference, chain.resolved.get(reference)?.clone())));
        let inputs = named
            .chain(selection.selected.into_iter().chain(selection.collateral).map(|utxo| (utxo.reference, utxo.output)))
            .collect();
        Ok(Self { tx, inputs })
    }
}

/// Says whether any changed.
async fn update_redeemers(witness_plan: &mut WitnessPlan, balanced: &Balanced) -> Result<bool> {
    let mut has_changed = false;
    for redeemer in &mut witness_plan.redeemers {
        if let RedeemerSource::Delayed(delayed) = &redeemer.source {
            let data = delayed.redeemer(balanced).await?;
            has_changed |= data != std::mem::replace(&mut redeemer.data, data.clone());
        }
    }
    Ok(has_changed)
}

/// Says whether any changed.
async fn update_budgets(
    witness_plan: &mut WitnessPlan,
    balanced: &Balanced,
    chain: &ChainView,
    hooks: &Hooks,
    is_exact: bool,
) -> Result<bool> {
    let outcomes = run_scripts(balanced, chain, hooks).await?;
    let inputs: BTreeSet<_> = balanced.tx.body().inputs.iter().copied().collect();
    let mut has_changed = false;
    for redeemer in &mut witness_plan.redeemers {
        let index = redeemer.index_among(&inputs);
        let name = || format!("{} ({} {index})", redeemer.script, redeemer.purpose.name());
        let used = match outcomes
            .iter()
            .find(|(purpose, other, _)| (*purpose, *other) == (redeemer.purpose, index))
            .map(|(.., outcome)| outcome.clone())
        {
            Some(Outcome::Passed(used)) => used,
            Some(Outcome::Failed { reason, traces }) => {
                let Budget { memory, steps } = chain.parameters.max_budget;
                let reason = match reason {
                    Failure::OutOfBudget => format!(
                        "{reason}, and the limit for a transaction's scripts together is {memory} memory and {steps} steps"
                    ),
                    Failure::Other(reason) => reason,
                };
                return Err(BuildError::ScriptFailed { script: name(), reason, traces });
            }
            Some(Outcome::NotRun(reason)) => return Err(BuildError::NotRun(format!("{reason}, for {}", name()))),
            None => return Err(BuildError::NotRun(format!("the evaluator gave no budget for {}", name()))),
        };
        let enough =
            Budget { memory: used.memory.max(redeemer.budget.memory), steps: used.steps.max(redeemer.budget.steps) };
        let budget = if is_exact { used } else { enough };
        has_changed |= budget != std::mem::replace(&mut redeemer.budget, budget);
    }
    check_budget(witness_plan.redeemers.iter().map(|redeemer| redeemer.budget).sum(), &chain.parameters)
        .map(|()| has_changed)
}

async fn run_scripts(balanced: &Balanced, chain: &ChainView, hooks: &Hooks) -> Result<Vec<(Purpose, u64, Outcome)>> {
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
        Evaluation { tx, inputs, parameters: &chain.parameters, network: chain.network, keeps_to_stated: false };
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
