//! What transactions did that are sent already.

mod sender;
mod title;

use std::collections::BTreeSet;

pub use self::sender::Sender;
pub use self::title::{ActivityKind, Title};
use super::actions::actions;
use super::effect::Recipient;
use super::evidence::{Context, PastEvidence};
use super::note::note_of;
use super::orders::PlacedOrder;
use super::story::{Deed, Story};
use super::subject::Subject;
use super::wording::{self, Names, Party};
use crate::account::Resolved;
use crate::ledger::{AssetId, Output, Transaction, Value, drep_id, pool_id};

#[derive(Debug, Clone, Default)]
pub struct PastEffect {
    pub title: Title,
    /// Over the account's outputs and its rewards together, so a withdrawal is no gain.
    pub net: Value,
    /// In lovelace, as are the account's own deposits that it paid and got back.
    pub rewards_withdrawn: i128,
    pub deposit: i128,
    pub refund: i128,
    /// Only where the account put funds in.
    pub fee: Option<u64>,
    pub recipients: Vec<Recipient>,
    /// Who is at each recipient's address, once each.
    pub parties: Vec<Party>,
    /// Only where the account put no funds in.
    pub sender: Option<Sender>,
    /// The ids of the pools and DReps that the account delegated to.
    pub delegates: Vec<String>,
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
    /// For a transaction of which nothing else is known.
    pub fn of_net(net: Value) -> Self {
        Self { title: Title::of_net(&net), net, ..Self::default() }
    }

    /// What it did to the balance that Home shows, which leaves the rewards out.
    pub fn change_of_outputs(&self) -> Value {
        [&self.net, &Value::from_lovelace(self.rewards_withdrawn)].into_iter().sum()
    }

    /// Those that it names, with repeats.
    pub fn tokens(&self) -> impl Iterator<Item = AssetId> {
        let asked = self.orders.iter().flat_map(PlacedOrder::steps).map(|order| &order.asks);
        asked.chain([&self.net, &self.minted]).flat_map(Value::assets).map(|(asset, _)| *asset)
    }
}

impl PastEvidence {
    /// Each transaction, with those of the outputs that it spent that were found.
    pub fn spending(&self) -> impl Iterator<Item = (&Transaction, Vec<&Output>)> {
        self.transactions
            .iter()
            .map(|(tx, inputs)| (tx, tx.spent().iter().filter_map(|input| inputs.outputs.get(input)).collect()))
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
        let title = Title::new(ActivityKind::ScriptFailed, "Collateral taken: a script failed");
        let net = net_of_failure(&subject);
        return PastEffect { title, net, note, has_failed: true, is_doubtful, ..PastEffect::default() };
    }
    let names = Names::of(context);
    let mut paid = BTreeSet::new();
    let addresses = subject.effect.recipients.iter().map(|to| &to.address);
    let mut story = Story::default();
    story.add(&subject, None);
    let sender = if is_funded { None } else { Sender::of(&subject, &names) };
    PastEffect {
        title: Title::of(&story, &subject, sender.as_ref().and_then(Sender::party), &names),
        rewards_withdrawn: subject.effect.rewards_withdrawn,
        deposit: subject.effect.own_deposit,
        refund: subject.effect.own_refund,
        delegates: story.deeds.iter().filter_map(delegate_of).collect(),
        sender,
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

/// The account may also get the change of collateral that was another's.
fn net_of_failure(subject: &Subject) -> Value {
    let Subject { body, context, .. } = subject;
    let mut net = Value::default();
    body.collateral_return.iter().filter(|output| context.is_ours(output)).for_each(|output| net += output.value());
    let pledged = subject.found(&body.collateral);
    pledged.into_iter().filter(|output| context.can_spend(output)).for_each(|output| net -= output.value());
    net
}

fn delegate_of(deed: &Deed) -> Option<String> {
    match deed {
        Deed::Delegate(pool) => Some(pool_id(pool)),
        Deed::DelegateVotes(drep) => Some(drep_id(drep)),
        _ => None,
    }
}
