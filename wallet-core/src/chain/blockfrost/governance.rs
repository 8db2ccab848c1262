//! DReps and proposals.

use serde::Deserialize;
use serde_json::Value as Json;

use super::api::{Blockfrost, PAGE_ROWS};
use super::catalogue::{MAX_LISTED, NO_ROUTE};
use crate::chain::catalogue::if_offered;
use crate::chain::client::in_parallel;
use crate::chain::error::{ChainError, Result};
use crate::chain::fields::{Whole, or_none};
use crate::chain::published::{read_drep_profile, read_proposal_text};
use crate::chain::stake_catalogue::{DRepStatus, ListedDRep, ListedProposal, Lookup, ProposalEnding};
use crate::chain::stake_rows::ProposalEpochs;
use crate::ledger::TxId;

const PROPOSALS_AT_ONCE: usize = 8;

#[derive(Default, Deserialize)]
struct MetadataRow {
    #[serde(default, deserialize_with = "or_none")]
    url: Option<String>,
    #[serde(default)]
    json_metadata: Json,
}

#[derive(Deserialize)]
struct DRepRow {
    drep_id: String,
    #[serde(default, deserialize_with = "or_none")]
    amount: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    retired: Option<bool>,
    #[serde(default, deserialize_with = "or_none")]
    expired: Option<bool>,
    #[serde(default, deserialize_with = "or_none")]
    metadata: Option<MetadataRow>,
}

impl From<DRepRow> for ListedDRep {
    fn from(row: DRepRow) -> Self {
        let (name, profile) = read_drep_profile(&row.metadata.unwrap_or_default().json_metadata);
        let status = match (row.retired, row.expired) {
            (Some(true), _) => DRepStatus::Retired,
            (_, Some(true)) => DRepStatus::Inactive,
            _ => DRepStatus::Active,
        };
        Self { id: row.drep_id, status, name, profile, stake: row.amount.map(u64::from), delegators: None }
    }
}

/// The list has no epochs: only a proposal's own page does.
#[derive(Deserialize)]
struct ProposalRow {
    tx_hash: TxId,
    cert_index: Whole,
    governance_type: String,
    #[serde(flatten)]
    epochs: ProposalEpochs,
}

impl From<ProposalRow> for ListedProposal {
    fn from(row: ProposalRow) -> Self {
        Self {
            id: format!("{}#{}", row.tx_hash, row.cert_index.0),
            kind: row.governance_type,
            expiry_epoch: row.epochs.expiration.map(u64::from),
            ending: row.epochs.ending(),
            ..Self::default()
        }
    }
}

fn proposal_path(id: &str) -> String {
    format!("/governance/proposals/{}", id.replace('#', "/"))
}

impl Blockfrost {
    pub(super) async fn drep_list(&self) -> Result<Option<Vec<ListedDRep>>> {
        let path = "/governance/dreps?order_by=amount&order=desc&retired=false&";
        if_offered(self.first_rows::<DRepRow>(path, MAX_LISTED).await, NO_ROUTE)
    }

    pub(super) async fn drep_page(&self, id: &str) -> Result<Lookup<ListedDRep>> {
        let path = format!("/governance/dreps/{id}");
        let mut drep = self.look_up::<DRepRow>(&path).await?;
        if let Lookup::Found(row) = &mut drep {
            row.metadata = Some(self.metadata_at(&path).await?);
        }
        Ok(drep.map(ListedDRep::from))
    }

    async fn metadata_at(&self, path: &str) -> Result<MetadataRow> {
        match self.look_up(&format!("{path}/metadata")).await {
            // Anyone can publish what is too deep to read.
            Err(ChainError::Malformed { .. }) => Ok(MetadataRow::default()),
            row => Ok(row?.found().unwrap_or_default()),
        }
    }

    pub(super) async fn proposal_page(&self, id: &str) -> Result<Lookup<ListedProposal>> {
        Ok(self.look_up::<ProposalRow>(&proposal_path(id)).await?.map(ListedProposal::from))
    }

    pub(super) async fn open_proposals(&self) -> Result<Option<Vec<ListedProposal>>> {
        let rows = self.first_rows::<ProposalRow>("/governance/proposals?order=desc&", PAGE_ROWS).await;
        let Some(all) = if_offered::<_, ListedProposal>(rows, NO_ROUTE)? else { return Ok(None) };
        let mut open = Vec::new();
        for some in all.chunks(PROPOSALS_AT_ONCE) {
            let some = in_parallel(some.iter().map(|listed| self.whole_proposal(listed))).await?;
            // All have the same lifetime, so those before one that expired are closed too.
            let is_last = some.last().is_some_and(|proposal| proposal.ending == Some(ProposalEnding::Expired));
            open.extend(some.into_iter().filter(|proposal| proposal.ending.is_none()));
            if is_last {
                break;
            }
        }
        Ok(Some(open))
    }

    async fn whole_proposal(&self, listed: &ListedProposal) -> Result<ListedProposal> {
        let mut proposal = self.proposal_page(&listed.id).await?.found().unwrap_or_else(|| listed.clone());
        if proposal.ending.is_none() {
            let metadata = self.metadata_at(&proposal_path(&listed.id)).await?;
            proposal.text = read_proposal_text(&metadata.json_metadata, metadata.url);
        }
        Ok(proposal)
    }
}
