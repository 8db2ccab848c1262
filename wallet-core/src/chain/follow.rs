//! What a backend says when it is asked what changed.

use serde::{Deserialize, Serialize};

use super::client::Client;
use super::error::ChainError;
use crate::ledger::{Movement, TxId};

/// A hosted server stays in service until its tip is this old, so any reply may be.
pub const LAG_SLOTS: u64 = 600;
/// The blocks in that time, with some to spare.
pub const LAG_BLOCKS: u64 = 40;
/// A transaction this deep is no longer watched for a rollback.
const SETTLED_DEPTH: u64 = 200;
/// That depth is reached in steps, so that a poll stays the same request for a while.
const SETTLED_STEP: u64 = 50;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tip {
    pub hash: String,
    pub slot: u64,
    pub height: u64,
    pub epoch: Option<u64>,
    /// Unix time.
    pub seconds: Option<u64>,
}

/// How a server's tip stands to the one that we have reached.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum TipRelation {
    Same,
    Ahead,
    /// No proof of a rollback: a node leaves a chain only for a longer one.
    Behind,
    Forked,
}

impl Tip {
    pub(super) fn relation_to(&self, ours: &Tip, client: &Client) -> Result<TipRelation, ChainError> {
        let blocks_behind = ours.height.saturating_sub(self.height);
        Ok(match () {
            _ if self.hash == ours.hash => TipRelation::Same,
            _ if self.height > ours.height => TipRelation::Ahead,
            _ if blocks_behind == 0 || self.slot > ours.slot => TipRelation::Forked,
            _ if blocks_behind > 2 * LAG_BLOCKS && ours.slot - self.slot > 2 * LAG_SLOTS => {
                // A server whose tip is of this moment is not behind. Then ours came from a wrong reply.
                if self.seconds.is_some_and(|seconds| seconds.saturating_add(LAG_SLOTS) >= client.clock.now_ms() / 1000)
                {
                    return Ok(TipRelation::Forked);
                }
                return Err(ChainError::Behind { service: client.service, blocks: blocks_behind });
            }
            _ => TipRelation::Behind,
        })
    }

    /// Two chains seldom begin in the same second, and a slot's time gives that away at no cost.
    pub(super) fn keeps_time_with(&self, other: &Tip) -> bool {
        let start_of = |tip: &Tip| Some(tip.seconds?.wrapping_sub(tip.slot));
        start_of(self).zip(start_of(other)).is_none_or(|(one, other)| one == other)
    }
}

/// How far an account has been followed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    pub tip: Tip,
    /// The heights and hashes of the latest blocks, up to the tip, where each was read. Without them the last
    /// [`LAG_BLOCKS`] are read again.
    pub trail: Vec<(u64, String)>,
}

impl Position {
    pub fn near(tip: Tip) -> Self {
        Self { tip, trail: Vec::new() }
    }

    pub fn exactly_at(tip: Tip) -> Self {
        Self { trail: vec![(tip.height, tip.hash.clone())], tip }
    }

    pub fn settled_below(&self) -> u64 {
        self.tip.height.saturating_sub(SETTLED_DEPTH) / SETTLED_STEP * SETTLED_STEP
    }
}

/// A transaction's place on chain. Sightings sort as the chain does.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Sighting {
    pub height: u64,
    /// Its place in the block, where that is known.
    pub position: u64,
    pub id: TxId,
    pub time_ms: u64,
    /// The block's hash, where that is known.
    pub block: Option<String>,
}

#[derive(Debug)]
pub struct Changes {
    pub position: Position,
    /// Those that pay or spend the keys. Some may be known already.
    pub seen: Vec<Sighting>,
    /// Those of which the backend does not say whom they touch.
    pub unlisted: Vec<Sighting>,
    /// Known ones whose block has left the chain.
    pub orphaned: Vec<TxId>,
    /// There is more to ask for, from the new position.
    pub has_more: bool,
    /// The replies do not go on from what we know, so they may be about another chain.
    pub is_suspect: bool,
}

impl Changes {
    pub(super) fn none(position: &Position) -> Self {
        let (seen, unlisted, orphaned) = Default::default();
        Self { position: position.clone(), seen, unlisted, orphaned, has_more: false, is_suspect: false }
    }
}

/// What a transaction on chain did.
#[derive(Debug)]
pub struct Contents {
    pub movement: Movement,
    /// They hash to its id. Without them, the movement rests on the backend's word.
    pub bytes: Option<Vec<u8>>,
    pub block: Option<String>,
}

impl Contents {
    pub fn of(bytes: Vec<u8>) -> Option<Self> {
        Some(Self { movement: Movement::read(&bytes).ok()?, bytes: Some(bytes), block: None })
    }
}
