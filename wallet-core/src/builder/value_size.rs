//! The size of a value as CBOR, without encoding it.

use crate::ledger::cbor::head_size;
use crate::ledger::{AssetId, ScriptHash, Value};

const POLICY_BYTES: usize = 2 + 28;

pub(crate) fn value_size(value: &Value) -> usize {
    let tokens = value.assets().fold(TokensSize::default(), |size, (asset, quantity)| size.with(asset, quantity));
    tokens.with_lovelace(value.lovelace)
}

/// Grows as tokens are added in their order.
#[derive(Clone, Copy, Default)]
pub(super) struct TokensSize {
    last_policy: Option<ScriptHash>,
    policies: u64,
    /// How many names the last policy has.
    names: u64,
    /// All but the heads that hold the two counts above.
    bytes: usize,
}

impl TokensSize {
    pub fn with(mut self, asset: &AssetId, quantity: i128) -> Self {
        if self.last_policy != Some(asset.policy) {
            self.bytes += POLICY_BYTES + if self.policies > 0 { head_size(self.names) } else { 0 };
            (self.last_policy, self.policies, self.names) = (Some(asset.policy), self.policies + 1, 0);
        }
        let name = asset.name().len();
        self.bytes += head_size(name as u64) + name + amount_size(quantity);
        self.names += 1;
        self
    }

    /// The size of the whole value.
    pub fn with_lovelace(self, lovelace: i128) -> usize {
        if self.policies == 0 {
            return amount_size(lovelace);
        }
        head_size(2) + amount_size(lovelace) + head_size(self.policies) + head_size(self.names) + self.bytes
    }
}

fn amount_size(amount: i128) -> usize {
    head_size(amount.clamp(0, u64::MAX.into()) as u64)
}
