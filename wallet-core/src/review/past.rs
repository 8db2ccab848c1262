//! What transactions did that are sent already.

use std::collections::BTreeSet;

use super::actions::actions;
use super::effect::Recipient;
use super::evidence::{Context, PastEvidence};
use super::note::note_of;
use super::orders::PlacedOrder;
use super::subject::Subject;
use super::wording::{self, Names, Party};
use crate::account::Resolved;
use crate::ledger::{AssetId, Transaction, Value};

#[derive(Debug, Clone, Default)]
pub struct PastEffect {
    pub net: Value,
    /// Only where the account put funds in.
    pub fee: Option<u64>,
    pub recipients: Vec<Recipient>,
    /// Who is at each recipient's address, once each.
    pub parties: Vec<Party>,
    /// Those that the account put funds into.
    pub orders: Vec<PlacedOrder>,
    /// What it minted and burned, where the account put funds in.
    pub minted: Value,
    pub actions: Vec<String>,
    /// Its CIP-20 message: anyone's words.
    pub note: Option<String>,
    /// A script failed, and only the collateral was taken.
    pub has_failed: bool,
    /// Some input was not found or not verified, so `net` may be wrong.
    pub is_doubtful: bool,
}

impl PastEffect {
    /// Those that it names, with repeats.
    pub fn tokens(&self) -> impl Iterator<Item = AssetId> {
        let asked = self.orders.iter().flat_map(PlacedOrder::steps).map(|order| &order.asks);
        asked.chain([&self.net, &self.minted]).flat_map(Value::assets).map(|(asset, _)| *asset)
    }
}

pub fn past_effects(PastEvidence { context, transactions }: &PastEvidence) -> Vec<PastEffect> {
    transactions.iter().map(|(tx, inputs)| effect_of(tx, inputs, context)).collect()
}

fn effect_of(tx: &Transaction, inputs: &Resolved, context: &Context) -> PastEffect {
    let subject = Subject::new(tx, inputs, context);
    let is_funded = subject.is_funded_by_us();
    let lacks_input = tx.spent().iter().any(|input| !inputs.outputs.contains_key(input));
    let has_unverified_input = tx.spent().iter().any(|input| inputs.unverified.contains(input));
    let is_doubtful =
        lacks_input && (is_funded || context.may_have_spent_ours(tx)) || has_unverified_input && context.can_verify;
    let note = note_of(tx);
    if !tx.is_valid() {
        let mut net = Value::default();
        net -= &subject.effect.collateral;
        return PastEffect { net, note, has_failed: true, is_doubtful, ..PastEffect::default() };
    }
    let names = Names::of(context);
    let mut paid = BTreeSet::new();
    let addresses = subject.effect.recipients.iter().map(|to| &to.address);
    PastEffect {
        parties: addresses.filter(|address| is_funded && paid.insert(*address)).map(|to| names.party(to)).collect(),
        orders: subject.orders.iter().filter(|order| is_funded && order.is_funded_by_us).cloned().collect(),
        minted: if is_funded { tx.body().mint.clone() } else { Value::default() },
        actions: wording::actions(&actions(&subject), &names),
        fee: is_funded.then_some(subject.effect.fee),
        recipients: if is_funded { subject.effect.recipients } else { Vec::new() },
        net: subject.effect.net,
        has_failed: false,
        note,
        is_doubtful,
    }
}
