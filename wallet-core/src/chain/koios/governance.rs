//! DReps and proposals.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value as Json;

use super::api::Koios;
use super::catalogue::{MAX_LISTED, NO_ROUTE};
use super::query::Query;
use crate::chain::catalogue::if_offered;
use crate::chain::error::{ChainError, Result};
use crate::chain::fields::{Whole, or_none};
use crate::chain::published::{read_drep_profile, read_proposal_text};
use crate::chain::stake_catalogue::{DRepStatus, ListedDRep, ListedProposal, Lookup};
use crate::chain::stake_rows::ProposalEpochs;
use crate::ledger::{Credential, GovActionId};

const MAX_PROPOSALS: usize = 100;
const DREPS: Query = Query { route: "/drep_info", list: "_drep_ids", arguments: "", order: "drep_id.asc" };
/// Another column holds each document again, in hex.
const PROFILES: Query = Query { route: "/drep_metadata", order: "drep_id.asc&select=drep_id,meta_json", ..DREPS };
const PROPOSAL_COLUMNS: &str = "proposal_tx_hash,proposal_index,proposal_type,expiration";

/// The list has only the id.
#[derive(Deserialize)]
struct DRepRow {
    drep_id: String,
    #[serde(default, deserialize_with = "or_none")]
    drep_status: Option<String>,
    #[serde(default, deserialize_with = "or_none")]
    active: Option<bool>,
    #[serde(default, deserialize_with = "or_none")]
    amount: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    live_delegator_count: Option<Whole>,
    #[serde(default, deserialize_with = "or_none")]
    meta_url: Option<String>,
}

impl From<DRepRow> for ListedDRep {
    fn from(row: DRepRow) -> Self {
        Self {
            id: row.drep_id,
            status: match (row.drep_status.as_deref(), row.active) {
                (Some("deregistered" | "retired"), _) => DRepStatus::Retired,
                (_, Some(false)) => DRepStatus::Inactive,
                _ => DRepStatus::Active,
            },
            stake: row.amount.map(u64::from),
            delegators: row.live_delegator_count.map(u64::from),
            ..Self::default()
        }
    }
}

#[derive(Deserialize)]
struct ProfileRow {
    drep_id: String,
    #[serde(default)]
    meta_json: Json,
}

#[derive(Deserialize)]
struct ProposalRow {
    proposal_tx_hash: String,
    proposal_index: Whole,
    proposal_type: String,
    #[serde(default, deserialize_with = "or_none")]
    meta_url: Option<String>,
    #[serde(default)]
    meta_json: Json,
    #[serde(flatten)]
    epochs: ProposalEpochs,
}

impl From<ProposalRow> for ListedProposal {
    fn from(row: ProposalRow) -> Self {
        Self {
            id: format!("{}#{}", row.proposal_tx_hash, row.proposal_index.0),
            kind: row.proposal_type,
            text: read_proposal_text(&row.meta_json, row.meta_url),
            expiry_epoch: row.epochs.expiration.map(u64::from),
            ending: row.epochs.ending(),
        }
    }
}

impl Koios {
    pub(super) async fn drep_list(&self) -> Result<Option<Vec<ListedDRep>>> {
        let rows = self.first_rows::<DRepRow>("/drep_list?registered=eq.true&order=drep_id.asc", MAX_LISTED).await;
        let Some(listed) = if_offered::<_, ListedDRep>(rows, NO_ROUTE)? else { return Ok(None) };
        let ids = listed.iter().map(|drep| drep.id.clone()).filter(|id| Credential::parse_drep_id(id).is_ok());
        // That takes many slow requests, and the bare ids are better than no list.
        let described = self.describe_dreps(ids.collect()).await.unwrap_or(None).into_iter().flatten();
        let mut described: BTreeMap<_, _> = described.map(|drep| (drep.id.clone(), drep)).collect();
        Ok(Some(listed.into_iter().map(|drep| described.remove(&drep.id).unwrap_or(drep)).collect()))
    }

    /// Those that never registered are left out.
    pub(super) async fn describe_dreps(&self, ids: Vec<String>) -> Result<Option<Vec<ListedDRep>>> {
        let rows = DREPS.rows::<DRepRow>(&self.client, ids).await;
        let Some(mut rows) = if_offered::<_, DRepRow>(rows, NO_ROUTE)? else { return Ok(None) };
        rows.retain(|row| row.drep_status.as_deref() != Some("not_registered"));
        let with_profile = rows.iter().filter(|row| row.meta_url.is_some()).map(|row| row.drep_id.clone());
        let profiles = match PROFILES.rows::<ProfileRow>(&self.client, with_profile.collect()).await {
            // Anyone can publish what is too deep to read.
            Err(ChainError::Malformed { .. }) => Vec::new(),
            rows => if_offered::<_, ProfileRow>(rows, NO_ROUTE)?.unwrap_or_default(),
        };
        let mut profiles: BTreeMap<_, _> =
            profiles.into_iter().map(|row| (row.drep_id, read_drep_profile(&row.meta_json))).collect();
        let describe = |row: DRepRow| {
            let (name, profile) = profiles.remove(&row.drep_id).unwrap_or_default();
            ListedDRep { name, profile, ..row.into() }
        };
        Ok(Some(rows.into_iter().map(describe).collect()))
    }

    pub(super) async fn open_proposals(&self) -> Result<Option<Vec<ListedProposal>>> {
        let open = "ratified_epoch=is.null&dropped_epoch=is.null&expired_epoch=is.null";
        let path = format!("/proposal_list?{open}&order=block_time.desc&select={PROPOSAL_COLUMNS},meta_url,meta_json");
        let rows =
            if_offered::<_, ListedProposal>(self.first_rows::<ProposalRow>(&path, MAX_PROPOSALS).await, NO_ROUTE)?;
        Ok(rows.map(|rows| rows.into_iter().filter(|proposal| proposal.ending.is_none()).collect()))
    }

    pub(super) async fn proposal_by_id(&self, id: &GovActionId) -> Result<Lookup<ListedProposal>> {
        let this = format!("proposal_tx_hash=eq.{}&proposal_index=eq.{}", id.transaction_id, id.action_index);
        let endings = "ratified_epoch,enacted_epoch,dropped_epoch,expired_epoch";
        let path = format!("/proposal_list?{this}&select={PROPOSAL_COLUMNS},{endings}");
        Ok(Lookup::first_of(if_offered(self.first_rows::<ProposalRow>(&path, 1).await, NO_ROUTE)?))
    }
}
