//! A review in words and figures that a screen can show as they are.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::ledger::cbor::Item;
use wallet_core::ledger::{Utxo, decode_hex, json};
use wallet_core::review::{
    Amount, Bound, Evidence, Input, InputRole, Integrity, Overview, Review, ScriptRun, Summary, Tokens, Warning,
    reveal, review,
};
use wallet_core::web::iso_date;

#[derive(Serialize, Tsify)]
pub struct BatchReview {
    #[serde(flatten)]
    overview: Overview,
    transactions: Vec<TxReview>,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
#[serde(rename_all = "camelCase")]
pub struct TxReview {
    id: String,
    /// Only in a batch, since the overview tells of a single one.
    summary: Option<Summary>,
    leaves: Vec<Amount>,
    arrives: Vec<Amount>,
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

impl BatchReview {
    pub(super) fn of(evidence: &Evidence) -> Self {
        let (reviews, tokens) = (review(evidence), evidence.names().tokens);
        let overview = Overview::of(evidence, &reviews);
        let mut summaries = if reviews.len() > 1 { Summary::of_each(evidence) } else { Vec::new() }.into_iter();
        let transactions = reviews.into_iter().map(|review| TxReview::of(review, summaries.next(), tokens)).collect();
        Self { overview, transactions }
    }
}

impl TxReview {
    fn of(review: Review, summary: Option<Summary>, tokens: &Tokens) -> Self {
        let bound = |bound: Bound| BoundView { slot: bound.slot.to_string(), date: bound.time_ms.and_then(iso_date) };
        Self {
            id: review.id.to_string(),
            summary,
            leaves: tokens.amounts_without_pictures(&review.effect.net.losses()),
            arrives: tokens.amounts_without_pictures(&review.effect.net.gains()),
            actions: review.actions,
            signers: review.signers,
            valid_from: review.valid_from.map(bound),
            valid_until: review.valid_until.map(bound),
            inputs: review.inputs.into_iter().map(|input| InputView::of(input, tokens)).collect(),
            integrity: review.integrity,
            scripts: review.scripts.into_iter().map(ScriptView::from).collect(),
            warnings: review.warnings,
        }
    }
}

impl InputView {
    fn of(Input { reference, role, output, is_ours, is_verified }: Input, tokens: &Tokens) -> Self {
        let in_full =
            |output| json::utxo(Item::parse(&decode_hex(&Utxo { reference, output }.to_hex()).ok()?).ok()?).ok();
        Self {
            reference: reference.to_string(),
            address: output.as_ref().map(|output| output.address().to_string()),
            amounts: output.as_ref().map(|output| tokens.amounts_without_pictures(output.value())).unwrap_or_default(),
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
