//! Which tokens a review names, and how it learns what is known of them.

use std::collections::BTreeSet;

use super::evidence::{Context, Evidence, PastEvidence};
use super::orders::PlacedOrder;
use super::subject::Subject;
use super::tokens::Tokens;
use crate::ledger::{AssetId, Value};

/// Bounds the requests that one dApp's call can cause: Blockfrost takes one for each token.
const MAX_LOOKED_UP: usize = 39;

impl Evidence {
    /// Those worth looking up: first what the user gives or gets, then what is minted or paid to others.
    pub fn tokens(&self) -> Vec<AssetId> {
        let (mut ours, mut others) = (Vec::new(), Vec::new());
        for each in &self.transactions {
            let subject = Subject::new(&each.tx, &each.inputs, &self.context);
            let steps = subject.orders.iter().flat_map(PlacedOrder::steps);
            ours.extend(steps.flat_map(|order| [order.gives.clone(), order.asks.clone()]));
            // Each side gets its turn, or a flood of gifts would leave what is taken unnamed.
            ours.extend([subject.effect.net.losses(), subject.effect.net.gains()]);
            others.extend([subject.body.mint.clone(), subject.effect.collateral]);
            others.extend(subject.effect.recipients.into_iter().map(|to| to.value));
        }
        let mut seen = BTreeSet::new();
        in_turns(&ours).chain(in_turns(&others)).filter(|asset| seen.insert(*asset)).take(MAX_LOOKED_UP).collect()
    }

    pub fn know_tokens(&mut self, tokens: Tokens) {
        self.context.know_tokens(tokens);
    }
}

impl PastEvidence {
    pub fn know_tokens(&mut self, tokens: Tokens) {
        self.context.know_tokens(tokens);
    }
}

impl Context {
    fn know_tokens(&mut self, tokens: Tokens) {
        self.tokens = tokens.holding(&self.balance);
    }
}

/// The first token of each value, then the second of each, and so on.
fn in_turns(values: &[Value]) -> impl Iterator<Item = AssetId> {
    let turn = |turn| values.iter().filter_map(move |value| value.assets().nth(turn));
    (0..MAX_LOOKED_UP).flat_map(turn).map(|(asset, _)| *asset)
}
