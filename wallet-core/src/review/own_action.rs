//! What the user asked the wallet itself to do. A site's transaction never has one.

use serde::{Deserialize, Serialize};

use super::warning::WarningCode;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum OwnAction {
    /// A payment, a delegation or a vote, which its transaction tells well enough.
    #[default]
    Plain,
    Tidy,
    /// Of a transaction that is not on chain yet.
    Cancel,
    /// The last transaction is the node's draft, which `deposit` has checked to keep the funds the user's.
    IntoHead(HeadNames),
    /// Every output of the last transaction leaves for the parent chain.
    OutOfHead(HeadNames),
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct HeadNames {
    pub head: String,
    pub parent: String,
}

impl OwnAction {
    /// Whether the warning would only tell the user what they have just asked for.
    pub(super) fn intends(&self, code: WarningCode) -> bool {
        match code {
            WarningCode::DelegationChange => true,
            WarningCode::ReplacesPayment => *self == Self::Cancel,
            WarningCode::SendsEverything => *self != Self::Plain,
            _ => false,
        }
    }
}
