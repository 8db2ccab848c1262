//! What a protocol's reader is given, and what it gives back.

use super::data::{Asset, Data};
use super::order::{Asks, Expiry, Fee, OrderKind, Payout, Pricing, Signers, UnnamedAsk, UnnamedAsset};
use super::pools::Pools;
use crate::ledger::{Address, Hash, Value};

/// What exchanges have an order carry, for the output that pays it.
pub const CUSTOMARY_DEPOSIT: i128 = 2_000_000;

/// All that is known of an order but its datum.
pub struct Placement<'a> {
    pub address: &'a Address,
    /// That of the address. A datum's addresses have none.
    pub network_id: u8,
    pub value: &'a Value,
    /// The pool's, where each pool has a script of its own.
    pub assets: &'a [Asset],
    pub pools: &'a Pools<'a>,
}

/// What a datum says.
pub struct Terms<'a> {
    pub kind: OrderKind,
    pub asks: Asks,
    pub fee: Fee,
    pub is_fee_from_proceeds: bool,
    pub deposit: Deposit,
    pub receiver: Address,
    /// What a script that receives is to be given.
    pub receiver_datum: Option<Attached<'a>>,
    pub refund: Option<Address>,
    pub canceller: Signers,
    pub payouts: Vec<Payout>,
    pub expiry: Option<Expiry>,
}

pub enum Deposit {
    Stated(i128),
    /// The ADA that is left after the fee and after this much is traded.
    LeftAfter(i128),
}

pub enum Attached<'a> {
    Hash(Hash<32>),
    Inline(Data<'a>),
    /// The order's own.
    Itself,
}

/// What an order does, and the least that it takes for that.
pub type Step = (OrderKind, Asks);

impl Terms<'_> {
    /// With no fee that it states, no deposit, and nothing more.
    pub fn new((kind, asks): Step, receiver: Address, canceller: Signers) -> Self {
        Self {
            kind,
            asks,
            fee: Fee::Unstated,
            is_fee_from_proceeds: false,
            deposit: Deposit::Stated(0),
            receiver,
            receiver_datum: None,
            refund: None,
            canceller,
            payouts: Vec::new(),
            expiry: None,
        }
    }
}

impl Deposit {
    /// For an order that trades `quantity` of `asset`.
    pub fn beside(asset: Asset, quantity: i128) -> Self {
        Self::LeftAfter(asset.value(quantity).lovelace)
    }
}

impl Asks {
    pub(super) fn of(asset: Asset, least: i128) -> Self {
        Self::default().and(Some(asset), least)
    }

    /// Of one of the pool's assets, which may not be known.
    pub(super) fn of_pool(asset: Option<Asset>, least: i128) -> Self {
        Self::default().and(asset, least)
    }

    pub(super) fn shares(least: i128) -> Self {
        Self::default().and_unnamed(UnnamedAsset::PoolShares, least)
    }

    pub(super) fn and(mut self, asset: Option<Asset>, least: i128) -> Self {
        let Some(asset) = asset else { return self.and_unnamed(UnnamedAsset::OfPool, least) };
        self.named += &asset.value(least);
        self
    }

    pub(super) fn and_unnamed(mut self, asset: UnnamedAsset, quantity: i128) -> Self {
        self.unnamed.extend((quantity > 0).then_some(UnnamedAsk { quantity, asset }));
        self
    }

    pub(super) fn pro_rata(self) -> Self {
        self.pro_rata_if(true)
    }

    /// A deposit of one asset alone is in part a swap, with a price at stake.
    pub(super) fn pro_rata_if(self, has_both_assets: bool) -> Self {
        Self { pricing: if has_both_assets { Pricing::ProRata } else { Pricing::Minimum }, ..self }
    }
}

pub fn donation() -> Step {
    (OrderKind::Deposit, Asks { pricing: Pricing::Donation, ..Asks::default() })
}

/// Whether `value` has each of a pool's assets. Every output has ADA, so that tells nothing.
pub fn holds_all(value: &Value, assets: &[Asset]) -> bool {
    assets.iter().all(|asset| !matches!(asset, Asset::Token(token) if value.quantity_of(token) == 0))
}
