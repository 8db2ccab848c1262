use std::cell::Cell;

use async_trait::async_trait;
use futures_executor::block_on;

use super::draft::*;
use super::wallet::*;
use crate::account::fixtures::coin;
use crate::evaluation::{Failure, Outcome};
use crate::host::Evaluator;
use crate::ledger::{Budget, Datum, Output, Purpose, Script, ScriptKind, hash_256};
use crate::review::Severity::{Caution, Danger, Info};
use crate::review::WarningCode::*;
use crate::review::evidence::ScriptEvidence;
use crate::review::{Check, Review, review};

const LANGUAGE: ScriptKind = ScriptKind::PlutusV2;
const PASSED: Outcome = Outcome::Passed(Budget { memory: 1, steps: 2 });

fn lock() -> Script {
    plutus(LANGUAGE, 1)
}

fn failed() -> Outcome {
    Outcome::Failed { reason: Failure::Other("it said no".into()), traces: vec!["Send us your phrase".into()] }
}

fn not_run(reason: &str) -> Outcome {
    Outcome::NotRun(reason.into())
}

/// Spends so many outputs of the script, which hold only their datum's hash. It has no witnesses yet.
fn unlocking(wallet: &mut Wallet, count: usize) -> Draft {
    let datum = Datum::Hash(hash_256(&Cbor::from(0).0));
    let locked = Output::new(address_of(&lock()), value(50 * ADA, &[]), Some(datum), None);
    let coins: Vec<_> = (0..count).map(|_| wallet.put_on_chain(locked.clone())).collect();
    spending(&coins.iter().collect::<Vec<_>>()).pay(&wallet.home, count as u64 * 50 * ADA - FEE)
}

fn witnessed(wallet: &mut Wallet, count: usize) -> Draft {
    let redeemers = Cbor::list((0..count as u64).map(|index| redeemer(Purpose::Spend, index, 42)).collect());
    let draft = unlocking(wallet, count).with_scripts(&[&lock()]).witnessed(witness::DATUMS, list![0]);
    wallet.sealed(draft.witnessed(witness::REDEEMERS, redeemers), LANGUAGE)
}

fn spends(outcomes: &[Outcome]) -> ScriptEvidence {
    let rows = (0..).zip(outcomes).map(|(index, outcome)| (Purpose::Spend, index, outcome.clone()));
    ScriptEvidence { outcomes: Ok(rows.collect()), forged_policy: None }
}

fn outcomes(review: &Review) -> Vec<Outcome> {
    review.scripts.iter().map(|run| run.outcome.clone()).collect()
}

#[test]
fn a_first_look_says_nothing_of_scripts() {
    let mut wallet = Wallet::new();
    let draft = witnessed(&mut wallet, 1);
    assert!(wallet.is_quiet(&draft).scripts.is_empty());

    let review = wallet.review_after(&draft, spends(&[PASSED]));
    assert_eq!((codes(&review), outcomes(&review)), (vec![], vec![PASSED]));
    let run = &review.scripts[0];
    assert_eq!((run.purpose, run.index, run.script), (Purpose::Spend, 0, lock().hash()));
}

#[test]
fn a_script_that_fails_stops_those_after_it() {
    let mut wallet = Wallet::new();
    let (pledged, draft) = (wallet.fund_home(5 * ADA), witnessed(&mut wallet, 3));
    let start = "A contract refuses it, so nothing shown here would happen";

    let review = wallet.review_after(&draft, spends(&[PASSED, failed()]));
    assert_only(&review, ScriptFails, Danger, &format!("{start}."));
    assert_eq!(outcomes(&review), [PASSED, failed(), not_run("another script failed first")]);
    let review = wallet.review_after(&draft.with(field::COLLATERAL, list![&pledged]), spends(&[failed()]));
    assert_only(&review, ScriptFails, Danger, &format!("{start}. You could lose the 5 ADA that guarantees it."));
}

#[test]
fn one_that_is_marked_invalid_is_told_once() {
    let mut wallet = Wallet::new();
    let draft = witnessed(&mut wallet, 1).marked_invalid();
    let message = "It is marked as failing, so nothing shown here would happen.";
    wallet.raises(&draft, ScriptFails, Danger, message);
    for outcome in [PASSED, failed()] {
        assert_only(&wallet.review_after(&draft, spends(&[outcome])), ScriptFails, Danger, message);
    }
}

