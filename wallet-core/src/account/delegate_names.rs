//! What the pools and DReps in an account's history call themselves.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::Account;
use super::store::Batch;
use crate::chain::{ChainError, Provider};

const LIFETIME_MS: u64 = 7 * 24 * 60 * 60 * 1000;

#[derive(Serialize, Deserialize)]
struct Kept {
    id: String,
    name: Option<String>,
    at_ms: u64,
}

/// The last slash keeps one id from being read as the start of another.
fn key_of(id: &str) -> String {
    format!("delegate/{id}/")
}

impl Account {
    /// By id, for those that have one. With no provider, or if it fails, they come from the cache alone.
    pub async fn delegate_names(
        &self,
        mut provider: Option<&dyn Provider>,
        ids: &BTreeSet<String>,
    ) -> BTreeMap<String, String> {
        let stored = self.read_cache_leniently::<Kept>(&Vec::from_iter(ids.iter().map(|id| key_of(id)))).await;
        let mut all: BTreeMap<String, Kept> = stored.into_iter().map(|kept| (kept.id.clone(), kept)).collect();
        let at_ms = self.clock.now_ms();
        for id in ids {
            let is_due = all.get(id).is_none_or(|kept| at_ms.abs_diff(kept.at_ms) > LIFETIME_MS);
            let Some(asked) = provider.filter(|_| is_due) else { continue };
            match name_of(asked, id).await {
                Ok(name) => {
                    let kept = Kept { id: id.clone(), name, at_ms };
                    self.write_cache(|| Batch::default().with(key_of(id), &kept)).await;
                    all.insert(id.clone(), kept);
                }
                Err(_) => provider = None,
            }
        }
        all.into_iter().filter_map(|(id, kept)| Some((id, kept.name?))).collect()
    }
}

async fn name_of(provider: &dyn Provider, id: &str) -> Result<Option<String>, ChainError> {
    if id.starts_with("drep") {
        return Ok(provider.drep(id).await?.found().and_then(|drep| drep.name));
    }
    let pools = provider.pools_by_id(&[id.into()]).await?.unwrap_or_default();
    Ok(pools.into_iter().find(|pool| pool.id == id).and_then(|pool| pool.name.or(pool.ticker)))
}
