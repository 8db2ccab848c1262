//! The parts of rows about pools and governance that Blockfrost and Koios give alike.

use serde::Deserialize;
use serde_json::Value as Json;

use super::fields::{Whole, or_none};
use super::published::{line, passage};
use super::stake_catalogue::{CastVote, Pool, ProposalEnding};
use crate::ledger::{GovActionId, TxId, Vote};

#[derive(Deserialize)]
pub struct GenesisRow {
    #[serde(default, deserialize_with = "or_none", alias = "epochlength")]
    pub epoch_length: Option<Whole>,
}

/// A pool with only what its metadata file says.
pub fn described_pool(metadata: &Json) -> Pool {
    Pool {
        ticker: line(metadata, "ticker"),
        name: line(metadata, "name"),
        description: passage(metadata, "description"),
        homepage: line(metadata, "homepage"),
        ..Pool::default()
    }
}

#[derive(Deserialize)]
pub struct ProposalEpochs {
    #[serde(default, deserialize_with = "or_none")]
    pub expiration: Option<Whole>,
    #[serde(default)]
    ratified_epoch: Json,
    #[serde(default)]
    enacted_epoch: Json,
    #[serde(default)]
    dropped_epoch: Json,
    #[serde(default)]
    expired_epoch: Json,
}

impl ProposalEpochs {
    /// One that expired is dropped an epoch later, so that comes last.
    pub fn ending(&self) -> Option<ProposalEnding> {
        let endings = [
            (&self.ratified_epoch, ProposalEnding::Ratified),
            (&self.enacted_epoch, ProposalEnding::Ratified),
            (&self.expired_epoch, ProposalEnding::Expired),
            (&self.dropped_epoch, ProposalEnding::Dropped),
        ];
        endings.into_iter().find(|(epoch, _)| !epoch.is_null()).map(|(_, ending)| ending)
    }
}

/// Older servers do not say which proposal a vote was on.
#[derive(Deserialize)]
pub struct VoteRow {
    #[serde(default, deserialize_with = "or_none")]
    proposal_tx_hash: Option<TxId>,
    #[serde(default, deserialize_with = "or_none", alias = "proposal_cert_index")]
    proposal_index: Option<Whole>,
    vote: String,
    #[serde(default, deserialize_with = "or_none")]
    meta_url: Option<String>,
}

impl VoteRow {
    pub fn read(self) -> Option<CastVote> {
        let vote = match self.vote.to_ascii_lowercase().as_str() {
            "yes" => Vote::Yes,
            "no" => Vote::No,
            "abstain" => Vote::Abstain,
            _ => return None,
        };
        let action_index = self.proposal_index?.0.try_into().ok()?;
        let proposal = GovActionId { transaction_id: self.proposal_tx_hash?, action_index };
        Some(CastVote { proposal, vote, rationale_url: self.meta_url })
    }
}