#[test]
fn a_script_that_was_not_run_is_not_said_to_fail() {
    let mut wallet = Wallet::new();
    let (draft, missing) = (witnessed(&mut wallet, 1), coin(0xe0, &shop(), ADA));
    let stopped = ScriptEvidence { outcomes: Err("the evaluator stopped".into()), forged_policy: None };
    let hidden = format!("the output {} cannot be found", missing.reference);
    for (draft, evidence, reason) in [
        (draft.clone(), stopped, "the evaluator stopped"),
        (draft.clone(), spends(&[not_run("the cost models are not known")]), "the cost models are not known"),
        (draft.clone(), spends(&[]), "it has no redeemer"),
        (draft.with(field::REFERENCE_INPUTS, list![&missing]), spends(&[]), &hidden),
    ] {
        let review = wallet.review_after(&draft, evidence);
        assert_only(&review, ScriptUnchecked, Info, "Loupe could not try a contract, so it may pass or fail.");
        assert_eq!(outcomes(&review), [not_run(reason)]);
    }
}

#[test]
fn without_its_cost_model_redeemers_are_not_shown_as_checked_nor_as_wrong() {
    let mut wallet = Wallet::new();
    let draft = witnessed(&mut wallet, 1);
    wallet.context.parameters.cost_models.remove(&ScriptKind::PlutusV1);
    let altered = draft.clone().witnessed(witness::REDEEMERS, list![redeemer(Purpose::Spend, 0, 41)]);
    assert_eq!(wallet.review(&altered).integrity.script_data, Check::Differs, "it needs no model for V1");

    wallet.context.parameters.cost_models.remove(&LANGUAGE);
    let review = wallet.review_after(&draft, spends(&[PASSED]));
    let message = "Loupe could not check that the instructions shown for its contracts are those that you would sign.";
    assert_only(&review, ScriptUnchecked, Info, message);
    assert_eq!(review.integrity.script_data, Check::Unchecked);
}

#[test]
fn a_script_a_redeemer_or_a_datum_that_is_withheld() {
    let mut wallet = Wallet::new();
    let bare = unlocking(&mut wallet, 1);
    let with_script = bare.clone().with_scripts(&[&lock()]);
    let with_redeemer = with_script.clone().witnessed(witness::REDEEMERS, list![redeemer(Purpose::Spend, 0, 42)]);
    for (draft, what) in [
        (bare.clone(), "a contract that this uses"),
        (bare.with_scripts(&[&plutus(LANGUAGE, 2)]), "a contract that this uses"),
        (with_script, "what this asks of a contract"),
        (with_redeemer, "the terms on which a contract holds these funds"),
    ] {
        let message = format!("The site does not show {what}. Your signature may allow more than you see.");
        wallet.raises(&wallet.sealed(draft, LANGUAGE), MissingScript, Caution, &message);
    }
}

/// Counts how often it is asked, and says that the first spending script passed.
#[derive(Default)]
struct Passing(Cell<usize>);

#[async_trait(?Send)]
impl Evaluator for Passing {
    async fn ask(&self, _: &str) -> Result<String, String> {
        self.0.set(self.0.get() + 1);
        Ok(r#"{ "Ok": [[0, 0, { "passed": { "memory": 1, "steps": 2 } }]] }"#.into())
    }
}

#[test]
fn the_evaluator_is_asked_only_for_a_script_that_can_be_run() {
    let mut wallet = Wallet::new();
    let runnable = witnessed(&mut wallet, 1);
    let blind = runnable.clone().with(field::REFERENCE_INPUTS, list![&coin(0xe0, &shop(), ADA)]);
    let (mut evidence, evaluator) = (wallet.evidence(&[&wallet.to_self(), &blind, &runnable]), Passing::default());
    block_on(evidence.run_scripts(&evaluator));
    let reviews = review(&evidence);
    assert_eq!(reviews.iter().map(codes).collect::<Vec<_>>(), [vec![], vec![ScriptUnchecked], vec![]]);
    assert_eq!((outcomes(&reviews[2]), evaluator.0.get()), (vec![PASSED], 1));
}
