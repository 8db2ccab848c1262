//! Which two assets a Minswap V2 pool trades. An order gives only the name of the pool's token, which is a hash of
//! the pair. So a guess from anywhere can be proved, and none is trusted until it is.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;

use cryptoxide::hashing::sha3_256;

use super::data::Asset;
use super::tables::traded_assets;
use crate::ledger::{AssetId, Output, Value};

/// For one transaction, so that neither it nor a large wallet can stall a review.
const MAX_GUESSES: usize = 40_000;

type Digest = [u8; 32];

#[derive(Default)]
pub struct Pools<'a> {
    /// Values whose tokens are worth trying.
    hints: Vec<&'a Value>,
    candidates: OnceCell<Vec<(Asset, OnceCell<Digest>)>>,
    /// By the pool's token and one side, the other side if it was found.
    searched: RefCell<BTreeMap<(AssetId, Asset), Option<Asset>>>,
    guesses: Cell<usize>,
}

impl<'a> Pools<'a> {
    pub fn new(outputs: &'a [Output]) -> Self {
        Self { hints: outputs.iter().map(Output::value).collect(), ..Self::default() }
    }

    pub fn hint(&mut self, value: &'a Value) {
        self.hints.push(value);
    }

    /// Assets A and B of the pool with this token, if one of them is among `sides` and the other can be guessed.
    pub fn pair(&self, shares: &AssetId, sides: &[Asset]) -> Option<[Asset; 2]> {
        sides.iter().find_map(|side| {
            let other =
                *self.searched.borrow_mut().entry((*shares, *side)).or_insert_with(|| self.search(shares, *side));
            other.map(|other| if comes_first(*side, other) { [*side, other] } else { [other, *side] })
        })
    }

    fn search(&self, shares: &AssetId, side: Asset) -> Option<Asset> {
        let side_digest = digest(side);
        for (other, other_digest) in self.candidates() {
            if self.guesses.replace(self.guesses.get() + 1) >= MAX_GUESSES {
                break;
            }
            let mut digests = [side_digest, *other_digest.get_or_init(|| digest(*other))];
            if !comes_first(side, *other) {
                digests.reverse();
            }
            if sha3_256(digests.as_flattened()) == shares.name() {
                return Some(*other);
            }
        }
        None
    }

    /// The likeliest first, which is ADA.
    fn candidates(&self) -> &[(Asset, OnceCell<Digest>)] {
        self.candidates.get_or_init(|| {
            let hinted = self.hints.iter().flat_map(|value| value.assets()).map(|(token, _)| Asset::Token(*token));
            traded_assets().into_iter().chain(hinted).map(|asset| (asset, OnceCell::new())).collect()
        })
    }
}

/// ADA, then by policy, then by name as bytes.
fn comes_first(one: Asset, other: Asset) -> bool {
    match (one, other) {
        (Asset::Token(one), Asset::Token(other)) => (one.policy, one.name()) < (other.policy, other.name()),
        _ => one == Asset::Ada,
    }
}

fn digest(asset: Asset) -> Digest {
    match asset {
        Asset::Ada => sha3_256(&[]),
        Asset::Token(token) => sha3_256(&[token.policy.as_ref(), token.name()].concat()),
    }
}
