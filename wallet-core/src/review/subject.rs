//! One transaction under review, with what every part of the review asks about it.

use std::collections::BTreeSet;

use super::contracts::UnknownContract;
use super::effect::Effect;
use super::evidence::Context;
use super::integrity::Integrity;
use super::order_flaws::kept;
use super::orders::{AtScripts, CancelledOrder, PlacedOrder};
use crate::account::Resolved;
use crate::keys::KeyId;
use crate::ledger::{Body, Output, OutputRef, Purpose, Script, ScriptHash, ScriptKind, Transaction, Value};
use crate::signing::{Reason, Requirements, script_purposes};

#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum InputRole {
    Spent,
    Collateral,
    Reference,
}

#[derive(Debug, Clone)]
pub struct Input {
    pub reference: OutputRef,
    pub role: InputRole,
    /// `None` if it cannot be found.
    pub output: Option<Output>,
    pub is_ours: bool,
    pub is_verified: bool,
}

/// The tokens that are minted under one policy, without those that are burned.
pub(super) struct Mint<'a> {
    /// As its redeemer would have it.
    pub index: u64,
    pub policy: ScriptHash,
    pub script: &'a Script,
    pub minted: Value,
}

pub(super) struct Subject<'a> {
    pub tx: &'a Transaction,
    pub body: &'a Body,
    pub inputs: &'a Resolved,
    pub context: &'a Context,
    pub required: Requirements,
    /// Each use of a script: the purpose, its index, and the script's hash.
    pub uses: Vec<(Purpose, u64, ScriptHash)>,
    pub effect: Effect,
    pub orders: Vec<PlacedOrder>,
    pub contracts: Vec<UnknownContract>,
    /// What was in the user's own orders that it cancels. `effect` never counted that as theirs.
    pub released: Value,
    pub cancelled: Vec<CancelledOrder>,
    /// The same for orders whose datums are withheld, and so may be the user's.
    pub perhaps_released: Value,
    pub integrity: Integrity,
}

impl<'a> Subject<'a> {
    pub fn new(tx: &'a Transaction, inputs: &'a Resolved, context: &'a Context) -> Self {
        // It fails only on a referenced script that cannot be read, and signing has refused that already.
        let required = Requirements::of(tx, &inputs.outputs).unwrap_or_default();
        let effect = Effect::of(tx.body(), &inputs.outputs, context);
        let AtScripts { orders, contracts, released, cancelled, perhaps_released } =
            AtScripts::of(tx, &inputs.outputs, context, &effect.net_with_deposits());
        Self {
            body: tx.body(),
            uses: script_purposes(tx.body(), &inputs.outputs),
            effect,
            orders,
            contracts,
            released,
            cancelled,
            perhaps_released,
            integrity: Integrity::of(tx, &required, &context.parameters),
            required,
            tx,
            inputs,
            context,
        }
    }

    pub fn found(&self, references: &[OutputRef]) -> Vec<&'a Output> {
        references.iter().filter_map(|reference| self.inputs.outputs.get(reference)).collect()
    }

    pub fn script(&self, hash: &ScriptHash) -> Option<&Script> {
        self.required.scripts.get(hash)?.as_ref()
    }

    pub fn is_plutus(&self, hash: &ScriptHash) -> bool {
        self.script(hash).is_some_and(|script| script.kind != ScriptKind::Native)
    }

    pub fn plutus_uses(&self) -> impl Iterator<Item = (Purpose, u64, ScriptHash)> {
        self.uses.iter().copied().filter(|(.., hash)| self.is_plutus(hash))
    }

    /// A script sees every input and reference input, so none can run while one of them is not found.
    pub fn input_hidden_from_scripts(&self) -> Option<OutputRef> {
        let seen_by_scripts = self.body.inputs.iter().chain(&self.body.reference_inputs);
        seen_by_scripts.copied().find(|input| !self.inputs.outputs.contains_key(input))
    }

    /// Those whose policies the transaction supplies.
    pub fn mints(&self) -> Vec<Mint<'_>> {
        let mut mints = Vec::new();
        for (index, (policy, names)) in (0..).zip(self.body.mint.by_policy()) {
            let mut minted = Value::default();
            names.into_iter().for_each(|(asset, quantity)| minted.add_asset(*asset, quantity.max(0)));
            if let Some(script) = self.script(&policy).filter(|_| !minted.is_zero()) {
                mints.push(Mint { index, policy, script, minted });
            }
        }
        mints
    }

    /// Whether any of the user's funds go in.
    pub fn is_funded_by_us(&self) -> bool {
        self.found(&self.body.inputs).into_iter().any(|output| self.context.can_spend(output))
            || self.effect.net.lovelace < 0
    }

    /// What goes into orders and is still the user's, without their fees. What came out of
    /// the user's earlier orders is left out, so that it cannot excuse a loss from the wallet.
    pub fn in_honest_orders(&self) -> Value {
        let mut placed = Value::default();
        self.orders.iter().for_each(|order| placed += &kept(order));
        placed -= &self.released;
        placed -= &self.perhaps_released;
        // What another puts in is no gain: they may fill the order themselves, and take it back.
        let mut from_others = placed.clone();
        from_others -= &self.effect.net_with_deposits().losses();
        placed -= &from_others.gains();
        placed.gains()
    }

    pub fn listed_inputs(&self) -> Vec<Input> {
        let mut listed = Vec::new();
        for (role, references) in [
            (InputRole::Spent, &self.body.inputs),
            (InputRole::Collateral, &self.body.collateral),
            (InputRole::Reference, &self.body.reference_inputs),
        ] {
            for reference in references {
                let output = self.inputs.outputs.get(reference);
                let is_verified = output.is_some() && !self.inputs.unverified.contains(reference);
                let is_ours = output.is_some_and(|output| self.context.can_spend(output));
                listed.push(Input { reference: *reference, role, output: output.cloned(), is_ours, is_verified });
            }
        }
        listed
    }

    pub fn reasons_to_sign(&self, key: KeyId) -> BTreeSet<Reason> {
        self.context.keyring.hash(key).and_then(|hash| self.required.useful_keys().remove(&hash)).unwrap_or_default()
    }
}
