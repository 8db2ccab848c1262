//! Adds a backup, or what was set aside, to the stored profile.

use serde::Serialize;
use tsify::Tsify;
use wallet_core::profile::{Checked, Item, merge, missing_from};
use wallet_core::vault::VaultKey;
use wallet_core::web::SystemRandom;

use super::status::Status;
use crate::error::Result;
use crate::profile::Profiles;

/// The new status, and what a merge did.
#[derive(Serialize, Tsify)]
pub struct Restored {
    #[serde(flatten)]
    pub status: Status,
    pub report: MergeReport,
}

#[derive(Default, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct MergeReport {
    pub brought: Vec<Item>,
    /// What there was no room for. It is still in the source.
    pub left: Vec<Item>,
    /// The origins that were connected in the source, and are not here.
    pub sites: Vec<String>,
    /// Something that was set aside was opened, and is still there.
    pub is_kept: bool,
}

pub(super) async fn merge_in(profiles: &Profiles, key: &VaultKey, source: &Checked) -> Result<MergeReport> {
    let merging = profiles.edit(|profile| {
        let before = Checked::open(profile, key)?;
        let merged = merge(&before, source);
        let origins = source.profile().grants.iter().map(|grant| grant.origin.clone());
        let report = MergeReport {
            brought: missing_from(&before, &merged),
            left: missing_from(&merged, source),
            sites: origins.filter(|origin| profile.grant(origin).is_none()).collect(),
            is_kept: false,
        };
        *profile = merged.into_profile(key, &SystemRandom)?;
        Ok(report)
    });
    merging.await
}
