//! Following on Koios: one list of all the keys' latest transactions, held against those that are known.

use std::collections::BTreeSet;

use super::api::Koios;
use super::query::{KEY_HISTORY, Query, texts};
use crate::chain::backend::ChangesQuery;
use crate::chain::client::Client;
use crate::chain::error::Result;
use crate::chain::follow::{Changes, LAG_BLOCKS, Position, Sighting, TipRelation};
use crate::chain::rows::HistoryRow;
use crate::ledger::TxId;

const DAY_MS: u64 = 24 * 60 * 60 * 1000;
/// A little over half of a day's free quota: 5,000 requests, or 50,000 with a token.
const POLL_REQUESTS_A_DAY: u64 = 2700;
const POLL_REQUESTS_A_DAY_WITH_TOKEN: u64 = 27_000;
const SHORTEST_INTERVAL_MS: u64 = 10_000;

pub fn poll_interval_ms(client: &Client, requests: usize) -> u64 {
    let allowed = if client.authorisation.is_some() { POLL_REQUESTS_A_DAY_WITH_TOKEN } else { POLL_REQUESTS_A_DAY };
    SHORTEST_INTERVAL_MS.max(DAY_MS / allowed * requests as u64 * client.throttle.pollers())
}

impl Koios {
    /// An unchanged tip says nothing of the list, which another server may answer, so the list is always asked for.
    pub(super) async fn poll(
        &self,
        &ChangesQuery { keys, since, known, needs_tip }: &ChangesQuery<'_>,
    ) -> Result<Option<Changes>> {
        self.client.throttle.note_poll(keys, self.client.clock.now_ms());
        let from = since.settled_below();
        let arguments = format!(r#""_after_block_height":{from},"#);
        // In this order, the pages of a server that lags are the first pages of one that does not.
        let query = Query { arguments: &arguments, order: "block_height.asc,tx_hash.asc", ..KEY_HISTORY };
        let tip = match needs_tip {
            true => Some(self.latest_block().await?),
            false => None,
        };
        let rows: Vec<HistoryRow> = query.rows(&self.client, texts(keys)).await?;

        let mut changes = Changes::none(&Position::near(since.tip.clone()));
        if let Some(tip) = tip {
            let relation = tip.relation_to(&since.tip, &self.client)?;
            changes.is_suspect =
                matches!(relation, TipRelation::Behind | TipRelation::Forked) || !tip.keeps_time_with(&since.tip);
            match relation {
                TipRelation::Forked if tip.height < from => return Ok(None),
                TipRelation::Behind => {}
                _ => changes.position.tip = tip,
            }
        }
        changes.seen = rows.into_iter().map(Sighting::from).collect();
        changes.seen.retain(|sighting| sighting.height >= from);

        let listed: BTreeSet<_> = changes.seen.iter().map(|sighting| (sighting.id, sighting.height)).collect();
        let is_missing = |known: &&Sighting| known.height >= from && !listed.contains(&(known.id, known.height));
        let missing: Vec<_> = known.iter().filter(is_missing).collect();
        changes.orphaned = self.orphans_among(&missing, changes.position.tip.height).await?;
        Ok(Some(changes))
    }

    /// A row that is gone was rolled back only if another block stands at its height. Else the server lags.
    async fn orphans_among(&self, missing: &[&Sighting], tip_height: u64) -> Result<Vec<TxId>> {
        let heights: BTreeSet<u64> = missing.iter().map(|sighting| sighting.height).collect();
        let mut lowest_orphaned = u64::MAX;
        for height in heights.into_iter().rev() {
            let ours = missing.iter().filter(|sighting| sighting.height == height).find_map(|each| each.block.as_ref());
            let is_orphaned = match ours {
                Some(ours) => match self.hash_at(height).await? {
                    // The blocks under one that stands, stand too.
                    Some(theirs) if theirs == *ours => break,
                    theirs => theirs.is_some(),
                },
                None => height + LAG_BLOCKS < tip_height,
            };
            if is_orphaned {
                lowest_orphaned = height;
            }
        }
        Ok(missing.iter().filter(|sighting| sighting.height >= lowest_orphaned).map(|sighting| sighting.id).collect())
    }
}
