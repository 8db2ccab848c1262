//! The review, as plain values.

use serde::Serialize;
use serde::ser::Serializer;
use tsify::Tsify;
use wallet_core::ledger::{Utxo, Value};
use wallet_core::review::{self, Bound, Evidence, InputRole, Integrity, Review, Severity, Totals, WarningCode};

use crate::mesh_forms::UTxO;
use crate::orders::Order;

/// Quantities by `lovelace`, which is always there, and by unit.
pub struct Units(pub Value);

impl Serialize for Units {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.units())
    }
}

#[derive(Serialize, Tsify)]
pub struct BatchReview {
    #[tsify(type = "{ lovelace: bigint; [unit: string]: bigint }")]
    net: Units,
    /// For each unit, the worst change over whatever part of the batch could be submitted. It is never above zero.
    #[tsify(type = "{ lovelace: bigint; [unit: string]: bigint }")]
    worst: Units,
    transactions: Vec<TxReview>,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
#[serde(rename_all = "camelCase")]
pub struct TxReview {
    id: String,
    /// The change in the wallet's holdings, over all its addresses and reward accounts.
    #[tsify(type = "{ lovelace: bigint; [unit: string]: bigint }")]
    net: Units,
    #[tsify(type = "bigint")]
    fee: u64,
    #[tsify(type = "bigint")]
    deposit: i128,
    #[tsify(type = "bigint")]
    refund: i128,
    /// The most that the wallet loses if a script fails.
    #[tsify(type = "{ lovelace: bigint; [unit: string]: bigint }")]
    collateral: Units,
    recipients: Vec<Recipient>,
    /// Those that it places at the exchanges and marketplaces that Loupe knows, whoever funds them.
    orders: Vec<Order>,
    /// Mints, certificates, votes and the like, in plain words.
    actions: Vec<String>,
    /// Which of the wallet's keys would sign, and why.
    signers: Vec<String>,
    valid_from: Option<ValidityBound>,
    valid_until: Option<ValidityBound>,
    inputs: Vec<ReviewedInput>,
    /// Whether the parts that a signature does not cover are those that the body's hashes name.
    integrity: Integrity,
    scripts: Vec<ScriptResult>,
    /// The worst first.
    warnings: Vec<TxWarning>,
}

#[derive(Serialize, Tsify)]
pub struct TxWarning {
    code: WarningCode,
    severity: Severity,
    message: String,
    /// Those that the message speaks of.
    addresses: Vec<String>,
}

#[derive(Serialize, Tsify)]
pub struct Recipient {
    address: String,
    #[tsify(type = "{ lovelace: bigint; [unit: string]: bigint }")]
    assets: Units,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct ValidityBound {
    #[tsify(type = "bigint")]
    slot: u64,
    /// ISO 8601, where the network's clock is known.
    date: Option<String>,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
#[serde(rename_all = "camelCase")]
pub struct ReviewedInput {
    /// `hash#index`.
    reference: String,
    role: InputRole,
    utxo: Option<UTxO>,
    is_ours: bool,
    is_verified: bool,
}

#[derive(Serialize, Tsify)]
#[tsify(missing_as_null)]
pub struct ScriptResult {
    purpose: &'static str,
    index: u32,
    script: String,
    #[tsify(type = r#""passed" | "failed" | "notRun""#)]
    outcome: &'static str,
    reason: Option<String>,
    traces: Vec<String>,
}

impl BatchReview {
    pub fn of(evidence: &Evidence) -> Self {
        let reviews = review::review(evidence);
        let Totals { net, worst, .. } = Totals::of(evidence, &reviews);
        Self { net: Units(net), worst: Units(worst), transactions: reviews.into_iter().map(TxReview::from).collect() }
    }
}

impl From<review::Warning> for TxWarning {
    fn from(review::Warning { code, severity, message, addresses, .. }: review::Warning) -> Self {
        Self { code, severity, message, addresses: addresses.into_iter().map(|each| each.address).collect() }
    }
}

impl From<Review> for TxReview {
    fn from(review: Review) -> Self {
        let Review {
            id,
            effect,
            actions,
            signers,
            valid_from,
            valid_until,
            inputs,
            integrity,
            scripts,
            warnings,
            orders,
            ..
        } = review;
        let bound =
            |bound: Bound| ValidityBound { slot: bound.slot, date: bound.time_ms.and_then(wallet_core::web::iso_date) };
        let inputs = inputs.into_iter().map(|input| ReviewedInput {
            reference: input.reference.to_string(),
            role: input.role,
            utxo: input.output.map(|output| UTxO::from(&Utxo { reference: input.reference, output })),
            is_ours: input.is_ours,
            is_verified: input.is_verified,
        });
        let scripts = scripts.into_iter().map(|run| {
            let (outcome, reason, traces) = run.outcome.into_parts();
            ScriptResult {
                purpose: run.purpose.name(),
                index: run.index as u32,
                script: run.script.to_string(),
                outcome,
                reason,
                traces,
            }
        });
        Self {
            id: id.to_string(),
            net: Units(effect.net),
            fee: effect.fee,
            deposit: effect.deposit,
            refund: effect.refund,
            collateral: Units(effect.collateral),
            recipients: effect
                .recipients
                .into_iter()
                .map(|to| Recipient { address: to.address.to_string(), assets: Units(to.value) })
                .collect(),
            orders: orders.into_iter().map(Order::from).collect(),
            valid_from: valid_from.map(bound),
            valid_until: valid_until.map(bound),
            inputs: inputs.collect(),
            scripts: scripts.collect(),
            actions,
            signers,
            integrity,
            warnings: warnings.into_iter().map(TxWarning::from).collect(),
        }
    }
}
