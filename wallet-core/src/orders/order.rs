//! An order's terms, in one form for every protocol.

use serde::Serialize;

use crate::ledger::{Address, Credential, KeyHash, ScriptHash, Value};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Protocol {
    /// For programs, as in `minswap`.
    pub id: &'static str,
    pub version: &'static str,
    /// For people, as in "Minswap".
    pub name: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum OrderKind {
    Swap,
    Deposit,
    Withdraw,
    Listing,
    Offer,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Order {
    pub protocol: Protocol,
    pub kind: OrderKind,
    /// The output's value, less the fee and the deposit.
    pub gives: Value,
    pub asks: Asks,
    pub fee: Fee,
    /// The fee is taken from what is asked, not from what is locked.
    pub is_fee_from_proceeds: bool,
    /// Lovelace that come back with the proceeds.
    pub deposit: i128,
    /// With a `next` order, this is its address.
    pub receiver: Address,
    /// The proceeds go back into this same order, until it is cancelled.
    pub pays_itself: bool,
    /// Where the funds return to. With none, the canceller chooses.
    pub refund: Option<Address>,
    pub canceller: Signers,
    /// What a sale pays to others than the receiver: royalties and the market.
    pub payouts: Vec<Payout>,
    pub expiry: Option<Expiry>,
    /// The order that the proceeds go into. Its `gives` rests on the least that this one asks.
    pub next: Option<Box<Order>>,
}

/// The least that the receiver gets.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Asks {
    pub named: Value,
    pub unnamed: Vec<UnnamedAsk>,
    pub pricing: Pricing,
}

/// A minimum, in smallest units, of an asset that the order does not name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct UnnamedAsk {
    pub quantity: i128,
    pub asset: UnnamedAsset,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UnnamedAsset {
    /// One of the assets that the pool trades, which may be ADA.
    OfPool,
    /// The pool's own token, which stands for a share of it.
    PoolShares,
    /// Any tokens of a collection.
    OfPolicy(ScriptHash),
}

/// What keeps the proceeds fair.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Pricing {
    /// Only the minimums, if there are any.
    #[default]
    Minimum,
    /// Funds join or leave a pool in its own proportions, so no price is at stake.
    ProRata,
    /// The pool keeps it all.
    Donation,
}

/// What whoever fills the order takes, in lovelace.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fee {
    /// A marketplace's is among the payouts.
    None,
    Exactly(i128),
    AtMost(i128),
    /// It grows with the proceeds, or with the number of parts that the order is filled in.
    Between {
        least: i128,
        most: i128,
    },
    /// One figure for the fee and the deposit, so part of it comes back.
    WithDeposit(i128),
    /// The order does not say. It comes out of what is given.
    Unstated,
}

impl Fee {
    /// What is set aside for it.
    pub fn stated(self) -> Option<i128> {
        match self {
            Self::None | Self::Unstated => None,
            Self::Exactly(fee) | Self::AtMost(fee) | Self::WithDeposit(fee) | Self::Between { least: fee, .. } => {
                Some(fee)
            }
        }
    }

    pub fn most(self) -> Option<i128> {
        if let Self::Between { most, .. } = self { Some(most) } else { self.stated() }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Payout {
    pub address: Address,
    pub asks: Asks,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Expiry {
    pub time_ms: u64,
    /// The most lovelace that anyone may keep for returning the funds after that.
    pub tip: i128,
}

/// Whose consent something takes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Signers {
    Key(KeyHash),
    /// A script or a time, of which the order does not tell when it is met.
    Condition,
    AtLeast(usize, Vec<Signers>),
}

impl Signers {
    /// Whether these keys suffice, and nothing suffices without them.
    pub fn are_only(&self, is_held: &dyn Fn(&KeyHash) -> bool) -> bool {
        self.are_met(is_held, false) && !self.are_met(&|key| !is_held(key), true)
    }

    pub fn are_met(&self, signs: &dyn Fn(&KeyHash) -> bool, conditions_hold: bool) -> bool {
        match self {
            Self::Key(key) => signs(key),
            Self::Condition => conditions_hold,
            Self::AtLeast(needed, among) => {
                among.iter().filter(|signers| signers.are_met(signs, conditions_hold)).count() >= *needed
            }
        }
    }

    /// Whoever spends from the address.
    pub fn of(address: &Address) -> Self {
        address.payment().and_then(Credential::key).map_or(Self::Condition, Self::Key)
    }
}
