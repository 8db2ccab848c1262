//! What a payment leaves in the account with no ADA to move it.

use super::StakeHeld;
use crate::account::{Holdings, Keyring};
use crate::builder::minimum_change;
use crate::ledger::{Address, Parameters, Transaction, Value};
use crate::review::Tokens;

/// About what a transaction has besides its outputs: an input, a signature and its frame.
const FRAME_BYTES: usize = 200;

/// The balance of an account that can no longer pay a fee.
pub struct LeftBehind(Value);

impl LeftBehind {
    /// `None` if the account can still pay its way after these transactions.
    pub fn after(
        built: &[Transaction],
        holdings: &Holdings,
        keyring: &Keyring,
        parameters: &Parameters,
    ) -> Option<Self> {
        let mut rest = holdings.balance().clone();
        for tx in built {
            rest.lovelace -= i128::from(tx.body().fee);
            let paid = tx.body().outputs.iter().filter(|output| keyring.spender_of(output.address()).is_none());
            paid.for_each(|output| rest -= output.value());
        }
        Self::of(rest, &keyring.main_address(), parameters)
    }

    /// Everything that is in the balance leaves.
    pub fn after_emptying() -> Self {
        Self(Value::default())
    }

    pub(super) fn of(rest: Value, home: &Address, parameters: &Parameters) -> Option<Self> {
        let outputs = minimum_change(home, &rest, parameters);
        let kept: i128 = outputs.iter().map(|output| output.value().lovelace).sum();
        let bytes = FRAME_BYTES + outputs.iter().map(|output| output.as_bytes().len()).sum::<usize>();
        let fee = parameters.minimum_fee(bytes, Default::default(), 0);
        (rest.lovelace < kept + i128::from(fee)).then_some(Self(rest))
    }

    /// `None` if nothing stays.
    pub fn warning(&self, stake: &StakeHeld, tokens: &Tokens, parameters: &Parameters) -> Option<String> {
        let stake = stake.view(parameters);
        let parts = [
            (!self.0.is_zero()).then(|| tokens.describe(&self.0)),
            stake.rewards.map(|ada| format!("{ada} ADA of rewards")),
            stake.stake_deposit.map(|ada| format!("the staking deposit of {ada} ADA")),
            stake.drep_deposit.map(|ada| format!("the DRep deposit of {ada} ADA")),
        ];
        let parts: Vec<_> = parts.into_iter().flatten().collect();
        (!parts.is_empty()).then(|| {
            format!(
                "This leaves behind {}, with no ADA to spare for a fee. To move any of it later, you may first have to pay ADA into this account.",
                parts.join(", and ")
            )
        })
    }
}
