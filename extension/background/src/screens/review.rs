//! The review of a prompt's transactions, in words and figures that a screen can show as they are.

use std::rc::Rc;

use serde::Serialize;
use tsify::Tsify;
use wallet_core::ledger::cbor::Item;
use wallet_core::ledger::{Utxo, Value, decode_hex, encode_hex, format_ada, json};
use wallet_core::review::{Amount, Bound, Input, InputRole, Integrity, Review, ScriptRun, Warning, reveal, review};
use wallet_core::web::{ModuleEvaluator, iso_date};

use crate::accounts::Accounts;
use crate::approvals::Approvals;
use crate::browser::Browser;
use crate::error::Result;
use crate::people::{self, Look};
use crate::profile::Profiles;

#[derive(Serialize, Tsify)]
pub struct BatchReview {
    transactions: Vec<TxReview>,
    leaves: Vec<Amount>,
    arrives: Vec<Amount>,
}

/// Single figures are in ADA.
#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
#[serde(rename_all = "camelCase")]
pub struct TxReview {
    id: String,
    leaves: Vec<Amount>,
    arrives: Vec<Amount>,
    fee: String,
    deposit: Option<String>,
    refund: Option<String>,
    /// The most that the user loses if a script fails.
    collateral: Vec<Amount>,
    recipients: Vec<RecipientView>,
    actions: Vec<String>,
    signers: Vec<String>,
    valid_from: Option<BoundView>,
    valid_until: Option<BoundView>,
    inputs: Vec<InputView>,
    integrity: Integrity,
    scripts: Vec<ScriptView>,
    warnings: Vec<Warning>,
}

#[derive(Serialize, Tsify)]
pub struct RecipientView {
    address: String,
    amounts: Vec<Amount>,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct BoundView {
    slot: String,
    /// ISO 8601.
    date: Option<String>,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
#[serde(rename_all = "camelCase")]
pub struct InputView {
    reference: String,
    role: InputRole,
    is_ours: bool,
    is_verified: bool,
    /// Absent if it cannot be found.
    address: Option<String>,
    amounts: Vec<Amount>,
    /// The whole UTxO as CIP-116 JSON, if it has a datum or a script that can be read.
    json: Option<String>,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct ScriptView {
    /// With its index, such as "spend 0".
    purpose: String,
    script: String,
    #[tsify(type = r#""passed" | "failed" | "notRun""#)]
    outcome: &'static str,
    reason: Option<String>,
    /// The script's own words.
    traces: Vec<String>,
}

/// One transaction in full.
#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
#[serde(rename_all = "camelCase")]
pub struct TxDetails {
    cbor: String,
    /// CIP-116, exact, for copying. Absent where some part has no such form.
    json: Option<String>,
    /// The same with hidden characters spelled out, for showing.
    shown_json: Option<String>,
}

impl From<Review> for TxReview {
    fn from(review: Review) -> Self {
        let Review {
            id, effect, actions, signers, valid_from, valid_until, inputs, integrity, scripts, warnings, ..
        } = review;
        let if_any = |lovelace: i128| (lovelace != 0).then(|| format_ada(lovelace));
        let bound = |bound: Bound| BoundView { slot: bound.slot.to_string(), date: bound.time_ms.and_then(iso_date) };
        Self {
            id: id.to_string(),
            leaves: Amount::list(&effect.net.losses()),
            arrives: Amount::list(&effect.net.gains()),
            fee: format_ada(effect.fee),
            deposit: if_any(effect.deposit),
            refund: if_any(effect.refund),
            collateral: Amount::list(&effect.collateral),
            recipients: effect
                .recipients
                .iter()
                .map(|to| RecipientView { address: to.address.to_string(), amounts: Amount::list(&to.value) })
                .collect(),
            valid_from: valid_from.map(bound),
            valid_until: valid_until.map(bound),
            inputs: inputs.into_iter().map(InputView::from).collect(),
            scripts: scripts.into_iter().map(ScriptView::from).collect(),
            actions,
            signers,
            integrity,
            warnings,
        }
    }
}

impl From<Input> for InputView {
    fn from(Input { reference, role, output, is_ours, is_verified }: Input) -> Self {
        let in_full =
            |output| json::utxo(Item::parse(&decode_hex(&Utxo { reference, output }.to_hex()).ok()?).ok()?).ok();
        Self {
            reference: reference.to_string(),
            address: output.as_ref().map(|output| output.address().to_string()),
            amounts: output.as_ref().map(|output| Amount::list(output.value())).unwrap_or_default(),
            json: output.filter(|output| !output.is_plain()).and_then(in_full).map(|json| json.0),
            role,
            is_ours,
            is_verified,
        }
    }
}

impl From<ScriptRun> for ScriptView {
    fn from(run: ScriptRun) -> Self {
        let (outcome, reason, traces) = run.outcome.into_parts();
        Self {
            purpose: format!("{} {}", run.purpose.name(), run.index),
            script: run.script.to_string(),
            outcome,
            reason: reason.as_deref().map(reveal),
            traces: traces.iter().map(|trace| reveal(trace)).collect(),
        }
    }
}

/// Only a review that has run the scripts can be approved.
pub(super) async fn batch_review(
    browser: &Browser,
    profiles: &Profiles,
    accounts: &Accounts,
    approvals: &Rc<Approvals>,
    id: &str,
    runs_scripts: bool,
) -> Result<BatchReview> {
    let request = approvals.open_request(id).await?;
    let to_sign = approvals.to_sign(&request).await?;
    let plan = approvals.plan(&request, &to_sign).await?;
    let mut evidence = to_sign.signable.gather_evidence(&to_sign.account, &plan).await?;
    let look = if runs_scripts { Look::Full } else { Look::First };
    evidence.know_people(people::known_to(profiles, accounts, &request, look).await?);
    if runs_scripts {
        people::read_payees(accounts, &request, &mut evidence).await?;
        evidence.run_scripts(&ModuleEvaluator(browser.evaluator())).await;
        approvals.note_reviewed(id, &to_sign, &plan).await?;
    }
    let reviews = review(&evidence);

    let net: Value = reviews.iter().map(|review| &review.effect.net).sum();
    let (leaves, arrives) = (Amount::list(&net.losses()), Amount::list(&net.gains()));
    Ok(BatchReview { transactions: reviews.into_iter().map(TxReview::from).collect(), leaves, arrives })
}

pub(super) async fn tx_details(approvals: &Rc<Approvals>, id: &str, index: usize) -> Result<TxDetails> {
    let to_sign = approvals.to_sign(&approvals.open_request(id).await?).await?;
    let tx = &to_sign.signable.transactions().get(index).ok_or("There is no such transaction in this request.")?.tx;
    let json = json::transaction(tx).ok().map(|json| json.0);
    Ok(TxDetails { cbor: encode_hex(tx.as_bytes()), shown_json: json.as_deref().map(reveal), json })
}
